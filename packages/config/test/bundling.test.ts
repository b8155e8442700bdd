import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { folder, save } from './app.js';

test('the built package reads both formats from inside a bundle', () => {
  const contents = `
    import { loadWiring } from '@keywire/config';
    import { createContainer } from 'keywire';
    const app = (builder) => builder.bind('Shipping').toValue('by air').named('air');
    const loading = process.argv.slice(2).map((path) => loadWiring(path, { services: { Shipping: 'Shipping' } }));
    Promise.all(loading).then((all) => console.log(all.map((each) => createContainer([app, each]).get('Shipping')).join()));`;
  const outfile = join(folder, 'bundle.cjs');
  buildSync({ stdin: { contents, resolveDir: __dirname }, bundle: true, minify: true, platform: 'node', outfile });
  const files = ['wiring.yaml', 'wiring.json'].map((name) => save('{ "select": { "Shipping": "air" } }', name));
  expect(execFileSync(process.execPath, [outfile, ...files], { encoding: 'utf8' })).toBe('by air,by air\n');
});
