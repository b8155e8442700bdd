import { Inject, Injectable, strategies, type Strategies } from 'keywire';
import { Discounts, type Discount } from './discounts.js';
import { sum, type Cents } from './money.js';
import { InvalidOrder, priceOf, type Order } from './order.js';
import { SalesTax } from './sales-tax.js';
import { Shipping } from './shipping.js';

export interface ReceiptLine {
  readonly label: string;
  /** Negative for a discount. */
  readonly cents: Cents;
}

export interface Receipt {
  readonly orderId: string;
  readonly customer: string;
  readonly lines: readonly ReceiptLine[];
  readonly totalCents: Cents;
}

const totalOf = (lines: readonly ReceiptLine[]) => sum(lines.map((line) => line.cents));

/** Prices orders. It knows no shipping method or discount by name, so adding one changes nothing here. */
@Injectable()
export class Checkout {
  constructor(
    @Inject(strategies(Shipping)) private readonly shippingMethods: Strategies<Shipping>,
    @Inject(Shipping) private readonly defaultShipping: Shipping,
    @Inject(Discounts) private readonly discounts: readonly Discount[],
    private readonly tax: SalesTax,
  ) {}

  price(order: Order): Receipt {
    const shipping = this.shippingFor(order);
    const goods = [
      ...order.items.map((item) => ({ label: `${item.quantity} × ${item.name}`, cents: priceOf(item) })),
      ...this.discountsFor(order),
    ];
    const lines = [
      ...goods,
      { label: this.tax.label, cents: this.tax.on(totalOf(goods)) },
      { label: shipping.label, cents: shipping.cost(order) },
    ];
    return { orderId: order.id, customer: order.customer, lines, totalCents: totalOf(lines) };
  }

  private shippingFor({ shipping: key }: Order): Shipping {
    if (key === undefined) return this.defaultShipping;
    const shipping = this.shippingMethods.find(key);
    if (shipping) return shipping;
    const valid = this.shippingMethods.keys().map(String).sort().join(', ');
    throw new InvalidOrder([`shipping: there is no method ${JSON.stringify(key)}. Use one of: ${valid}.`]);
  }

  private discountsFor(order: Order): ReceiptLine[] {
    // Discounts add up, but never to more than the goods cost.
    let left = priceOf(...order.items);
    return this.discounts.flatMap((discount) => {
      const amount = Math.min(discount.amount(order), left);
      left -= amount;
      return amount > 0 ? [{ label: discount.label, cents: -amount }] : [];
    });
  }
}
