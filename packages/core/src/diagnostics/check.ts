import type { KeywireError } from '../model/errors.js';
import type { Draft } from '../planning/draft.js';
import type { Planner } from '../planning/planner.js';
import { blockedConditions } from './blocked-conditions.js';
import { captives } from './captives.js';
import { cycles } from './cycles.js';
import { depth } from './depth.js';
import { Graph, type Rule } from './finding.js';
import { requiredKeys } from './required-keys.js';
import { errorAlong, type Trail } from './trail.js';
import { unanswered } from './unanswered.js';

/** A rule that explains another's finding better comes before it. */
const RULES: readonly Rule[] = [requiredKeys, blockedConditions, unanswered, cycles, captives, depth];

export interface Report {
  readonly error: KeywireError;
  readonly trail: Trail;
}

/** Every fault of the new plans, one per cause. */
export function check(planner: Planner, draft: Draft, isBuild: boolean): Report[] {
  const graph = new Graph(planner, draft, isBuild);
  const identify = (cause: readonly unknown[]): string => cause.map((part) => graph.numbers.of(part)).join();
  const known = new Set<string>();
  const reports: Report[] = [];
  for (const rule of RULES) {
    for (const finding of rule(graph)) {
      const cause = identify(finding.cause);
      if (known.has(cause)) continue;
      known.add(cause);
      if (finding.explains) known.add(identify(finding.explains));
      const [problem, trail] = finding.report();
      reports.push({ error: errorAlong(problem, trail), trail });
    }
  }
  return reports;
}
