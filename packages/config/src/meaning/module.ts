import { named, type Builder, type Key, type Module, type ServiceId } from 'keywire';
import type { KeyNames, ServiceEntry } from '../catalog.js';
import { toErrors, type Fault } from '../faults.js';
import type { Choices, ListGroup, Selection } from './choices.js';
import { KeySet, membersOf } from './keys.js';
import { duplicate, type Word } from './reader.js';

/** Makes one container's bindings from a document's choices. */
class ChoiceBinder {
  private readonly faults: Fault[];
  private readonly keySets = new Map<ServiceEntry, KeySet>();

  constructor(
    private readonly builder: Builder,
    private readonly choices: Choices,
  ) {
    this.faults = [...choices.faults];
  }

  apply(): void {
    const { builder, choices, faults } = this;
    // Lists come first, so that `select` can choose among them.
    for (const group of choices.groups) this.bindLists(group);
    for (const selection of choices.selections) this.bindSelection(selection);
    for (const { token, value, at } of choices.values)
      builder.bind(token).toValue(value).override().declaredAt(at.label);
    for (const error of toErrors(faults)) builder.report(error);
  }

  private keysOf(service: ServiceId, names?: KeyNames): KeySet {
    return new KeySet(service, this.builder.keysOf(service), names);
  }

  private keyFor(word: Word, keys: KeySet, title: string): Key | undefined {
    const matches = keys.match(word);
    if (matches.length === 1) return matches[0];
    this.faults.push({ at: word.at, ...keys.explain(word, matches, title) });
    return undefined;
  }

  private bindSelection({ name, service, consumer, at, key: word }: Selection): void {
    const keys = this.keySets.get(service) ?? this.keysOf(service.token, service.keys);
    this.keySets.set(service, keys);
    const key = word && this.keyFor(word, keys, `key of ${name}`);
    const target = this.builder.bind(service.token);
    // After a fault the build fails anyway. A stand-in keeps the service from being reported as unbound too.
    const binding = key === undefined ? target.toValue(undefined) : target.toExisting(named(service.token, key));
    binding.override().declaredAt(at.label);
    if (consumer) binding.whenInjectedInto(consumer);
  }

  private bindLists({ name: title, entry, lists }: ListGroup): void {
    const itemKeys = this.keysOf(entry.of, entry.keys);
    const listKeys = entry.names
      ? new KeySet(entry.as, [...membersOf(entry.names).values()], entry.names)
      : this.keysOf(entry.as);
    const taken = new Map<Key, Word>();
    for (const { name, items } of lists) {
      const keys = items.flatMap((item) => this.keyFor(item, itemKeys, `key of a strategy for ${title}`) ?? []);
      const isNew = !entry.names && !listKeys.match(name).length;
      const key = isNew ? name.text : this.keyFor(name, listKeys, `name for a list of ${title}`);
      if (key === undefined) continue;
      const first = taken.get(key);
      if (first) {
        this.faults.push({ at: name.at, ...duplicate(name.text, first.at) });
        continue;
      }
      taken.set(key, name);
      const dependencies = keys.map((each) => named(entry.of, each));
      this.builder
        .bind(entry.as)
        .toFactory(dependencies, (...list) => list)
        .named(key)
        .override()
        .declaredAt(name.at.label);
    }
  }
}

export function toModule(choices: Choices): Module {
  const bindChoices: Module = (builder) => new ChoiceBinder(builder, choices).apply();
  return (builder) => void builder.useLast(bindChoices);
}
