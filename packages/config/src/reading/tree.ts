import type { Place } from '../faults.js';

/** What YAML, JSON and objects are all read into: plain data that knows where it was written. */
export type Node = Scalar | List | Mapping;

export interface Scalar {
  readonly kind: 'scalar';
  readonly at: Place;
  readonly value: string | number | boolean | null;
  /** As it was spelt, so that `007` and `1.10` can still be text. */
  readonly text: string;
}

export interface List {
  readonly kind: 'list';
  readonly at: Place;
  readonly items: readonly Node[];
}

export interface Mapping {
  readonly kind: 'mapping';
  readonly at: Place;
  /** With any duplicates. */
  readonly entries: readonly Entry[];
}

export interface Entry {
  readonly name: string;
  readonly at: Place;
  readonly value: Node;
}

export function scalar(at: Place, value: Scalar['value'], text = String(value)): Scalar {
  return { kind: 'scalar', at, value, text };
}

export function isBlank(node: Node): boolean {
  return node.kind === 'scalar' && node.value === null;
}

export function isScalarValue(thing: unknown): thing is Scalar['value'] {
  return thing === null || typeof thing === 'string' || typeof thing === 'number' || typeof thing === 'boolean';
}
