import type { Binding, Provider } from '../bindings/binding.js';
import type { Table } from '../bindings/table.js';
import { NONE, Numbering } from '../model/collections.js';
import { expect } from '../model/expect.js';
import { nameOf, showPosition } from '../model/names.js';
import { isFamily, type Service } from '../model/tokens.js';
import type { AbstractClass, Key } from '../model/types.js';
import type { Draft, Trace } from '../planning/draft.js';
import type { Edge, Plan } from '../planning/plan.js';
import { Planner } from '../planning/planner.js';
import { planBindings, planRequest } from '../planning/roots.js';
import { check, type Report } from './check.js';
import type { InspectedEdge, InspectedKey, InspectedProvider, Inspection, InspectionQuery } from './inspection.js';
import { losersOf, ruleOf } from './reasons.js';
import { warningsOf } from './warnings.js';

function plainKey(key: Key): InspectedKey {
  const isPlain = typeof key === 'string' || typeof key === 'boolean' || Number.isFinite(key);
  return isPlain ? (key as InspectedKey) : { name: nameOf(key) };
}

function plannerFor(table: Table): Planner {
  return new Planner(table, table.parent && plannerFor(table.parent));
}

/** Turns plans into data. It plans afresh, so that containers need not keep the context of each choice. */
class Inspector {
  readonly trace: Trace = new Map();
  readonly services = new Numbering<Service>();
  readonly classes = new Numbering<AbstractClass>();
  readonly bindings = new Numbering<Binding>();
  readonly nodes = new Numbering<Plan | Provider>();
  readonly providers: Provider[] = [];
  readonly edges: InspectedEdge[] = [];
  readonly edgeIndexes = new Map<Edge, number>();

  addDraft({ plans, roots }: Draft, query?: true): void {
    for (const root of roots) this.addEdge(root, { query, via: [] }, query ? undefined : 'binding');
    for (const plan of plans.toReversed()) {
      if (!plan.provider || this.isDone.has(plan)) continue;
      this.isDone.add(plan);
      this.addEdgesOf(plan, { from: this.nodeOf(plan), via: [] });
    }
  }

  private readonly isDone = new Set<Plan>();

  private nodeOf(plan: Plan): number {
    const provider = plan.provider!;
    const node = this.nodes.of(plan.edges.length ? plan : provider);
    this.providers[node] = provider;
    this.services.of(provider.service);
    if (provider.type) this.classes.of(provider.type);
    return node;
  }

  private addEdgesOf({ edges, step }: Plan, start: Partial<InspectedEdge> & Pick<InspectedEdge, 'via'>): void {
    const matchers = new Set(step.kind === 'strategies' ? step.menu.matchers : NONE);
    edges.forEach((edge, index) => {
      const isBranch = step.kind === 'switch' && index > 0;
      if (matchers.has(edge) && !edge.binding!.appliesTo) return;
      if (step.kind === 'switch' && !isBranch && !edge.plan.edges.length) return;
      const among = matchers.has(edge) ? 'matcher' : step.kind === 'list' ? 'all' : undefined;
      this.addEdge(edge, isBranch ? { ...start, via: [...start.via, 'choice'] } : start, among);
    });
  }

  private addEdge(edge: Edge, start: Partial<InspectedEdge> & Pick<InspectedEdge, 'via'>, among?: string): void {
    const { plan, service, key, binding } = edge;
    const { kind } = plan.step;
    const position = edge.position === undefined ? start.position : showPosition(edge.position);
    const isForm = !plan.provider && ['list', 'strategies', 'lazy', 'factory', 'owned', 'fromScope'].includes(kind);
    const via = isForm ? [...start.via, kind === 'list' ? 'all' : kind] : start.via;
    if (!plan.provider && plan.edges.length) return this.addEdgesOf(plan, { ...start, position, via });

    const isChoice = service !== undefined && !among && !isForm && (!!binding || !plan.provider) && kind !== 'argument';
    const losers = isChoice ? losersOf(plan.planner.table, edge, this.trace.get(edge)!) : NONE;
    this.edgeIndexes.set(edge, this.edges.length);
    this.edges.push({
      ...start,
      to: plan.provider && this.nodeOf(plan),
      position,
      via,
      service: service === undefined ? undefined : this.services.of(service),
      key: key === undefined ? undefined : plainKey(key),
      binding: binding && this.bindings.of(binding),
      rule: among === 'binding' ? among : ruleOf(edge, losers, among),
      lost: losers.map(([loser, reason]) => ({ binding: this.bindings.of(loser), reason })),
    });
  }

