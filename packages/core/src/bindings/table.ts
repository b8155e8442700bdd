import { notesOf } from '../decorators/notes.js';
import { NONE, remember } from '../model/collections.js';
import { refuse, type KeywireError } from '../model/errors.js';
import { normalize } from '../model/keys.js';
import { isClass } from '../model/reflection.js';
import { asToken, isFamily, type Service } from '../model/tokens.js';
import type { Key, ServiceId } from '../model/types.js';
import { selfBinding } from './added.js';
import type { Source } from './api.js';
import { Binding, Provider, type RequiredKey, type Wrapper } from './binding.js';

/** The bindings that one container has for one service. */
export type Layer = readonly Binding[];

/** One container's bindings. Once it is closed, it only derives bindings from those it has. */
export class Table {
  isOpen = true;
  /** In the order of registration. */
  bindings: readonly Binding[] = NONE;
  readonly services = new Map<Service, Binding[]>();
  readonly wrappers: [Service, Wrapper][] = [];
  readonly requiredKeys: RequiredKey[] = [];
  readonly sources: Source[] = [];
  readonly reported: KeywireError[] = [];
  /** This table, then its parents. */
  readonly chain: readonly Table[];

  private readonly implicit = new WeakMap<object, Binding>();
  private readonly members = new WeakMap<object, Layer>();
  private readonly memberProviders = new WeakMap<object, Map<Provider, Provider>>();
  private readonly sourced = new Map<Service, Binding>();

  constructor(readonly parent: Table | undefined) {
    this.chain = [this, ...(parent?.chain ?? NONE)];
  }

  expectOpen(): void {
    if (!this.isOpen) {
      refuse('a builder is used after its container was built.', 'Bind inside the module, or use createChild().');
    }
  }

  /** Where to look for a service, nearest first: its own bindings, then its family's. */
  layers(service: Service): readonly Layer[] {
    const layers = this.ownLayers(service);
    const family = asToken(service)?.family;
    if (!family) return layers;
    const inherited = this.chain.filter((table) => table.services.has(family));
    return [...layers, ...inherited.map((table) => table.familyLayer(service, family))];
  }

  ownLayers(service: Service): readonly Layer[] {
    const inherited = this.parent?.ownLayers(service) ?? NONE;
    const layer = this.services.get(service);
    return !layer ? inherited : inherited.length ? [layer, ...inherited] : [layer];
  }

  keysOf(service: Service): Key[] {
    const keys = new Map<unknown, Key>();
    for (const binding of this.layers(service).toReversed().flat()) {
      for (const key of binding.keys) remember(keys, normalize(service, key), () => key);
    }
    return [...keys.values()];
  }

  /** A family's binding as it applies to one member, with instances of its own. */
  memberBinding(binding: Binding, member: Service): Binding {
    const providers = remember(
      this.memberProviders,
      asToken(member)?.argument ?? (member as object),
      () => new Map<Provider, Provider>(),
    );
    const provider = remember(providers, binding.provider, () => binding.provider.copyFor(member));
    return Object.assign(new Binding(member, provider, 'bound'), binding, { service: member, provider });
  }

  private familyLayer(member: Service, family: Service): Layer {
    const bindings = this.services.get(family)!;
    // Until it is closed, only the keys are asked for, and the providers are not final.
    if (this.isOpen) return bindings;
    return remember(this.members, member as object, () =>
      bindings.map((binding) => this.memberBinding(binding, member)),
    );
  }

  /** An `@Injectable` class is bound to itself, in the root, unless a `bind()` there says otherwise. */
  implicitBinding(service: Service): Binding | undefined {
    if (!isClass(service)) return undefined;
    const notes = notesOf(service);
    const root = this.chain.at(-1)!;
    if (!notes?.injectable || root.services.get(service)?.some(({ origin }) => origin === 'bound')) return undefined;
    return remember(root.implicit, service, () => selfBinding(root, service, notes, 'implicit'));
  }

  sourceBinding(service: Service): Binding | undefined {
    if (isFamily(service)) return undefined;
    const id = service as ServiceId;
    const source = this.sourced.has(id) ? undefined : this.sources.find((each) => each.has(id));
    if (source) {
      this.sourced.set(id, new Binding(id, new Provider(this, id, 'source', () => source.get(id)), 'implicit'));
    }
    return this.sourced.get(id) ?? this.parent?.sourceBinding(id);
  }
}
