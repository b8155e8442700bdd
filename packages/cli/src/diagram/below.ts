import type { InspectedFault, Inspection } from 'keywire';
import { groupBy } from '../collections.js';
import { renumber } from './renumber.js';

/** The part of an inspection that is one service and all that it needs. */
export function below(inspection: Inspection, root: number): Inspection {
  const { services, nodes, edges, faults, warnings } = inspection;
  const edgesFrom = groupBy(edges, ({ from }) => from);
  const reached = new Set(edges.flatMap(({ service, to }) => (service === root ? (to ?? []) : [])));
  for (const [index, { service }] of nodes.entries()) if (service === root) reached.add(index);
  for (const node of reached) for (const { to } of edgesFrom.get(node) ?? []) if (to !== undefined) reached.add(to);

  // A binding's own edge stays if what it gives does. So does an unanswered request for the root, less its consumer.
  const kept = new Map(
    [...edges.entries()].filter(
      ([, { from, to, service, rule }]) => reached.has(from ?? to ?? -1) || (service === root && rule === 'fault'),
    ),
  );
  const involved = new Set(
    [...kept.values()].flatMap(({ binding, lost }) => [binding, ...lost.map((loser) => loser.binding)]),
  );
  const isInside = ({ edges: way, path }: InspectedFault): boolean =>
    way.length ? kept.has(way.at(-1)!) : path.includes(services[root]!);
  const notices = {
    faults: faults.filter(isInside),
    warnings: warnings.filter(({ bindings }) => bindings.some((binding) => involved.has(binding))),
  };
  return renumber({ ...inspection, ...notices }, [...reached], [...kept.keys()]);
}
