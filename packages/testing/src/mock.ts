import { fn as jestFn, type MockInstance } from 'jest-mock';
import type { ServiceId } from 'keywire';
import { expectService, nameOf, refuse } from './messages.js';

/** What a test assigns to a mock's property, rather than mocks. */
type Data =
  readonly unknown[] | Date | RegExp | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | Promise<unknown>;

/** A `T` whose functions, at any depth, are mock functions, and whose other properties can be assigned. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- any function must fit
export type Mock<T> = T extends (...args: any[]) => unknown
  ? MockInstance<T> & T
  : T extends object
    ? { [K in keyof T]: NonNullable<T[K]> extends Data ? T[K] : Mock<T[K]> } & T
    : T;

/** Options of `mock`. */
export interface MockOptions {
  /** Makes each mock function, such as `vi.fn` or `jest.fn`. By default, `fn` of the `jest-mock` package. */
  fn?: () => (...args: never[]) => unknown;
}

/** By these, `await` and the runners' matchers and printers tell what a thing is. A mock must not seem to have them. */
const PROBES = new Set<string | symbol>([
  'then',
  'asymmetricMatch',
  '$$typeof',
  'nodeType',
  'tagName',
  'toJSON',
  '_isMockFunction',
]);

/** What a mock function inherits, but an interface may well declare: `discount.apply(order)`. */
const COMMON_METHODS = new Set<string | symbol>(['apply', 'bind', 'call']);

function isMember(target: object, property: string | symbol, isService: boolean): boolean {
  if (typeof property === 'symbol') return property === Symbol.dispose || property === Symbol.asyncDispose;
  if (PROBES.has(property) || property.startsWith('@@') || property in Object.prototype) return false;
  if (typeof target !== 'function') return true;
  // Jest takes a function with `calls.all` for a Jasmine spy.
  return property !== 'calls' && (!(property in target) || (isService && COMMON_METHODS.has(property)));
}

/** Types are gone at run time, so each member is made when it is first read. */
function withMembers(target: object, path: string, options: MockOptions, isService: boolean): object {
  const members = new Map<string | symbol, object>();
  const asPrimitive = (): never => {
    const remedy = isService
      ? `Give it a value: override(${path}).toValue(…).`
      : 'Assign it a value on the mock first.';
    throw new TypeError(`${path} is a mock, but is used as a string or a number. ${remedy}`);
  };
  return new Proxy(target, {
    get(_, property): unknown {
      if (Object.hasOwn(target, property)) return Reflect.get(target, property);
      if (property === Symbol.toPrimitive) return asPrimitive;
      if (!isMember(target, property, isService)) {
        // A class's own `then` or getter is real code, which a mock never runs.
        return typeof target === 'function' || property in Object.prototype ? Reflect.get(target, property) : undefined;
      }
      if (!members.has(property)) members.set(property, mockFunction(`${path}.${String(property)}`, options, false));
      return members.get(property);
    },
    set: (_, property, value) =>
      Reflect.defineProperty(target, property, { value, writable: true, enumerable: true, configurable: true }),
  });
}

function mockFunction(path: string, options: MockOptions, isService: boolean): object {
  const made = (options.fn ?? jestFn)() as Partial<MockInstance>;
  if (typeof made !== 'function') refuse('the option fn must make a function.', 'Pass vi.fn or jest.fn itself.');
  (made as Partial<MockInstance>).mockName?.(path);
  Reflect.defineProperty(made, 'name', { value: path });
  // A runner's own dispose method restores the mock. Here it is a member like any other.
  Reflect.deleteProperty(made, Symbol.dispose);
  return withMembers(made, path, options, isService);
}

export function expectMockOptions({ fn }: MockOptions): void {
  if (fn !== undefined && typeof fn !== 'function') refuse('the option fn must be a function, such as vi.fn.');
}

/**
 * A typed stand-in for a service. Every method is a mock function that returns `undefined` until told otherwise.
 * The mock of a class is an instance of it. The mock of a token can also be called. No mock is thenable.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- strings and symbols are untyped ids
export function mock<T = any>(id: ServiceId<T>, options: MockOptions = {}): Mock<T> {
  expectService('mock()', id);
  expectMockOptions(options);
  const made =
    typeof id === 'function'
      ? withMembers(Object.create((id.prototype ?? Object.prototype) as object) as object, nameOf(id), options, true)
      : mockFunction(nameOf(id), options, true);
  return made as Mock<T>;
}
