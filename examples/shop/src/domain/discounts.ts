import { Inject, Strategy, token } from 'keywire';
import { Rounding, type Cents } from './money.js';
import { priceOf, type Item, type Order } from './order.js';

export interface Discount {
  readonly label: string;
  /** Zero for an order that does not earn it. */
  amount(order: Order): Cents;
}
export const Discount = token<Discount>('Discount');

/** The discounts on offer, in the order of the receipt. */
export const Discounts = token<readonly Discount[]>('Discounts');

const isBulk = (item: Item) => item.quantity >= 10;

@Strategy(Discount, 'bulk')
export class BulkDiscount implements Discount {
  readonly label = 'Bulk discount, 10%';

  constructor(@Inject(Rounding) private readonly rounding: Rounding) {}

  amount(order: Order): Cents {
    return this.rounding.percentOf(priceOf(...order.items.filter(isBulk)), 10);
  }
}

@Strategy(Discount, 'member')
export class MemberDiscount implements Discount {
  readonly label = 'Member discount, 5%';

  constructor(@Inject(Rounding) private readonly rounding: Rounding) {}

  amount(order: Order): Cents {
    return order.member ? this.rounding.percentOf(priceOf(...order.items), 5) : 0;
  }
}

@Strategy(Discount, 'large-order')
export class LargeOrderDiscount implements Discount {
  readonly label = 'Large order discount';

  amount(order: Order): Cents {
    return priceOf(...order.items) >= 200_00 ? 15_00 : 0;
  }
}
