import type { Inspection } from 'keywire';

function newIndexes(kept: readonly number[]): Map<number | undefined, number> {
  return new Map(kept.map((old, index) => [old, index]));
}

/** An inspection with only these nodes and edges. What referred to the others refers to nothing. */
export function renumber(inspection: Inspection, nodes: readonly number[], edges: readonly number[]): Inspection {
  const [newNode, newEdge] = [newIndexes(nodes), newIndexes(edges)];
  return {
    ...inspection,
    nodes: nodes.map((node) => inspection.nodes[node]!),
    edges: edges
      .map((index) => inspection.edges[index]!)
      .map((edge) => ({ ...edge, from: newNode.get(edge.from), to: newNode.get(edge.to) })),
    faults: inspection.faults.map((fault) => ({
      ...fault,
      edges: fault.edges.flatMap((edge) => newEdge.get(edge) ?? []),
    })),
  };
}
