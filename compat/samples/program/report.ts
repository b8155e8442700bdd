import { trade } from './trade.js';

/** Runs the program, and watches `new Function` to tell whether Keywire used it and whether the host let it. */
export async function report(codegen: 'auto' | 'never') {
  const log: string[] = [];
  let generation = 'not tried';
  const original = Function;
  function watched(args: string[]) {
    generation = 'refused';
    const generated = original(...args);
    generation = 'used';
    return generated;
  }
  // A minifier may drop the `new`.
  globalThis.Function = new Proxy(original, {
    construct: (_target, args) => watched(args),
    apply: (_target, _self, args) => watched(args),
  });
  try {
    await trade(log, { codegen });
  } finally {
    globalThis.Function = original;
  }
  return { log, generation };
}

export async function reportBoth() {
  return { never: await report('never'), auto: await report('auto') };
}
