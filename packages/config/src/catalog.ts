import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Consumer, Key, ServiceId } from 'keywire';
import { expectArgument } from './faults.js';
import { normalize } from './unicode.js';

/** Names by which a file may write keys: an enum, or an object such as `{ OrderPlaced }` for class or symbol keys. */
export type KeyNames = Readonly<Record<string, Key>>;

/** A service whose keys have names. */
export interface ServiceEntry {
  readonly token: ServiceId;
  readonly keys?: KeyNames;
}

/** Lists of the strategies `of` one service, each bound to `as` under the name that the file gives it. */
export interface ListEntry<T = unknown> {
  readonly of: ServiceId<T>;
  readonly as: ServiceId<readonly NoInfer<T>[]>;
  /** Names for the keys of `of`. */
  readonly keys?: KeyNames;
  /** The only keys that lists may go under. Without it, any text will do. */
  readonly names?: KeyNames;
}

/** A setting. What `schema` makes of the file's value is bound to `token`. */
export interface ValueEntry<T = unknown> {
  readonly token: ServiceId<T>;
  readonly schema: StandardSchemaV1<unknown, NoInfer<T>>;
}

/** All that a file can reach. The property names of each section are the names in the file. */
export interface Catalog<Lists = Record<string, unknown>, Values = Record<string, unknown>> {
  /** What `select` and `consumers` may choose a key for. */
  readonly services?: Readonly<Record<string, ServiceId | ServiceEntry>>;
  /** The classes that may get a choice of their own. */
  readonly consumers?: Readonly<Record<string, Consumer>>;
  readonly lists?: { readonly [Name in keyof Lists]: ListEntry<Lists[Name]> };
  readonly values?: { readonly [Name in keyof Values]: ValueEntry<Values[Name]> };
}

/** A checked catalog. In maps, `__proto__` and `constructor` are names like any other. */
export interface Index {
  readonly services: ReadonlyMap<string, ServiceEntry>;
  readonly consumers: ReadonlyMap<string, Consumer>;
  readonly lists: ReadonlyMap<string, ListEntry>;
  readonly values: ReadonlyMap<string, ValueEntry>;
}

const SECTIONS = ['services', 'consumers', 'lists', 'values'];

function isObject(thing: unknown): thing is Record<string, unknown> {
  return Object(thing) === thing;
}

function isId(thing: unknown): boolean {
  return typeof thing === 'string' || typeof thing === 'symbol' || (isObject(thing) && 'name' in thing);
}

export function indexCatalog(catalog: unknown): Index {
  expectArgument(isObject(catalog), 'the catalog must be an object, such as { services: { Shipping } }.');
  for (const name of Object.keys(catalog)) {
    expectArgument(SECTIONS.includes(name), `a catalog has no section "${name}". It has ${SECTIONS.join(', ')}.`);
  }

  const section = <T>(title: string, shape: string, fits: (entry: T) => boolean): Map<string, T> => {
    const entries = catalog[title] ?? {};
    expectArgument(isObject(entries) && !Array.isArray(entries), `catalog.${title} must be an object of names.`);
    const pairs = Object.entries(entries as Record<string, T>).map(([name, entry]) => {
      expectArgument(entry != null && fits(entry), `catalog.${title}.${name} must be ${shape}.`);
      return [normalize(name), entry] as const;
    });
    return new Map(pairs);
  };

  const toEntry = (service: ServiceId | ServiceEntry): ServiceEntry =>
    isId(service) ? { token: service as ServiceId } : (service as ServiceEntry);
  const services = section<ServiceId | ServiceEntry>('services', 'a token, a class or { token, keys }', (service) =>
    isId(toEntry(service).token),
  );
  return {
    services: new Map([...services].map(([name, service]) => [name, toEntry(service)])),
    consumers: section<Consumer>('consumers', 'a class', isObject),
    lists: section<ListEntry>('lists', '{ of, as } with two services', (list) => isId(list.of) && isId(list.as)),
    values: section<ValueEntry>(
      'values',
      '{ token, schema } with a Standard Schema',
      ({ token, schema }) => isId(token) && typeof schema?.['~standard']?.validate === 'function',
    ),
  };
}
