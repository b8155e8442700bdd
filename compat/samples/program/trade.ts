import { createContainer, KeywireError, strategies, WiringError, type Builder, type ContainerOptions } from 'keywire';
// The suite puts the checkout of the style under test here.
import { Checkout, GiftCheckout } from './shop/checkout.js';
import { Air, Basket, Customer, Log, Packaging, Post, Sea, Shipping, Taxes, TaxTable } from './shop/services.js';

/** Well past the point where Keywire turns to generated code. */
const ORDERS = 500;

function shop(builder: Builder) {
  builder.add(Air, Sea, Post, Taxes, Checkout, GiftCheckout);
  builder.bind(Customer).toScopeValue();
  builder.bind(Packaging).toValue('a box');
  builder.bind(Packaging).toValue('gift wrap').whenInjectedInto(GiftCheckout);
  builder
    .bind(TaxTable)
    .toAsyncFactory([], async () => ({ percent: async () => 20 }))
    .singleton();
}

function faultOf(attempt: () => unknown): string {
  try {
    attempt();
    return 'no fault';
  } catch (error) {
    if (error instanceof WiringError) return [...new Set(error.faults.map(({ code }) => code))].join();
    if (error instanceof KeywireError) return error.code;
    throw error;
  }
}

/** Runs the shop from start to disposal, and writes what happens to the log. */
export async function trade(log: string[], options: ContainerOptions): Promise<void> {
  log.push(`without a log: ${faultOf(() => createContainer(shop, options))}`);

  await using container = createContainer([shop, (builder) => builder.bind(Log).toValue(log)], options);
  log.push(`before start: ${faultOf(() => container.get(Taxes))}`);
  await container.start();
  log.push(`outside a scope: ${faultOf(() => container.get(Checkout))}`);
  log.push(`40 kg cost ${container.get(strategies(Shipping)).select(40).cost(40)}`);

  async function order(customer: string, net: number) {
    await using scope = container.createScope().set(Customer, customer);
    scope.get(Basket).net = net;
    log.push(scope.get(Checkout).quote('air', 2), scope.get(GiftCheckout).quote('pigeon', 2));
  }

  await order('first', 100);
  const logged = log.length;
  for (let count = 0; count < ORDERS; count++) await order(`c${count}`, 5 * count);
  log.push(`${ORDERS} orders wrote ${new Set(log.splice(logged)).size} different lines`);
  await order('last', 200);

  const anonymous = container.createScope();
  log.push(`without a customer: ${faultOf(() => anonymous.get(Checkout))}`);
}