  describe(provider: Provider): InspectedProvider {
    const { kind, name, type, lifetime, scopeName } = provider;
    provider.read();
    return { kind, name, class: type && this.classes.of(type), lifetime, scopeName, async: provider.isAsync };
  }
}

export function inspectTable(table: Table, query?: InspectionQuery): Inspection {
  const inspector = new Inspector();
  const { trace, services, classes, bindings } = inspector;
  const planner = plannerFor(table);
  const declared = table.chain.toReversed().flatMap((each) => each.bindings);
  const conditionClasses = declared.flatMap(({ injectedInto, within }) => [...injectedInto, ...within]);
  for (const binding of declared) {
    services.of(binding.service);
    if (!isFamily(binding.service)) bindings.of(binding);
  }
  for (const type of conditionClasses) classes.of(type);

  const draft = planBindings(planner, declared, trace);
  const reports: Report[] = check(planner, draft, true);
  inspector.addDraft(draft);
  for (const binding of bindings.keys()) inspector.describe(binding.provider);

  // A condition may name a class that was never added, and is only ever asked for directly.
  const unadded = [...new Set(conditionClasses)].flatMap((type) => {
    const binding = table.layers(type).length ? undefined : table.implicitBinding(type);
    return binding ? [Object.assign(Object.create(binding) as Binding, { origin: 'added' as const })] : [];
  });
  const warnings = warningsOf([...bindings.keys()], [...draft.plans, ...planBindings(planner, unadded, trace).plans]);

  if (query) {
    const service = [...services.keys()][query.service];
    const consumer = [...classes.keys()][query.consumer ?? -1];
    expect(
      service !== undefined && (query.consumer === undefined || !!consumer),
      'inspect()',
      'indexes from this wiring',
      query,
    );
    const wanted = query.key;
    const key =
      typeof wanted === 'object'
        ? (table.keysOf(service).find((each) => typeof plainKey(each) === 'object' && nameOf(each) === wanted.name) ??
          wanted.name)
        : wanted;
    const answer = planRequest(
      planner,
      key === undefined ? service : { form: 'named', target: service, key },
      consumer,
      trace,
    );
    const known = new Set(draft.plans);
    answer.plans = answer.plans.filter((plan) => !known.has(plan));
    reports.push(...check(planner, answer, false));
    inspector.addDraft(answer, true);
  }

  const inspection: Inspection = {
    nodes: inspector.providers.map((provider) => ({
      ...inspector.describe(provider),
      service: services.of(provider.service),
      wrapper: !!provider.inner,
    })),
    bindings: [...bindings.keys()].map((binding) => ({
      ...inspector.describe(binding.provider),
      service: services.of(binding.service),
      origin: binding.origin,
      inherited: binding.provider.table !== table,
      plain: binding.plain,
      keys: binding.keys.map(plainKey),
      whenInjectedInto: binding.injectedInto.map((type) => classes.of(type)),
      whenWithin: binding.within.map((type) => classes.of(type)),
      appliesTo: !!binding.appliesTo,
      fallback: binding.fallback,
      primary: binding.rank > 0,
      order: Math.max(-Number.MAX_VALUE, Math.min(binding.order, Number.MAX_VALUE)),
    })),
    services: [...services.keys()].map(nameOf),
    classes: [...classes.keys()].map(nameOf),
    edges: inspector.edges,
    faults: reports.map(({ error: { code, message, path }, trail }) => ({
      code,
      message,
      path,
      edges: trail.flatMap((edge) => inspector.edgeIndexes.get(edge) ?? []),
    })),
    warnings: warnings.map(([code, message, about]) => ({
      code,
      message,
      bindings: about.map((each) => bindings.of(each)),
    })),
  };
  // Drops the fields that are undefined, so that the data equals its own JSON.
  return JSON.parse(JSON.stringify(inspection)) as Inspection;
}
