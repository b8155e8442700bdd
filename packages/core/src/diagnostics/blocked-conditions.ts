import { problem } from '../model/errors.js';
import { nameOf } from '../model/names.js';
import { prototypeOf } from '../model/reflection.js';
import { nearestMatch } from '../planning/context.js';
import { Routes } from '../planning/graph.js';
import { allEdges, type Plan } from '../planning/plan.js';
import type { Finding, Graph } from './finding.js';
import { missingCause } from './unanswered.js';

/** A `whenWithin` that fails although its ancestor is above: a shared service between them has cut the chain. */
export function* blockedConditions(graph: Graph): Iterable<Finding> {
  for (const question of new Set(graph.planner.chain.flatMap(({ unmetQuestions }) => [...unmetQuestions]))) {
    const isAncestor = ({ provider }: Plan): boolean =>
      !!provider?.type && !provider.inner && !!nearestMatch(prototypeOf(provider.type), question.among);
    const ancestors = new Map(graph.plans.filter(isAncestor).flatMap((plan) => plan.edges.map((edge) => [edge, plan])));
    const routes = new Routes(allEdges).explore([...ancestors.keys()]);

    for (const plan of routes.reached()) {
      const unmet = plan.unmet?.find((each) => each.question === question);
      const trail = unmet ? routes.to(plan) : [];
      const shared = trail.findLast((edge) => edge.plan.isShared)?.plan.provider;
      if (!unmet || !shared) continue;
      const { edge } = unmet;
      const ancestor = ancestors.get(trail[0]!)!;
      const within = `${nameOf(edge.service)} within ${ancestor.provider!.name}`;
      yield {
        cause: [question, shared],
        explains: missingCause(edge.service!, edge.key),
        report: () => [
          problem(
            'INVALID_BINDING',
            `the binding for ${within} cannot apply through ${shared.lifetime} ${shared.name}, which others share.`,
            `Make ${shared.name} transient, or write whenWithin(${shared.name}).`,
          ),
          [...graph.leadTo(ancestor), ...trail, edge],
        ],
      };
    }
  }
}
