import { sum, type Cents } from './money.js';

export interface Item {
  readonly name: string;
  readonly quantity: number;
  readonly priceCents: Cents;
  readonly weightGrams: number;
}

export interface Order {
  readonly id: string;
  readonly customer: string;
  readonly member: boolean;
  /** The key of a shipping method. Without one, the shop's default applies. */
  readonly shipping?: string;
  readonly items: readonly Item[];
}

/** Why an order cannot be priced. Each problem starts with the field at fault. */
export class InvalidOrder extends Error {
  override readonly name = 'InvalidOrder';

  constructor(readonly problems: readonly string[]) {
    super(problems.join('\n'));
  }
}

export function priceOf(...items: readonly Item[]): Cents {
  return sum(items.map((item) => item.quantity * item.priceCents));
}

export function startedKilogramsOf(order: Order): number {
  return Math.ceil(sum(order.items.map((item) => item.quantity * item.weightGrams)) / 1000);
}
