import { resolve } from 'node:path';
import type ts from 'typescript';
import { Failure } from '../failure.js';
import { findAbove, readManifest, shown } from './files.js';
import { describeDiagnostic, typescript } from './typescript.js';

export interface Tsconfig {
  readonly options: ts.CompilerOptions;
  readonly files: ReadonlySet<string>;
  /** Paths of the tsconfig files that it refers to. */
  readonly references: readonly string[];
}

/** The set-up that the manual recommends, for a file with no tsconfig. */
export const DEFAULT_TSCONFIG: Tsconfig = {
  options: { experimentalDecorators: true, emitDecoratorMetadata: true },
  files: new Set(),
  references: [],
};

/** Bad JSON, or an `extends` that is missing or circular. An unknown option may just be another version's. */
function isFatal({ code }: ts.Diagnostic): boolean {
  return code < 2000 || [5083, 6053, 18000].includes(code);
}

/** Before TypeScript 6, `import * as x` in CommonJS gave the very `module.exports`, which may be a function. */
function lacksInteropByDefault(path: string, { module }: ts.CompilerOptions): boolean {
  const { version } = readManifest(findAbove(path, 'node_modules/typescript/package.json'));
  return module === typescript().ModuleKind.CommonJS && parseInt(version ?? '') < 6;
}

export function readTsconfig(path: string): Tsconfig {
  const ts = typescript();
  const refuse = (diagnostic: ts.Diagnostic): never => {
    throw new Failure(`${shown(path)} cannot be used.`, describeDiagnostic(diagnostic));
  };
  const parsed = ts.getParsedCommandLineOfConfigFile(
    path,
    {},
    { ...ts.sys, onUnRecoverableConfigFileDiagnostic: refuse },
  )!;
  ts.getConfigFileParsingDiagnostics(parsed).filter(isFatal).forEach(refuse);
  return {
    options: { esModuleInterop: !lacksInteropByDefault(path, parsed.options), ...parsed.options },
    files: new Set(parsed.fileNames.map((file) => resolve(file))),
    references: (parsed.projectReferences ?? [])
      .map(ts.resolveProjectReferencePath)
      .filter((each) => ts.sys.fileExists(each)),
  };
}
