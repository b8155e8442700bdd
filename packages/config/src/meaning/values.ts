import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Place } from '../faults.js';
import type { Entry, Node, Scalar } from '../reading/tree.js';
import { mention, quote } from '../wording.js';
import type { Reader } from './reader.js';

type Issue = StandardSchemaV1.Issue;

/** A value of the file as plain data, with and without its variables filled in. */
interface Data {
  readonly filled: unknown;
  readonly unfilled: unknown;
}

const WITHHELD = "The schema's own words are left out, since they may show a value from the environment.";

function losesDigits({ value, text }: Scalar): boolean {
  return typeof value === 'number' && /^[-+]?\d+$/.test(text) && !Number.isSafeInteger(value);
}

function stepsOf({ path = [] }: Issue): string[] {
  return Array.from(path, (step) => String(typeof step === 'object' ? step.key : step));
}

function identify(issue: Issue): string {
  return JSON.stringify([stepsOf(issue), issue.message]);
}

/** One entry of `values`, on its way through its schema. */
export class Setting {
  private isSecret = false;
  private readonly members = new Map<Node, Map<string, Node>>();

  constructor(
    private readonly reader: Reader,
    private readonly entry: Entry,
    private readonly schema: StandardSchemaV1,
  ) {}

  /** Gives nothing once it has noted a fault. */
  async validate(): Promise<{ value: unknown } | undefined> {
    const { reader, entry } = this;
    const faultsBefore = reader.faults.length;
    const { filled, unfilled } = this.toData(entry.value);
    if (reader.faults.length > faultsBefore) return undefined;
    try {
      const result = await this.schema['~standard'].validate(filled);
      if (!result.issues) return { value: result.value };
      await this.report(result.issues, unfilled);
    } catch (cause) {
      const what = `the schema of ${entry.name} threw an error`;
      const problem = this.isSecret
        ? { what: `${what}.`, remedy: WITHHELD }
        : { what: `${what}: ${String(cause)}`, cause };
      reader.fault(entry.value.at, problem);
    }
    return undefined;
  }

  private toData(node: Node): Data {
    if (node.kind === 'scalar') return this.scalarData(node);
    const isList = node.kind === 'list';
    const members = isList
      ? node.items.map((value, index) => ({ name: String(index), value }))
      : this.reader.withoutDuplicates(node);
    this.members.set(node, new Map(members.map(({ name, value }) => [name, value])));
    const parts = members.map(({ name, value }) => [name, this.toData(value)] as const);
    // fromEntries makes `__proto__` a property like any other.
    const gather = (side: keyof Data): unknown =>
      isList
        ? parts.map(([, data]) => data[side])
        : Object.fromEntries(parts.map(([name, data]) => [name, data[side]]));
    return { filled: gather('filled'), unfilled: gather('unfilled') };
  }

  private scalarData(node: Scalar): Data {
    if (losesDigits(node)) {
      const what = `${quote(node.text)} has more digits than a number keeps.`;
      this.reader.fault(node.at, { what, remedy: 'Put it in quotes.' });
    }
    const word = this.reader.word(node);
    this.isSecret ||= !!word?.isSecret;
    return { filled: word?.value, unfilled: word?.isSecret ? word.written : word?.value };
  }

  /** A schema may echo its input in any form. What it also says without having seen the environment is safe. */
  private async issuesWithoutSecrets(unfilled: unknown): Promise<Set<string>> {
    try {
      return new Set((await this.schema['~standard'].validate(unfilled)).issues?.map(identify));
    } catch {
      return new Set();
    }
  }

  private async report(issues: readonly Issue[], unfilled: unknown): Promise<void> {
    const { reader, entry } = this;
    const safe = this.isSecret ? await this.issuesWithoutSecrets(unfilled) : undefined;
    if (!issues.length) reader.fault(entry.value.at, { what: `${entry.name} does not fit its schema.` });
    for (const issue of issues) {
      const steps = stepsOf(issue);
      const { at, found, written } = this.follow(steps);
      const isSafe = !safe || safe.has(identify(issue));
      const name = [entry.name, ...(isSafe ? steps : found)].map(mention).join('.');
      const what = `${name}${safe && written ? `, written as ${quote(written)},` : ''} does not fit its schema.`;
      reader.fault(at, { what, remedy: isSafe ? issue.message : WITHHELD });
    }
  }

  /** Goes as far along an issue's path as the file does. */
  private follow(steps: readonly string[]): { at: Place; found: string[]; written?: string } {
    let node = this.entry.value;
    const found: string[] = [];
    for (const step of steps) {
      const member = this.members.get(node)?.get(step);
      if (!member) break;
      node = member;
      found.push(step);
    }
    return { at: node.at, found, written: node.kind === 'scalar' && node.text.includes('${') ? node.text : undefined };
  }
}
