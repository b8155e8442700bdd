import { Inject, Injectable, token } from 'keywire';
import type { Database as Connection, SQLiteValue } from 'node-sqlite3-wasm';
import { Database } from './database.js';

export const HasClientLeft = token<() => boolean>('HasClientLeft');

/** Why a transaction was rolled back although its work succeeded. */
export class ClientLeft extends Error {
  override readonly name = 'ClientLeft';
}

/** The one transaction of a request. Being scoped, it is shared by the controller and all the stores under it. */
@Injectable({ lifetime: 'scoped' })
export class Transaction {
  private connection?: Connection;
  private hasRun = false;

  constructor(
    private readonly database: Database,
    @Inject(HasClientLeft) private readonly hasClientLeft: () => boolean,
  ) {}

  /**
   * Commits what `work` does, unless it throws or the client has left. Respond afterwards: then a success is always
   * stored, and a slow client never holds the connection.
   */
  async run<T>(work: () => T | Promise<T>): Promise<T> {
    // A nested call would wait for the connection that its caller holds.
    if (this.hasRun) throw new Error('A request has one transaction. Do all its work in one run().');
    this.hasRun = true;

    return this.database.lend(async (connection) => {
      connection.exec('begin');
      this.connection = connection;
      try {
        const result = await work();
        if (this.hasClientLeft()) throw new ClientLeft();
        connection.exec('commit');
        return result;
      } finally {
        this.connection = undefined;
        if (connection.inTransaction) connection.exec('rollback');
      }
    });
  }

  query<Row>(sql: string, parameters: SQLiteValue[]): Row[] {
    if (!this.connection) throw new Error('The transaction is not open. Query inside run().');
    return this.connection.all(sql, parameters) as Row[];
  }
}
