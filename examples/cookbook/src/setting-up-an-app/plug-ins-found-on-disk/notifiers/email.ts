import { Strategy } from 'keywire';
import { Notifier } from '../notifier.js';

@Strategy(Notifier, 'email')
export class EmailNotifier {
  send(text: string): string {
    return `by email: ${text}`;
  }
}
