// Starts a shop of its own, loads it, and fails unless tenants stay apart, scopes are disposed and the heap stays flat.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Traffic } from './traffic.mjs';

const ROUNDS = 10;
const WARM_UP_ROUNDS = 3;
const HEAP_ALLOWANCE = 1e6;
const TIME_LIMIT_MINUTES = 10;

function giveUp(reason) {
  console.error(reason);
  process.exit(1);
}

const [size = '20000', ...rest] = process.argv.slice(2);
const total = Number(size);
if (rest.length || !Number.isInteger(total) || total < 100 || total > 100_000) {
  giveUp(`Usage: npm run load -- [REQUESTS]\nREQUESTS is a whole number from 100 to 100000.`);
}

setTimeout(() => giveUp(`Not finished after ${TIME_LIMIT_MINUTES} minutes.`), TIME_LIMIT_MINUTES * 60_000);
const server = fork(new URL('server.mjs', import.meta.url), { execArgv: ['--expose-gc'] });
server.on('exit', () => giveUp('The shop stopped early.'));
const reply = async () => (await once(server, 'message'))[0];

const traffic = new Traffic(await reply());
const concurrency = Math.min(100, Math.floor(total / ROUNDS));
const started = performance.now();
const samples = [];
for (let round = 1; round <= ROUNDS; round++) {
  await traffic.sendUpTo((total * round) / ROUNDS, concurrency);
  server.send('measure');
  samples.push(await reply());
}
const seconds = (performance.now() - started) / 1000;
const lost = await traffic.countLostOrders();

const { sent, aborted, checked, mixed, failed } = traffic.counts;
const { opened, disposed, rolledBack, heap } = samples.at(-1);
const growth = Math.max(0, heap - samples[WARM_UP_ROUNDS - 1].heap);
const megabytes = (bytes) => (bytes / 1e6).toFixed(1);

const checks = [
  [!failed && !lost, `${failed} failed requests, ${lost} confirmed orders lost`],
  [!mixed, `${mixed} mixed tenants in ${checked} orders checked`],
  [opened === disposed, `${opened - disposed} undisposed scopes of ${opened}`],
  [
    growth < HEAP_ALLOWANCE,
    `${megabytes(growth)} MB of heap growth after warm-up, of ${megabytes(HEAP_ALLOWANCE)} allowed`,
  ],
];
console.log(`${sent} requests, ${concurrency} at a time, in ${seconds.toFixed(1)} s`);
console.log(`${aborted} aborted, ${rolledBack} of them rolled back`);
console.log(`Heap after each round, in MB: ${samples.map((sample) => megabytes(sample.heap)).join(' ')}`);
for (const [holds, text] of checks) console.log(holds ? 'ok  ' : 'FAIL', text);
process.exit(checks.every(([holds]) => holds) ? 0 : 1);
