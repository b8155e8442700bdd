import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { library } from '../../tsdown.base.mjs';

// The entry that jsonc-parser offers to Node breaks once an app is bundled, so its ES modules are built in.
const jsonc = (path) => createRequire(import.meta.url).resolve(`jsonc-parser/${path}`);
const licence = readFileSync(jsonc('LICENSE.md'), 'utf8').replaceAll('\r', '');

export default {
  ...library,
  alias: { 'jsonc-parser': jsonc('lib/esm/main.js') },
  deps: { onlyBundle: ['jsonc-parser'] },
  footer: { js: `/*! Includes jsonc-parser.\n\n${licence}*/` },
};
