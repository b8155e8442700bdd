import { remember } from '../model/collections.js';
import { problem } from '../model/errors.js';
import { normalize } from '../model/keys.js';
import { nameOf, showKey } from '../model/names.js';
import type { Service } from '../model/tokens.js';
import { Edge, Plan } from '../planning/plan.js';
import type { Finding, Graph } from './finding.js';
import { suggestKeys } from './near-misses.js';
import { missingCause } from './unanswered.js';

/** Keys that `requireKeys` asked for and nothing binds. */
export function* requiredKeys({ planner, isBuild }: Graph): Iterable<Finding> {
  if (!isBuild) return;
  const { table } = planner;
  const bound = new Map<Service, Set<unknown>>();
  for (const { service, key, member } of table.requiredKeys) {
    const keys = remember(bound, service, () => new Set(table.keysOf(service).map((each) => normalize(service, each))));
    if (keys.has(normalize(service, key))) continue;
    const shown = member === undefined ? showKey(key) : `${member} (${showKey(key)})`;
    yield {
      cause: missingCause(service, key),
      report: () => [
        problem(
          'MISSING_BINDING',
          `no binding for ${nameOf(service)} with required key ${shown}.`,
          suggestKeys(key, table.keysOf(service), 'Add a strategy for it.'),
        ),
        [new Edge(new Plan(planner, { kind: 'list' }), service, key)],
      ],
    };
  }
}
