import fc from 'fast-check';
import { mend, without } from './mending.js';
import {
  ARGUMENT,
  bareBinding,
  BASES,
  FAMILY,
  formsIn,
  KEYS,
  MEMBERS,
  SCOPE_VALUE,
  UNBOUND_KEY,
  type Binding,
  type Level,
  type Operation,
  type Request,
  type Wiring,
} from './model.js';

/** Dependencies mostly point down this list, so that cycles are possible but not the rule. */
const PLAIN_SERVICES = ['S0', 'S1', 'S2', 'S3', 'S4'];
export const SERVICES = ['S0', 'S1', 'S2', ...Object.keys(MEMBERS), 'S3', 'S4'];

const just = fc.constant;
const anyOf = <T>(values: readonly T[]) => fc.constantFrom(...values);
const weighted = <T>(...choices: [number, fc.Arbitrary<T>][]) =>
  fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
/** Gives `otherwise`, except once in `odds`. */
const rarely = <T, U = undefined>(odds: number, arbitrary: fc.Arbitrary<T>, otherwise?: U) =>
  weighted<T | U>([odds - 1, just(otherwise as U)], [1, arbitrary]);
const listOf = <T>(item: fc.Arbitrary<T>, minLength: number, maxLength: number) =>
  fc.array(item, { minLength, maxLength, size: 'max' });
const record = <T>(fields: { [K in keyof T]: fc.Arbitrary<T[K]> }) => fc.record(fields, { noNullPrototype: true });

const key = anyOf(['a', 'a', 'a', 'b', 'b', 'c']);
const anyKey = anyOf([...KEYS, UNBOUND_KEY]);
const keys = fc.uniqueArray(key, { minLength: 1, maxLength: 2 });
const scopeName = anyOf(['tenant', 'tenant', 'job']);
const condition = listOf(weighted([5, anyOf(Object.keys(BASES))], [1, anyOf(['B0', 'B1', 'B2'])]), 1, 2);

const one = (service: string): Request => ({ form: 'one', service });
const optional = (of: Request): Request => ({ form: 'optional', of });
const around = (form, of: fc.Arbitrary<Request>) => record({ form: just(form), of }) as fc.Arbitrary<Request>;
const about = (form, service: fc.Arbitrary<string>) => record({ form: just(form), service }) as fc.Arbitrary<Request>;

/** Requests for the services in `below`. Handles may also point back up. */
function requestFor(below: string[], usesKey: boolean): fc.Arbitrary<Request> {
  // The last service has nothing below it. It asks for itself, which only conditions, keys or handles make sound.
  const service = weighted([30, anyOf(below.length ? below : SERVICES.slice(-1))], [1, anyOf(SERVICES)]);
  const single = (service: fc.Arbitrary<string>) =>
    weighted<Request>(
      [8, service.map(one)],
      [3, record({ form: just('one' as const), service, key })],
      [usesKey ? 2 : 0, about('sameKey', service)],
    );
  const context = weighted<Request>(
    [2, just(one(SCOPE_VALUE))],
    [2, just(one(ARGUMENT))],
    [usesKey ? 2 : 0, just({ form: 'ownKey' })],
  );
  const eager = (service: fc.Arbitrary<string>) =>
    weighted<Request>([7, single(service)], [1, single(service).map(optional)], [2, about('all', service)]);
  const anywhere = weighted([6, service], [1, anyOf(SERVICES)]);
  const deferred = weighted([5, eager(anywhere)], [1, around('owned', eager(anywhere))]);
  const parameters = anyOf([[], [ARGUMENT], [ARGUMENT], [ARGUMENT], [SCOPE_VALUE, 'S4']]);
  return weighted<Request>(
    [below.length ? 14 : 1, eager(service)],
    [2, context],
    [2, context.map(optional)],
    [2, just({ form: 'consumer' })],
    [2, about('strategies', anywhere)],
    [2, around('lazy', deferred)],
    [3, record({ form: just('factory' as const), of: deferred, parameters })],
    [1, around('owned', eager(service))],
  );
}

function servicesBelow(service: string) {
  return service.startsWith(FAMILY) ? ['S3', 'S4'] : SERVICES.slice(SERVICES.indexOf(service) + 1);
}

