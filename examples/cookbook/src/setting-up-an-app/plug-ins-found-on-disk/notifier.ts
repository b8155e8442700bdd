import { token } from 'keywire';

export interface Notifier {
  send(text: string): string;
}
export const Notifier = token<Notifier>('Notifier');
