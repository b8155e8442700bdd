import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { json } from 'node:stream/consumers';

/** What each tenant charges, with tax, for one item listed at $10.50. */
const TOTALS = { 'high-street': 11_34, online: 11_34, trade: 9_07, airport: 11_88 };
const TENANTS = Object.keys(TOTALS);

/** Eleven of them, so that every tenant gets every kind. */
const KINDS = 'place place place read place leaveWhileSending place read place leaveWhileWaiting list'.split(' ');

/** The customer is named after the tenant, so every answer shows whose it is. */
function orderOf(tenant, id) {
  const items = [{ name: 'Cup', quantity: 1, priceCents: 10_50, weightGrams: 180 }];
  return JSON.stringify({ id, customer: tenant, shipping: 'pickup', items });
}

/** Clients of a shop on loopback, which check each answer. */
export class Traffic {
  counts = { sent: 0, aborted: 0, checked: 0, mixed: 0, failed: 0 };
  #placed = new Map(TENANTS.map((tenant) => [tenant, []]));
  #agent = new Agent({ keepAlive: true, timeout: 60_000 });
  #port;

  constructor(port) {
    this.#port = port;
  }

  /** Goes on until `total` requests have been sent in all. */
  async sendUpTo(total, concurrency) {
    const client = async () => {
      while (this.counts.sent < total) {
        const number = this.counts.sent++;
        // All tenants use the same ids, so a mix-up also shows as a conflict.
        const [tenant, id] = [TENANTS[number % TENANTS.length], String(Math.floor(number / TENANTS.length))];
        await this[KINDS[number % KINDS.length]](tenant, id).catch((error) => {
          if (this.counts.failed++ < 5) console.error(error.message);
        });
      }
    };
    await Promise.all(Array.from({ length: concurrency }, client));
  }

  /** Pages through every tenant's orders, and counts those that were confirmed but are not there. */
  async countLostOrders() {
    let lost = 0;
    for (const [tenant, ids] of this.#placed) {
      const unseen = new Set(ids);
      let page = await this.list(tenant, '');
      for (; page.length; page = await this.list(tenant, page.at(-1).orderId)) {
        for (const { orderId } of page) unseen.delete(orderId);
      }
      lost += unseen.size;
    }
    return lost;
  }

  async place(tenant, id) {
    await this.#check(tenant, this.#open(tenant, 'POST', '/orders').end(orderOf(tenant, id)));
    this.#placed.get(tenant).push(id);
  }

  read(tenant, id) {
    const latest = this.#placed.get(tenant).at(-1);
    return latest ? this.#check(tenant, this.#open(tenant, 'GET', `/orders/${latest}`).end()) : this.place(tenant, id);
  }

  list(tenant, after) {
    return this.#check(tenant, this.#open(tenant, 'GET', `/orders?after=${after}`).end());
  }

  leaveWhileSending(tenant, id) {
    return this.#leave(tenant, (call, sent) => call.write(orderOf(tenant, id).slice(0, 20), sent));
  }

  leaveWhileWaiting(tenant, id) {
    return this.#leave(tenant, (call, sent) => call.end(orderOf(tenant, id), sent));
  }

  #open(tenant, method, path) {
    const headers = { 'X-Tenant': tenant, 'Content-Type': 'application/json' };
    return request({ host: '127.0.0.1', port: this.#port, agent: this.#agent, method, path, headers });
  }

  async #leave(tenant, send) {
    const call = this.#open(tenant, 'POST', '/orders');
    await new Promise((resolve, reject) => send(call.on('error', reject), resolve));
    call.destroy();
    this.counts.aborted++;
  }

  async #check(tenant, call) {
    const [response] = await once(call, 'response');
    const body = await json(response);
    if (response.statusCode >= 300) throw new Error(`${call.method} ${call.path}: ${JSON.stringify(body)}`);
    for (const { customer, totalCents } of [body].flat()) {
      this.counts.checked++;
      if (customer !== tenant || totalCents !== TOTALS[tenant]) this.counts.mixed++;
    }
    return body;
  }
}
