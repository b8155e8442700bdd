import { isSame, type Snapshot, type WiringFile } from '../reading/file.js';

/**
 * Notices changes by reading the file again and again. Unlike file system events, that works the same for writes,
 * renames, swapped links and folders, and network or container mounts.
 */
export class Poller {
  private timer: NodeJS.Timeout | undefined;
  private reading: Promise<unknown> = Promise.resolve();
  private previous: Snapshot;

  constructor(
    private readonly file: WiringFile,
    /** What has been acted on last, well or not. */
    private handled: Snapshot,
    private readonly intervalMs: number,
    private readonly onChange: (snapshot: Snapshot) => void,
  ) {
    this.previous = handled;
    this.timer = setTimeout(() => void this.poll(), intervalMs).unref();
  }

  /** The file as it is now, which then no longer counts as a change. */
  async take(): Promise<Snapshot> {
    return (this.handled = this.previous = await this.read());
  }

  async stop(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    await this.reading;
  }

  /** One at a time, so that an older snapshot never arrives after a newer one. */
  private read(): Promise<Snapshot> {
    const snapshot = this.reading.then(() => this.file.read());
    this.reading = snapshot;
    return snapshot;
  }

  private async poll(): Promise<void> {
    const snapshot = await this.read();
    if (!this.timer) return;
    this.timer.refresh();
    // A file that differs from one look to the next is still being written.
    const hasSettled = isSame(snapshot, this.previous);
    this.previous = snapshot;
    if (hasSettled && !isSame(snapshot, this.handled)) this.onChange((this.handled = snapshot));
  }
}
