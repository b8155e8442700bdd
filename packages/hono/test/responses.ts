import { currentScope } from '@keywire/node';
import { stream, streamSSE } from 'hono/streaming';
import { appsOn, gate, turn, User, type Driver } from '../../node/test/web/harness.js';

/** Hono's own kinds of response, on any host. */
export function describeResponses(driver: Driver): void {
  const start = appsOn(driver);

  test.each([
    ['stream()', stream, (out, text) => out.write(text), 'first ann'],
    ['streamSSE()', streamSSE, (out, data) => out.writeSSE({ data }), 'data: first \n\ndata: ann\n\n'],
  ])('%s keeps the scope open and ambient until its callback ends', async (_, open: any, write, text) => {
    const more = gate();
    const handler = (c) =>
      open(c, async (out) => {
        await write(out, 'first ');
        await more;
        await write(out, currentScope().get(User));
      });
    const app = await start({ handler });
    const response = await app.running.fetch('/');
    await turn();
    expect(app.events).toEqual([]);
    more.open();
    expect(await response.text()).toBe(text);
    expect(await app.settled()).toEqual(['disposed ann']);
  });

  test('cancelling an event stream tells its callback, then ends the scope', async () => {
    const handler = (c) =>
      streamSSE(c, async (out) => {
        out.onAbort(() => void app.events.push('told'));
        await out.writeSSE({ data: 'first' });
        await gate();
      });
    const app = await start({ handler });
    await (await app.running.fetch('/')).body!.cancel();
    expect(await app.settled()).toEqual(['told', 'disposed ann']);
  });

  test('HEAD on a stream that never ends still ends the scope', async () => {
    const app = await start({ handler: (c) => stream(c, () => gate()) });
    expect(await app.ask('/', { method: 'HEAD' })).toBe('200');
    expect(await app.settled()).toEqual(['disposed ann']);
  });

  test('a response with immutable headers passes through', async () => {
    const app = await start({ handler: () => fetch('data:text/csv,a;b') });
    const response = await app.running.fetch('/');
    expect([response.headers.get('content-type'), await response.text()]).toEqual(['text/csv', 'a;b']);
    expect(await app.settled()).toEqual(['disposed ann']);
  });

  test('status, headers and every cookie are kept', async () => {
    function handler(c) {
      for (const cookie of ['a=1', 'b=2']) c.header('set-cookie', cookie, { append: true });
      return c.json({ id: 1 }, 201);
    }
    const response = await (await start({ handler })).running.fetch('/');
    expect([response.status, await response.json()]).toEqual([201, { id: 1 }]);
    expect(response.headers.get('content-type')).toBe('application/json');
    expect(response.headers.getSetCookie()).toEqual(['a=1', 'b=2']);
  });
}
