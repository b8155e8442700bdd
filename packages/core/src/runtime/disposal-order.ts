import { append, remember } from '../model/collections.js';
import { depthFirst, postOrder } from '../planning/graph.js';
import { eagerEdges, Plan, type Edge } from '../planning/plan.js';
import { estateOf, Handle, type Disposal, type Group, type Owner } from './state.js';

// Instances are disposed in the reverse order of construction. That fails where a handle fetches a dependency after
// its consumer was built, so handles keep just enough of a record to put the list as if they had fetched at once.

/** Nothing disposable was built since the handle was made, so nothing can be out of order on its account. */
function isIdle({ scope, birth }: Handle): boolean {
  return (scope.estate?.disposables.length ?? 0) <= birth;
}

function outerHandle({ outer, scope }: Handle): Handle | undefined {
  return outer instanceof Handle && outer.scope === scope ? outer : undefined;
}

export function noteFetch(edge: Edge, handle: Handle): void {
  // Short-lived handles leave the record to the one that they came from, so that they can be collected.
  let keeper = handle;
  for (let outer; isIdle(keeper) && (outer = outerHandle(keeper));) keeper = outer;
  if (isIdle(keeper) && !(keeper.outer instanceof Plan)) return;
  for (let each: Handle | undefined = keeper; each && !each.fetched; each = outerHandle(each)) {
    each.fetched = new Set();
    (estateOf(each.scope).handles ??= []).push(each);
  }
  edge.fetchedIn = keeper.fetched!.add(edge);
}

/** An owned() scope has scoped instances of its own, so only what lives further out can be this owner's. */
function outlivingOwned(owned: Plan): Plan[] {
  const outlives = (plan: Plan): boolean => plan.isSingleton || plan.provider?.scopeName !== undefined;
  return postOrder([owned], (plan) => (outlives(plan) ? [] : eagerEdges(plan))).filter(outlives);
}

/** Sorts the owner's disposables so that each comes after what it depends on. */
export function putConsumersLast(owner: Owner): void {
  const estate = estateOf(owner);
  const { disposables, handles } = estate;
  if (!handles || disposables.length < 2) return;
  estate.handles = undefined;

  // A handle's place is just before the first thing that was built after it.
  const timeline = [
    ...handles.map((handle) => [handle.birth - 0.5, handle, handle.outer] as const),
    ...disposables.map((disposal, index) => [index, disposal, disposal.group] as const),
  ].sort((a, b) => a[0] - b[0]);
  const contents = new Map<Group | undefined, (Handle | Disposal)[]>();
  for (const [, event, group] of timeline) append(contents, group, event);

  type Node = Group | Disposal;
  const isHere = (plan: Plan): boolean => owner === owner.host.container || !plan.isSingleton;
  const dependenciesOf = (node: Node): Node[] => {
    if (node instanceof Plan && node.step.kind === 'owned') return outlivingOwned(node).filter(isHere);
    // An instance names its own dependencies, as a fetch that failed or is in flight may have left no record.
    const edges =
      node instanceof Handle ? [...(node.fetched ?? [])] : eagerEdges(node instanceof Plan ? node : node.plan);
    return [...edges.map(({ plan }) => plan).filter(isHere), ...(contents.get(node as Group) ?? [])];
  };
  const known = new Map<Node, Node[]>();
  estate.disposables = depthFirst<Node>(
    timeline.map(([, event, group]) => group ?? event),
    (node, index) => remember(known, node, () => dependenciesOf(node))[index],
  ).filter((node) => 'release' in node);
}
