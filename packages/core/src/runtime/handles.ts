import { errorFor, problem } from '../model/errors.js';
import { nameOf } from '../model/names.js';
import { isFunction } from '../model/reflection.js';
import type { Service } from '../model/tokens.js';
import type { Dependency } from '../model/types.js';
import type { Edge } from '../planning/plan.js';
import { enter, fetch } from './enter.js';
import { disposed, hasReached, surface } from './failure.js';
import { during, type Job } from './jobs.js';
import { CLOSED, withArguments, type Call, type Owner } from './state.js';

export function lazyHandle(edge: Edge, scope: Owner, call: Call): () => unknown {
  let isResolved = false;
  let instance: unknown;
  return () => {
    if (!isResolved) {
      instance = fetch(edge, scope, call);
      isResolved = true;
    } else if (hasReached(scope, CLOSED)) {
      // Not while closing: its holder's own disposer may still need what it fetched.
      throw surface(disposed(scope), edge);
    }
    return instance;
  };
}

export function factoryHandle(edge: Edge, parameters: readonly Service[], scope: Owner, call: Call): unknown {
  if (!parameters.length) return () => fetch(edge, scope, call);
  return (...values: unknown[]) => {
    if (values.length < parameters.length) {
      const what = `a factory is called without its argument ${nameOf(parameters[values.length])}.`;
      throw errorFor(problem('VALUE_NOT_SUPPLIED', what, `Pass ${parameters.map(nameOf).join(', ')}, in that order.`));
    }
    return fetch(edge, scope, withArguments(call, parameters, values));
  };
}

export function fromScopeHandle(
  edge: Edge,
  current: () => unknown,
  dependency: unknown,
  holder: Owner,
  call: Call,
): unknown {
  return () => {
    const scope = current() as Owner;
    // A child container's scope has plans of its own.
    return scope.host === holder.host ? enter(edge, scope, call) : scope.get(dependency as Dependency);
  };
}

/**
 * The resolver for a service that may use it after an `await`, while still under construction.
 * Its calls say which construction they come from, so asking for that one is an error and not a hang.
 */
export function resolverFor(job: Job, scope: Owner): Owner {
  return new Proxy(scope, {
    get(_, name) {
      const member: unknown = Reflect.get(scope, name);
      if (!isFunction(member) || name === 'constructor') return member;
      return (...args: unknown[]) => during(job, () => member.apply(scope, args));
    },
  });
}
