import { scanDirectory } from '@keywire/node';
import { createContainer, strategies } from 'keywire';
import { Format } from './format.js';

const formats = await scanDirectory('formats/*.js', { cwd: new URL('.', import.meta.url) });
console.log(createContainer(formats).get(strategies(Format)).keys().join(', '));
