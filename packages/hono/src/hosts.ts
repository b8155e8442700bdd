import type { IncomingMessage, ServerResponse } from 'node:http';
import type { RequestLifetime } from '@keywire/node';
import type { Context } from 'hono';

interface NodeStreams {
  incoming: IncomingMessage;
  outgoing: ServerResponse;
}

/** The streams that @hono/node-server passes as the environment. They tell exactly when a response is over. */
export function nodeStreamsOf(c: Context): NodeStreams | undefined {
  const env = c.env as Partial<NodeStreams> | undefined;
  return env?.incoming?.socket && typeof env.outgoing?.once === 'function' ? (env as NodeStreams) : undefined;
}

export function endOnAbort(c: Context, lifetime: RequestLifetime): void {
  const end = () => lifetime.end('aborted');
  // Deno aborts the signal of every request, and warns whoever reads it. It passes this promise instead.
  const { completed } = (c.env ?? {}) as { completed?: unknown };
  if (completed instanceof Promise) return void completed.then(() => lifetime.end(), end);

  const { signal } = c.req.raw;
  if (signal.aborted) return end();
  signal.addEventListener('abort', end);
  void lifetime.ended.then(() => signal.removeEventListener('abort', end));
}

/** Workers drop whatever is still running after the response, unless they are asked to wait for it. */
export function keepHostAwake(c: Context, lifetime: RequestLifetime): void {
  try {
    c.executionCtx.waitUntil(lifetime.disposed);
  } catch {
    // Reading executionCtx throws on the hosts that have none, and need none.
  }
}
