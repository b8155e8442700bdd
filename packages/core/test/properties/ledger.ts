// Records what was built and released, and says where that breaks the rules of disposal.
import { isHandle } from './handles.js';
import { Made } from './wiring-from-model.js';

export class Ledger {
  readonly built: Made[] = [];
  private readonly events: [event: 'releasing' | 'released', made: Made][] = [];
  private readonly fetches = new Map<unknown, unknown[]>();

  finished(made: Made) {
    this.built.push(made);
  }

  releasing(made: Made) {
    this.events.push(['releasing', made]);
  }

  released(made: Made) {
    this.events.push(['released', made]);
  }

  fetched(handle: unknown, value: unknown) {
    if (!this.fetches.has(handle)) this.fetches.set(handle, []);
    this.fetches.get(handle)!.push(value);
  }

  /** Equal for two runs that built and released the same things in the same order. */
  history() {
    const numbers = new Map(this.built.map((made, index) => [made, index]));
    return {
      built: this.built.map(({ id }) => id),
      events: this.events.map(([event, made]) => `${event} ${made.id}#${numbers.get(made)}`),
    };
  }

  /** To be asked once everything is disposed. */
  violations() {
    const starts = this.timesOf('releasing');
    const ends = this.timesOf('released');
    const built = new Set(this.built);
    const found = [...starts.keys()].filter((made) => !built.has(made)).map(({ id }) => `unfinished ${id} is disposed`);
    for (const made of this.built.filter(({ model }) => model.disposer)) {
      const count = starts.get(made)?.length ?? 0;
      if (count !== 1) found.push(`${made.id} is disposed ${count} times`);
      else if (!ends.has(made)) found.push(`the disposer of ${made.id} is not awaited`);
      else {
        // In a cycle something has to go first, so its members are sure only of what they were given themselves.
        const reached = this.usedBy(made);
        for (const used of reached) {
          if (reached.has(made) && !made.deps.flat().includes(used)) continue;
          const isEarly = starts.has(used) && starts.get(used)![0] < ends.get(made)![0];
          if (isEarly && !this.usedBy(used).has(made)) found.push(`${used.id} is disposed before its user ${made.id}`);
        }
      }
    }
    return [...new Set(found)];
  }

  private timesOf(wanted: string) {
    const times = new Map<Made, number[]>();
    this.events.forEach(([event, made], time) => {
      if (event === wanted) times.set(made, [...(times.get(made) ?? []), time]);
    });
    return times;
  }

  /** All that it holds or has fetched, at any depth. What is `owned` lives in a child scope, and so goes first. */
  private usedBy(user: Made) {
    const reached = new Set<unknown>(user.deps);
    for (const thing of reached) {
      const parts = thing instanceof Made ? thing.deps : isHandle(thing) ? this.fetches.get(thing) : thing;
      if (Array.isArray(parts)) for (const part of parts) reached.add(part);
    }
    return new Set([...reached].filter((thing) => thing instanceof Made));
  }
}
