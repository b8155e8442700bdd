import type { Problem } from '../faults.js';

export const MOST_BYTES = 2 ** 20;
export const MOST_LEVELS = 32;
/** Values plus their characters, with every alias written out. No file of `MOST_BYTES` gets there without aliases. */
export const MOST_WEIGHT = 2 * MOST_BYTES;

export const TOO_LARGE: Problem = {
  what: 'this is larger than the limit of 1 MB.',
  remedy: 'Check that it is the wiring, and keep bulk data elsewhere.',
};

export const TOO_DEEP: Problem = {
  code: 'TOO_DEEP',
  what: `this is nested more than ${MOST_LEVELS} levels deep.`,
  remedy: 'Flatten it, or look for brackets that are not closed.',
};
