import type { Binding, Provider } from '../bindings/binding.js';
import { membersOf } from '../decorators/recipe.js';
import { append, remember } from '../model/collections.js';
import type { Need } from '../model/forms.js';
import { lineage, prototypeOf } from '../model/reflection.js';
import { asToken, isFamily } from '../model/tokens.js';
import type { AbstractClass } from '../model/types.js';
import { contextAt, OPEN, RUNTIME_KEY } from './context.js';
import { Draft, type Trace } from './draft.js';
import { postOrder, spreadUp, usersOf, type Users } from './graph.js';
import { allEdges, type Edge, type Plan, type Step } from './plan.js';
import type { Planner } from './planner.js';
import { contextBelow, expand, planMembers } from './providers.js';
import { planNeed } from './requests.js';
import { Site } from './site.js';

function settle(planRoots: (draft: Draft) => readonly Edge[], trace?: Trace): Draft {
  for (;;) {
    const draft = new Draft(trace);
    if (draft.complete(planRoots, (task) => expand(draft, task))) return draft;
  }
}

/** Plans a direct `get` or, for `inspect()`, what a given consumer would get. */
export function planRequest(planner: Planner, need: Need, consumer?: AbstractClass, trace?: Trace): Draft {
  const start = contextAt('get');
  return settle((draft) => [planNeed(new Site(draft, planner, contextBelow(start, consumer), start), need)], trace);
}

/** Plans what a `fromScope` handle asks for, in a container other than its holder's. */
export function planLike(planner: Planner, { step }: Plan): Draft {
  return settle((draft) => [(step as Step & { kind: 'fromScope' }).replan(draft, planner)]);
}

/** Plans the members of an object that something else constructed. */
export function planInjection(planner: Planner, type: AbstractClass): Draft {
  const start = contextAt('get');
  const members = membersOf(type);
  return settle((draft) => {
    const site = new Site(draft, planner, contextBelow(start, type), start);
    return [site.form({ kind: 'inject', type, members }, planMembers(site, members), type)];
  });
}

function probeBinding(site: Site, binding: Binding, roots: Edge[]): void {
  const { plain, keys, fallback } = binding;
  if (plain || (!keys.length && !fallback)) roots.push(site.reach(binding, OPEN));
  for (const key of keys) roots.push(site.reach(binding, key));
  if (fallback) roots.push(site.reach(binding, RUNTIME_KEY));
}

/** Plans each binding under each of its keys. */
export function planBindings(planner: Planner, bindings: readonly Binding[], trace?: Trace): Draft {
  const probe = (entries?: Set<Provider>): Draft =>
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

  const draft = probe();
  const entries = entriesLackingAncestors(draft, planner);
  if (!entries) return draft;
  draft.discard();
  return probe(entries);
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

interface Dependants {
  readonly users: Users;
  readonly askers: Map<unknown, Plan[]>;
  readonly roots: Map<unknown, Edge[]>;
}

const dependants = new WeakMap<Planner, Dependants>();

function dependantsOf({ roots }: Planner): Dependants {
  const plans = postOrder(
    roots.map(({ plan }) => plan),
    allEdges,
  );
  const index: Dependants = { users: usersOf(plans, allEdges), askers: new Map(), roots: new Map() };
  for (const plan of plans) {
    for (const { service } of plan.edges) {
      for (const id of [service, asToken(service)?.family]) if (id !== undefined) append(index.askers, id, plan);
    }
    if (plan.step.kind === 'switch') append(index.askers, plan.step.menu.service, plan);
  }
  for (const root of roots) for (const id of [root.plan, root.service]) append(index.roots, id, root);
  return index;
}

/** The parents' bindings that resolve differently in a child, and so are checked again with it. */
export function affectedBindings({ table, chain }: Planner): Binding[] {
  const affected = new Set<Binding | undefined>();
  const wrapped = table.wrappers.map(([service]) => service);
  for (const parent of chain.slice(1)) {
    const { users, askers, roots } = remember(dependants, parent, () => dependantsOf(parent));
    const include = (id: unknown): void => roots.get(id)?.forEach(({ binding }) => affected.add(binding));
    const changed = new Set<Plan>();
    const change = (plan: Plan): boolean => !plan.isSingleton && !changed.has(plan) && !!changed.add(plan);
    const askedFor = [...table.services.keys(), ...wrapped].flatMap((service) => askers.get(service) ?? []);
    spreadUp(askedFor.filter(change), users, change);
    changed.forEach(include);
    wrapped.forEach(include);
  }
  return [...affected].filter((binding) => !!binding);
}
