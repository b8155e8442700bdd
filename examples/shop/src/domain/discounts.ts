import { Inject, Strategy, token } from 'keywire';
import { Rounding, type Cents } from './money.js';
import { priceOf, type Item, type Order } from './order.js';

export interface Discount {
  readonly label: string;
  amount(order: Order): Cents;
}
export const Discount = token<Discount>('Discount');

const isBulk = (item: Item) => item.quantity >= 10;

@Strategy(Discount, { keys: ['bulk'], appliesTo: (order: Order) => order.items.some(isBulk) })
export class BulkDiscount implements Discount {
  readonly label = 'Bulk discount, 10%';

  constructor(@Inject(Rounding) private readonly rounding: Rounding) {}

  amount(order: Order): Cents {
    return this.rounding.percentOf(priceOf(...order.items.filter(isBulk)), 10);
  }
}

@Strategy(Discount, { keys: ['member'], appliesTo: (order: Order) => order.member })
export class MemberDiscount implements Discount {
  readonly label = 'Member discount, 5%';

  constructor(@Inject(Rounding) private readonly rounding: Rounding) {}

  amount(order: Order): Cents {
    return this.rounding.percentOf(priceOf(...order.items), 5);
  }
}

@Strategy(Discount, { keys: ['large-order'], appliesTo: (order: Order) => priceOf(...order.items) >= 200_00 })
export class LargeOrderDiscount implements Discount {
  readonly label = 'Large order discount';

  amount(): Cents {
    return 15_00;
  }
}
