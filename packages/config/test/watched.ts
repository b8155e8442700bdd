import { EventEmitter, once } from 'node:events';
import { mkdtempSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { watchWiring } from '@keywire/config';
import { token } from 'keywire';
import { app, catalog, folder, Shipping } from './app.js';

/** A singleton that depends on the file. */
export const Engine = token('Engine');

export const NEVER = 2 ** 31 - 1;
export const choosing = (key) => `select:\n  Shipping: ${key}\n`;
export const newPath = () => join(mkdtempSync(join(folder, 'watched-')), 'wiring.yaml');

export function saveByRename(path, text) {
  writeFileSync(`${path}.new`, text);
  renameSync(`${path}.new`, path);
}

const running = [];
afterEach(() => Promise.allSettled(running.splice(0).map((watched) => watched.dispose())));

/** Watches a file that chooses air, or the one at `path`, and logs what happens to each Engine. */
export async function watch({ path = undefined, start = () => {}, stop = () => {}, extra = [], ...options } = {}) {
  if (!path) writeFileSync((path = newPath()), choosing('air'));
  const events = new EventEmitter();
  const log = [];
  const errors = [];
  const note = (event) => log.push(event) && events.emit(event);
  const engine = (builder) =>
    builder
      .bind(Engine)
      .toAsyncFactory([Shipping], async (shipping) => {
        note(`start ${shipping}`);
        await start(shipping);
        return { shipping, isStopped: false };
      })
      .singleton()
      .onDispose((instance) => {
        instance.isStopped = true;
        note(`stop ${instance.shipping}`);
        return stop(instance.shipping);
      });
  const watched = await watchWiring(path, catalog, {
    modules: [app, engine, ...extra],
    intervalMs: 5,
    onReload: (container) => events.emit('reload', container),
    onError: (error) => errors.push(error) && events.emit('failure', error),
    ...options,
  });
  running.push(watched);
  return {
    watched,
    path,
    log,
    errors,
    shipping: () => watched.current.get(Engine).shipping,
    next: async (event) => (await once(events, event))[0],
    logged: async (event) => log.includes(event) || once(events, event),
    write: (text) => saveByRename(path, text),
    change: (key) => {
      saveByRename(path, choosing(key));
      return watched.reload();
    },
  };
}

export function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, opened };
}
