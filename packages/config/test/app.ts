import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import { loadWiring } from '@keywire/config';
import { createContainer, Inject, Injectable, strategies, token, WiringError } from 'keywire';
import { z } from 'zod';

export enum Levels {
  Low,
  High,
}

export const Shipping = token('Shipping');
export const Level = token('Level');
export const Operation = token('Operation');
export const Operations = token('Operations');
export const Port = token('Port');
export const Anything = token('Anything');

@Injectable()
export class Checkout {
  constructor(@Inject(Shipping) readonly shipping) {}
}

@Injectable()
export class BulkCheckout {
  constructor(@Inject(Shipping) readonly shipping) {}
}

export function app(builder) {
  for (const key of ['air', 'sea', 'road', 'straße', 'vélo']) builder.bind(Shipping).toValue(`by ${key}`).named(key);
  for (const key of ['audit', 'bonus']) builder.bind(Operation).toValue(key).named(key);
  builder.bind(Level).toValue('low').named(Levels.Low);
  builder.bind(Level).toValue('high').named(Levels.High);
  builder.bind(Shipping).toValue('by default');
  builder.bind(Level).toValue('default');
  builder.bind(Port).toValue(80);
  builder.bind(Anything).toValue('default');
}

export const catalog = {
  services: { Shipping, Level: { token: Level, keys: Levels }, Expédition: Shipping },
  consumers: { BulkCheckout },
  lists: { Operations: { of: Operation, as: Operations } },
  values: {
    Port: { token: Port, schema: z.coerce.number().int() },
    Anything: { token: Anything, schema: z.unknown() },
  },
};

/** Everything that a file can change in `app`. */
export function outcomeOf(wiring) {
  const container = createContainer([app, wiring]);
  const lists = container.get(strategies(Operations));
  return {
    shipping: container.get(Checkout).shipping,
    bulk: container.get(BulkCheckout).shipping,
    level: container.get(Level),
    lists: Object.fromEntries(lists.keys().map((key) => [key, lists.get(key)])),
    port: container.get(Port),
    anything: container.get(Anything),
  };
}

export const DEFAULTS = {
  shipping: 'by default',
  bulk: 'by default',
  level: 'default',
  lists: {},
  port: 80,
  anything: 'default',
};

export const folder = mkdtempSync(join(tmpdir(), 'keywire-config-'));
afterAll(() => rmSync(folder, { recursive: true }));

export function save(content, name = 'wiring.yaml') {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export function load(content, { name = 'wiring.yaml', env = {}, using = catalog } = {}) {
  return loadWiring(save(content, name), using, { env });
}

export async function read(content, options?) {
  return outcomeOf(await load(content, options));
}

/** What loading and building throws. */
export async function errorOf(loading, modules = [app]) {
  const error = await loading.then((wiring) => void createContainer([...modules, wiring])).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(WiringError);
  return error;
}

/** One line for each fault, without the folder. */
export async function faultsOf(loading, modules?) {
  const { faults } = await errorOf(loading, modules);
  return faults.map(({ message }) => message.replaceAll(folder + sep, '').replaceAll('\n   ', ' '));
}
