// Resolves by plain recursion over the model. It never waits: it notes where Keywire would have to.
import { isAsync, KEYS, MEMBERS, type Binding, type Request, type Wiring } from '../model.js';
import { checkGet, type Fault } from './check.js';
import {
  choose,
  fallbacks,
  homeDepthOf,
  lifetimeOf,
  lineageOf,
  listed,
  nameOf,
  targetOf,
  withKey,
  withPredicate,
  type Place,
  type Target,
} from './selection.js';

/** One call from outside. It goes on after an error, because which of several comes first is not promised. */
export class Attempt {
  readonly errors: string[] = [];
  /** How many async services it had to construct. */
  waits = 0;
  /** How many it met that an earlier, failed call may or may not have finished. */
  mayWait = 0;
  canWait = false;
  readonly onSuccess: (() => void)[] = [];
  /** What it went through. */
  readonly requests: Request[] = [];
  readonly targets: Target[] = [];
}

interface Context extends Place {
  scope: ReferenceScope;
  key?: string;
  supplied: Record<string, unknown>;
}

interface Asker {
  target?: Target;
  received: Context;
}

export class ReferenceScope {
  readonly instances = new Map<string, { instance: unknown; isReady: boolean }>();
  value?: string;
  private isDisposed = false;

  constructor(
    readonly depth: number,
    readonly parent?: ReferenceScope,
    readonly name?: string,
  ) {}

  get isContainer() {
    return this.parent?.depth !== this.depth;
  }

  /** This, then all that it lies in. */
  get outwards(): ReferenceScope[] {
    return [this, ...(this.parent?.outwards ?? [])];
  }

  /** The same, short of the container. */
  get scopes() {
    return this.outwards.filter((each) => each.depth === this.depth && !each.isContainer);
  }

  get isClosed() {
    return this.outwards.some((each) => each.isDisposed);
  }

  dispose() {
    this.isDisposed = true;
  }
}

export class Interpreter {
  attempt = new Attempt();
  private readonly verdicts: Record<string, Fault[]> = {};

  constructor(private readonly wiring: Wiring) {}

  get(scope: ReferenceScope, request: Request) {
    return this.whileOpen(scope, () => {
      const question = JSON.stringify([scope.depth, request]);
      const faults = (this.verdicts[question] ??= checkGet(this.wiring, scope.depth, request));
      if (faults.length) return this.fail(...faults.map(({ code }) => code));
      const context = { scope, depth: scope.depth, ancestors: [], supplied: {} };
      return this.request(request, context, { received: context });
    });
  }

  createScope(parent: ReferenceScope, name?: string) {
    return this.whileOpen(parent, () => new ReferenceScope(parent.depth, parent, name));
  }

  private fail(...codes: string[]) {
    this.attempt.errors.push(...codes);
    return undefined;
  }

  private whileOpen<T>(scope: ReferenceScope, work: () => T) {
    return scope.isClosed ? this.fail('DISPOSED') : work();
  }

  private request(request: Request, context: Context, asker: Asker, isOptional = false): unknown {
    const { scope } = context;
    this.attempt.requests.push(request);
    switch (request.form) {
      case 'one':
        return this.one(request.service, request.key, context, isOptional);
      case 'sameKey':
        return this.one(request.service, asker.received.key, context, isOptional);
      case 'ownKey':
        return asker.received.key ?? (isOptional ? undefined : this.fail('VALUE_NOT_SUPPLIED'));
      case 'consumer':
        return asker.received.consumer?.[0];
      case 'typeArgument':
        return MEMBERS[asker.target!.service];
      case 'optional':
        return this.request(request.of, context, asker, true);
      case 'all':
        return listed(this.wiring, request.service, context, asker.target?.binding).map((binding) =>
          this.underFirstKey(binding, request.service, context),
        );
      case 'strategies':
        return this.strategies(request.service, context);
      case 'owned': {
        const nested = new ReferenceScope(scope.depth, scope);
        const value = this.request(request.of, { ...context, scope: nested }, asker);
        return { value, dispose: () => nested.dispose() };
      }
      case 'lazy': {
        let remembered: [unknown] | undefined;
        return () =>
          this.whileOpen(scope, () => {
            const result = remembered ?? [this.request(request.of, context, asker)];
            this.attempt.onSuccess.push(() => (remembered = result));
            return result[0];
          });
      }
      case 'factory':
        return (...values) => {
          const given = Object.fromEntries(request.parameters.map((service, index) => [service, values[index]]));
          const supplied = { ...context.supplied, ...given };
          return this.whileOpen(scope, () => this.request(request.of, { ...context, supplied }, asker));
        };
    }
  }

