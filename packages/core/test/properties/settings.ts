// KEYWIRE_RUNS sets how many cases each property tries, and KEYWIRE_SEED which.
const runs = Number(process.env.KEYWIRE_RUNS) || undefined;
const seed = Number(process.env.KEYWIRE_SEED ?? 1);

export const BACK_ENDS = ['never', 'eager', 'auto'] as const;

/** A long run must not meet Jest's time limit. */
export const TIMEOUT = runs && 2 ** 31 - 1;

export function settings(usualRuns: number) {
  return { seed, numRuns: runs ?? usualRuns, includeErrorInReport: true };
}
