import { all, named, type Builder } from 'keywire';
import { OrdersController } from './api/orders-controller.js';
import { Checkout } from './domain/checkout.js';
import { BulkDiscount, Discount, Discounts, LargeOrderDiscount, MemberDiscount } from './domain/discounts.js';
import { Rounding, RoundToNearest, RoundUp } from './domain/money.js';
import { AirportPrices, ListPrices, PriceList, Tenant, TradePrices } from './domain/price-lists.js';
import { TaxPercent } from './domain/sales-tax.js';
import { ExpressShipping, Shipping, StandardShipping, StorePickup } from './domain/shipping.js';
import { LogOutput } from './logger.js';
import { Database, DatabaseFile } from './storage/database.js';
import { HasClientLeft } from './storage/transaction.js';

/** How an order is priced. */
export function pricing(builder: Builder): void {
  builder.add(Checkout);
  builder.add(StandardShipping, ExpressShipping, StorePickup);
  builder.add(BulkDiscount, MemberDiscount, LargeOrderDiscount);
  builder.bind(TaxPercent).toValue(8);

  // These hold unless wiring.yaml chooses otherwise.
  builder.bind(Shipping).toExisting(named(Shipping, 'standard'));
  builder.bind(Discounts).toExisting(all(Discount));

  // One interface, chosen by consumer: discounts round in the customer's favour, tax to the nearest cent.
  builder.bind(Rounding).toClass(RoundToNearest);
  builder.bind(Rounding).toClass(RoundUp).whenInjectedInto(BulkDiscount, MemberDiscount);
}

/** What serves a request. */
export function requests(builder: Builder): void {
  builder.add(OrdersController);
  builder.bind(Tenant).toScopeValue();
  builder.bind(HasClientLeft).toScopeValue();

  // One interface, chosen by request: whoever asks for a PriceList gets the tenant's.
  builder.add(ListPrices, TradePrices, AirportPrices);
  builder.bind(PriceList).toStrategy([Tenant], (tenant) => tenant);
}

/** What outlives a reload of wiring.yaml. */
export function infrastructure(builder: Builder): void {
  builder.add(Database);
  builder.bind(DatabaseFile).toValue(process.env.SHOP_DATABASE || ':memory:');
  builder.bind(LogOutput).toValue(console);
}

/** All that wiring.yaml may choose from. */
export const catalog = {
  services: { Shipping, Discounts },
  lists: { Discounts: { of: Discount, as: Discounts } },
};

export default function shop(builder: Builder): void {
  builder.use(pricing, requests, infrastructure);
}
