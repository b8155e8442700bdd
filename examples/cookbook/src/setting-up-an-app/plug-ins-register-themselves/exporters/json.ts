import { Strategy } from 'keywire';
import { Exporter } from '../exporter.js';

@Strategy(Exporter, 'json')
export class JsonExporter {
  write(row: number[]): string {
    return JSON.stringify(row);
  }
}
