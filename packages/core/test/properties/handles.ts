// Recognises and uses handles by their shape, so that the same code drives Keywire's and the reference's.

export function isClass(thing: any) {
  return typeof thing === 'function' && !!thing.prototype;
}

export function isOwned(thing: any) {
  return typeof thing === 'object' && 'value' in thing && 'dispose' in thing;
}

/** A `lazy`, a `factory` or a `strategies`. */
export function isHandle(thing: any) {
  return typeof thing === 'function' ? !isClass(thing) : !!thing?.selectAll;
}

export function useHandle(handle: any, method: string, key: string) {
  if (typeof handle === 'function') return handle(key, `second ${key}`);
  return method === 'keys' ? handle.keys().sort() : handle[method](key);
}
