import { buildSync } from 'esbuild';
import { outputOf, project } from './project.js';

test("Fastify's inject() works, with the plug-in from ESM and the handler from CommonJS", async () => {
  const main = `
    import { createRequire } from 'node:module';
    import { scopePerRequest } from '@keywire/fastify';
    import fastify from 'fastify';
    import { createContainer } from 'keywire';
    const { handle } = createRequire(import.meta.url)('@keywire/fastify');
    const container = createContainer((builder) => {
      builder.bind('Echo').toFactory([], () => ({ run: ({ body }) => body })).scoped().onDispose(() => console.log('disposed'));
    });
    const app = fastify().register(scopePerRequest(container)).post('/', handle('Echo', 'run'));
    console.log((await app.inject({ method: 'POST', url: '/', payload: { a: 1 } })).body);`;
  expect((await outputOf(project({ 'main.mjs': main }), 'main.mjs')).sort()).toEqual(['disposed', '{"a":1}']);
});

test('the Hono adapter loads nothing of Node but AsyncLocalStorage', () => {
  const { metafile } = buildSync({
    stdin: { contents: `export * from '@keywire/hono'`, resolveDir: project({}) },
    bundle: true,
    format: 'esm',
    platform: 'node',
    write: false,
    metafile: true,
  });
  const imports = Object.values(metafile.outputs).flatMap((output) => output.imports.map(({ path }) => path));
  expect(imports).toEqual(['node:async_hooks']);
});
