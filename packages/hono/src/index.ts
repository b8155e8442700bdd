import {
  followResponse,
  lifetimeOf,
  methodResolver,
  scopeOpener,
  type HandlerFor,
  type HandlerName,
  type RequestScopeOptions,
  type ScopeSetup,
  type ScopeSource,
} from '@keywire/node';
import type { Context, MiddlewareHandler, Next, TypedResponse } from 'hono';
import type { Dependency, Scope } from 'keywire';
import { watchBody } from './body.js';
import { endOnAbort, keepHostAwake, nodeStreamsOf } from './hosts.js';

declare module 'hono' {
  interface ContextVariableMap {
    /** This request's scope, from `scopePerRequest`. */
    scope: Scope;
  }
}

/** A response, or nothing from a method that serves as middleware. */
type Answer = Response | TypedResponse | void;

/** The names of the methods of `T` that can be a Hono handler. */
export type RouteMethod<T> = HandlerName<
  T,
  [Context, Next],
  [Record<'finalized', boolean>, Next],
  Answer | Promise<Answer>
>;

/** Hono wants a response even when nobody is left to read it. Logs know 499 as "client closed request". */
function clientHasLeft(): Response {
  return new Response(null, { status: 499 });
}

/** Middleware that gives each request a scope, as `c.get('scope')` and as the ambient scope, until its response is over. */
export function scopePerRequest(
  container: ScopeSource,
  setup?: ScopeSetup<Context>,
  options?: RequestScopeOptions<Context>,
): MiddlewareHandler {
  const open = scopeOpener(container, setup, options);
  return function keywireScope(c: Context, next) {
    const { lifetime, setUp } = open(c);
    c.set('scope', lifetime.scope);
    const node = nodeStreamsOf(c);
    if (node) followResponse(lifetime, node.incoming, node.outgoing);
    else endOnAbort(c, lifetime);
    keepHostAwake(c, lifetime);

    return lifetime.hold(async () => {
      let isStreaming = false;
      try {
        await setUp();
        if (lifetime.aborted) return clientHasLeft();
        await next();
        isStreaming = watchBody(c, lifetime);
      } finally {
        // Only Node says when a response is over. Elsewhere, it is when there is no more to produce.
        if (!node && !isStreaming) lifetime.end();
      }
    });
  };
}

/**
 * A handler that resolves the controller in the request's scope and calls its method with `(c, next)`.
 * What the method returns is the response.
 */
export function handle<T, K extends RouteMethod<T>>(controller: Dependency<T>, method: K): HandlerFor<T[K]>;
export function handle<T>(controller: Dependency<T>, method: keyof T): (c: Context, next: Next) => Promise<unknown> {
  const resolveMethod = methodResolver(controller, method);
  return async function keywireHandler(c, next) {
    const lifetime = lifetimeOf(c);
    if (lifetime.aborted) return clientHasLeft();
    return lifetime.hold(async () => {
      const call = await resolveMethod(lifetime.scope);
      return call(c, next);
    });
  };
}
