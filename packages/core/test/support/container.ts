import { createContainer as create, WiringError, type ContainerOptions, type KeywireError, type Module } from 'keywire';

declare const CODEGEN: ContainerOptions['codegen'];

/** A container on the back end that this Jest project is about. */
export function createContainer(modules?: Module | readonly Module[], options?: ContainerOptions) {
  return create(modules, { codegen: typeof CODEGEN === 'undefined' ? undefined : CODEGEN, ...options });
}

export function errorOf(action: () => unknown): KeywireError {
  try {
    action();
  } catch (error) {
    return error as KeywireError;
  }
  throw new Error('Expected an error, but none was thrown.');
}

export function faultsOf(modules: Module | readonly Module[]): readonly KeywireError[] {
  const error = errorOf(() => createContainer(modules));
  if (error instanceof WiringError) return error.faults;
  throw error;
}
