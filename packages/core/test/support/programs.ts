import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import ts from 'typescript';

export const fixture = (...path: string[]) => join(__dirname, '../fixtures', ...path);
export const built = (file: string) => join(__dirname, '../../dist', file);

/** A user's project, in which `keywire` is the built package. */
export const USER_OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  lib: ['lib.es2022.d.ts'],
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  types: [],
  strict: true,
};
export const LEGACY: ts.CompilerOptions = { experimentalDecorators: true, emitDecoratorMetadata: true };

/** A folder for compiled programs that can import the repository's packages. It goes when the tests end. */
export function outputFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'keywire-'));
  symlinkSync(join(__dirname, '../../../../node_modules'), join(folder, 'node_modules'), 'junction');
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}

export function emit(files: string[], options: ts.CompilerOptions): void {
  ts.createProgram(files, { ...USER_OPTIONS, rootDir: fixture(), noCheck: true, ...options }).emit();
}

/** Runs a program in a fresh Node, and gives the JSON that it prints. */
export function run(...args: string[]): any {
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}
