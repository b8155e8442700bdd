import { Inject, Injectable } from 'keywire';
import { Mailer } from './mailer.js';

@Injectable()
export class OrderLog {
  last = 'order 1';
}

@Injectable()
export class Orders {
  constructor(@Inject(Mailer) readonly mailer: Mailer) {}
}
