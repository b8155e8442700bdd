import { AsyncLocalStorage } from 'node:async_hooks';
import { fromScope, type Dependency, type Request, type Scope } from 'keywire';
import { expectArgument, fault, hasMethod } from './errors.js';
import { processWide } from './process-wide.js';

const storage = processWide('ambient', () => new AsyncLocalStorage<Scope>());

/** Calls `work` with `scope` as the current scope, for all that it starts too. Does not dispose the scope. */
export function runInScope<T>(scope: Scope, work: () => T): T {
  expectArgument(
    hasMethod(scope, 'createScope') && typeof work === 'function',
    'runInScope() takes a scope and a function.',
    'Write runInScope(container.createScope(), () => …).',
  );
  return storage.run(scope, work);
}

/** The scope of the enclosing `runInScope` or web request. Throws `SCOPE_REQUIRED` outside any. */
export function currentScope(): Scope {
  const scope = storage.getStore();
  if (scope) return scope;
  throw fault(
    'SCOPE_REQUIRED',
    'no scope is active here.',
    'Call this inside runInScope(scope, …), or in a request that has passed scopePerRequest().',
  );
}

/** Whether `currentScope()` has a scope to give, for code that runs both in and out of requests. */
export function hasCurrentScope(): boolean {
  return storage.getStore() !== undefined;
}

/** A function that resolves in the current scope at each call, so a singleton may hold it. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- strings and symbols are untyped ids
export function ambient<T = any>(dependency: Dependency<T>): Request<() => T> {
  return fromScope(dependency, currentScope);
}
