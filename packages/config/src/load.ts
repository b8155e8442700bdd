import type { Module } from 'keywire';
import { indexCatalog, type Catalog } from './catalog.js';
import { readChoices } from './meaning/choices.js';
import { toModule } from './meaning/module.js';
import { WiringFile } from './reading/file.js';
import { readObject } from './reading/object.js';

/** Options of `loadWiring`. */
export interface LoadOptions {
  /** What `${NAME}` reads. The default is `process.env`. */
  env?: Readonly<Record<string, string | undefined>>;
}

/** Options of `wiringFrom`. */
export interface ObjectOptions extends LoadOptions {
  /** What messages call the object. The default is `'wiring'`. */
  name?: string;
}

/**
 * Reads a YAML or JSON file into a module, which may stand anywhere among a container's modules.
 * Rejects with a `WiringError` if the file cannot be read or parsed. Faults in what it says come from
 * `createContainer`, all at once, since only then are the keys known.
 */
export async function loadWiring<Lists, Values>(
  path: string | URL,
  catalog: Catalog<Lists, Values>,
  options?: LoadOptions,
): Promise<Module> {
  const index = indexCatalog(catalog);
  const file = new WiringFile(path);
  return toModule(await readChoices(file.parse(await file.read()), index, options?.env));
}

/** Like `loadWiring`, from plain data such as a database row. Faults have paths in place of lines and columns. */
export async function wiringFrom<Lists, Values>(
  data: unknown,
  catalog: Catalog<Lists, Values>,
  options?: ObjectOptions,
): Promise<Module> {
  const index = indexCatalog(catalog);
  return toModule(await readChoices(readObject(options?.name ?? 'wiring', data), index, options?.env));
}
