import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { root } from '../../../../scripts/workspace.mjs';
import { run } from '../../../../test/install/run.mjs';

it("the README shows the shop's graph as it is", () => {
  const drawn = run(
    root,
    'node',
    'packages/cli/bin/keywire.js',
    'graph',
    'examples/shop/src/wiring.ts',
    '--format',
    'svg',
  );
  assert.ok(drawn === readFileSync(join(root, 'docs/shop.svg'), 'utf8'), 'It is stale: run `npm run graph:shop`.');
});
