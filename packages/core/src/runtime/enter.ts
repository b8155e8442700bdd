import type { Edge } from '../planning/plan.js';
import { noteFetch } from './disposal-order.js';
import { expectOpen, surface } from './failure.js';
import { resolve } from './interpret.js';
import { during } from './jobs.js';
import type { Call, Linked, Owner } from './state.js';

// The ways from user code into the plans. Failures become errors here.

export function enter(edge: Edge, scope: Owner, call: Call | undefined): unknown {
  expectOpen(scope, edge);
  try {
    return (edge.plan as Linked).run(scope, call);
  } catch (error) {
    throw surface(error, edge);
  }
}

export async function enterAsync(edge: Edge, scope: Owner, call: Call | undefined): Promise<unknown> {
  expectOpen(scope, edge);
  let box;
  try {
    const outcome = during(call?.job, () => resolve(edge.plan, scope, call, true));
    box = outcome instanceof Promise ? await outcome : outcome;
  } catch (error) {
    throw surface(error, edge);
  }
  // What finished after dispose() began is about to be released, and must not be handed out.
  expectOpen(scope, edge);
  return box[0];
}

/** The call that a handle's fetches go on with. */
export function handleCall(call: Call | undefined): Call {
  return call ? { args: call.args, hops: call.hops + 1, job: call.job } : FIRST_HOP;
}

const FIRST_HOP: Call = { args: undefined, hops: 1, job: undefined };

/** Follows a handle's edge. */
export function fetch(edge: Edge, scope: Owner, call: Call): unknown {
  // While the scope has nothing to dispose, whatever consumes this is built later, and so is disposed earlier.
  if (scope.estate?.disposables.length) noteFetch(edge, scope);
  return call.job?.isOpen ? fetchDuringJob(edge, scope, call) : enter(edge, scope, call);
}

function fetchDuringJob(edge: Edge, scope: Owner, call: Call): unknown {
  return during(call.job, () => enter(edge, scope, call));
}

export function fetchAsync(edge: Edge, scope: Owner, call: Call): Promise<unknown> {
  noteFetch(edge, scope);
  return enterAsync(edge, scope, call);
}
