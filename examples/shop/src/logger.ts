import { consumer, Inject, Injectable, token } from 'keywire';

export type LogOutput = Pick<Console, 'info' | 'error'>;
export const LogOutput = token<LogOutput>('LogOutput');

/** Starts each line with the name of the class that it was injected into. */
@Injectable()
export class Logger {
  private readonly name: string;

  constructor(
    @Inject(consumer()) owner: { name: string } | undefined,
    @Inject(LogOutput) private readonly output: LogOutput,
  ) {
    this.name = owner?.name ?? 'Shop';
  }

  info(message: string): void {
    this.output.info('[%s] %s', this.name, message);
  }

  error(message: string, cause: unknown): void {
    this.output.error('[%s] %s', this.name, message, cause);
  }
}
