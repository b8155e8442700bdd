import { runInScope, type RequestLifetime } from '@keywire/node';
import type { Context } from 'hono';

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

/**
 * @hono/node-server keeps `[status, body, headers]` under a symbol, and sends text and bytes faster, and with their
 * length, if nobody turns them into a stream. Should it stop doing so, such bodies are merely watched like any other.
 */
function isBuffered(response: Response): boolean {
  return Object.getOwnPropertySymbols(response).some((symbol) => {
    const kept: unknown = symbol.description === 'cache' && Reflect.get(response, symbol);
    return Array.isArray(kept) && (kept[1] === null || typeof kept[1] === 'string' || kept[1] instanceof Uint8Array);
  });
}

/** Has a streamed body read in the request's scope, and ends the lifetime with it. Says whether there is such a body. */
export function watchBody(c: Context, lifetime: RequestLifetime): boolean {
  // Hono drops the body of a response to HEAD without reading it.
  if (c.req.method === 'HEAD' || isBuffered(c.res)) return false;
  const { headers, status, statusText, body } = c.res;
  if (!body) return false;
  c.res = new Response(watched(body as ReadableStream<Uint8Array>, lifetime), { headers, status, statusText });
  // Bun gives text its type only when it sends it, and by then this is no longer text.
  if ('Bun' in globalThis && !headers.has('content-type'))
    c.res.headers.set('content-type', 'text/plain;charset=utf-8');
  return true;
}
