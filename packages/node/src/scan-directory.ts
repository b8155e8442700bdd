import type { Module } from 'keywire';
import { expectArgument, fault } from './errors.js';

/** Options of `scanDirectory`. */
export interface ScanOptions {
  /** The folder that the globs are relative to, as a path or a `file:` URL. By default, the working directory. */
  cwd?: string | URL;
}

const NEVER_CODE = ['**/node_modules/**', '**/*.d.{ts,mts,cts}', '**/*.map'];

/** How `import()` fails where a hook on `require` does the loading, as under ts-node and Jest. */
const NEEDS_REQUIRE = ['ERR_UNKNOWN_FILE_EXTENSION', 'ERR_VM_DYNAMIC_IMPORT_CALLBACK_MISSING_FLAG'];

/** `!(a|b)` is a pattern, not an exclusion. */
function isExclusion(pattern: string): boolean {
  return pattern.startsWith('!') && !pattern.startsWith('!(');
}

// Every import here is lazy, so that the rest of this package loads on hosts without a file system.

async function folderOf(cwd: string | URL): Promise<string> {
  const [{ resolve }, { fileURLToPath }] = await Promise.all([import('node:path'), import('node:url')]);
  return resolve(typeof cwd === 'string' && !cwd.startsWith('file:') ? cwd : fileURLToPath(cwd));
}

async function findFiles(globs: readonly string[], cwd: string): Promise<string[]> {
  const { glob } = await import('tinyglobby');
  const exclusions = globs.filter(isExclusion);
  const files = new Set<string>();
  for (const pattern of globs.filter((pattern) => !isExclusion(pattern))) {
    const options = { cwd, absolute: true, expandDirectories: false, ignore: NEVER_CODE };
    const found = await glob([pattern, ...exclusions], options);
    if (!found.length) {
      const remedy =
        'Name the files as they are when the program runs (often .js), with forward slashes, or set `cwd`.';
      throw fault('INVALID_BINDING', `scanDirectory() found no file for "${pattern}" in ${cwd}.`, remedy);
    }
    // By code unit, which no locale or file system changes.
    for (const file of found.sort()) files.add(file);
  }
  return [...files];
}

/** The program's entry file is most likely waiting for this scan, so importing it would wait for ever. */
async function withoutEntryFile(files: string[]): Promise<string[]> {
  const { realpath } = await import('node:fs/promises');
  const real = (path = '') => realpath(path).catch(() => path);
  const [entry, ...paths] = await Promise.all([process.argv[1], ...files].map((path) => real(path)));
  return files.filter((_, index) => paths[index] !== entry);
}

async function load(file: string): Promise<unknown> {
  const [{ pathToFileURL }, { createRequire }] = await Promise.all([import('node:url'), import('node:module')]);
  try {
    return await import(pathToFileURL(file).href);
  } catch (error) {
    if (!NEEDS_REQUIRE.includes((error as { code?: string } | undefined)?.code ?? '')) throw error;
    return { default: createRequire(file)(file) as unknown };
  }
}

async function namespacesOf(file: string): Promise<object[]> {
  try {
    const namespace = (await load(file)) as { default?: unknown };
    // Node cannot always name the exports of a CommonJS file, but its default export holds them all.
    const whole = namespace.default;
    return typeof whole === 'object' && whole ? [namespace, { ...whole }] : [namespace];
  } catch (cause) {
    const what = `scanDirectory() could not load ${file}: ${String(cause)}`;
    throw fault('INVALID_BINDING', what, 'Mend the file, or leave it out with a glob that starts with "!".', { cause });
  }
}

/**
 * Imports the files that match, one at a time in a stable order, and gives a module that adds every decorated class
 * they export. A glob that starts with `!` leaves files out.
 */
export async function scanDirectory(globs: string | readonly string[], options: ScanOptions = {}): Promise<Module> {
  const patterns = [globs].flat();
  expectArgument(
    patterns.every((pattern) => typeof pattern === 'string' && pattern) && !patterns.every(isExclusion),
    'scanDirectory() needs a glob, or a list of globs of which one is no exclusion.',
    "Write scanDirectory('plugins/*.js').",
  );
  const files = await findFiles(patterns, await folderOf(options.cwd ?? '.'));
  const namespaces: object[] = [];
  for (const file of await withoutEntryFile(files)) namespaces.push(...(await namespacesOf(file)));
  return (builder) => void builder.scan(...namespaces);
}
