import { fork } from 'node:child_process';
import { join } from 'node:path';
import { takesPart, writeProgram } from './program.mjs';

/** A process can be lucky or unlucky in how it gets compiled, so each library is run in several. */
const PROCESSES = 3;
const ROUNDS = 5;
const COLD_STARTS = 9;

export function summarise(samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (share) => sorted[Math.round((sorted.length - 1) * share)];
  return { median: at(0.5), spread: (at(0.75) - at(0.25)) / 2 / at(0.5) };
}

export function answerOf(child) {
  return new Promise((resolve, reject) => {
    const fail = (code) => reject(new Error(`${child.spawnargs.slice(1).join(' ')} exited with ${code}`));
    child.once('close', fail).once('message', (message) => {
      child.off('close', fail);
      resolve(message);
    });
  });
}

/** Nanoseconds per operation for each library. Only one process works at a time, and they take turns. */
export async function measure(scenario, libraries) {
  const entries = libraries
    .filter((library) => takesPart(library, scenario))
    .map((library) => ({ library, path: writeProgram(library, scenario), samples: [] }));
  const start = ({ path }) => fork(join(import.meta.dirname, 'worker.mjs'), [path, scenario.id]);

  for (let pass = 0; pass < (scenario.isCold ? COLD_STARTS : PROCESSES); pass++) {
    const workers = [];
    try {
      for (const entry of entries) {
        workers.push(start(entry));
        const answer = await answerOf(workers.at(-1));
        if (scenario.isCold) entry.samples.push(answer);
      }
      for (let round = 0; round < (scenario.isCold ? 0 : ROUNDS); round++) {
        for (const [index, worker] of workers.entries()) {
          worker.send('round');
          entries[index].samples.push(await answerOf(worker));
        }
      }
    } finally {
      for (const worker of workers) worker.kill();
    }
  }
  return entries.map(({ library: { name, role }, samples }) => ({ name, role, ...summarise(samples) }));
}
