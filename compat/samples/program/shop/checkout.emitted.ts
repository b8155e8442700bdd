import { Inject, Injectable, strategies, type Strategies } from 'keywire';
import { Basket, Quoting, Shipping, Taxes, type Carrier } from './services.js';

@Injectable()
export class Checkout extends Quoting {
  @Inject() basket!: Basket;

  constructor(
    private readonly taxes: Taxes,
    @Inject(strategies(Shipping)) private readonly shipping: Strategies<Carrier>,
  ) {
    super();
  }

  quote(method: string, kg: number) {
    const total = this.taxes.addTo(this.basket.net) + this.shipping.get(method).cost(kg);
    return `${this.basket.customer} pays ${total} by ${method}, in ${this.packaging}`;
  }
}

@Injectable()
export class GiftCheckout extends Checkout {}
