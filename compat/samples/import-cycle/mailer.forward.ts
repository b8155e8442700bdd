import { forward, Inject, Injectable } from 'keywire';
import { OrderLog } from './orders.js';

@Injectable()
export class Mailer {
  constructor(@Inject(forward(() => OrderLog)) readonly log: OrderLog) {}
}
