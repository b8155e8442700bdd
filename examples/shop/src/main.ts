import { resolve } from 'node:path';
import { createContainer } from 'keywire';
import { readOrderFile, UnreadableFile } from './cli/order-file.js';
import { printReceipts } from './cli/print-receipts.js';
import { Checkout } from './domain/checkout.js';
import shop from './wiring.js';

const USAGE = 'Usage: npm start -- [FILE]\nPrints a receipt for each order in a JSON file, or in the sample.';
const SAMPLE = resolve(import.meta.dirname, '../orders.json');

function main([file = SAMPLE, ...rest]: string[]): number {
  if (file === '--help' || file === '-h') {
    console.log(USAGE);
    return 0;
  }
  if (rest.length || file.startsWith('-')) {
    console.error(USAGE);
    return 2;
  }

  // `npm start` moves to the package's folder, and keeps the user's own in INIT_CWD.
  const { npm_lifecycle_event: script, INIT_CWD: typedIn = '.' } = process.env;
  const path = resolve(script === 'start' ? typedIn : '.', file);

  const checkout = createContainer(shop).get(Checkout);
  try {
    return printReceipts(checkout, readOrderFile(path)) ? 0 : 1;
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    console.error(`Cannot read orders from ${path}: ${error.message}`);
    return 1;
  }
}

process.exitCode = main(process.argv.slice(2));
