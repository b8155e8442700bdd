import { refuse } from './errors.js';
import { kindOf } from './names.js';
import { isFunction } from './reflection.js';

/** Guards a call against what plain JavaScript, or an import cycle, can pass. */
export function expect(holds: boolean, call: string, wanted: string, given: unknown): asserts holds {
  if (holds) return;
  refuse(
    `${call} needs ${wanted}, but got ${kindOf(given)}.`,
    given === undefined ? 'Check the import: an import cycle leaves it undefined.' : `Pass ${wanted}.`,
  );
}

export function expectFunction(call: string, given: unknown): void {
  expect(isFunction(given), call, 'a function', given);
}

export function expectList(call: string, given: unknown): void {
  expect(Array.isArray(given), call, 'an array', given);
}

export function expectName(call: string, given: unknown): void {
  expect(typeof given === 'string', call, 'a name', given);
}

export function expectOrder(call: string, given: unknown): void {
  expect(typeof given === 'number' && !Number.isNaN(given), call, 'a number as order', given);
}
