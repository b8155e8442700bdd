import { Strategy } from 'keywire';
import { Format } from '../format.js';

@Strategy(Format, 'json')
export class Json {}
