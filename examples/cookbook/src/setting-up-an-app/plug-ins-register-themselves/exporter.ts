import { token } from 'keywire';

export interface Exporter {
  write(row: number[]): string;
}
export const Exporter = token<Exporter>('Exporter');
