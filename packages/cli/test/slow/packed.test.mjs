// The command as users get it: packed, and installed in a project outside the checkout that has TypeScript 5.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { root } from '../../../../scripts/workspace.mjs';
import { run } from '../../../../test/install/run.mjs';

const scratch = mkdtempSync(join(tmpdir(), 'keywire-packed-'));
after(() => rmSync(scratch, { recursive: true, force: true }));

before(() => {
  run(
    root,
    'npm',
    'pack',
    '-w',
    'packages/core',
    '-w',
    'packages/node',
    '-w',
    'packages/cli',
    '--pack-destination',
    scratch,
  );
  const tarballs = readdirSync(scratch).map((name) => `./${name}`);
  writeFileSync(join(scratch, 'package.json'), '{}');
  run(scratch, 'npm', 'install', '--prefer-offline', '--no-audit', 'typescript@5', ...tarballs);
});

function project(files) {
  const cwd = mkdtempSync(join(scratch, 'app-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  const keywire = (...args) => {
    const shell = process.platform === 'win32';
    const { status, stdout, stderr } = spawnSync(join(scratch, 'node_modules/.bin/keywire'), args, {
      cwd,
      shell,
      encoding: 'utf8',
    });
    return { status, stdout, stderr };
  };
  return { cwd, keywire };
}

/** The names of the services that a file binds. These files report what they saw by binding it. */
function servicesOf(files, entry) {
  const { stdout, stderr } = project(files).keywire('graph', entry, '--format', 'json');
  assert.equal(stderr, '');
  return JSON.parse(stdout).services;
}

const LEGACY = { experimentalDecorators: true, emitDecoratorMetadata: true };

/** Needs emitted types, and a compiler that knows which imports are only types. */
const APP = {
  'src/ports/clock.ts': `export interface Clock { now(): number } export const enum Keys { Clock = 'Clock' }`,
  'src/ports/index.ts': `export { Clock, Keys } from './clock.js';`,
  'src/mailer.ts': `import { Injectable } from 'keywire'; @Injectable({ lifetime: 'singleton' }) export class Mailer {}`,
  'src/settings.json': { port: 80 },
  'src/wiring.ts': `
    import { Inject, Injectable, Builder } from 'keywire';
    import { Mailer } from '@app/mailer';
    import { Clock, Keys } from './ports';
    import { port } from './settings.json';
    import { existsSync } from 'node:fs';

    const typeError: string = 1;
    if (!existsSync(__dirname + '/wiring.ts') || port !== 80) throw new Error('misplaced');

    @Injectable()
    class App { constructor(mailer: Mailer, @Inject(Keys.Clock) clock: Clock) {} }
    export default (builder: Builder) => builder.add(App).bind(Keys.Clock).toValue(Date);`,
  'config/base.json': { compilerOptions: { ...LEGACY, baseUrl: '..', paths: { '@app/*': ['src/*'] } } },
};
const EXPLAINED = {
  status: 0,
  stdout: 'App [transient]\n├─ parameter 1: Mailer [singleton]\n└─ parameter 2: Clock [value]\n',
  stderr: '',
};

describe('loads as the tsconfig says, and writes nothing', () => {
  const setUps = {
    ESM: [{ type: 'module' }, { module: 'nodenext', outDir: 'dist', declaration: true, incremental: true }],
    CommonJS: [{}, { module: 'node16', composite: true, noEmitOnError: true }],
    'old options': [
      {},
      {
        module: 'commonjs',
        target: 'es5',
        moduleResolution: 'node',
        importsNotUsedAsValues: 'remove',
        importHelpers: true,
      },
    ],
    'a bundler': [{}, { module: 'esnext', moduleResolution: 'bundler', noEmit: true, verbatimModuleSyntax: true }],
  };
  for (const [name, [manifest, compilerOptions]] of Object.entries(setUps)) {
    it(name, () => {
      const { cwd, keywire } = project({
        ...APP,
        'package.json': manifest,
        'tsconfig.json': { extends: './config/base.json', compilerOptions },
      });
      const files = readdirSync(cwd, { recursive: true });
      assert.deepEqual(keywire('explain', 'src/wiring.ts', 'App'), EXPLAINED);
      assert.deepEqual(readdirSync(cwd, { recursive: true }), files);
    });
  }
});

it('finds the referenced project that holds the file, with standard decorators and every extension', () => {
  const files = {
    'package.json': { type: 'module' },
    'tsconfig.json': { files: [], compilerOptions: LEGACY, references: [{ path: './tsconfig.app.json' }] },
    'tsconfig.app.json': {
      compilerOptions: { module: 'nodenext', jsx: 'preserve', jsxFactory: 'String' },
      include: ['src'],
    },
    'src/old.cts': `export const old = require('node:path').basename(__filename); export interface Old {}`,
    'src/view.tsx': `export const view = <b />;`,
    'src/plugins/late.ts': `export const late = import.meta.url.split('/').pop();`,
    'src/wiring.mts': `
      import { Injectable } from 'keywire';
      import { old, Old } from './old.cjs';
      import { view } from './view.js';
      const { late } = await import(new URL('plugins/late.ts', import.meta.url).href);
      let kind;
      @Injectable({ deps: [] }) @((_, context) => void (kind = context.kind)) class App {}
      export default (builder) => builder.add(App).bind([kind, old, view, late].join()).toValue(1);`,
  };
  assert.deepEqual(servicesOf(files, 'src/wiring.mts').sort(), ['App', 'class,old.cts,b,late.ts']);
});

it("follows package.json's imports from the output folder back to the source", () => {
  const files = {
    'package.json': { type: 'module', imports: { '#*': './dist/*.js' } },
    'tsconfig.json': { compilerOptions: { module: 'nodenext', rootDir: 'src', outDir: 'dist' } },
    'src/name.ts': `export const name = 'found';`,
    'src/wiring.ts': `import { name } from '#name'; export default (builder) => builder.bind(name).toValue(1);`,
  };
  assert.deepEqual(servicesOf(files, 'src/wiring.ts'), ['found']);
});

describe('with scanDirectory', () => {
  const plugin = (name) => `import { Strategy } from 'keywire'; @Strategy('Plugin', '${name}') export class ${name} {}`;
  const files = {
    'tsconfig.json': { compilerOptions: { ...LEGACY, module: 'nodenext' } },
    'plugins/a.ts': plugin('A'),
    'plugins/b.ts': plugin('B'),
    'wiring.ts': `import { scanDirectory } from '@keywire/node'; export default scanDirectory('plugins/*.ts');`,
  };
  for (const type of ['module', 'commonjs']) {
    it(`loads the TypeScript that it finds, as ${type}`, () => {
      assert.deepEqual(servicesOf({ ...files, 'package.json': { type } }, 'wiring.ts').sort(), ['A', 'B', 'Plugin']);
    });
  }

  it('cannot run if one of them has a syntax error', () => {
    const { status, stderr } = project({ ...files, 'plugins/b.ts': 'const a: = 1;' }).keywire('check', 'wiring.ts');
    assert.equal(status, 2);
    assert.match(stderr, /^error: Syntax error at plugins.b\.ts:1:10: Type expected.\n$/);
  });
});

it('keeps the CommonJS interop that TypeScript 5 has by default', () => {
  const files = {
    'tsconfig.json': { compilerOptions: { module: 'commonjs' } },
    'callable.js': `module.exports = () => 'called';`,
    'wiring.ts': `import * as callable from './callable'; export = (builder) => builder.bind(callable()).toValue(1);`,
  };
  assert.deepEqual(servicesOf(files, 'wiring.ts'), ['called']);
});

it("inspects with the project's own copy of keywire", () => {
  const copy = 'node_modules/keywire';
  const built = (name) => readFileSync(join(scratch, copy, name), 'utf8');
  const files = {
    [`${copy}/package.json`]: built('package.json'),
    [`${copy}/dist/index.mjs`]: built('dist/index.mjs'),
    // Another copy would not know this one's builder for its own.
    'wiring.mjs': `import { inspect } from 'keywire';
      let own;
      inspect((builder) => (own = builder.constructor));
      export default (builder) => builder.bind(builder instanceof own ? 'own' : 'other').toValue(1);`,
  };
  assert.deepEqual(servicesOf(files, 'wiring.mjs'), ['own']);
});

it('takes --tsconfig over the nearest one', () => {
  const { keywire } = project({ ...APP, 'tsconfig.json': { extends: './gone.json' } });
  assert.match(keywire('check', 'src/wiring.ts').stderr, /^error: tsconfig\.json cannot be used.\n.*gone\.json/);
  assert.deepEqual(keywire('explain', 'src/wiring.ts', 'App', '--tsconfig', 'config/base.json'), EXPLAINED);
});

it('gives the place of a throw in the source', () => {
  const { status, stderr } = project({ 'wiring.ts': 'interface A {\n}\n\nthrow new Error("no");' }).keywire(
    'check',
    'wiring.ts',
  );
  assert.deepEqual(
    { status, stderr },
    { status: 2, stderr: 'error: wiring.ts failed to load.\n   Error: no\n   at wiring.ts:4:7\n' },
  );
});

it('has the files that the page is made of', () => {
  const { keywire } = project({ 'wiring.mjs': `export default (builder) => builder.bind('a').toValue(1);` });
  assert.match(keywire('graph', 'wiring.mjs', '--format', 'html').stdout, /<style>.+<script>.+dagre/s);
});
