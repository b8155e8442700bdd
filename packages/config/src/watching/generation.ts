import type { Container, Scope } from 'keywire';

/** One wiring's container. Once retired, it lives until the last of its scopes has ended. */
export class Generation {
  private openScopes = 0;
  private isRetired = false;

  constructor(
    readonly container: Container,
    /** Later readings of the file have higher numbers. */
    readonly number: number,
    private readonly onUnused: () => void,
  ) {}

  /** Gives the real scope rather than a wrapper, so that ending it through an injected `Resolver` counts too. */
  createScope(name?: string): Scope {
    const scope = this.container.createScope(name);
    const dispose = scope.dispose.bind(scope);
    const disposeNow = scope[Symbol.dispose].bind(scope);
    let isOpen = true;
    const release = (): void => {
      if (!isOpen) return;
      isOpen = false;
      this.openScopes--;
      this.endIfUnused();
    };

    this.openScopes++;
    scope.dispose = scope[Symbol.asyncDispose] = () => dispose().finally(release);
    scope[Symbol.dispose] = () => {
      try {
        disposeNow();
      } finally {
        // Whatever needed awaiting is finished when the container is disposed.
        release();
      }
    };
    return scope;
  }

  retire(): void {
    this.isRetired = true;
    this.endIfUnused();
  }

  private endIfUnused(): void {
    if (this.isRetired && !this.openScopes) this.onUnused();
  }
}
