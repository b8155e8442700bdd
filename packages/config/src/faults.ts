import { KeywireError, WiringError, type ErrorCode } from 'keywire';

const MOST_FAULTS = 100;

/** Where something was written. */
export interface Place {
  /** Grows from the start of the document to its end. */
  readonly offset: number;
  /** `file:line:column`, or a path into an object. */
  readonly label: string;
}

/** What is wrong, and what to do about it. */
export interface Problem {
  readonly what: string;
  /** A function where the search for a near miss should wait until the fault is shown. */
  readonly remedy?: string | (() => string);
  readonly code?: ErrorCode;
  readonly cause?: unknown;
}

export interface Fault extends Problem {
  readonly at: Place;
}

function toError({ at, what, remedy, code = 'INVALID_BINDING', cause }: Fault): KeywireError {
  const lines = [`${at.label}: ${what}`, typeof remedy === 'function' ? remedy() : remedy];
  return new KeywireError(code, lines.filter(Boolean).join('\n   '), [], cause === undefined ? undefined : { cause });
}

/** In the order of the document. */
export function toErrors(faults: readonly Fault[]): KeywireError[] {
  const sorted = faults.toSorted((a, b) => a.at.offset - b.at.offset);
  const shown = sorted.slice(0, MOST_FAULTS);
  const next = sorted[MOST_FAULTS];
  if (next) shown.push({ at: next.at, what: `faults from here on are not listed (${sorted.length - MOST_FAULTS}).` });
  return shown.map(toError);
}

export function refuseAll(faults: readonly Fault[]): never {
  throw new WiringError(toErrors(faults));
}

/** For a fault after which there is no point in reading on. */
export function refuse(at: Place, problem: Problem): never {
  refuseAll([{ at, ...problem }]);
}

/** For a call that is wrong in itself, whatever the file says. */
export function expectArgument(isRight: boolean, what: string): asserts isRight {
  if (!isRight) throw new KeywireError('INVALID_BINDING', `INVALID_BINDING: ${what}`);
}
