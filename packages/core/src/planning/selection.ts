import type { Binding } from '../bindings/binding.js';
import type { Layer, Table } from '../bindings/table.js';
import { append, NONE, remember } from '../model/collections.js';
import { findKey, normalize } from '../model/keys.js';
import { lineage, prototypeOf } from '../model/reflection.js';
import type { Service } from '../model/tokens.js';
import type { AbstractClass, Key } from '../model/types.js';
import { nearestAncestor, nearestMatch, type AncestorQuestion } from './context.js';

/** What selection may know of the place that a request comes from. */
export interface Asker {
  readonly consumer: AbstractClass | undefined;
  nearest(question: AncestorQuestion): object | undefined;
}

/** A direct `get`: no consumer and no ancestors. */
export const NOBODY: Asker = { consumer: undefined, nearest: () => undefined };

/** The bindings of one key for one consumer class. */
interface Tier {
  readonly always: Binding[];
  readonly byAncestor: Map<object, Binding[]>;
  question?: AncestorQuestion;
}

/** Tiers by consumer prototype; those for any consumer are under `undefined`. */
type Group = Map<object | undefined, Tier>;

const PLAIN = Symbol();
export const FALLBACK = Symbol();

const indexes = new WeakMap<Layer, Map<unknown, Group>>();
const withinQuestions = new WeakMap<Binding, AncestorQuestion>();

function groupsOf({ service, keys, plain, fallback }: Binding): Set<unknown> {
  const groups = new Set(keys.map((key) => normalize(service, key)));
  if (plain) groups.add(PLAIN);
  if (fallback) groups.add(FALLBACK);
  return groups;
}

/** An index, so that a service with a binding per consumer still plans in linear time. */
function indexOf(layer: Layer): Map<unknown, Group> {
  const index = new Map<unknown, Group>();
  for (const binding of layer) {
    const consumers = binding.injectedInto.length ? new Set(binding.injectedInto.map(prototypeOf)) : [undefined];
    for (const name of groupsOf(binding)) {
      const group = remember(index, name, (): Group => new Map());
      for (const consumer of consumers) {
        const tier = remember(group, consumer, (): Tier => ({ always: [], byAncestor: new Map() }));
        if (!binding.within.length) tier.always.push(binding);
        for (const ancestor of new Set(binding.within)) append(tier.byAncestor, prototypeOf(ancestor), binding);
      }
    }
  }
  return index;
}

/** The layer's bindings for this key (or none, or `FALLBACK`) whose conditions hold and fit the asker most closely. */
export function mostSpecific(layer: Layer, key: Key | undefined, asker: Asker): readonly Binding[] {
  const name = key === undefined ? PLAIN : key === FALLBACK ? key : normalize(layer[0]!.service, key);
  if (name === PLAIN && layer.length === 1 && !layer[0]!.isConditional) return layer[0]!.plain ? layer : NONE;
  const group = remember(indexes, layer, () => indexOf(layer)).get(name);
  if (!group) return NONE;
  const { consumer } = asker;
  for (const prototype of [...lineage(consumer ? prototypeOf(consumer) : null), undefined]) {
    const tier = group.get(prototype);
    if (!tier) continue;
    const ancestor = tier.byAncestor.size && asker.nearest((tier.question ??= nearestAncestor(tier.byAncestor)));
    if (ancestor) return tier.byAncestor.get(ancestor)!;
    if (tier.always.length) return tier.always;
  }
  return NONE;
}

function highestRanked(bindings: readonly Binding[]): readonly Binding[] {
  if (bindings.length === 1) return bindings;
  const rank = bindings.reduce((highest, binding) => Math.max(highest, binding.rank), 0);
  return bindings.filter((binding) => binding.rank === rank);
}

/** The best bindings for exactly this key (or none, or `FALLBACK`): one if the choice is clear, several on a tie. */
export function match(table: Table, service: Service, key: Key | undefined, asker: Asker): readonly Binding[] {
  for (const layer of table.layers(service)) {
    const found = mostSpecific(layer, key, asker);
    if (found.length) return highestRanked(found);
  }
  return NONE;
}

/** Like `match`, going on to a fallback, the class itself, and the sources. */
export function choose(table: Table, service: Service, key: Key | undefined, asker: Asker): readonly Binding[] {
  const found = match(table, service, key, asker);
  if (found.length) return found;
  const fallbacks = match(table, service, FALLBACK, asker);
  if (fallbacks.length) return fallbacks;
  const implicit = table.implicitBinding(service);
  if (key !== undefined) return implicit && findKey(service, implicit.keys, key) !== undefined ? [implicit] : NONE;
  const last = implicit ?? table.sourceBinding(service);
  return last ? [last] : NONE;
}

export function consumerFits({ injectedInto }: Binding, consumer: AbstractClass | undefined): boolean {
  if (!injectedInto.length) return true;
  return !!consumer && !!nearestMatch(prototypeOf(consumer), new Set(injectedInto.map(prototypeOf)));
}

export function conditionsHold(binding: Binding, asker: Asker): boolean {
  if (!consumerFits(binding, asker.consumer)) return false;
  const { within } = binding;
  const question = (): AncestorQuestion => nearestAncestor(new Set(within.map(prototypeOf)));
  return !within.length || !!asker.nearest(remember(withinQuestions, binding, question));
}

/** The bindings whose conditions hold and that no nearer container shadows, by order, then by registration. */
export function everyBinding(
  table: Table,
  service: Service,
  asker: Asker,
  wanted: (binding: Binding) => boolean,
): Binding[] {
  const own = table.ownLayers(service);
  const layers = own.length ? own : table.layers(service);
  const implicit = layers.length ? undefined : table.implicitBinding(service);
  const taken = new Set<unknown>();
  const visible = (implicit ? [[implicit]] : layers).map((layer) => {
    const isShadowed = ({ keys }: Binding): boolean =>
      keys.length > 0 && keys.every((key) => taken.has(normalize(service, key)));
    const holding = layer.filter(
      (binding) => wanted(binding) && !isShadowed(binding) && conditionsHold(binding, asker),
    );
    for (const { keys } of holding) for (const key of keys) taken.add(normalize(service, key));
    return holding;
  });
  return visible
    .reverse()
    .flat()
    .sort((a, b) => a.order - b.order);
}
