import { Inject, Strategy, token } from 'keywire';
import { Rounding, type Cents } from './money.js';
import type { Order } from './order.js';

/** The outlet that a request comes from. Each has its own prices and its own orders. */
export const Tenant = token<string>('Tenant');

export interface PriceList {
  priceFor(listPrice: Cents): Cents;
}
export const PriceList = token<PriceList>('PriceList');

@Strategy(PriceList, 'high-street', 'online')
export class ListPrices implements PriceList {
  priceFor(listPrice: Cents): Cents {
    return listPrice;
  }
}

@Strategy(PriceList, 'trade')
export class TradePrices implements PriceList {
  constructor(@Inject(Rounding) private readonly rounding: Rounding) {}

  priceFor(listPrice: Cents): Cents {
    return this.rounding.percentOf(listPrice, 80);
  }
}

@Strategy(PriceList, 'airport')
export class AirportPrices implements PriceList {
  priceFor(listPrice: Cents): Cents {
    return Math.ceil(listPrice / 1_00) * 1_00;
  }
}

export function repriced(order: Order, prices: PriceList): Order {
  return { ...order, items: order.items.map((item) => ({ ...item, priceCents: prices.priceFor(item.priceCents) })) };
}
