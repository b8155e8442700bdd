import { isChecked } from './bindings/binding.js';
import type { Table } from './bindings/table.js';
import { check } from './diagnostics/check.js';
import { remember } from './model/collections.js';
import { WiringError } from './model/errors.js';
import { toNeed } from './model/forms.js';
import { parentOf } from './model/reflection.js';
import { isResolver } from './model/resolver.js';
import { isService, type Service } from './model/tokens.js';
import type { AbstractClass, Key } from './model/types.js';
import { affectedBindings } from './planning/affected.js';
import type { Draft } from './planning/draft.js';
import type { Edge, Plan } from './planning/plan.js';
import { Planner } from './planning/planner.js';
import { planBindings } from './planning/probe.js';
import { planInjection, planLike, planRequest } from './planning/roots.js';
import { choose, match, NOBODY } from './planning/selection.js';
import { RequestCache } from './request-cache.js';
import { link, watch } from './runtime/link.js';
import type { Codegen, Host, Owner } from './runtime/state.js';

const directGet = (): string => 'get()';

/** Then a direct `get` of its service is sure to come to the same plan, and needs no planning. */
function isSoleSingleton(table: Table, { plan, service, key, binding }: Edge): boolean {
  const bindings = table.services.get(service!);
  if (!plan.isSingleton || key !== undefined || bindings?.length !== 1 || bindings[0] !== binding) return false;
  return binding!.plain && !binding!.isConditional && !isResolver(service);
}

/** One container's checked plans. It plans, checks and links whatever is first asked for later. */
export class Wiring implements Host {
  container!: Owner;
  readonly planner: Planner;
  readonly entries = new Map<unknown, Edge>();
  readonly claimed: WeakSet<object>;
  readonly valueSlots = new Map<Service, number>();
  /** Requests that brought in plans of their own, which `start()` must not miss. */
  readonly lateRoots: Edge[] = [];
  recent: Edge | undefined;
  scopeSlots = 0;
  singletonSlots = 0;
  disposableTransients = 0;
  private readonly requests = new RequestCache();
  private readonly borrowed = new WeakMap<Plan, Edge>();
  private readonly injections = new WeakMap<object, Edge>();

  constructor(
    table: Table,
    readonly codegen: Codegen,
    parent?: Wiring,
  ) {
    this.planner = new Planner(table, parent?.planner);
    this.planner.host = this;
    this.claimed = parent?.claimed ?? new WeakSet();
  }

  open(container: Owner): void {
    const { planner } = this;
    this.container = container;
    const draft = planBindings(planner, [...planner.table.bindings.filter(isChecked), ...affectedBindings(planner)]);
    this.adopt(draft, true);
    planner.roots = draft.roots;
    for (const root of draft.roots) if (isSoleSingleton(planner.table, root)) this.entries.set(root.service, root);
  }

  private adopt(draft: Draft, isBuild: boolean): void {
    if (!isBuild && !draft.plans.length) return;
    const faults = check(this.planner, draft, isBuild).map(({ error }) => error);
    if (!faults.length) return link(draft.plans);
    draft.discard();
    throw isBuild ? new WiringError(faults) : faults[0]!;
  }

  private entryOf(draft: Draft): Edge {
    this.adopt(draft, false);
    const entry = draft.roots[0]!;
    if (draft.plans.some((plan) => plan.isSingleton)) this.lateRoots.push(entry);
    watch(entry.plan);
    return entry;
  }

  entryFor(dependency: unknown): Edge {
    const cache = isService(dependency) ? this.entries : this.requests;
    let entry = cache.get(dependency);
    if (!entry) {
      const draft = planRequest(this.planner, toNeed(dependency, undefined, directGet));
      entry = this.entryOf(draft);
      if (!draft.isOneOff) cache.set(dependency, entry);
    }
    return entry;
  }

  entryLike(handle: Plan): Edge {
    return remember(this.borrowed, handle, () => this.entryOf(planLike(this.planner, handle)));
  }

  injectionFor(instance: object): Edge {
    const type = (parentOf(instance)?.constructor ?? Object) as AbstractClass;
    return remember(this.injections, type, () => this.entryOf(planInjection(this.planner, type)));
  }

  has(service: Service, key: Key | undefined): boolean {
    const { table } = this.planner;
    if (key === undefined && isResolver(service)) return true;
    const found = choose(table, service, key, NOBODY);
    return (
      found.length > 0 && (key === undefined || !found[0]!.fallback || match(table, service, key, NOBODY).length > 0)
    );
  }

  isScopeValue(service: Service): boolean {
    return this.planner.table
      .layers(service)
      .some((layer) => layer.some(({ provider }) => provider.kind === 'scopeValue'));
  }
}
