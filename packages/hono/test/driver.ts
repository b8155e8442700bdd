import * as adapter from '@keywire/hono';
import { Hono } from 'hono';
import type { Driver, Running } from '../../node/test/web/harness.js';

function streamOf(chunks: AsyncIterable<string>): ReadableStream {
  const iterator = chunks[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await iterator.next();
      if (done) controller.close();
      else controller.enqueue(Buffer.from(value));
    },
  });
}

export function driverOn(host: (app: Hono) => Promise<Running>): Driver {
  const step = (run) => async (c, next) => void (await run(), await next());
  return {
    adapter,
    header: (c, name) => c.req.header(name),
    exchange: (c) => ({
      scope: c.get('scope'),
      json: () => c.req.json(),
      send: (status, text) => c.body(text ?? null, status),
      redirect: (location) => c.redirect(location),
      stream: (chunks) => c.body(streamOf(chunks)),
    }),
    start({ before, mounts, between, handler, onError }) {
      const app = new Hono();
      for (const middleware of [step(before), ...mounts, step(between)]) app.use(middleware as any);
      app.all('/', handler as any);
      app.onError((error, c) => c.text(onError(error), 500));
      return host(app);
    },
  };
}
