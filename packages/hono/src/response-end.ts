import type { IncomingMessage, ServerResponse } from 'node:http';
import { runInScope, type RequestLifetime } from '@keywire/node';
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

export function endOnAbort(lifetime: RequestLifetime, signal: AbortSignal): void {
  const end = () => lifetime.end('aborted');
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

/** One chunk and the end, so that a plain body ends its scope even if nobody reads it. */
const READ_AHEAD = { highWaterMark: 2 };

function watched(body: ReadableStream<Uint8Array>, lifetime: RequestLifetime): ReadableStream<Uint8Array> {
  const reader = body.getReader();
  let isCancelled = false;
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        try {
          const chunk = await runInScope(lifetime.scope, () => reader.read());
          if (isCancelled) return;
          if (!chunk.done) return controller.enqueue(chunk.value);
          controller.close();
        } catch (error) {
          controller.error(error);
        }
        lifetime.end();
      },
      cancel(reason) {
        isCancelled = true;
        const cancelled = lifetime.hold(() => reader.cancel(reason));
        lifetime.end('aborted');
        return cancelled;
      },
    },
    READ_AHEAD,
  );
}

/** A fetch-style host does not say when a response is over, so the end of its body stands for that. */
export function endWithBody(c: Context, lifetime: RequestLifetime): void {
  // Headers first: Bun works out a content type only while the body is untouched.
  const { headers, status, statusText, body } = c.res;
  // Hono drops the body of a response to HEAD without reading it.
  if (!body || c.req.method === 'HEAD') return lifetime.end();
  c.res = new Response(watched(body as ReadableStream<Uint8Array>, lifetime), { headers, status, statusText });
}
