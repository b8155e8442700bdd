import { Injectable, token } from 'keywire';

/** Always a whole number, so that sums are exact. */
export type Cents = number;

export function sum(amounts: readonly number[]): number {
  return amounts.reduce((total, amount) => total + amount, 0);
}

/** Settles the fraction of a cent that a percentage leaves. */
export interface Rounding {
  percentOf(amount: Cents, percent: number): Cents;
}
export const Rounding = token<Rounding>('Rounding');

@Injectable()
export class RoundToNearest implements Rounding {
  percentOf(amount: Cents, percent: number): Cents {
    return Math.round((amount * percent) / 100);
  }
}

@Injectable()
export class RoundUp implements Rounding {
  percentOf(amount: Cents, percent: number): Cents {
    return Math.ceil((amount * percent) / 100);
  }
}
