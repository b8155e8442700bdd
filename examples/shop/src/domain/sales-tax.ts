import { Inject, Injectable, token } from 'keywire';
import { Rounding, type Cents } from './money.js';

export const TaxPercent = token<number>('TaxPercent');

@Injectable()
export class SalesTax {
  constructor(
    @Inject(TaxPercent) private readonly percent: number,
    @Inject(Rounding) private readonly rounding: Rounding,
  ) {}

  get label(): string {
    return `Sales tax, ${this.percent}%`;
  }

  on(amount: Cents): Cents {
    return this.rounding.percentOf(amount, this.percent);
  }
}
