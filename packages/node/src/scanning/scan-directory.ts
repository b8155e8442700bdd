import type { Module } from 'keywire';
import { expectArgument } from '../errors.js';

/** Options of `scanDirectory`. */
export interface ScanOptions {
  /** The folder that the globs are relative to, as a path or a `file:` URL. By default, the working directory. */
  cwd?: string | URL;
}

/**
 * Imports the files that match, one at a time in a stable order, and gives a module that adds every decorated class
 * they export. A glob that starts with `!` leaves files out.
 */
export async function scanDirectory(globs: string | readonly string[], options: ScanOptions = {}): Promise<Module> {
  const patterns = [globs].flat();
  const { cwd = '.' } = options;
  expectArgument(
    patterns.every((pattern) => typeof pattern === 'string' && pattern),
    'scanDirectory() needs a glob, or a list of globs.',
    "Write scanDirectory('plugins/*.js').",
  );
  expectArgument(
    typeof options === 'object' && !('href' in options),
    'scanDirectory() takes options as its second argument.',
    'Put several globs in a list, and give a folder as { cwd }.',
  );
  // Lazy, so that the rest of this package loads on hosts without a file system.
  const [{ findFiles }, { exportsOf }] = await Promise.all([import('./find-files.js'), import('./load-file.js')]);
  const namespaces: object[] = [];
  for (const file of await findFiles(patterns, cwd)) namespaces.push(...(await exportsOf(file)));
  return (builder) => void builder.scan(...namespaces);
}
