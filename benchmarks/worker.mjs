// One library in one scenario. It answers each message with one measurement, in nanoseconds.
import { pathToFileURL } from 'node:url';
import { scenarios } from './scenarios.mjs';
import { checkShape } from './shape.mjs';

const ROUND_MS = 60;
const WARM_UP_MS = 400;

const [path, scenarioId] = process.argv.slice(2);
const scenario = scenarios.find(({ id }) => id === scenarioId);
const turns = scenario.roots.length;
const { setUp } = await import(pathToFileURL(path));

/** Results are stored, so that the engine cannot skip building them. */
const kept = new Array(64).fill({});

function repeat(operate, count) {
  for (let index = 0, turn = 0; index < count; index++) {
    kept[index & 63] = operate(turn);
    if (++turn === turns) turn = 0;
  }
}

async function repeatAsync(operate, count) {
  for (let index = 0; index < count; index++) kept[index & 63] = await operate(index % turns);
}

if (scenario.isCold) {
  const start = performance.now();
  const pending = setUp();
  const { operate } = pending instanceof Promise ? await pending : pending;
  repeat(operate, turns);
  const elapsed = performance.now() - start;
  await checkShape(scenario, operate);
  process.send(elapsed * 1e6, () => process.exit());
} else {
  const { operate, isAsync, afterRound } = await setUp();
  let count = turns;
  const round = async () => {
    const start = performance.now();
    if (isAsync) await repeatAsync(operate, count);
    else repeat(operate, count);
    const each = (performance.now() - start) / count;
    count = Math.ceil(Math.min(count * 4, ROUND_MS / each));
    await afterRound();
    await new Promise(setImmediate);
    return each * 1e6;
  };

  await checkShape(scenario, operate);
  for (const end = performance.now() + WARM_UP_MS; performance.now() < end;) await round();
  // Again, now that any generated code is in use.
  await checkShape(scenario, operate);
  process.on('message', async () => process.send(await round()));
  process.send('ready');
}