/** What a binding gives, and for how long. */
function providerFor(service: string): fc.Arbitrary<Partial<Binding>> {
  const below = servicesBelow(service);
  const lifetime = weighted<Partial<Binding>>(
    [7, just({})],
    [2, just({ lifetime: 'scoped' })],
    [1, record({ lifetime: just('scoped' as const), scopeName })],
    [2, just({ lifetime: 'singleton' })],
  );
  const made = {
    deps: listOf(requestFor(below, true), below.length ? 1 : 0, below.length > 4 ? 3 : 2),
    throws: rarely(30, just(true)),
    disposer: anyOf([undefined, 'onDispose', 'preDestroy', 'asyncDispose', 'dispose'] as const),
  };
  const constructed = weighted<Partial<Binding>>(
    [
      10,
      record({
        ...made,
        kind: just('class' as const),
        base: anyOf(Object.keys(BASES)),
        hook: rarely(6, anyOf(['sync', 'async'] as const)),
        hasField: rarely(5, just(true)),
      }),
    ],
    [2, record({ ...made, kind: just('factory' as const) })],
    [1, record({ ...made, kind: just('asyncFactory' as const) })],
  );
  const aliased = weighted<Request>(
    [below.length ? 3 : 0, anyOf(below.length ? below : SERVICES).map(one)],
    [2, record({ form: just('one' as const), service: anyOf([service, ...below]), key })],
  );
  return weighted<Partial<Binding>>(
    [13, fc.tuple(constructed, lifetime).map(([provider, life]) => ({ ...provider, ...life }))],
    [1, just({ kind: 'value' })],
    [service === FAMILY ? 0 : 2, aliased.map((to) => ({ kind: 'alias', deps: [to] }))],
  );
}

/** When a binding is chosen. */
const role = fc
  .tuple(
    weighted<Partial<Binding>>(
      [6, record({ keys })],
      [4, record({ injectedInto: condition })],
      [5, record({ within: condition })],
      [1, record({ keys, injectedInto: condition })],
      [1, record({ keys, within: condition })],
      [1, record({ injectedInto: condition, within: condition })],
      [3, record({ fallback: just(true), keys: rarely(4, keys, []) })],
      [3, record({ appliesTo: key, keys: rarely(3, keys, []) })],
      [1, just({ primary: true })],
      [2, just({})],
    ),
    rarely(6, just({ primary: true })),
    rarely(3, record({ order: fc.integer({ min: -1, max: 1 }) })),
  )
  .map((parts) => Object.assign({}, ...parts) as Partial<Binding>);

const selector = record({
  kind: just('selector' as const),
  choice: weighted([3, key], [1, anyKey]),
  deps: anyOf([[], [], [one(SCOPE_VALUE)], [optional(one(SCOPE_VALUE))], [optional(one(ARGUMENT))]]),
});

function bindingOf(service: string, ...parts: fc.Arbitrary<Partial<Binding>>[]): fc.Arbitrary<Binding> {
  return fc.tuple(...parts).map((chosen) => {
    const binding: Binding = Object.assign(bareBinding('', service, 'class'), ...chosen);
    // What sameKey finds for a key that arrives at run time is beyond the reference's static check.
    const usesSameKey = (request) => formsIn(request).some(({ form }) => form === 'sameKey');
    if (binding.fallback) binding.deps = binding.deps.filter((request) => !usesSameKey(request));
    if (service === FAMILY && binding.kind !== 'value') binding.deps = [{ form: 'typeArgument' }, ...binding.deps];
    return binding;
  });
}

const plainBinding = (service: string) =>
  bindingOf(service, weighted([service.startsWith(FAMILY) ? 0 : 1, selector], [7, providerFor(service)]));
const specialBinding = (service: string) => bindingOf(service, providerFor(service), role);
const forAnyOf = <T>(services: string[], arbitrary: (service: string) => fc.Arbitrary<T>) =>
  fc.oneof(...services.map(arbitrary));

const wrappers = listOf(
  forAnyOf([...SERVICES, FAMILY], (service) =>
    record({
      id: just(''),
      service: just(service),
      keys: service.startsWith(FAMILY) ? just(undefined) : rarely(4, keys),
      // A wrapper's plain request for its own service would be a second request for what it wraps.
      deps: listOf(requestFor(servicesBelow(service), false), 0, 1).map((deps) =>
        deps.filter((request) => !formsIn(request).some((each) => 'service' in each && isKin(each.service, service))),
      ),
    }),
  ),
  0,
  2,
);

function isKin(a: string, b: string) {
  return a === b || (a.startsWith(FAMILY) && b.startsWith(FAMILY));
}

const rootLevel: fc.Arbitrary<Level> = record({
  bindings: fc
    .tuple(
      fc.tuple(...[...PLAIN_SERVICES, FAMILY].map(plainBinding)),
      listOf(forAnyOf([...PLAIN_SERVICES, 'S2', 'S3', 'S4', 'S4'], specialBinding), 2, 7),
      rarely(4, plainBinding('Family<Cat>')),
      fc.nat(12),
    )
    .map(([plain, special, member, unbound]) => [
      ...plain.filter((_, index) => index !== unbound),
      ...special,
      ...(member ? [member] : []),
      bareBinding('', SCOPE_VALUE, 'scopeValue'),
      bareBinding('', ARGUMENT, 'argument'),
    ]),
  wrappers,
});

