import { expectArgument, hasMethod, isOptionalFunction } from './errors.js';
import { heldWorkSettled } from './requests/lifetime.js';

/** A server of `node:http`, `node:https`, `node:http2` or `node:net`. */
export interface ClosableServer {
  close(done: (error?: Error) => void): unknown;
  closeIdleConnections?(): void;
}

/** Options of `disposeOnShutdown`. */
export interface ShutdownOptions {
  /** Closed first. Its requests in flight get their responses. */
  server?: ClosableServer;
  /** Awaited before disposal, to stop whatever else brings work: `() => app.close()`, `() => queue.stop()`. */
  beforeDispose?: () => unknown;
  /** Milliseconds for the whole shutdown, after which the process exits with code 1. By default, 10,000. */
  timeout?: number;
  /** By default, `SIGINT` and `SIGTERM`. */
  signals?: readonly string[];
  /** Told of each failure, and of running out of time. By default, the error is logged. */
  onError?: (error: unknown) => void;
}

const LONGEST_TIMER = 2 ** 31 - 1;
const IDLE_SWEEP_MS = 50;
/** One Ctrl-C can arrive twice: from the terminal, and passed on by a parent such as npm. */
const ECHO_MS = 500;

function logShutdownError(error: unknown): void {
  console.error('Keywire: shutdown failed.', error);
}

function closeServer(server: ClosableServer): Promise<void> {
  return new Promise((resolve) => {
    // close() drops only the connections that are idle now. A busy one would stay for its keep-alive time.
    const sweep = setInterval(() => server.closeIdleConnections?.(), IDLE_SWEEP_MS);
    // Its only error says that the server was closed already.
    server.close(() => resolve(clearInterval(sweep)));
  });
}

/**
 * On a signal, closes the server, disposes the container and exits: with code 0, or 1 after a failure, the time limit or
 * a second signal. Gives a function that removes the signal handlers.
 */
export function disposeOnShutdown(container: { dispose(): unknown }, options: ShutdownOptions = {}): () => void {
  const { server, beforeDispose, timeout = 10_000, signals = ['SIGINT', 'SIGTERM'] } = options;
  const { onError = logShutdownError } = options;
  expectArgument(hasMethod(container, 'dispose'), 'disposeOnShutdown() needs a container.', 'Pass it first.');
  expectArgument(
    typeof timeout === 'number' && timeout > 0,
    `the shutdown timeout must be a positive number, but got ${String(timeout)}.`,
    'Give milliseconds, or Infinity for no limit.',
  );
  expectArgument(
    server === undefined || hasMethod(server, 'close'),
    'the server given to disposeOnShutdown() has no close().',
    'Pass what listen() returns, not the app.',
  );
  expectArgument(
    isOptionalFunction(beforeDispose) && isOptionalFunction(onError),
    'beforeDispose and onError must be functions.',
    'Write beforeDispose: () => app.close().',
  );
  expectArgument(
    typeof signals !== 'string' && signals.every((signal) => /^SIG[A-Z\d]+$/.test(signal)),
    'signals must be a list of names.',
    "Write signals: ['SIGTERM'].",
  );

  const steps: [name: string, run: () => unknown][] = [
    ['closing the server', () => server && closeServer(server)],
    ['running beforeDispose', () => beforeDispose?.()],
    // A handler whose client has left keeps no connection open, yet still uses the container.
    ['waiting for request handlers', heldWorkSettled],
    ['disposing the container', () => container.dispose()],
  ];
  let currentStep: string | undefined;

  function fail(error: unknown): void {
    process.exitCode = 1;
    try {
      onError(error);
    } catch (failure) {
      logShutdownError(new AggregateError([error, failure], 'onError failed too.'));
    }
  }

  function giveUp(reason: string): never {
    fail(new Error(`Shutdown ${reason} while ${currentStep}.`));
    process.exit();
  }

  async function shutDown(): Promise<never> {
    // The timer also keeps the process alive, so a disposer that never settles cannot pass for success.
    setTimeout(() => giveUp(`ran out of its ${timeout} ms`), Math.min(timeout, LONGEST_TIMER));
    for (const [name, run] of steps) {
      currentStep = name;
      try {
        await run();
      } catch (error) {
        fail(error);
      }
    }
    process.exit();
  }

  let first: { signal: string; at: number } | undefined;
  function listener(signal: string): void {
    if (!first) {
      first = { signal, at: performance.now() };
      void shutDown();
    } else if (signal !== first.signal || performance.now() - first.at > ECHO_MS) {
      giveUp(`was cut short by a second signal (${signal})`);
    }
  }

  for (const signal of new Set(signals)) process.on(signal, listener);
  return () => signals.forEach((signal) => process.off(signal, listener));
}
