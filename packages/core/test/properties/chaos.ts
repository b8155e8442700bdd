// Plays operations concurrently, in an order that the scheduler picks, on user code that fails, stalls and interferes.
import { runInThisContext } from 'node:vm';
import type fc from 'fast-check';
import { KeywireError, Resolver } from 'keywire';
import { isHandle, isOwned, useHandle } from './handles.js';
import { Ledger } from './ledger.js';
import { nthNewest, SCOPE_VALUE, type Operation, type Wiring } from './model.js';
import { Made, RealWiring, type Behaviour } from './wiring-from-model.js';

/** What the next constructor, factory, hook or disposer does besides its job. Whatever can wait also stalls. */
export type Mischief = 'none' | 'throw' | 'disposeOwnScope' | 'disposeRoot' | 'useOwnHandle';

class InjectedFailure extends Error {}

/** Jest gives tests a copy of `process`, which hears of no rejections. */
const realProcess: NodeJS.Process = runInThisContext('process');

/** Gives each scoped service its scope as a last dependency, so that its instances can be told apart by scope. */
function withResolvers(wiring: Wiring): Wiring {
  return wiring.map((level) => ({
    ...level,
    bindings: level.bindings.map((binding) => ({
      ...binding,
      // A constructor must see all of its dependencies to interfere with them.
      hasField: false,
      deps: binding.lifetime === 'scoped' ? [...binding.deps, { form: 'resolver' }] : binding.deps,
    })),
  }));
}

function scopeOf(made: Made): any {
  return made.deps.find((dep) => dep instanceof Resolver);
}

export class Chaos implements Behaviour {
  readonly ledger = new Ledger();
  /** The calls that have not settled. */
  readonly pending = new Set<object>();
  readonly unhandled: unknown[] = [];
  /** What calls threw that is neither a KeywireError nor a report of failed disposers. */
  readonly strayErrors: unknown[] = [];
  /** Each shared instance, as its binding, family member and scope. */
  readonly shared: string[] = [];
  /** What was built or released after the root's dispose() had settled. */
  readonly late: string[] = [];
  private readonly real: RealWiring;
  private readonly owners: any[];
  private readonly handles = new Set<unknown>();
  private readonly mischief: Mischief[];
  private scopesSeen = 0;
  private isOver = false;

  constructor(
    wiring: Wiring,
    codegen,
    mischief: Mischief[],
    private readonly scheduler: fc.Scheduler,
  ) {
    this.mischief = [...mischief];
    this.real = new RealWiring(withResolvers(wiring), this);
    this.owners = this.real.build(codegen).containers;
  }

  /** Runs the operations, disposes the root, and returns once nothing is left that could make progress. */
  async play(operations: Operation[]) {
    if (!this.owners.length) return;
    const noteUnhandled = (reason) => this.unhandled.push(reason);
    realProcess.on('unhandledRejection', noteUnhandled);
    try {
      const steps = operations.map((operation) => async () => void this.call(operation, () => this.perform(operation)));
      this.scheduler.scheduleSequence([...steps, async () => this.dispose(this.owners[0])]);
      do {
        await this.scheduler.waitIdle();
        await new Promise(setImmediate);
      } while (this.scheduler.count());
    } finally {
      realProcess.off('unhandledRejection', noteUnhandled);
    }
  }

  run(made: Made) {
    const mischief = this.mischief.shift();
    if (mischief === 'throw') throw new InjectedFailure(made.id);
    if (mischief === 'disposeRoot') this.dispose(this.owners[0]);
    if (mischief === 'disposeOwnScope') this.dispose(scopeOf(made) ?? this.owners.at(-1));
    if (mischief === 'useOwnHandle') for (const handle of made.deps.filter(isHandle)) this.fetch(handle, 'get', 'a');
  }

  async wait(made: Made) {
    await this.stall(`start ${made.id}`);
    if (this.mischief[0] !== 'useOwnHandle') return this.run(made);
    this.mischief.shift();
    for (const handle of made.deps.filter(isHandle)) await this.fetch(handle, 'getAsync', 'a');
  }

  finished(made: Made) {
    this.ledger.finished(made);
    if (this.isOver) this.late.push(`${made.id} is built`);
    for (const handle of made.deps.filter(isHandle)) this.handles.add(handle);
    const { lifetime, deps } = made.model;
    if (!lifetime || lifetime === 'transient') return;
    const member = deps![0]?.form === 'typeArgument' ? (made.deps[0] as any).name : '';
    // A service that may wait gets a view of its scope, so the scope is known by a mark and not by identity.
    const scope = lifetime === 'scoped' ? (scopeOf(made).mark ??= ++this.scopesSeen) : 0;
    this.shared.push(`${made.id}<${member}> in ${scope}`);
  }

  release(made: Made, mayWait: boolean) {
    this.ledger.releasing(made);
    const finish = () => {
      if (this.isOver) this.late.push(`${made.id} is released`);
      this.ledger.released(made);
      this.run(made);
    };
    return mayWait ? this.stall(`release ${made.id}`).then(finish) : finish();
  }

  private stall(label: string) {
    return this.scheduler.schedule(Promise.resolve(), label);
  }

  private dispose(owner) {
    void this.call({ type: 'dispose' }, async () => {
      try {
        await owner.dispose();
      } finally {
        this.isOver ||= owner === this.owners[0];
      }
    });
  }

  private fetch(handle: unknown, method: string, key: string) {
    const result = useHandle(handle, method, key);
    const note = (value) => (this.ledger.fetched(handle, value), value);
    return result instanceof Promise ? result.then(note) : note(result);
  }

  private perform(operation: Operation) {
    if (operation.type === 'useHandle') {
      const handle = nthNewest([...this.handles], operation.handle);
      return handle && this.fetch(handle, operation.method, operation.key);
    }
    const owner = nthNewest(this.owners, operation.owner);
    switch (operation.type) {
      case 'createScope': {
        const scope = owner.createScope(operation.name);
        this.owners.push(operation.value ? scope.set(this.real.id(SCOPE_VALUE), operation.value) : scope);
        return undefined;
      }
      case 'get':
      case 'getAsync': {
        const get = async () => {
          const from = operation.inNewScope ? owner.createScope() : owner;
          const result = await from[operation.type](this.real.dependency(operation.request));
          if (isHandle(result)) this.handles.add(result);
          if (result && isOwned(result)) await result.dispose();
        };
        // Repeats make a plan hot, but hundreds of stalled constructions would only make the run slow.
        for (let done = 0; done < operation.times; done++) {
          if (done < 2 || this.scheduler.count() < 12) void this.call(operation, get);
        }
        return undefined;
      }
      case 'start':
        return (owner.start ? owner : this.owners[0]).start();
      case 'dispose':
        return this.dispose(owner);
      case 'disposeNow':
        return owner[Symbol.dispose]();
    }
  }

  private async call(what: object, work: () => unknown) {
    const call = { ...what };
    this.pending.add(call);
    try {
      await work();
    } catch (error) {
      const isReported = (each) => each instanceof InjectedFailure || each instanceof KeywireError;
      const isExpected =
        error instanceof AggregateError ? error.errors.every(isReported) : error instanceof KeywireError;
      if (!isExpected) this.strayErrors.push(error);
      // A bug inside Keywire would otherwise pass for a constructor's failure.
      else if ((error as Error).cause && !isReported((error as Error).cause)) this.strayErrors.push(error);
    }
    this.pending.delete(call);
  }
}
