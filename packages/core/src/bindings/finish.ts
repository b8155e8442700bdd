import { notesOf } from '../decorators/notes.js';
import { expect } from '../model/expect.js';
import { toNeed, unforward } from '../model/forms.js';
import { nameOf } from '../model/names.js';
import { isClass } from '../model/reflection.js';
import { isFamily } from '../model/tokens.js';
import type { AbstractClass } from '../model/types.js';
import { withKeys } from './added.js';
import type { Binding, Provider } from './binding.js';
import type { Table } from './table.js';

function isSelf({ origin, service, provider }: Binding): boolean {
  return origin === 'added' && service === provider.target;
}

function namesService({ type }: Provider, service: unknown): boolean {
  const { as = [], strategies = [] } = notesOf(type!)!;
  return [...as, ...strategies.map((strategy) => strategy.service)].some((each) => each === service);
}

function resolveConditions(binding: Binding): void {
  const toClass = (written: unknown): AbstractClass => {
    const type = unforward(written);
    expect(isClass(type), `the condition on ${nameOf(binding.service)}`, 'a class or forward(() => TheClass)', type);
    return type;
  };
  binding.injectedInto = binding.injectedInto.map(toClass);
  binding.within = binding.within.map(toClass);
}

function resolveSubstitutes(provider: Provider): void {
  provider.substitutes?.forEach((instead, id, substitutes) =>
    substitutes.set(
      id,
      toNeed(instead, provider, () => `with(${nameOf(id)}) of ${provider.name}`),
    ),
  );
}

/** Settles what depends on all modules having run, and lists the bindings that stand. */
export function finishBindings(table: Table, filed: readonly Binding[]): void {
  const standing = new Set<Binding>();
  const replacements = new Map<unknown, Binding>();
  table.services.forEach((bindings, service) => {
    // An explicit, plain bind(C) takes the place of the self binding that add(C) made, for C's services too.
    const explicit = bindings.find((each) => each.origin === 'bound' && each.plain && !each.isConditional);
    if (explicit) replacements.set(service, explicit);
    const kept = explicit && bindings.length > 1 ? bindings.filter((each) => !isSelf(each)) : bindings;
    table.services.set(service, kept);
    for (const binding of kept) standing.add(binding);
  });

  const served = new Map<Provider, boolean>();
  for (const binding of filed) {
    if (binding.origin !== 'added' || isSelf(binding)) continue;
    const { provider, service } = binding;
    served.set(provider, served.get(provider) || (standing.has(binding) && !isFamily(service)));
    const replacement = replacements.get(provider.target);
    // Unless that is an alias of one of those services, which would then lead back to itself.
    if (replacement && !namesService(provider, replacement.aliased?.target)) binding.provider = replacement.provider;
  }

  const wrappers = new Set<unknown>(table.wrappers.map(([, { type }]) => type));
  table.bindings = filed.filter((binding) => standing.has(binding));
  for (const binding of table.bindings) {
    const { provider, keys } = binding;
    // A class that is there as a wrapper, for a family, or for services since rebound is not checked or started for itself.
    if (isSelf(binding) && (served.get(provider) === false || wrappers.has(provider.target)))
      binding.origin = 'implicit';
    if (binding.isConditional) resolveConditions(binding);
    if (keys.length) provider.keys = withKeys(provider.keys, keys);
    if (provider.kind === 'value') provider.lifetime = 'singleton';
    if (binding.origin === 'bound') resolveSubstitutes(provider);
  }
}
