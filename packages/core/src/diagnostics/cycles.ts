import { problem } from '../model/errors.js';
import { Routes } from '../planning/graph.js';
import { eagerEdges, type Edge, type Plan } from '../planning/plan.js';
import type { Finding, Graph } from './finding.js';

/** Cycles that no handle breaks. Two that share an edge may have one cause, so only the first is reported. */
export function* cycles(graph: Graph): Iterable<Finding> {
  const reported = new Set<Edge>();
  const unreported = (plan: Plan): Edge[] => eagerEdges(plan).filter((edge) => !reported.has(edge));
  for (const [plan, closing] of graph.backEdges) {
    if (reported.has(closing)) continue;
    const [first, ...rest] = new Routes(unreported).explore([closing], plan).to(plan);
    if (!first) continue;
    const loop = [...rest, closing];
    for (const edge of loop) reported.add(edge);
    // A binding may have several plans; each of them finds the same cycle.
    const providers = new Set(loop.map((edge) => edge.plan.provider));
    yield {
      cause: [cycles, ...[...providers].map((provider) => graph.numbers.of(provider)).sort()],
      report: () => [
        problem(
          'CIRCULAR_DEPENDENCY',
          `${(first.plan.provider ?? plan.provider)?.name} depends on itself.`,
          'Move the shared part into a service of its own, or inject one of these through lazy().',
        ),
        [...(graph.isBuild ? [first] : graph.trailTo(first.plan)), ...loop],
      ],
    };
  }
}
