import { readFileSync } from 'node:fs';
import { library } from '../../tsdown.base.mjs';

const common = { ...library, dts: false, fixedExtension: false, hash: false };
const dagreLicence = readFileSync(new URL('../LICENSE', import.meta.resolve('@dagrejs/dagre')), 'utf8');

export default [
  {
    ...common,
    format: 'esm',
    entry: { main: 'src/main.ts', host: 'src/loading/host.ts', hooks: 'src/loading/import-hooks.ts' },
  },
  {
    // What `graph` puts into its HTML.
    ...common,
    format: 'iife',
    platform: 'browser',
    entry: { page: 'src/page/main.ts' },
    minify: true,
    deps: { alwaysBundle: ['@dagrejs/dagre'], onlyBundle: false },
    outputOptions: { postBanner: `/*! Includes dagre and graphlib.\n\n${dagreLicence}*/` },
    copy: 'src/page/page.css',
  },
];
