import { Injectable } from 'keywire';
import { OrderLog } from './orders.js';

@Injectable()
export class Mailer {
  constructor(readonly log: OrderLog) {}
}
