// Never run. Each compiler must find these mistakes, which it could not if the shipped types had decayed to `any`.
import { createContainer, Inject, Injectable, Strategy } from 'keywire';
import { Customer, Shipping } from './shop/services.js';

// @ts-expect-error: the list does not fit the constructor
@Injectable({ deps: [Customer] })
export class WrongList {
  constructor(readonly customer: number) {}
}

export class WrongField {
  // @ts-expect-error: the token does not fit the field
  @Inject(Customer) customer!: number;
}

// @ts-expect-error: the class has no cost()
@Strategy(Shipping, 'none')
export class WrongStrategy {}

// @ts-expect-error: a customer is a string
export const wrongResult: number = createContainer().get(Customer);
