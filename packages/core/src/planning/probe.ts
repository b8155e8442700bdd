import type { Binding, Provider } from '../bindings/binding.js';
import { lineage, prototypeOf } from '../model/reflection.js';
import { asToken, isFamily } from '../model/tokens.js';
import { contextAt, OPEN, RUNTIME_KEY } from './context.js';
import type { Draft, Trace } from './draft.js';
import type { Edge } from './plan.js';
import type { Planner } from './planner.js';
import { settle } from './roots.js';
import { Site } from './site.js';

function probeBinding(site: Site, binding: Binding, roots: Edge[]): void {
  const { plain, keys, fallback } = binding;
  if (plain || (!keys.length && !fallback)) roots.push(site.reach(binding, OPEN));
  for (const key of keys) roots.push(site.reach(binding, key));
  if (fallback) roots.push(site.reach(binding, RUNTIME_KEY));
}

/** Plans each binding under each of its keys. */
export function planBindings(planner: Planner, bindings: readonly Binding[], trace?: Trace): Draft {
  const attempt = (entries?: Set<Provider>): Draft =>
    settle((draft) => {
      const open = new Site(draft, planner, contextAt('probe', OPEN, OPEN));
      const entry = new Site(draft, planner, contextAt('entry', OPEN, OPEN));
      const roots: Edge[] = [];
      for (const declared of bindings) {
        const { service, provider } = declared;
        const binding = isFamily(service) ? provider.table.memberBinding(declared, service) : declared;
        probeBinding(entries?.has(provider) ? entry : open, binding, roots);
      }
      // A wrapper on one member of a family names that member, whether or not anything asks for it yet.
      for (const [service] of planner.table.wrappers) {
        if (!asToken(service)?.family || planner.table.ownLayers(service).length) continue;
        for (const binding of planner.table.layers(service).flat()) probeBinding(open, binding, roots);
      }
      return roots;
    }, trace);

  const draft = attempt();
  const entries = entriesLackingAncestors(draft, planner);
  if (!entries) return draft;
  draft.discard();
  return attempt(entries);
}

/**
 * A transient that lacks an ancestor may yet be asked for below one. But if nothing consumes it,
 * and those ancestors are all in the graph, it never will be: such entries are checked again, strictly.
 */
function entriesLackingAncestors({ plans, roots }: Draft, planner: Planner): Set<Provider> | undefined {
  if (!plans.some(({ step }) => step.kind === 'fault' && step.excuse === 'ancestors')) return undefined;
  const present = new Set(plans.flatMap(({ provider }) => (provider?.type ? lineage(prototypeOf(provider.type)) : [])));
  for (const { among } of planner.unmetQuestions) {
    for (const ancestor of among.keys()) if (!present.has(ancestor)) return undefined;
  }
  const entries = new Set(
    roots.map(({ binding }) => binding?.provider).filter((each) => each?.table === planner.table),
  );
  for (const { binding } of roots) if (binding?.isConditional) entries.delete(binding.provider);
  for (const plan of plans) for (const { binding } of plan.edges) entries.delete(binding?.provider);
  return entries as Set<Provider>;
}
