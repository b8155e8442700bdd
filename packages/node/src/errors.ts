import { KeywireError, type ErrorCode } from 'keywire';

/** An error laid out like those of the container: code, cause, remedy. */
export function fault(code: ErrorCode, what: string, remedy: string, options?: { cause: unknown }): KeywireError {
  return new KeywireError(code, `${code}: ${what}\n   ${remedy}`, [], options);
}

/** For a call that is wrong in itself. Thrown at once, so that the stack points at the line. */
export function expectArgument(isRight: boolean, what: string, remedy: string): asserts isRight {
  if (!isRight) throw fault('INVALID_BINDING', what, remedy);
}

export function hasMethod(thing: unknown, name: PropertyKey): boolean {
  return typeof (thing as Record<PropertyKey, unknown> | undefined)?.[name] === 'function';
}

export function isOptionalFunction(thing: unknown): boolean {
  return thing === undefined || typeof thing === 'function';
}