  private one(service: string, key: string | undefined, context: Context, isOptional: boolean) {
    if (!key && service in context.supplied) return context.supplied[service];
    // The check has passed, so whatever is absent here is optional.
    const [binding] = choose(this.wiring, service, key, context);
    if (!binding || binding.kind === 'argument') return undefined;
    if (binding.kind !== 'scopeValue') return this.underKey(binding, service, key, context);
    const value = context.scope.scopes.find((each) => each.value)?.value;
    return value ?? (isOptional ? undefined : this.fail('VALUE_NOT_SUPPLIED'));
  }

  private underKey(binding: Binding, service: string, key: string | undefined, context: Context) {
    return this.target(targetOf(this.wiring, binding, service, [key], context.depth), { ...context, key });
  }

  private underFirstKey(binding: Binding, service: string, context: Context) {
    const target = targetOf(this.wiring, binding, service, binding.keys, context.depth);
    return this.target(target, { ...context, key: binding.keys[0] });
  }

  private pick(service: string, key: string, context: Context) {
    const [binding] = choose(this.wiring, service, key, context);
    return binding ? this.underKey(binding, service, key, context) : this.fail('NO_STRATEGY');
  }

  private strategies(service: string, context: Context) {
    const { wiring } = this;
    const has = (key) => withKey(wiring, service, key, context).length > 0;
    const get = (key) => this.whileOpen(context.scope, () => this.pick(service, key, context));
    const matches = (input) => {
      const accepting = withPredicate(wiring, service, context).filter(({ appliesTo }) => appliesTo === input);
      if (accepting.length) return accepting.map((binding) => () => this.underFirstKey(binding, service, context));
      return fallbacks(wiring, service, context).map((binding) => () => {
        return this.target(targetOf(wiring, binding, service, [], context.depth), { ...context, key: binding.keys[0] });
      });
    };
    return {
      get,
      getAsync: (key) => {
        this.attempt.canWait = true;
        return get(key);
      },
      find: (key) => this.whileOpen(context.scope, () => (has(key) ? get(key) : undefined)),
      has,
      keys: () => KEYS.filter(has),
      select: (input) => this.whileOpen(context.scope, matches(input)[0] ?? (() => this.fail('NO_STRATEGY'))),
      selectAll: (input) => this.whileOpen(context.scope, () => matches(input).map((resolve) => resolve())),
    };
  }

  private homeOf(target: Target, scope: ReferenceScope) {
    const { scopeName } = target.binding;
    if (lifetimeOf(target) === 'scoped') return scope.scopes.find(({ name }) => !scopeName || name === scopeName);
    return scope.outwards.find((each) => each.isContainer && each.depth === homeDepthOf(this.wiring, target));
  }

  private target(target: Target, context: Context): unknown {
    const { attempt } = this;
    attempt.targets.push(target);
    if (lifetimeOf(target) === 'transient') return this.make(target, context);
    const scope = this.homeOf(target, context.scope);
    if (!scope) return this.fail('SCOPE_REQUIRED');

    let kept = scope.instances.get(nameOf(target));
    if (!kept) {
      const [errors, waits] = [attempt.errors.length, attempt.waits + attempt.mayWait];
      const key = target.binding.keys[0];
      const instance = this.make(target, { scope, depth: scope.depth, key, ancestors: [], supplied: {} });
      if (attempt.errors.length > errors) return undefined;
      kept = { instance, isReady: attempt.waits + attempt.mayWait === waits };
      scope.instances.set(nameOf(target), kept);
    } else if (!kept.isReady) attempt.mayWait++;
    attempt.onSuccess.push(() => (kept.isReady = true));
    return kept.instance;
  }

  private make(target: Target, received: Context): unknown {
    const { binding, wrappers, service } = target;
    const owner = wrappers.at(-1) ?? binding;
    const consumer = wrappers.length || binding.kind === 'class' ? lineageOf(owner) : undefined;
    const below = { ...received, consumer, ancestors: [...(consumer ?? []), ...received.ancestors] };
    const resolveDeps = (context) => owner.deps.map((request) => this.request(request, context, { target, received }));

    if (wrappers.length) {
      const inner = this.target({ ...target, wrappers: wrappers.slice(0, -1) }, received);
      return { id: owner.id, deps: [inner, ...resolveDeps(below)] };
    }
    if (binding.kind === 'value') return binding.id;
    if (binding.kind === 'alias') return resolveDeps(received)[0];
    const deps = resolveDeps(below);
    if (binding.kind === 'selector') return this.pick(service, (deps[0] as string) ?? binding.choice, received);
    if (isAsync(binding)) this.attempt.waits++;
    return binding.throws ? this.fail('CONSTRUCTION_FAILED') : { id: binding.id, deps };
  }
}
