/** One value for the whole process, which the ESM and CommonJS copies of this package must agree on. */
export function processWide<T>(name: string, create: () => T): T {
  const registry = globalThis as Record<symbol, T | undefined>;
  return (registry[Symbol.for(`keywire.node.${name}`)] ??= create());
}
