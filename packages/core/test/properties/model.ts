// A wiring and what is done with it, as plain data. Both Keywire and the reference are driven from this.

export const SCOPE_VALUE = 'Value';
export const ARGUMENT = 'Argument';
export const FAMILY = 'Family';
export const MEMBERS = { 'Family<Cat>': 'Cat', 'Family<Dog>': 'Dog' };

/** The keys that bindings may have, and one that none has. */
export const KEYS = ['a', 'b', 'c'];
export const UNBOUND_KEY = 'z';

/** Each class binding has a class of its own, named by its id, which extends one of these. */
export const BASES = { Top: undefined, Middle: 'Top', Bottom: 'Middle', Other: undefined };

export type Request =
  | { form: 'one'; service: string; key?: string }
  | { form: 'sameKey' | 'all' | 'strategies'; service: string }
  | { form: 'ownKey' | 'consumer' | 'typeArgument' | 'resolver' }
  | { form: 'optional' | 'lazy' | 'owned'; of: Request }
  | { form: 'factory'; of: Request; parameters: string[] };

export interface Binding {
  id: string;
  service: string;
  kind: 'class' | 'factory' | 'asyncFactory' | 'value' | 'alias' | 'selector' | 'scopeValue' | 'argument';
  deps: Request[];
  lifetime: 'transient' | 'scoped' | 'singleton';
  scopeName?: string;
  keys: string[];
  /** The one input that `select` picks it for. */
  appliesTo?: string;
  fallback?: boolean;
  primary?: boolean;
  order?: number;
  injectedInto: string[];
  within: string[];
  base?: string;
  /** The kind of @PostConstruct that a class has. */
  hook?: 'sync' | 'async';
  /** A class takes its last dependency through a field. */
  hasField?: boolean;
  throws?: boolean;
  disposer?: 'onDispose' | 'preDestroy' | 'asyncDispose' | 'dispose';
  /** The key that a selector chooses unless its dependency gives one. */
  choice?: string;
}

/** It takes what it wraps, then `deps`. */
export interface Wrapper {
  id: string;
  service: string;
  keys?: string[];
  deps: Request[];
}

export interface Level {
  bindings: Binding[];
  wrappers: Wrapper[];
}

/** A container, its child, and so on. */
export type Wiring = Level[];

/** `owner` and `handle` count back from the newest container or scope, or handle, and wrap round. */
export type Operation =
  | { type: 'get' | 'getAsync'; owner: number; request: Request; times: number; inNewScope: boolean }
  | { type: 'useHandle'; handle: number; method: string; key: string; times: number }
  | { type: 'createScope'; owner: number; name?: string; value?: string }
  | { type: 'dispose' | 'disposeNow' | 'start'; owner: number };

export function bareBinding(id: string, service: string, kind: Binding['kind']): Binding {
  return { id, service, kind, deps: [], lifetime: 'transient', keys: [], injectedInto: [], within: [] };
}

export function nthNewest<T>(things: T[], n: number) {
  return things.at(-1 - (n % things.length));
}

export function isAsync({ kind, hook }: Binding) {
  return kind === 'asyncFactory' || hook === 'async';
}

/** A request, and those nested in it. */
export function formsIn(request: Request): Request[] {
  return 'of' in request ? [request, ...formsIn(request.of)] : [request];
}
