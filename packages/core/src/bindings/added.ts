import { notesOf, type Notes } from '../decorators/notes.js';
import { NONE, remember } from '../model/collections.js';
import type { Service } from '../model/tokens.js';
import type { AbstractClass, Class, Key } from '../model/types.js';
import { Binding, PRIMARY, Provider } from './binding.js';
import type { Table } from './table.js';

export function classProvider(table: Table, type: Class): Provider {
  const provider = new Provider(table, type, 'class', type);
  provider.lifetime = notesOf(type)?.lifetime ?? 'transient';
  return provider;
}

export function selfBinding(table: Table, type: Class, notes: Notes, origin: Binding['origin']): Binding {
  const binding = new Binding(type, classProvider(table, type), origin);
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

  for (const service of notes.as ?? NONE) bindingFor(service).plain = !notes.keys;
  for (const { service, keys = NONE, appliesTo, fallback = false, order } of notes.strategies ?? NONE) {
    const binding = bindingFor(service);
    const earlier = binding.appliesTo;
    binding.keys = withKeys(binding.keys, keys);
    if (appliesTo) binding.appliesTo = earlier ? (input) => earlier(input) || appliesTo(input) : appliesTo;
    binding.fallback ||= fallback;
    binding.order = order ?? binding.order;
    binding.plain ||= !binding.keys.length && !binding.appliesTo && !binding.fallback;
  }
  return [...bindings.values()];
}
