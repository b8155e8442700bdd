import { isObject } from '../model/reflection.js';
import type { Plan } from '../planning/plan.js';
import { closureFor } from './closures.js';
import { canInline, generate } from './generate.js';
import { valueSlot } from './slots.js';
import { hostOf, type Linked, type Run } from './state.js';

/** Runs as a closure before a plan counts as hot. */
const HOT = 100;

/** Counts a plan's runs, and replaces its closure with generated code once it is hot. */
export function watch(plan: Plan, runs = HOT): void {
  const { codegen } = hostOf(plan);
  // A singleton runs once, and a handle's edges are watched from the start.
  if (
    plan.isWatched ||
    codegen === 'never' ||
    plan.isSingleton ||
    plan.isDeferred ||
    !(plan.edges.length || canInline(plan))
  )
    return;
  plan.isWatched = true;
  const closure = (plan as Linked).run;
  if (codegen === 'eager') runs = 0;
  const counting: Run = (scope, call) => {
    if (runs-- > 0) return closure(scope, call);
    const [run, called] = canInline(plan)
      ? (generate(plan, closure) ?? [closure, []])
      : [closure, plan.edges.map((edge) => edge.plan)];
    plan.run = run;
    // What a hot plan calls may be hot too. A branch that is seldom taken is not.
    for (const each of called) watch(each);
    return run(scope, call);
  };
  plan.run = counting;
}

/** Makes checked plans runnable. */
export function link(plans: readonly Plan[]): void {
  for (const plan of plans) {
    const host = hostOf(plan);
    const { step } = plan;
    if (plan.isShared) plan.slot = plan.isSingleton ? host.singletonSlots++ : host.scopeSlots++;
    else if (step.kind === 'scopeValue') plan.slot = valueSlot(host, step.service!);
    else if (step.kind === 'constant' && plan.provider && isObject(step.constant)) host.claimed.add(step.constant);
    plan.run = closureFor(plan);
  }
  for (const plan of plans) if (plan.isDeferred) for (const edge of plan.edges) watch(edge.plan);
}
