import { Strategy } from 'keywire';
import { Format } from '../format.js';

@Strategy(Format, 'csv')
export class Csv {}
