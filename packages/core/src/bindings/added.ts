import { notesOf, type Notes } from '../decorators/notes.js';
import { NONE, remember } from '../model/collections.js';
import { asToken, type Service } from '../model/tokens.js';
import type { AbstractClass, Class, Key, Lifetime } from '../model/types.js';
import { Binding, PRIMARY, Provider } from './binding.js';
import type { Table } from './table.js';

export function lifetimeOf(type: Class): Lifetime {
  return notesOf(type)?.lifetime ?? 'transient';
}

export function selfBinding(table: Table, type: Class, notes: Notes, origin: Binding['origin']): Binding {
  const binding = new Binding(type, new Provider(table, type, 'class', type), origin);
  binding.provider.lifetime = lifetimeOf(type);
  if (notes.keys && !notes.as) binding.keys = binding.provider.keys = notes.keys;
  if (notes.primary) binding.rank = PRIMARY;
  if (notes.order) binding.order = notes.order;
  return binding;
}

export function withKeys(keys: readonly Key[], more: readonly Key[]): readonly Key[] {
  return [...new Set([...keys, ...more])];
}

/** One binding per service in `as` and `@Strategy`, all on the provider of the class's self binding. */
export function serviceBindings(self: Binding, notes: Notes): readonly Binding[] {
  if (!notes.as && !notes.strategies) return NONE;
  const bindings = new Map<Service, Binding>();
  // A class that names itself has that binding already. Conditions must stay off it, and so get one of their own.
  if (!notes.injectedInto && !notes.within) bindings.set(self.service, self);
  const bindingFor = (service: Service): Binding =>
    remember(bindings, service, () =>
      Object.assign(new Binding(service, self.provider, 'added'), {
        plain: false,
        keys: notes.keys ?? NONE,
        rank: self.rank,
        order: self.order,
        injectedInto: (notes.injectedInto ?? NONE) as AbstractClass[],
        within: (notes.within ?? NONE) as AbstractClass[],
      }),
    );

  for (const service of notes.as ?? NONE) bindingFor(service).plain ||= !notes.keys;
  for (const { service, keys = NONE, appliesTo, fallback = false, order } of notes.strategies ?? NONE) {
    const binding = bindingFor(service);
    const earlier = binding.appliesTo;
    binding.keys = withKeys(binding.keys, keys);
    if (appliesTo) binding.appliesTo = earlier ? (input) => earlier(input) || appliesTo(input) : appliesTo;
    binding.fallback ||= fallback;
    binding.order = order ?? binding.order;
    binding.plain ||= !binding.keys.length && !binding.appliesTo && !binding.fallback;
  }
  const members = [...bindings.keys()].filter((service) => asToken(service)?.family);
  if (members.length === 1) self.provider.member = members[0];
  return [...bindings.values()].filter((binding) => binding !== self);
}
