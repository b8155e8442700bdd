import { handle, scopePerRequest } from '@keywire/hono';
import { Hono } from 'hono';
import { createContainer, Injectable, PreDestroy } from 'keywire';
import { describeAdapter } from '../../node/test/web/conformance.js';
import { appsOn, turn } from '../../node/test/web/harness.js';
import { driverOn } from './driver.js';
import { describeResponses } from './responses.js';

// A Request in and a Response out, as on Bun, Deno and Workers.
const driver = driverOn(async (app) => ({
  fetch: async (path, init) => app.request(path, init),
  close: async () => {},
}));

describeAdapter(driver);
describeResponses(driver);

describe('without a Node server', () => {
  const start = appsOn(driver);

  test('a plain body ends the scope even if nobody reads it', async () => {
    const app = await start();
    const response = await app.running.fetch('/');
    expect(await app.settled()).toEqual(['disposed ann']);
    expect(await response.text()).toBe('ann');
  });

  test('a thrown value that Hono does not handle still ends the scope', async () => {
    const app = await start({ action: () => Promise.reject('text') });
    await expect(app.ask()).rejects.toBe('text');
    expect(await app.settled()).toEqual(['disposed ann']);
  });

  test('a request that was aborted beforehand runs nothing', async () => {
    const app = await start({ between: (app) => app.events.push('between') });
    expect(await app.ask('/', { signal: AbortSignal.abort() })).toBe('499');
    expect(app.events).toEqual([]);
  });

  test("Deno's `completed` promise tells of an abort", async () => {
    const app = new Hono().use(scopePerRequest(createContainer(), turn)).get('/', (c) => c.text('home'));
    const response = await app.request('/', {}, { completed: Promise.reject(new Error('closed')) });
    expect(response.status).toBe(499);
  });

  test('on Bun, a body that has no type yet is sent as text', async () => {
    const app = await start({ handler: () => new Response(Buffer.from('untyped')) });
    const typeOfResponse = async () => (await app.running.fetch('/')).headers.get('content-type');
    expect(await typeOfResponse()).toBeNull();
    Object.assign(globalThis, { Bun: {} });
    const onBun = await typeOfResponse().finally(() => Reflect.deleteProperty(globalThis, 'Bun'));
    expect(onBun).toBe('text/plain;charset=utf-8');
  });

  test('a host with waitUntil is kept awake for the disposal', async () => {
    const events: string[] = [];
    @Injectable({ lifetime: 'scoped' })
    class Pages {
      async guard(c, next) {
        events.push('guarded');
        await next();
      }
      home(c) {
        return c.text('home');
      }
      @PreDestroy()
      async close() {
        await turn();
        events.push('closed');
      }
    }
    const app = new Hono().use(scopePerRequest(createContainer()));
    app.get('/', handle(Pages, 'guard'), handle(Pages, 'home'));
    const awaited: Promise<unknown>[] = [];
    await app.request('/', {}, {}, { waitUntil: (work) => awaited.push(work) } as any);
    await Promise.all(awaited);
    expect(events).toEqual(['guarded', 'closed']);
  });
});
