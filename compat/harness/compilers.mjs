// Each compiler turns a folder's src into its dist.
import { cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformFile } from '@swc/core';
import { build } from 'esbuild';
import { writeJson } from './project.mjs';
import { binaries, compat, run, runTool } from './tools.mjs';

export const tsc = (major) => (folder) => runTool(folder, `typescript-${major}/bin/tsc`);

/** Each source file, with the file that it compiles to. */
function targetsIn(folder) {
  const files = readdirSync(join(folder, 'src'), { recursive: true }).filter((file) => file.endsWith('.ts'));
  return files.map((file) => {
    const target = join(folder, 'dist', file.replace(/ts$/, 'js'));
    mkdirSync(dirname(target), { recursive: true });
    return [join(folder, 'src', file), target];
  });
}

export async function swc(folder, transform) {
  const jsc = { target: 'es2022', parser: { syntax: 'typescript', decorators: true }, transform };
  for (const [source, target] of targetsIn(folder)) {
    writeFileSync(target, (await transformFile(source, { swcrc: false, jsc })).code);
  }
}

/** In a process of its own, since Babel needs a newer Node than the suite does. */
export async function babel(folder, plugins) {
  writeJson(join(folder, 'babel.config.json'), { plugins });
  const script = `
    import { writeFileSync } from 'node:fs';
    import { transformFileSync } from '@babel/core';
    for (const [source, target] of JSON.parse(process.argv[1])) writeFileSync(target, transformFileSync(source).code);`;
  await run(folder, binaries.node26, '--input-type=module', '--eval', script, JSON.stringify(targetsIn(folder)));
}

/** One ES module, with Keywire inside it. */
export async function esbuild(folder, entry, outfile, options) {
  const paths = { absWorkingDir: folder, entryPoints: [entry], outfile };
  await build({ ...paths, bundle: true, format: 'esm', target: 'es2022', logLevel: 'silent', ...options });
}

function writeViteConfig(folder, config, { plugin }) {
  if (plugin) cpSync(join(compat, 'samples/vite-standard-decorators.js'), join(folder, 'plugin.js'));
  const source = `
    ${plugin ? `import { ${plugin} } from './plugin.js';` : ''}
    export default { ...${JSON.stringify(config)}, plugins: [${plugin ?? ''}] };`;
  writeFileSync(join(folder, 'vite.config.js'), source);
}

export function vite(folder, settings) {
  const build = { rolldownOptions: { input: 'src/main.ts', output: { entryFileNames: 'main.js' } } };
  writeViteConfig(folder, { build }, settings);
  return runTool(folder, 'vite/bin/vite.js', 'build');
}

export function vitest(folder, include, settings = {}) {
  writeViteConfig(folder, { test: { include } }, settings);
  return runTool(folder, 'vitest/vitest.mjs', 'run');
}