const childLevel: fc.Arbitrary<Level> = record({
  bindings: listOf(fc.oneof(forAnyOf(SERVICES, plainBinding), forAnyOf(PLAIN_SERVICES, specialBinding)), 1, 3),
  wrappers: rarely(3, wrappers, []),
});

function withIds(levels: Level[]): Wiring {
  let [bindings, wrappers] = [0, 0];
  return levels.map((level) => ({
    bindings: level.bindings.map((binding) => ({ ...binding, id: `B${bindings++}` })),
    wrappers: level.wrappers.map((wrapper) => ({ ...wrapper, id: `W${wrappers++}` })),
  }));
}

const rawWiring = fc
  .tuple(rootLevel, weighted([6, just([])], [3, listOf(childLevel, 1, 1)], [1, listOf(childLevel, 2, 2)]))
  .map(([root, children]) => withIds([root, ...children]));

/** A random wiring is nearly always faulty, so faulty dependencies are taken out until it is sound. */
const mended = fc.tuple(rawWiring, rarely(5, just(true), false)).map(([raw, keepsDoubts]) => mend(raw, keepsDoubts));

export const soundWiring = mended.map(({ raw, cuts }) => without(raw, cuts));

/** One faulty dependency in a wiring that is sound otherwise, so that no other fault can hide a missed one. */
export const barelyFaultyWiring = fc.tuple(mended, fc.nat(99)).map(([{ raw, cuts }, choice]) => {
  // The kind of fault is picked first, or the commonest would crowd out the rest.
  const codes = [...new Set(cuts.map(({ code }) => code))];
  const kept = cuts.findLast(({ code }) => code === codes[choice % codes.length]);
  return without(
    raw,
    cuts.filter((cut) => cut !== kept),
  );
});

export const anyWiring = weighted([2, soundWiring], [5, barelyFaultyWiring], [1, rawWiring]);

/** A sound wiring in which every third class has an async hook. */
export const slowWiring = fc.tuple(soundWiring, fc.nat(2)).map(([wiring, offset]) =>
  wiring.map((level) => ({
    ...level,
    bindings: level.bindings.map((binding, index): Binding =>
      binding.kind === 'class' && index % 3 === offset ? { ...binding, hook: 'async' } : binding,
    ),
  })),
);

/** Mostly the newest, which is a scope of the innermost container, or a handle that has just been seen. */
const index = weighted([1, just(0)], [1, fc.nat(11)]);
/** Keywire generates code after 100 runs, and for what that code calls after 100 more. */
const times = weighted([60, just(1)], [16, just(2)], [3, just(104)], [1, just(208)]);
const directRequest = weighted<Request>(
  [5, anyOf(['S0', 'S0', 'S1', 'S1', ...SERVICES]).map(one)],
  [4, requestFor(SERVICES, false).filter((request) => request.form !== 'consumer')],
);
const createScope = record({
  type: just('createScope' as const),
  owner: index,
  name: anyOf([undefined, 'tenant', 'tenant', 'job']),
  value: weighted([1, just(undefined)], [3, anyKey]),
});
const get = (type: 'get' | 'getAsync') =>
  record({ type: just(type), owner: index, request: directRequest, times, inNewScope: rarely(4, just(true), false) });
const useHandle = record({
  type: just('useHandle' as const),
  handle: index,
  method: anyOf(['get', 'get', 'getAsync', 'find', 'has', 'keys', 'select', 'selectAll']),
  key: anyKey,
  times,
});
const ofOwner = (type: 'dispose' | 'disposeNow' | 'start') => record({ type: just(type), owner: index });

function operationsFrom(...choices: [number, fc.Arbitrary<Operation>][]): fc.Arbitrary<Operation[]> {
  return fc.tuple(listOf(createScope, 1, 4), listOf(weighted(...choices), 4, 20)).map((parts) => parts.flat());
}

export const operations = operationsFrom(
  [12, get('get')],
  [8, get('getAsync')],
  [14, useHandle],
  [2, createScope],
  [1, ofOwner('dispose')],
);

export const concurrentOperations = operationsFrom(
  [8, get('get')],
  [24, get('getAsync')],
  [16, useHandle],
  [2, ofOwner('start')],
  [2, ofOwner('dispose')],
  [1, ofOwner('disposeNow')],
);
