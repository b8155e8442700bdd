import type { Consumer, ServiceId } from 'keywire';
import type { Index, ListEntry, ServiceEntry } from '../catalog.js';
import { refuse, type Fault, type Place } from '../faults.js';
import type { Entry, Node } from '../reading/tree.js';
import { mention } from '../wording.js';
import type { Environment } from './expand.js';
import { describe, Reader, type Word } from './reader.js';
import { Setting } from './values.js';

/** Each item of a list becomes an argument of one call. */
const MOST_ITEMS = 10_000;

export interface Selection {
  readonly name: string;
  readonly service: ServiceEntry;
  readonly consumer: Consumer | undefined;
  readonly at: Place;
  /** Absent after a fault. */
  readonly key: Word | undefined;
}

export interface ListGroup {
  readonly name: string;
  readonly entry: ListEntry;
  readonly lists: readonly { readonly name: Word; readonly items: readonly Word[] }[];
}

export interface Value {
  readonly token: ServiceId;
  readonly at: Place;
  readonly value: unknown;
}

/** What a document asks for, as far as that can be told without the application's bindings. */
export interface Choices {
  readonly selections: readonly Selection[];
  readonly groups: readonly ListGroup[];
  readonly values: readonly Value[];
  readonly faults: readonly Fault[];
}

/** Another version may mean anything by the rest, so nothing else is reported with it. */
function checkVersion(node: Node): void {
  if (node.kind === 'scalar' && (node.value === 1 || node.value === '1')) return;
  const remedy = 'Write 1, or upgrade @keywire/config if the file is for a later release.';
  refuse(node.at, { what: `the version is ${describe(node)}, but only version 1 is known.`, remedy });
}

class ChoiceReader extends Reader {
  private readonly selections: Selection[] = [];
  private readonly groups: ListGroup[] = [];
  private readonly values: Promise<Value>[] = [];

  constructor(
    private readonly catalog: Index,
    env: Environment,
  ) {
    super(env);
  }

  async read(root: Node): Promise<Choices> {
    const each = (read: (entry: Entry) => void) => (section: Entry) =>
      this.entries(section.value, section.name).forEach(read);
    const sections = new Map<string, (section: Entry) => void>([
      ['version', ({ value }) => checkVersion(value)],
      ['select', each((entry) => this.readSelection(entry))],
      ['consumers', each((entry) => this.readConsumer(entry))],
      ['lists', each((entry) => this.readGroup(entry))],
      ['values', each((entry) => this.readValue(entry))],
    ]);
    for (const section of this.entries(root, 'the wiring')) {
      if (section.name !== '$schema') this.lookUp(section, sections, 'section')?.(section);
    }
    const { selections, groups, faults } = this;
    return { selections, groups, values: await Promise.all(this.values), faults };
  }

  private readSelection(entry: Entry, consumer?: Consumer): void {
    const service = this.lookUp(entry, this.catalog.services, 'service');
    const key = this.key(entry.value, entry.name);
    if (service) this.selections.push({ name: entry.name, service, consumer, at: entry.value.at, key });
  }

  private readConsumer(entry: Entry): void {
    // The keys under a misspelt consumer are still checked, for a class that nothing is an instance of.
    const consumer = this.lookUp(entry, this.catalog.consumers, 'consumer') ?? class Unknown {};
    for (const choice of this.entries(entry.value, entry.name)) this.readSelection(choice, consumer);
  }

  private readGroup(group: Entry): void {
    const entry = this.lookUp(group, this.catalog.lists, 'list');
    const lists = this.entries(group.value, group.name).map(({ name, at, value }) => ({
      name: { at, value: name, text: name, written: name, isTyped: false, isSecret: false },
      items: this.readItems(value, `${group.name}.${name}`),
    }));
    if (entry) this.groups.push({ name: group.name, entry, lists });
  }

  private readItems(node: Node, title: string): Word[] {
    if (node.kind !== 'list') {
      const remedy = 'Write [first, second], or [] for none.';
      this.fault(node.at, { what: `${mention(title)} must be a list, but is ${describe(node)}.`, remedy });
    } else if (node.items.length > MOST_ITEMS) {
      this.fault(node.at, { what: `${mention(title)} has more than the limit of ${MOST_ITEMS} items.` });
    } else {
      return node.items.flatMap((item) => this.key(item, title) ?? []);
    }
    return [];
  }

  private readValue(entry: Entry): void {
    const known = this.lookUp(entry, this.catalog.values, 'value');
    if (!known) return;
    const outcome = new Setting(this, entry, known.schema).validate();
    this.values.push(outcome.then((result) => ({ token: known.token, at: entry.value.at, value: result?.value })));
  }
}

export function readChoices(root: Node, catalog: Index, env: Environment = process.env): Promise<Choices> {
  return new ChoiceReader(catalog, env).read(root);
}
