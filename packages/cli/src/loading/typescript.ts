import { createRequire } from 'node:module';
import type ts from 'typescript';
import { shown } from './files.js';

let loaded: typeof ts | undefined;

/** The command's own compiler. It is large, so a project of plain JavaScript never loads it. */
export function typescript(): typeof ts {
  return (loaded ??= createRequire(import.meta.url)('typescript') as typeof ts);
}

export function describeDiagnostic({ file, start, messageText }: ts.Diagnostic): string {
  const text = typescript().flattenDiagnosticMessageText(messageText, ' ');
  if (!file) return text;
  const { line, character } = file.getLineAndCharacterOfPosition(start ?? 0);
  return `Syntax error at ${shown(file.fileName)}:${line + 1}:${character + 1}: ${text}`;
}
