import { readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';

const rounded = (number) => Number(number.toPrecision(number < 10 ? 2 : 3)).toLocaleString('en');

function duration({ median, spread }) {
  const [divisor, unit] = median < 1e3 ? [1, 'ns'] : median < 1e6 ? [1e3, 'µs'] : [1e6, 'ms'];
  return `${rounded(median / divisor)} ${unit} ±${Math.round(spread * 100)}%`;
}

function table(header, rows) {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function against(ratio, sign, target) {
  if (!ratio) return '';
  const isMet = sign === '≥' ? ratio >= target : ratio <= target;
  return `${rounded(ratio)}×${target ? ` (${sign} ${target}${isMet ? '' : ', **missed**'})` : ''}`;
}

export function ratioTable(results) {
  const rows = results.map(({ scenario: { title, target = [] }, timings }) => {
    const timeOf = (role) => timings.find((timing) => timing.role === role)?.median;
    const [peer] = timings.filter(({ role }) => role === 'peer').sort((a, b) => a.median - b.median);
    return [
      title,
      peer?.name ?? '',
      against(peer?.median / timeOf('subject'), '≥', target[0]),
      against(peer?.median / timeOf('closures'), '≥', target[1]),
      against(timeOf('subject') / timeOf('baseline'), '≤', target[2]),
    ];
  });
  return table(['Scenario', 'Fastest peer', 'Faster than it', "With `codegen: 'never'`", 'Time ÷ hand-written'], rows);
}

export function timeTable(results, libraries) {
  const rows = libraries
    .map(({ name }) => [name, ...results.map(({ timings }) => timings.find((timing) => timing.name === name))])
    .filter(([, ...timings]) => timings.some(Boolean))
    .map(([name, ...timings]) => [name, ...timings.map((timing) => (timing ? duration(timing) : ''))]);
  return table(['', ...results.map(({ scenario }) => scenario.title)], rows);
}

export function scalingTable(rows) {
  return table(
    ['Bindings', 'Time per binding', 'Retained per binding'],
    rows.map(({ count, time, bytes }) => [count.toLocaleString('en'), duration(time), `${rounded(bytes)} B`]),
  );
}

export function footprintTable(rows) {
  return table(
    ['With its dependencies', 'Minified and gzipped', '`import`', '`require`'],
    rows.map(({ name, bytes, imported, required }) => [
      name,
      `${rounded(bytes / 1000)} KB`,
      duration(imported),
      duration(required),
    ]),
  );
}

export function setting(libraries) {
  const versionOf = (name) =>
    JSON.parse(readFileSync(join(import.meta.dirname, 'node_modules', name, 'package.json'), 'utf8')).version;
  const peers = [...new Set(libraries.flatMap((library) => library.package ?? []))].map(
    (name) => `${name} ${versionOf(name)}`,
  );
  const machine = `${availableParallelism()} cores of an ${cpus()[0].model}, ${process.platform} ${process.arch}`;
  return `Measured with Node ${process.versions.node} on ${machine}, against ${peers.join(', ')}.`;
}
