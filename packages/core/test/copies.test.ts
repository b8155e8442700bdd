import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { built, fixture, run } from './support/programs.js';

test('what a second copy of the package made works in the first', () => {
  const checks = Object.entries(run(fixture('copies/app.mjs')));
  expect(checks).toContainEqual(['isSecondCopy', true]);
  expect(checks.filter(([, holds]) => !holds)).toEqual([]);
});

test.each([[['keywire']], [['reflect-metadata', 'keywire']], [['keywire', 'reflect-metadata']]])(
  'metadata is shared with the app, which loads %j',
  (packages) => {
    expect(run(fixture('copies/own-reflect-metadata.cjs'), ...packages)).toEqual(
      packages.map((route) => ({ route, injected: true })),
    );
  },
);

test.each(['index.mjs', 'index.cjs'])('%s imports reflect-metadata and nothing else', (file) => {
  const { importedFiles } = ts.preProcessFile(readFileSync(built(file), 'utf8'), true, true);
  expect(importedFiles.map(({ fileName }) => fileName.split('/')[0])).toEqual(['reflect-metadata']);
});
