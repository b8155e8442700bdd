import type { Dependency, Scope } from 'keywire';
import { expectArgument, fault, hasMethod } from '../errors.js';

/**
 * The names of the methods of `T` that can be a framework's handler. Such a method gives `Result`, and either accepts
 * `Args` or declares the framework's own types with other type arguments, which `Marks` recognises.
 */
export type HandlerName<T, Args extends unknown[], Marks extends unknown[], Result> = {
  [K in keyof T]-?: T[K] extends (...args: Args) => Result
    ? K
    : T[K] extends (...args: infer Declared) => Result
      ? Declared extends Partial<Marks>
        ? K
        : never
      : never;
}[keyof T];

/** The method `M` as a handler: it takes the same arguments, so the framework checks them against the route. */
export type HandlerFor<M> = M extends (...args: infer Args) => infer Result
  ? (...args: Args) => Promise<Awaited<Result>>
  : never;

type Method = (...args: unknown[]) => unknown;

/** The core of a `handle`: checks its arguments, and gives a function that resolves the bound method in a scope. */
export function methodResolver<T>(controller: Dependency<T>, name: keyof T): (scope: Scope) => Promise<Method> {
  expectArgument(
    Boolean(controller),
    `handle() needs a controller, but got ${controller === '' ? 'an empty string' : typeof controller}.`,
    'Pass its class or token. If you do, look for an import cycle.',
  );
  expectArgument(
    ['string', 'symbol', 'number'].includes(typeof name),
    "handle() needs a method's name as its second argument.",
    "Write handle(Controller, 'method').",
  );
  return async (scope) => {
    const instance = await scope.getAsync(controller);
    // Not checked on the prototype beforehand: a handler may be a field, or belong to a class bound in its place.
    if (hasMethod(instance, name)) return (instance[name] as Method).bind(instance);
    const owner = (Object(instance) as object).constructor?.name ?? 'the controller';
    throw fault('INVALID_BINDING', `${owner} has no method ${String(name)}.`, 'Correct the name given to handle().');
  };
}
