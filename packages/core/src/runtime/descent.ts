import type { Outcome } from './jobs.js';

/** A recursive function that yields its calls, so that their depth costs no stack. */
export type Descent = Generator<Descent, Outcome, Outcome>;

export function descend(root: Descent): Outcome {
  const stack = [root];
  let carried: unknown;
  let isThrown = false;
  for (let top; (top = stack.at(-1));) {
    try {
      const step: IteratorResult<Descent, Outcome> = isThrown ? top.throw(carried) : top.next(carried as Outcome);
      isThrown = false;
      carried = step.value;
      if (step.done) stack.pop();
      else stack.push(step.value);
    } catch (error) {
      isThrown = true;
      carried = error;
      stack.pop();
    }
  }
  if (isThrown) throw carried;
  return carried as Outcome;
}
