import type { InspectedEdge, Inspection } from 'keywire';
import { groupBy } from '../collections.js';

/** For each node, the edges that reach it through a binding, past any wrappers. */
export function bindingEdgesByNode({ edges }: Inspection): Map<number, InspectedEdge[]> {
  const wrapped = new Map(edges.flatMap(({ rule, from, to }) => (rule === 'wrapped' ? [[from, to] as const] : [])));
  const innermost = (node: number): number => (wrapped.get(node) === undefined ? node : innermost(wrapped.get(node)!));
  const bound = edges.filter(({ to, binding }) => to !== undefined && binding !== undefined);
  return groupBy(bound, ({ to }) => innermost(to!));
}

/**
 * The service that each node is drawn under, where it is one of several alternatives or has a key.
 * One that leads to its siblings, such as a composite or a selector, stays outside and points at them.
 */
export function strategyServices(inspection: Inspection): Map<number, number> {
  const { bindings, edges } = inspection;
  const edgesFrom = groupBy(edges, ({ from }) => from);
  const memberships = [...bindingEdgesByNode(inspection)].flatMap(([node, reaching]) =>
    reaching.map(({ binding }) => ({ node, binding: bindings[binding!]! })),
  );
  const serviceOf = new Map<number, number>();
  for (const [service, all] of groupBy(memberships, ({ binding }) => binding.service)) {
    const siblings = new Set<number | undefined>(all.map(({ node }) => node));
    const leadsToSibling = (node: number): boolean =>
      !!edgesFrom
        .get(node)
        ?.some((edge) => siblings.has(edge.to) || (edge.service === service && edge.to !== undefined));
    const members = all.filter(({ node }) => !serviceOf.has(node) && !leadsToSibling(node));
    const alternatives = new Set(members.map(({ binding }) => binding));
    if (alternatives.size < 2 && !members.some(({ binding }) => binding.keys.length)) continue;
    for (const { node } of members) serviceOf.set(node, service);
  }
  return serviceOf;
}
