import { membersOf, type Hook, type Method } from '../decorators/recipe.js';
import { NONE, remember } from '../model/collections.js';
import { isFunction, isObject, parentOf } from '../model/reflection.js';
import { ASYNC_DISPOSE, DISPOSE } from '../model/symbols.js';
import type { Plan } from '../planning/plan.js';
import { estateOf, type Call, type Group, type Owner } from './state.js';

declare const console: { warn(message: string): void };

const TOO_MANY_TRANSIENTS = 10_000;

/** A parent holds a child only while that has something to dispose, so dropped ones are collected. */
export function attach(owner: Owner): void {
  for (let child = owner; child.parent; child = child.parent) {
    const children = (estateOf(child.parent).children ??= new Set());
    if (children.has(child)) return;
    children.add(child);
  }
}

export function detachIfIdle(owner: Owner): void {
  for (let child = owner; child.parent; child = child.parent) {
    const { disposables, children, work, failures } = estateOf(child);
    if (disposables.length || children?.size || work?.size || failures) return;
    if (!child.parent.estate?.children?.delete(child)) return;
  }
}

/** Makes disposal wait for something in flight. */
export function hold<T>(owner: Owner, promise: Promise<T>): Promise<T> {
  const work = (estateOf(owner).work ??= new Set());
  const release = (): void => {
    work.delete(settled);
    detachIfIdle(owner);
  };
  const settled = promise.then(release, release);
  work.add(settled);
  attach(owner);
  return promise;
}

const hooksByPrototype = new WeakMap<object, readonly Hook[]>();

/** A factory's product shows its class only once it exists. */
function preDestroyOf(product: object): readonly Hook[] {
  const prototype = parentOf(product);
  return prototype ? remember(hooksByPrototype, prototype, () => membersOf(prototype.constructor).preDestroy) : NONE;
}

/** Asks whether it is there first, so that a proxy which refuses unknown properties is left alone. */
function methodOf(instance: object, key: symbol): Method | undefined {
  const method = Reflect.has(instance, key) ? (Reflect.get(instance, key) as unknown) : undefined;
  return isFunction(method) ? method : undefined;
}

/** Whether every instance needs disposing, whatever it turns out to look like. */
export function alwaysDisposes({ provider }: Plan): boolean {
  return !!provider!.release || provider!.members!.preDestroy.length > 0;
}

/** A factory may hand on something that it did not make: an argument, a scope value, or the scope itself. */
function wasSupplied(product: object, owner: Owner, call: Call | undefined): boolean {
  for (let args = call?.args; args; args = args.outer) if (args.values.includes(product)) return true;
  for (let scope: Owner | undefined = owner; scope; scope = scope.parent) {
    // Slots are compared so that a resolver's view of a scope counts as the scope.
    if ('slots' in product && product.slots === scope.slots) return true;
    if (scope !== scope.host.container && scope.slots.includes(product)) return true;
  }
  return false;
}

function record(
  plan: Plan,
  instance: unknown,
  owner: Owner,
  group: Group | undefined,
  release: Method,
  releaseNow?: Method,
): void {
  estateOf(owner).disposables.push({ instance, release, releaseNow, plan, group });
}

/** Registers a new instance for disposal, if it has a way to be disposed. `inputs` are what its factory was given. */
export function own(plan: Plan, instance: unknown, owner: Owner, call?: Call, inputs: readonly unknown[] = NONE): void {
  const { release, members, type } = plan.provider!;
  const { host } = owner;
  const group = call?.group;
  if (release) record(plan, instance, owner, group, release);
  else {
    if (!isObject(instance)) return;
    const hooks = type ? members!.preDestroy : preDestroyOf(instance);
    const now = hooks.length ? undefined : methodOf(instance, DISPOSE);
    const later = hooks.length ? undefined : methodOf(instance, ASYNC_DISPOSE);
    if (!(hooks.length || now || later) || host.claimed.has(instance)) return;
    if (!type && (inputs.includes(instance) || wasSupplied(instance, owner, call))) return;
    // Disposal takes from the end, and base hooks run first.
    for (const hook of hooks.toReversed()) record(plan, instance, owner, group, hook.find(instance));
    if (!hooks.length) record(plan, instance, owner, group, (later ?? now)!, now);
  }
  if (isObject(instance)) host.claimed.add(instance);
  attach(owner);

  if (owner === host.container && !plan.isShared && ++host.disposableTransients === TOO_MANY_TRANSIENTS) {
    console.warn(
      `Keywire: this container holds 10,000 disposable transients until it is disposed, the latest a ${plan.provider!.name}. ` +
        'Resolve them in a scope, or through owned(), and dispose that.',
    );
  }
}
