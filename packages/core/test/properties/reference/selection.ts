// Which bindings answer a request: every rule is a scan of the model, with no index and no cache.
import { BASES, FAMILY, MEMBERS, type Binding, type Wiring, type Wrapper } from '../model.js';

/** Where a request is made from. A class is given as its name, then those of its bases. */
export interface Place {
  /** The container: 0 for the root, 1 for its child. */
  depth: number;
  consumer?: string[];
  /** One class after another, nearest first. */
  ancestors: string[];
}

/** A binding as it is reached: for which service or family member, and inside which wrappers, innermost first. */
export interface Target {
  binding: Binding;
  service: string;
  wrappers: Wrapper[];
}

export function lineageOf({ id, base }: { id: string; base?: string }): string[] {
  return base ? [id, ...lineageOf({ id: base, base: BASES[base] })] : [id];
}

/** The service's bindings in each container, nearest first. */
export function layersOf(wiring: Wiring, service: string, depth: number): Binding[][] {
  const layers = wiring.slice(0, depth + 1).map(({ bindings }) => bindings.filter((each) => each.service === service));
  const isUnbound = layers.every((layer) => !layer.length);
  return isUnbound && service in MEMBERS ? layersOf(wiring, FAMILY, depth) : layers.reverse();
}

const NO_CONDITION = 999;

function distance(wanted: string[], classes: string[]) {
  return wanted.length ? classes.findIndex((name) => wanted.includes(name)) : NO_CONDITION;
}

function holds({ injectedInto, within }: Binding, { consumer = [], ancestors }: Place) {
  return distance(injectedInto, consumer) >= 0 && distance(within, ancestors) >= 0;
}

function lowest(bindings: Binding[], score: (binding: Binding) => number) {
  return bindings.filter((binding) => bindings.every((other) => other === binding || score(binding) <= score(other)));
}

/** The best of the nearest container that has any: one binding, or several that tie. */
function best(wiring: Wiring, service: string, place: Place, fits: (binding: Binding) => unknown) {
  for (const layer of layersOf(wiring, service, place.depth)) {
    let left = layer.filter((binding) => fits(binding) && holds(binding, place));
    left = lowest(left, ({ injectedInto }) => distance(injectedInto, place.consumer ?? []));
    left = lowest(left, ({ within }) => distance(within, place.ancestors));
    left = lowest(left, ({ primary }) => (primary ? 0 : 1));
    if (left.length) return left;
  }
  return [];
}

export function isPlain({ keys, appliesTo, fallback }: Binding) {
  return !keys.length && !appliesTo && !fallback;
}

export function withKey(wiring: Wiring, service: string, key: string | undefined, place: Place) {
  return best(wiring, service, place, (binding) => (key ? binding.keys.includes(key) : isPlain(binding)));
}

export function fallbacks(wiring: Wiring, service: string, place: Place) {
  return best(wiring, service, place, (binding) => binding.fallback);
}

export function choose(wiring: Wiring, service: string, key: string | undefined, place: Place) {
  const found = withKey(wiring, service, key, place);
  return found.length ? found : fallbacks(wiring, service, place);
}

/** Whether it only passes requests on to other bindings of its own service. */
function redirects({ kind, service, deps: [to] }: Binding) {
  if (kind !== 'alias') return kind === 'selector';
  return (to.form === 'sameKey' || (to.form === 'one' && !!to.key)) && to.service === service;
}

function inOrder(wiring: Wiring, service: string, place: Place, fits: (binding: Binding) => unknown) {
  let found: Binding[] = [];
  for (const layer of layersOf(wiring, service, place.depth)) {
    const taken = found.flatMap(({ keys }) => keys);
    const isShadowed = ({ keys }: Binding) => keys.length && keys.every((key) => taken.includes(key));
    found = [...layer.filter((binding) => fits(binding) && holds(binding, place) && !isShadowed(binding)), ...found];
  }
  return found.sort((a, b) => (a.order ?? 0) - (b.order ?? 0));
}

export function listed(wiring: Wiring, service: string, place: Place, asker?: Binding) {
  return inOrder(wiring, service, place, (binding) => !binding.fallback && !redirects(binding) && binding !== asker);
}

export function withPredicate(wiring: Wiring, service: string, place: Place) {
  return inOrder(wiring, service, place, (binding) => binding.appliesTo);
}

/** `keys` are those that the binding is reached under. */
export function targetOf(wiring: Wiring, binding: Binding, service: string, keys: unknown[], depth: number): Target {
  const wrappers = wiring
    .slice(0, depth + 1)
    .flatMap((level) => level.wrappers)
    .filter((wrapper) => wrapper.service === service || (wrapper.service === FAMILY && service in MEMBERS))
    .filter((wrapper) =>
      wrapper.keys ? wrapper.keys.some((key) => keys.includes(key) && binding.keys.includes(key)) : !redirects(binding),
    );
  return { binding, service, wrappers };
}

export function nameOf({ binding, service, wrappers }: Target) {
  return [service, binding.id, ...wrappers.map(({ id }) => id)].join();
}

export function lifetimeOf({ binding }: Target) {
  return binding.kind === 'value' ? 'singleton' : binding.lifetime;
}

/** The container that a singleton lives in: the outermost that knows the binding and its wrappers. */
export function homeDepthOf(wiring: Wiring, { binding, wrappers }: Target) {
  return wiring.findLastIndex(
    (level) => level.bindings.includes(binding) || level.wrappers.some((each) => wrappers.includes(each)),
  );
}
