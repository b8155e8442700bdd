// Usage: npm run bench [-- SCENARIO…] [--only NAME] [--write]
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { format, resolveConfig } from 'prettier';
import { measureFootprints, measureScaling } from './footprint.mjs';
import { libraries } from './libraries/index.mjs';
import { measure } from './measure.mjs';
import { footprintTable, ratioTable, scalingTable, setting, timeTable } from './report.mjs';
import { scenarios } from './scenarios.mjs';

const { values: options, positionals } = parseArgs({
  options: { write: { type: 'boolean' }, only: { type: 'string', multiple: true } },
  allowPositionals: true,
});
const known = [...scenarios.map(({ id }) => id), 'scaling', 'footprint'];
if (positionals.some((id) => !known.includes(id)) || (options.write && (positionals.length || options.only))) {
  console.error(`Name any of: ${known.join(', ')}. --write needs the whole run.`);
  process.exit(2);
}
const isWanted = (id) => !positionals.length || positionals.includes(id);
const chosen = libraries.filter(({ name }) => options.only?.some((part) => name.includes(part)) ?? true);

const results = [];
for (const scenario of scenarios.filter(({ id }) => isWanted(id))) {
  console.error(`${scenario.title}…`);
  results.push({ scenario, timings: await measure(scenario, chosen) });
}

const targeted = results.filter(({ scenario }) => scenario.target);
const others = results.filter(({ scenario }) => !scenario.target);
const sections = {
  setting: setting(chosen),
  ratios: results.length && ratioTable(results),
  times: [targeted, others].flatMap((group) => (group.length ? timeTable(group, chosen) : [])).join('\n\n'),
  scaling: isWanted('scaling') && scalingTable(await measureScaling()),
  footprint: isWanted('footprint') && footprintTable(measureFootprints()),
};
console.log(await format(Object.values(sections).filter(Boolean).join('\n\n'), { parser: 'markdown' }));

if (options.write) {
  const docs = join(import.meta.dirname, '../docs');
  const filepath = join(docs, 'performance.md');
  const page = readFileSync(filepath, 'utf8').replace(
    /(<!-- bench:(\w+) -->)[^]*?(<!-- \/bench -->)/g,
    (_, open, name, close) => `${open}\n\n${sections[name]}\n\n${close}`,
  );
  writeFileSync(filepath, await format(page, { ...(await resolveConfig(filepath)), filepath }));
  const { chartOf } = await import('./chart.mjs');
  writeFileSync(join(docs, 'performance.svg'), await chartOf(targeted));
}
