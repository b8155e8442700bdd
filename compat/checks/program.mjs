import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { stageSample } from '../harness/project.mjs';
import { compat } from '../harness/tools.mjs';
import { setups } from '../setups.mjs';

const log = readFileSync(join(compat, 'samples/program/expected.txt'), 'utf8').trimEnd().split('\n');

function expectedOf({ generation = 'used', violations }) {
  const counted = (codegen) => violations && { violations: violations[codegen] };
  return {
    never: { log, generation: 'not tried', ...counted('never') },
    auto: { log, generation, ...counted('auto') },
  };
}

export function checkProgram() {
  for (const setup of setups) {
    for (const [style, settings] of Object.entries(setup.styles)) {
      it(`${setup.name}, ${style}`, async () => {
        const printed = await setup.run(stageSample('program', style), settings);
        assert.match(printed, /^\{/);
        assert.deepEqual(JSON.parse(printed), expectedOf(setup));
      });
    }
  }
}
