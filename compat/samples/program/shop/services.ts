// The classes that are written the same way in every style: none has a constructor parameter.
import { Inject, Injectable, PostConstruct, PreDestroy, Strategy, token } from 'keywire';

export const Log = token<string[]>('Log');
export const Customer = token<string>('Customer');
export const Packaging = token<string>('Packaging');
export const TaxTable = token<{ percent(): Promise<number> }>('TaxTable');

export interface Carrier {
  cost(kg: number): number;
}
export const Shipping = token<Carrier>('Shipping');

@Strategy(Shipping, 'air')
export class Air {
  cost = (kg: number) => 12 * kg;
}

@Strategy(Shipping, { keys: ['sea'], appliesTo: (kg: number) => kg > 30 })
export class Sea {
  cost = (kg: number) => 20 + kg;
}

@Strategy(Shipping, { fallback: true })
export class Post {
  cost = () => 5;
}

@Injectable({ lifetime: 'singleton' })
export class Taxes {
  @Inject(TaxTable) table!: { percent(): Promise<number> };
  @Inject(Log) log!: string[];
  #percent = NaN;

  @PostConstruct()
  async load() {
    this.#percent = await this.table.percent();
    this.log.push(`taxes loaded: ${this.#percent}%`);
  }

  addTo(net: number) {
    return net + (net * this.#percent) / 100;
  }

  @PreDestroy()
  unload() {
    this.log.push('taxes unloaded');
  }
}

@Injectable({ lifetime: 'scoped' })
export class Basket {
  @Inject(Customer) customer!: string;
  @Inject(Log) log!: string[];
  net = 0;

  async [Symbol.asyncDispose]() {
    this.log.push(`basket of ${this.customer} closed`);
  }
}

export abstract class Quoting {
  @Inject(Packaging) packaging!: string;
}
