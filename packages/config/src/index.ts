export type { Catalog, KeyNames, ListEntry, ServiceEntry, ValueEntry } from './catalog.js';
export { loadWiring, wiringFrom, type LoadOptions, type ObjectOptions } from './load.js';
export type { WatchedContainer, WatchOptions } from './watching/api.js';
export { watchWiring } from './watching/watcher.js';
