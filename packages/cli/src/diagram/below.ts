import type { Inspection } from 'keywire';
import { groupBy } from '../collections.js';

function renumbering(kept: Iterable<number>): Map<number | undefined, number> {
  return new Map([...kept].map((old, index) => [old, index]));
}

/** The part of an inspection that is one service and all that it needs. */
export function below(inspection: Inspection, root: number): Inspection {
  const { nodes, edges, faults, warnings } = inspection;
  const edgesFrom = groupBy(edges, ({ from }) => from);
  const reached = new Set(edges.flatMap(({ service, to }) => (service === root ? (to ?? []) : [])));
  for (const [index, { service }] of nodes.entries()) if (service === root) reached.add(index);
  for (const node of reached) for (const { to } of edgesFrom.get(node) ?? []) if (to !== undefined) reached.add(to);

  // A binding's own edge stays if what it gives does. So does an unanswered request for the root, less its consumer.
  const kept = [...edges.entries()].filter(([, { from, to, service, rule }]) =>
    from === undefined ? reached.has(to ?? -1) : reached.has(from) || (service === root && rule === 'fault'),
  );
  const newNode = renumbering(reached);
  const newEdge = renumbering(kept.map(([index]) => index));
  const involved = new Set(kept.flatMap(([, { binding, lost }]) => [binding, ...lost.map((loser) => loser.binding)]));
  return {
    ...inspection,
    nodes: [...reached].map((node) => nodes[node]!),
    edges: kept.map(([, edge]) => ({ ...edge, from: newNode.get(edge.from), to: newNode.get(edge.to) })),
    faults: faults
      .filter((fault) =>
        fault.edges.length ? newEdge.has(fault.edges.at(-1)) : fault.path.includes(inspection.services[root]!),
      )
      .map((fault) => ({ ...fault, edges: fault.edges.flatMap((edge) => newEdge.get(edge) ?? []) })),
    warnings: warnings.filter(({ bindings }) => bindings.some((binding) => involved.has(binding))),
  };
}
