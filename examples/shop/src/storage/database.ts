import { Inject, Injectable, PostConstruct, PreDestroy, token } from 'keywire';
import type { Database as Connection } from 'node-sqlite3-wasm';
import { Logger } from '../logger.js';

/** A path, or `:memory:`. */
export const DatabaseFile = token<string>('DatabaseFile');

const SCHEMA = `
  create table if not exists orders (
    tenant text, id text, customer text not null, total_cents integer not null,
    primary key (tenant, id)
  ) strict;
  create table if not exists receipt_lines (
    tenant text, order_id text, position integer, label text not null, cents integer not null,
    primary key (tenant, order_id, position),
    foreign key (tenant, order_id) references orders
  ) strict;`;

/** SQLite in WebAssembly. Its one connection is lent to one borrower at a time. */
@Injectable({ lifetime: 'singleton' })
export class Database {
  private connection!: Connection;
  private lastLoan: Promise<unknown> = Promise.resolve();

  constructor(
    @Inject(DatabaseFile) private readonly file: string,
    private readonly log: Logger,
  ) {}

  @PostConstruct()
  async open(): Promise<void> {
    // Imported here, so that a batch run does not pay for compiling it.
    const { default: sqlite } = await import('node-sqlite3-wasm');
    this.connection = new sqlite.Database(this.file);
    this.connection.exec(SCHEMA);
    this.log.info(`Opened ${this.file}`);
  }

  lend<T>(borrower: (connection: Connection) => T | Promise<T>): Promise<T> {
    const loan = this.lastLoan.then(() => borrower(this.connection));
    this.lastLoan = loan.catch(() => {});
    return loan;
  }

  @PreDestroy()
  async close(): Promise<void> {
    await this.lend((connection) => connection.close());
    this.log.info(`Closed ${this.file}`);
  }
}
