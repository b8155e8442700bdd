import { isAlias, isMap, isScalar, isSeq, type Alias, type Pair, type ParsedNode } from 'yaml';
import { refuse, type Place } from '../faults.js';
import { quote } from '../wording.js';
import { MOST_LEVELS, MOST_WEIGHT, TOO_DEEP } from './limits.js';
import type { Source } from './source.js';
import { scalar, type Entry, type Node, type Scalar } from './tree.js';

interface Anchor {
  /** Absent while its own content is being read. */
  node?: Node;
  weight: number;
  height: number;
}

type YamlPair = Pair<ParsedNode, ParsedNode | null>;

function isMerge({ key }: YamlPair): boolean {
  return isScalar(key) && key.type === 'PLAIN' && key.value === '<<';
}

/** Turns the library's nodes into ours. An alias shares its anchor's node, and counts as if it were written out. */
export class YamlConverter {
  private readonly anchors = new Map<string, Anchor>();
  private weight = 0;
  private deepest = 0;

  constructor(private readonly source: Source) {}

  /** `depth` is the number of lists and mappings around it. */
  convert(parsed: ParsedNode, depth: number): Node {
    const at = this.source.at(parsed.range[0]);
    if (isAlias(parsed)) return this.follow(parsed, at, depth);
    if (!parsed.anchor) return this.content(parsed, at, depth);

    const { weight, deepest } = this;
    const anchor: Anchor = { weight: 0, height: 0 };
    this.anchors.set(parsed.anchor, anchor);
    this.deepest = depth;
    anchor.node = this.content(parsed, at, depth);
    anchor.weight = this.weight - weight;
    anchor.height = this.deepest - depth;
    this.deepest = Math.max(deepest, this.deepest);
    return anchor.node;
  }

  private reach(depth: number, at: Place): void {
    if (depth > MOST_LEVELS) refuse(at, TOO_DEEP);
    this.deepest = Math.max(depth, this.deepest);
  }

  private follow({ source: name }: Alias, at: Place, depth: number): Node {
    const anchor = this.anchors.get(name);
    if (!anchor) {
      const remedy = 'Define it above with &, or put text that starts with * in quotes.';
      refuse(at, { what: `the alias ${quote(name)} has no anchor.`, remedy });
    }
    if (!anchor.node) refuse(at, { what: `the alias ${quote(name)} contains itself.` });
    this.reach(depth + anchor.height, at);
    this.weight += anchor.weight;
    if (this.weight > MOST_WEIGHT) {
      refuse(at, { what: 'with its aliases written out, the file is too large.', remedy: 'Repeat less through them.' });
    }
    return anchor.node;
  }

  private content(parsed: Exclude<ParsedNode, Alias.Parsed>, at: Place, depth: number): Node {
    this.weight++;
    if (!isMap(parsed) && !isSeq(parsed)) {
      this.weight += parsed.source.length;
      return scalar(at, parsed.value as Scalar['value'], parsed.source);
    }
    this.reach(depth + 1, at);
    if (isMap(parsed)) return { kind: 'mapping', at, entries: this.entries(parsed.items, depth + 1) };
    return { kind: 'list', at, items: parsed.items.map((item) => this.convert(item, depth + 1)) };
  }

  private entries(pairs: readonly YamlPair[], depth: number): Entry[] {
    const own: Entry[] = [];
    const merged: Node[] = [];
    for (const pair of pairs) {
      const key = this.convert(pair.key, depth);
      if (key.kind !== 'scalar') {
        refuse(key.at, { what: `a ${key.kind} cannot be a name.`, remedy: 'If it is text, put it in quotes.' });
      }
      const value = pair.value ? this.convert(pair.value, depth) : scalar(key.at, null);
      if (isMerge(pair)) merged.push(value);
      else own.push({ name: key.text, at: key.at, value });
    }
    return merged.length ? merge(own, merged) : own;
  }
}

/** What `<<` brings in yields to the mapping's own entries, and to what an earlier one brought. */
function merge(own: readonly Entry[], merged: readonly Node[]): Entry[] {
  const entries = [...own];
  const taken = new Set(own.map(({ name }) => name));
  for (const node of merged.flatMap((each) => (each.kind === 'list' ? each.items : [each]))) {
    if (node.kind !== 'mapping') refuse(node.at, { what: '<< can only merge mappings.' });
    const added = node.entries.filter(({ name }) => !taken.has(name));
    for (const entry of added) {
      taken.add(entry.name);
      entries.push(entry);
    }
  }
  return entries;
}
