import { Injectable, PostConstruct, type Class, type InjectableOptions, type KeywireError, type Module } from 'keywire';
import { faultsOf } from './container.js';

interface Traits extends InjectableOptions {
  /** Runs in the constructor. */
  onNew?: (self: any) => unknown;
  /** Runs as its `@PostConstruct`. */
  onInit?: (self: any) => unknown;
  /** Gets its name when it is disposed. */
  log?: string[];
}

export const SINGLETON = { lifetime: 'singleton' } as const;
export const SCOPED = { lifetime: 'scoped' } as const;

/** An `@Injectable` class of this name. An instance keeps its arguments in `deps`, and the first in `dep`. */
export function service(name: string, deps: any[] = [], { onNew, onInit, log, ...options }: Traits = {}): Class<any> {
  class StandIn {
    deps: any[];
    dep: any;
    constructor(...inputs: any[]) {
      this.deps = inputs;
      this.dep = inputs[0];
      onNew?.(this);
    }
  }
  const prototype: any = StandIn.prototype;
  Object.defineProperty(StandIn, 'name', { value: name });
  if (log) prototype[Symbol.dispose] = () => log.push(name);
  if (onInit) {
    prototype.init = function () {
      return onInit(this);
    };
    PostConstruct()(prototype, 'init', Object.getOwnPropertyDescriptor(prototype, 'init'));
  }
  Injectable({ ...options, deps })(StandIn);
  return StandIn;
}

/** An object graph as text, such as `Cached(Sql(url))`. */
export function shape(thing: any): string {
  if (Array.isArray(thing)) return `[${thing.map(shape).join(', ')}]`;
  if (typeof thing === 'function') return `class ${thing.name}`;
  if (!thing?.deps) return String(thing);
  return thing.constructor.name + (thing.deps.length ? `(${thing.deps.map(shape).join(', ')})` : '');
}

/** A promise that the test settles. */
export function gate<T = any>() {
  let open!: (result?: T) => void;
  let fail!: (error: unknown) => void;
  const passed = new Promise<T>((resolve, reject) => {
    open = resolve as typeof open;
    fail = reject;
  });
  return { passed, open, fail };
}

/** Lets every promise that can settle do so. A rejection that nothing handled by then fails the test. */
export function settle(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** The promise's error. One that hangs or succeeds fails the test at once. */
export async function rejectionOf(promise: Promise<unknown>): Promise<KeywireError> {
  const result = await Promise.race([
    promise.then(
      () => 'succeeded',
      (error) => ({ error }),
    ),
    settle()
      .then(settle)
      .then(settle)
      .then(() => 'hangs'),
  ]);
  if (typeof result === 'string') throw new Error(`Expected a rejection, but it ${result}.`);
  return result.error;
}

export function fail(message: string): never {
  throw new Error(message);
}

export function faultCodes(modules: Module): string[] {
  return faultsOf(modules).map(({ code }) => code);
}

export function faultText(modules: Module): string {
  return faultsOf(modules)
    .map(({ message }) => message)
    .join('\n');
}
