import type { Request, Response } from 'express';
import { Inject, Injectable } from 'keywire';
import { Checkout } from '../domain/checkout.js';
import { InvalidOrder } from '../domain/order.js';
import { PriceList, repriced } from '../domain/price-lists.js';
import { Logger } from '../logger.js';
import { parseOrder } from '../parse-order.js';
import { OrderStore } from '../storage/order-store.js';
import { Transaction } from '../storage/transaction.js';
import { Refusal } from './errors.js';

/** An order is read back by its id, which must therefore fit in a URL. */
const URL_ID = /^(?!\.\.?$).{1,100}$/u;

@Injectable()
export class OrdersController {
  constructor(
    private readonly checkout: Checkout,
    @Inject(PriceList) private readonly prices: PriceList,
    private readonly orders: OrderStore,
    private readonly transaction: Transaction,
    private readonly log: Logger,
  ) {}

  async place(req: Request, res: Response): Promise<void> {
    const order = parseOrder(req.body);
    if (!URL_ID.test(order.id)) throw new InvalidOrder(['id: must be up to 100 characters, and not "." or "..".']);
    const receipt = this.checkout.price(repriced(order, this.prices));

    const isNew = await this.transaction.run(() => this.orders.add(receipt));
    if (!isNew) throw new Refusal(409, `There is an order "${order.id}" already. Give each its own id.`);
    this.log.info(`Placed order ${order.id}`);
    res.location(`/orders/${encodeURIComponent(order.id)}`);
    res.status(201).json(receipt);
  }

  async read({ params: { id } }: Request<{ id: string }>, res: Response): Promise<void> {
    const receipt = await this.transaction.run(() => this.orders.find(id));
    if (!receipt) throw new Refusal(404, `This tenant has no order "${id}".`);
    res.json(receipt);
  }

  async list({ query: { after = '' } }: Request, res: Response): Promise<void> {
    if (typeof after !== 'string') throw new Refusal(400, 'Give "after" once: the last id of the page before.');
    res.json(await this.transaction.run(() => this.orders.list(after)));
  }
}
