import { Strategy } from 'keywire';
import { Exporter } from '../exporter.js';

@Strategy(Exporter, 'csv')
export class CsvExporter {
  write(row: number[]): string {
    return row.join(',');
  }
}
