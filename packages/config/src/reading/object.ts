import { refuse, refuseAll, type Fault, type Place } from '../faults.js';
import { quote } from '../wording.js';
import { MOST_BYTES, MOST_LEVELS, TOO_DEEP, TOO_LARGE } from './limits.js';
import { isScalarValue, scalar, type Node } from './tree.js';

class Path implements Place {
  constructor(
    readonly offset: number,
    private readonly step: string | number,
    private readonly parent?: Path,
  ) {}

  get label(): string {
    const { parent, step } = this;
    if (!parent) return String(step);
    if (typeof step === 'number') return `${parent.label}[${step}]`;
    return /^[\p{L}_$][\p{L}\d_$]{0,59}$/u.test(step) ? `${parent.label}.${step}` : `${parent.label}[${quote(step)}]`;
  }
}

/** Not by comparing with `Object.prototype`, since each realm has its own. */
function isPlain(thing: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(thing);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function kindOf(thing: unknown): string {
  if (typeof thing === 'object') return `an instance of ${thing?.constructor?.name || 'a class'}`;
  return thing === undefined ? 'undefined' : `a ${typeof thing}`;
}

/** Copies what JSON could hold, under the limits that a file has. */
export function readObject(name: string, root: unknown): Node {
  const faults: Fault[] = [];
  const ancestors = new Set<unknown>();
  let size = 0;

  const reject = (at: Path, what: string, cause?: unknown): Node => {
    faults.push({ at, what, remedy: 'Pass only what JSON can hold.', cause });
    return scalar(at, null);
  };

  const grow = (amount: number, at: Path): void => {
    size += amount;
    if (size > MOST_BYTES) refuse(at, TOO_LARGE);
  };

  const convert = (thing: unknown, at: Path): Node => {
    grow(typeof thing === 'string' ? thing.length + 1 : 1, at);
    if (isScalarValue(thing)) return scalar(at, thing);
    if (ancestors.has(thing)) return reject(at, 'this contains itself.');
    let members: ReturnType<typeof membersOf>;
    try {
      members = membersOf(thing);
      if (!members) return reject(at, `this is ${kindOf(thing)}, not plain data.`);
    } catch (error) {
      return reject(at, 'reading this threw an error.', error);
    }
    if (members === 'too many') refuse(at, TOO_LARGE);
    if (ancestors.size === MOST_LEVELS) refuse(at, TOO_DEEP);
    ancestors.add(thing);
    const entries = members.map(([step, member]) => {
      const path = new Path(size, step, at);
      if (typeof step === 'string') grow(step.length, path);
      return { name: String(step), at: path, value: convert(member, path) };
    });
    ancestors.delete(thing);
    if (Array.isArray(thing)) return { kind: 'list', at, items: entries.map(({ value }) => value) };
    return { kind: 'mapping', at, entries };
  };

  const tree = convert(root, new Path(0, name));
  return faults.length ? refuseAll(faults) : tree;
}

/** The only place where getters and proxies get to run. As in JSON, an `undefined` property is left out. */
function membersOf(thing: unknown): (readonly [string | number, unknown])[] | 'too many' | undefined {
  if (Array.isArray(thing)) {
    const { length } = thing;
    return length > MOST_BYTES ? 'too many' : Array.from({ length }, (_, index) => [index, thing[index]] as const);
  }
  if (typeof thing !== 'object' || !thing || !isPlain(thing)) return undefined;
  return Object.entries(thing).filter(([, member]) => member !== undefined);
}
