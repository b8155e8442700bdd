import { once } from 'node:events';
import { setImmediate as turn } from 'node:timers/promises';
import { scopePerRequest } from '@keywire/express';
import express from 'express';
import { strategies } from 'keywire';
import { Checkout, Operations, Port } from './app.js';
import { Engine, gate, watch } from './watched.js';

const KEYS = ['air', 'sea', 'road'];
const RELOADS = 12;

/** Each section tells which edition of the file it is from. */
const edition = (n) => `
select: { Shipping: ${KEYS[n % 3]} }
lists: { Operations: { a: [${'audit,'.repeat(n)}] } }
values: { Port: ${n} }`;

test('under concurrent requests, no reload makes one fail or see two wirings', async () => {
  const { watched, write, next, log, errors } = await watch();
  write(edition(0));
  await next('reload');

  let held;
  const app = express().use(scopePerRequest(watched));
  app.get('/:pace', async ({ scope, params }, res) => {
    const port = scope.get(Port);
    if (params.pace === 'slow') held.arrived.open();
    await (params.pace === 'slow' ? held.swapped.opened : turn());
    const { length } = scope.get(strategies(Operations)).get('a');
    res.json({ port, length, shipping: scope.get(Checkout).shipping, engine: scope.get(Engine) });
  });
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const ask = async (pace) => (await fetch(`http://127.0.0.1:${server.address().port}/${pace}`)).json();

  const answers = [];
  let isOver = false;
  const clients = Array.from({ length: 8 }, async () => {
    while (!isOver) answers.push(await ask('fast'));
  });
  try {
    for (let n = 1; n <= RELOADS; n++) {
      held = { arrived: gate(), swapped: gate() };
      const slow = ask('slow');
      await held.arrived.opened;
      if (n % 4 === 0) {
        write('select: [');
        await next('failure');
      }
      write(edition(n));
      await next('reload');
      held.swapped.open();
      const pair = [await slow, await ask('fast')];
      expect(pair.map(({ port }) => port)).toEqual([n - 1, n]);
      answers.push(...pair);
    }
  } finally {
    isOver = true;
    await Promise.all(clients).finally(() => server.close().closeAllConnections());
  }

  for (const answer of answers) {
    const shipping = `by ${KEYS[answer.port % 3]}`;
    expect(answer).toEqual({
      port: answer.port,
      length: answer.port,
      shipping,
      engine: { shipping, isStopped: false },
    });
  }
  expect(errors).toHaveLength(RELOADS / 4);
  // Every container but the current one goes by itself.
  while (log.filter((event) => event.startsWith('stop')).length < RELOADS + 1) await turn();
  expect(watched.current.get(Engine).isStopped).toBe(false);
});
