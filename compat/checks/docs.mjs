import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { it } from 'node:test';
import { PAGE, upToDatePage } from '../table.mjs';

export function checkDocs() {
  it('list the set-ups, versions and settings that were run', async () => {
    assert.ok(readFileSync(PAGE, 'utf8') === (await upToDatePage()), 'Run `node compat/sync-docs.mjs`.');
  });
}
