import { Strategy, token } from 'keywire';
import type { Cents } from './money.js';
import { priceOf, startedKilogramsOf, type Order } from './order.js';

export interface Shipping {
  readonly label: string;
  cost(order: Order): Cents;
}
export const Shipping = token<Shipping>('Shipping', { normalizeKey: (key) => String(key).toLowerCase() });

@Strategy(Shipping, 'standard')
export class StandardShipping implements Shipping {
  readonly label = 'Standard shipping';

  cost(order: Order): Cents {
    const isFree = priceOf(...order.items) >= 100_00;
    return isFree ? 0 : 4_00 + 50 * startedKilogramsOf(order);
  }
}

@Strategy(Shipping, 'express')
export class ExpressShipping implements Shipping {
  readonly label = 'Express shipping';

  cost(order: Order): Cents {
    return 9_00 + 2_00 * startedKilogramsOf(order);
  }
}

@Strategy(Shipping, 'pickup')
export class StorePickup implements Shipping {
  readonly label = 'Store pickup';

  cost(): Cents {
    return 0;
  }
}
