import {
  named,
  type BindingOptions,
  type BindingTarget,
  type Builder,
  type Family,
  type Key,
  type ServiceId,
} from 'keywire';
import { expectService, refuse, showArguments, type Service } from './messages.js';

/** Replaces every binding of a service, or the one with this key. It goes on as `bind()` does. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- strings and symbols are untyped ids
export type Override = <T = any>(id: ServiceId<T> | Family, key?: Key) => BindingTarget<T>;

/** A function that states overrides. Their order does not matter. */
export type Overrides = (override: Override) => void;

type Method = keyof BindingTarget<unknown> | keyof BindingOptions<unknown>;
type Chain = Record<Method, (...args: unknown[]) => unknown>;

/** One `override()` call, and the calls chained to it. They are replayed once all overrides are known. */
export interface Replacement {
  readonly service: Service;
  readonly key: Key | undefined;
  readonly calls: { readonly method: Method; readonly args: unknown[] }[];
}

/** After these, an override says for itself which requests it serves. */
const SELECTIVE: readonly Method[] = [
  'named',
  'appliesTo',
  'fallback',
  'whenInjectedInto',
  'whenWithin',
  'toStrategy',
  'toScopeValue',
  'toArgument',
];

function recorderFor({ calls }: Replacement): BindingTarget<never> {
  const recorder: object = new Proxy(
    {},
    {
      get(_, method) {
        if (method === 'then' || typeof method === 'symbol') return undefined;
        return (...args: unknown[]) => {
          calls.push({ method: method as Method, args });
          return recorder;
        };
      },
    },
  );
  return recorder as BindingTarget<never>;
}

export function readOverrides(overrides: Overrides | readonly Overrides[] = []): Replacement[] {
  const replacements: Replacement[] = [];
  let isOpen = true;
  const override = (service: Service, key?: Key): BindingTarget<never> => {
    if (!isOpen) refuse('override() is called after its function returned.', 'State every override at once.');
    expectService('override()', service);
    const replacement = { service, key, calls: [] };
    replacements.push(replacement);
    return recorderFor(replacement);
  };
  for (const state of [overrides].flat()) {
    if (typeof state !== 'function') {
      refuse('overrides must be a function.', 'Write (override) => override(Service).toValue(…).');
    }
    const result: unknown = state(override);
    if (typeof (result as Promise<unknown> | undefined)?.then === 'function') {
      // Its later steps fail on the closed override(); this error already reports that.
      (result as Promise<unknown>).then(undefined, () => {});
      refuse('an overrides function returned a promise.', 'Await beforehand, or use toAsyncFactory().');
    }
  }
  isOpen = false;
  return replacements;
}

export function show({ service, key }: Replacement): string {
  return `override(${showArguments(service, key)})`;
}

/** Whether it is the one replacement for a whole service, and so answers for the keys that it had. */
export function standsAlone(replacement: Replacement, among: readonly Replacement[]): boolean {
  const whole = among.filter(({ service, key }) => service === replacement.service && key === undefined);
  return (
    whole.length === 1 &&
    whole[0] === replacement &&
    !replacement.calls.some(({ method }) => SELECTIVE.includes(method))
  );
}

function replay(replacement: Replacement, target: BindingTarget<unknown>): BindingOptions<unknown> {
  const chain = target as unknown as Chain;
  for (const { method, args } of replacement.calls) {
    if (typeof chain[method] !== 'function') refuse(`${show(replacement)} has no method ${method}().`);
    chain[method](...args);
  }
  return target as unknown as BindingOptions<unknown>;
}

function replaceService(builder: Builder, service: Service, replacements: readonly Replacement[]): void {
  const keptKeys = builder.keysOf(service).filter((key) => !replacements.some((each) => each.key === key));
  const whole = replacements.filter(({ key }) => key === undefined);
  const bound = whole.map((each, index) => replay(each, index ? builder.bind(service) : builder.rebind(service)));

  const [firstKey] = keptKeys;
  if (firstKey !== undefined && whole[0] && standsAlone(whole[0], replacements)) {
    bound[0]!.named(...keptKeys);
    // A binding with keys serves no plain request, so an alias does that.
    builder.bind(service).toExisting(named(service, firstKey));
  }

  const taken = new Set<Key>();
  for (const replacement of replacements) {
    const { key } = replacement;
    if (key === undefined) continue;
    const target = taken.has(key) ? builder.bind(service) : builder.rebind(service, key);
    replay(replacement, target).named(key);
    taken.add(key);
  }
}

/** Whole services are replaced before their keys, and no override drops another. */
export function applyOverrides(builder: Builder, replacements: readonly Replacement[]): void {
  for (const service of new Set(replacements.map((each) => each.service))) {
    replaceService(
      builder,
      service,
      replacements.filter((each) => each.service === service),
    );
  }
}
