import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { manifestOf, root, workspaceFolders } from '../../scripts/workspace.mjs';
import { run } from './run.mjs';

const scratch = mkdtempSync(join(tmpdir(), 'keywire-packages-'));
after(() => rmSync(scratch, { recursive: true, force: true }));

for (const folder of workspaceFolders().filter((each) => !manifestOf(each).private)) {
  const { name, scripts, exports } = manifestOf(folder);

  describe(`the tarball of ${name}`, () => {
    let tarball;
    before(() => {
      const [{ filename }] = JSON.parse(run(folder, 'npm', 'pack', '--json', '--pack-destination', scratch));
      tarball = join(scratch, filename);
    });

    it('is built when it is packed', () => {
      assert.equal(scripts.prepack, 'node ../../scripts/ensure-built.mjs .');
    });

    it('is clean under publint', () => {
      run(root, 'npm', 'exec', '--', 'publint', '--strict', tarball);
    });

    it('has types that resolve everywhere', { skip: !exports && 'it has nothing to import' }, () => {
      run(root, 'npm', 'exec', '--', 'attw', tarball);
    });
  });
}

it('the root package, which a git install gets, asks for what core does', () => {
  const { version, dependencies } = manifestOf(join(root, 'packages/core'));
  assert.equal(manifestOf(root).version, version);
  assert.deepEqual(manifestOf(root).dependencies, dependencies);
});
