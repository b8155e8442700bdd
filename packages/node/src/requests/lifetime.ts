import type { Scope } from 'keywire';
import { runInScope } from '../ambient.js';
import { processWide } from '../process-wide.js';

/** A container, or anything else that opens scopes. */
export interface ScopeSource {
  createScope(name?: string): Scope;
}

/** The scope of one web request, as a framework's adapter drives it. */
export interface RequestLifetime {
  /** The request's scope. After several containers, that of the latest. */
  readonly scope: Scope;
  /** Whether the client left before the response was complete. */
  readonly aborted: boolean;
  /** Fulfils when the response is over, however it ended. */
  readonly ended: Promise<void>;
  /** Fulfils when the scope has been disposed, or its failure reported. */
  readonly disposed: Promise<void>;
  /** Runs `work` with the scope ambient, and puts off disposal until it has settled. */
  hold<T>(work: () => T): Promise<Awaited<T>>;
  /** Says that the response is over. Disposal follows, once, as soon as nothing holds the scope. */
  end(outcome?: 'complete' | 'aborted'): void;
}

interface Opened {
  readonly scope: Scope;
  readonly report: (error: unknown) => unknown;
  readonly setups: Set<unknown>;
}

const heldWork = processWide('heldWork', () => new Set<Promise<unknown>>());

/** Settles when the work that holds any request's scope right now has ended. */
export async function heldWorkSettled(): Promise<void> {
  await Promise.all(heldWork);
}

function ignore(): void {}

async function dispose({ scope, report }: Opened): Promise<void> {
  try {
    await scope.dispose();
  } catch (error) {
    try {
      await report(error);
    } catch (failure) {
      console.error('Keywire: onDisposeError failed.', failure, '\nIt was reporting:', error);
    }
  }
}

/** Every scope of one request: one for each container whose middleware the request has passed. */
export class Lifetime implements RequestLifetime {
  scope!: Scope;
  private announceEnd!: () => void;
  private announceDisposal!: () => void;
  readonly ended = new Promise<void>((resolve) => (this.announceEnd = resolve));
  readonly disposed = new Promise<void>((resolve) => (this.announceDisposal = resolve));
  private readonly opened = new Map<ScopeSource, Opened>();
  private holds = 0;
  private outcome: 'complete' | 'aborted' | undefined;

  get aborted(): boolean {
    return this.outcome === 'aborted';
  }

  /** Makes the scope from `source` the request's scope. Each source is asked once. */
  open(source: ScopeSource, report: Opened['report']): Opened {
    const opened = this.opened.get(source) ?? { scope: source.createScope('request'), report, setups: new Set() };
    this.opened.set(source, opened);
    this.scope = opened.scope;
    return opened;
  }

  hold<T>(work: () => T): Promise<Awaited<T>> {
    this.holds++;
    const result = runInScope(this.scope, async (): Promise<Awaited<T>> => await work());
    // Released a step after it settles, so that the framework takes the result or the error first.
    const released: Promise<void> = result.then(ignore, ignore).then(() => {
      heldWork.delete(released);
      this.holds--;
      return this.disposeIfIdle();
    });
    heldWork.add(released);
    return result;
  }

  end(outcome: 'complete' | 'aborted' = 'complete'): void {
    if (this.outcome) return;
    this.outcome = outcome;
    this.announceEnd();
    // Not at once: others who listen to the event that ended the response may still use the scope.
    void this.ended.then(() => this.disposeIfIdle());
  }

  private async disposeIfIdle(): Promise<void> {
    if (!this.outcome || this.holds || !this.opened.size) return;
    const latestFirst = [...this.opened.values()].reverse();
    this.opened.clear();
    for (const opened of latestFirst) await runInScope(opened.scope, () => dispose(opened));
    this.announceDisposal();
  }
}
