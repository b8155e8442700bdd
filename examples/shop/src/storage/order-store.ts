import { Inject, Injectable } from 'keywire';
import type { Receipt, ReceiptLine } from '../domain/checkout.js';
import { Tenant } from '../domain/price-lists.js';
import { Transaction } from './transaction.js';

export type OrderSummary = Omit<Receipt, 'lines'>;

const SUMMARIES = 'select id as orderId, customer, total_cents as totalCents from orders';

/** The orders of the request's tenant. No method takes a tenant, so no caller can pass the wrong one. */
@Injectable()
export class OrderStore {
  constructor(
    private readonly transaction: Transaction,
    @Inject(Tenant) private readonly tenant: string,
  ) {}

  /** False if the id is taken. */
  add({ orderId, customer, lines, totalCents }: Receipt): boolean {
    const added = this.transaction.query('insert into orders values (?, ?, ?, ?) on conflict do nothing returning id', [
      this.tenant,
      orderId,
      customer,
      totalCents,
    ]);
    if (!added.length) return false;
    this.transaction.query(
      "insert into receipt_lines select ?, ?, key, value ->> 'label', value ->> 'cents' from json_each(?)",
      [this.tenant, orderId, JSON.stringify(lines)],
    );
    return true;
  }

  find(id: string): Receipt | undefined {
    const [order] = this.transaction.query<OrderSummary>(`${SUMMARIES} where tenant = ? and id = ?`, [this.tenant, id]);
    // The driver cuts a parameter short at a NUL character, and may so find another id.
    if (order?.orderId !== id) return undefined;
    const lines = this.transaction.query<ReceiptLine>(
      'select label, cents from receipt_lines where tenant = ? and order_id = ? order by position',
      [this.tenant, id],
    );
    return { ...order, lines };
  }

  /** The first 100 orders whose ids sort after this one. */
  list(afterId: string): OrderSummary[] {
    const sql = `${SUMMARIES} where tenant = ? and id > ? order by id limit 100`;
    return this.transaction.query(sql, [this.tenant, afterId]);
  }
}
