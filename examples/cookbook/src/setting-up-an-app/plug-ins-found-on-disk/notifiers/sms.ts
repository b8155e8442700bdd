import { Strategy } from 'keywire';
import { Notifier } from '../notifier.js';

@Strategy(Notifier, 'sms')
export class SmsNotifier {
  send(text: string): string {
    return `by sms: ${text}`;
  }
}
