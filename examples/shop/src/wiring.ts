import { named, type Builder } from 'keywire';
import { Checkout } from './domain/checkout.js';
import { BulkDiscount, LargeOrderDiscount, MemberDiscount } from './domain/discounts.js';
import { Rounding, RoundToNearest, RoundUp } from './domain/money.js';
import { TaxPercent } from './domain/sales-tax.js';
import { ExpressShipping, Shipping, StandardShipping, StorePickup } from './domain/shipping.js';

export default function shop(builder: Builder): void {
  builder.add(Checkout);

  builder.add(StandardShipping, ExpressShipping, StorePickup);
  builder.bind(Shipping).toExisting(named(Shipping, 'standard'));

  builder.add(BulkDiscount, MemberDiscount, LargeOrderDiscount);
  builder.bind(TaxPercent).toValue(8);

  // One interface, chosen by consumer: discounts round in the customer's favour, tax to the nearest cent.
  builder.bind(Rounding).toClass(RoundToNearest);
  builder.bind(Rounding).toClass(RoundUp).whenInjectedInto(BulkDiscount, MemberDiscount);
}
