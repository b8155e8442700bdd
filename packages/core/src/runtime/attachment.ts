import { estateOf, type Owner } from './state.js';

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
