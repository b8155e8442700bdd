import { postOrder, spreadUp, usersOf } from '../planning/graph.js';
import type { Edge, Plan } from '../planning/plan.js';
import { estateOf, type Owner } from './state.js';

export function noteFetch(edge: Edge, owner: Owner): void {
  const fetched = (estateOf(owner).fetched ??= new WeakSet());
  if (edge.fetchedIn !== fetched) (edge.fetchedIn = fetched).add(edge);
}

/**
 * Disposal takes from the end. The order of construction is right for that, unless a handle fetched a dependency
 * after its consumer was built; then the plans, with the edges that were followed, say who consumes whom.
 */
export function putConsumersLast(owner: Owner): void {
  const { disposables, fetched } = estateOf(owner);
  if (!fetched || disposables.length < 2) return;
  const followed = (plan: Plan): readonly Edge[] =>
    plan.isDeferred ? plan.edges.filter((edge) => fetched.has(edge)) : plan.edges;
  const isHere = (plan: Plan): boolean => owner === owner.host.container || !plan.isSingleton;
  const order = postOrder(
    disposables.map(({ plan }) => plan),
    followed,
    isHere,
  );

  // Plans in a cycle get one rank (Kosaraju's second pass). Among them, what was fetched through more handles is deeper.
  const users = usersOf(order, followed);
  const ranks = new Map<Plan, number>();
  for (let rank = order.length - 1; rank >= 0; rank--) {
    const claim = (plan: Plan): boolean => !ranks.has(plan) && !!ranks.set(plan, rank);
    spreadUp([order[rank]!].filter(claim), users, claim);
  }
  disposables.sort((a, b) => ranks.get(a.plan)! - ranks.get(b.plan)! || b.hops - a.hops);
}
