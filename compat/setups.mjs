// Every set-up that is tested. Each row of the table in docs/compatibility.md is made from one of them.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { POLICY, runInChromium } from './harness/chromium.mjs';
import { babel, esbuild, swc, tsc, vite, vitest } from './harness/compilers.mjs';
import { writeJson } from './harness/project.mjs';
import { binaries, nodePackage, run, runTool } from './harness/tools.mjs';
import { COMPATIBILITY_DATE, whileInWorkerd } from './harness/workerd.mjs';

const ALL_STYLES = ['emitted', 'legacy', 'standard'];

/** The same settings in each of these styles. */
const inStyles = (styles, settings = {}) => Object.fromEntries(styles.map((style) => [style, settings]));

const VITE_STYLES = { emitted: {}, legacy: {}, standard: { plugin: 'standardDecorators' } };

/** Compiles, then runs the result on the oldest Node that is supported. */
const onNode = (compile) => async (folder, settings) => {
  await compile(folder, settings);
  return run(folder, binaries.node20, 'dist/main.js');
};

async function asCommonJs(folder) {
  writeJson(join(folder, 'package.json'), { type: 'commonjs' });
  await tsc(7)(folder);
}

/** The classes are decorated by the CommonJS copy of Keywire, and resolved by the ES module. */
async function asMixedModules(folder) {
  writeJson(join(folder, 'src/shop/package.json'), { type: 'commonjs' });
  await tsc(7)(folder);
  writeJson(join(folder, 'dist/shop/package.json'), { type: 'commonjs' });
  assert.match(readFileSync(join(folder, 'dist/shop/services.js'), 'utf8'), /require\("keywire"\)/);
  assert.match(readFileSync(join(folder, 'dist/trade.js'), 'utf8'), /from ['"]keywire['"]/);
}

async function inVitest(folder, settings) {
  const test = `
    import { writeFileSync } from 'node:fs';
    import { it } from 'vitest';
    import { reportBoth } from './src/report.js';
    it('trades', async () => writeFileSync('result.json', JSON.stringify(await reportBoth())));`;
  writeFileSync(join(folder, 'program.test.js'), test);
  await vitest(folder, ['program.test.js'], settings);
  return readFileSync(join(folder, 'result.json'), 'utf8');
}

// Neither may fetch a package.
export const BUN = [binaries.bun, '--no-install'];
export const DENO = [binaries.deno, 'run', '--cached-only', '--no-lock', '--no-prompt'];

/** The program has `await using`, which Node 20 does not. */
const USING = '@babel/plugin-transform-explicit-resource-management';

/**
 * `styles` has the settings for each style that the set-up is tested in. `run` gets a staged folder and those settings,
 * and gives what the program prints. `generation` is what becomes of generated code, where it is not used.
 */
export const setups = [
  ...[5, 6, 7].map((major) => ({
    name: `tsc ${major}`,
    package: `typescript-${major}`,
    styles: inStyles(ALL_STYLES),
    run: onNode(tsc(major)),
  })),
  { name: 'tsc, to CommonJS', package: 'typescript-7', styles: inStyles(ALL_STYLES), run: onNode(asCommonJs) },
  {
    name: 'ESM and CommonJS in one process',
    package: 'typescript-7',
    styles: inStyles(ALL_STYLES),
    run: onNode(asMixedModules),
  },
  {
    name: 'SWC',
    package: '@swc/core',
    styles: {
      emitted: { legacyDecorator: true, decoratorMetadata: true },
      legacy: { legacyDecorator: true },
      standard: { decoratorVersion: '2023-11' },
    },
    run: onNode(swc),
  },
  {
    name: 'Babel',
    package: '@babel/core',
    styles: {
      emitted: [
        'babel-plugin-transform-typescript-metadata',
        '@babel/plugin-transform-typescript',
        ['@babel/plugin-proposal-decorators', { version: 'legacy' }],
        '@babel/plugin-transform-class-properties',
      ],
      standard: ['@babel/plugin-transform-typescript', ['@babel/plugin-proposal-decorators', { version: '2023-11' }]],
    },
    run: onNode((folder, plugins) => babel(folder, [...plugins, USING])),
  },
  {
    name: 'esbuild',
    package: 'esbuild',
    styles: inStyles(['legacy', 'standard'], { bundle: true, minify: true, target: 'es2022' }),
    run: onNode((folder, settings) => esbuild(folder, 'src/main.ts', 'dist/main.js', settings)),
  },
  {
    name: 'tsx',
    package: 'tsx',
    styles: inStyles(['legacy', 'standard']),
    run: (folder) => runTool(folder, 'tsx/dist/cli.mjs', 'src/main.ts'),
  },
  { name: 'Vite', package: 'vite', styles: VITE_STYLES, run: onNode(vite) },
  { name: 'Vitest', package: 'vitest', styles: VITE_STYLES, run: inVitest },
  ...[20, 26].map((major) => ({
    name: `Node ${major}`,
    package: nodePackage(major),
    styles: inStyles(ALL_STYLES),
    async run(folder) {
      await tsc(7)(folder);
      return run(folder, binaries[`node${major}`], 'dist/main.js');
    },
  })),
  { name: 'Bun', package: 'bun', styles: inStyles(ALL_STYLES), run: (folder) => run(folder, ...BUN, 'src/main.ts') },
  {
    name: 'Deno',
    package: 'deno',
    styles: inStyles(ALL_STYLES, { '--sloppy-imports': true }),
    run: (folder, flags) => run(folder, ...DENO, ...Object.keys(flags), 'src/main.ts'),
  },
  {
    name: 'workerd',
    package: 'workerd',
    styles: inStyles(ALL_STYLES, { compatibilityDate: COMPATIBILITY_DATE }),
    generation: 'refused',
    async run(folder) {
      await tsc(7)(folder);
      return whileInWorkerd(folder, 'dist/worker.js', [], async (origin) => (await fetch(origin)).text());
    },
  },
  {
    name: 'Chromium',
    styles: inStyles(ALL_STYLES, { 'Content-Security-Policy': POLICY }),
    generation: 'refused',
    violations: { never: 0, auto: 1 },
    async run(folder) {
      await tsc(7)(folder);
      await esbuild(folder, 'dist/report.js', 'report.js');
      return runInChromium(folder);
    },
  },
];
