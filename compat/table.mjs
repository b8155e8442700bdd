// Makes the table of docs/compatibility.md from the set-ups and the installed versions.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { root } from '../scripts/workspace.mjs';
import { versionOf } from './harness/tools.mjs';
import { setups } from './setups.mjs';

export const PAGE = join(root, 'docs/compatibility.md');
const GENERATED = /(?<=<!-- Written by compat\/sync-docs.mjs -->\n)[^]*(?=<!-- End -->)/;

const COLUMNS = { emitted: 'Emitted types', legacy: 'No types', standard: 'Standard' };

const isPluginList = Array.isArray;
const row = (cells) => `| ${cells.join(' | ')} |`;

function show(settings) {
  if (isPluginList(settings)) return 'Plug-ins below';
  return Object.entries(settings)
    .map(([key, value]) => (value === true ? `\`${key}\`` : `\`${key}: ${value}\``))
    .join(', ');
}

function settingsOf({ styles }) {
  const shown = Object.entries(styles).map(([style, settings]) => [COLUMNS[style], show(settings)]);
  const [[, first]] = shown;
  return shown.every(([, text]) => text === first)
    ? first
    : shown
        .filter(([, text]) => text)
        .map((pair) => pair.join(': '))
        .join('. ');
}

function rowOf(setup) {
  const version = setup.package ? versionOf(setup.package) : 'Installed';
  const marks = Object.keys(COLUMNS).map((style) => (style in setup.styles ? 'yes' : 'no'));
  return row([setup.name, version, ...marks, setup.generation ?? 'used', settingsOf(setup)]);
}

function pluginListsOf({ name, styles }) {
  return Object.entries(styles)
    .filter(([, settings]) => isPluginList(settings))
    .map(([style, plugins]) => {
      const json = JSON.stringify({ plugins });
      return `${name}, ${COLUMNS[style].toLowerCase()}, in this order:\n\n\`\`\`json\n${json}\n\`\`\``;
    });
}

export async function upToDatePage() {
  const heads = ['Set-up', 'Version', ...Object.values(COLUMNS), 'Generated code', 'Settings'];
  const table = [row(heads), row(heads.map(() => '---')), ...setups.map(rowOf)].join('\n');
  const section = `\n${[table, ...setups.flatMap(pluginListsOf)].join('\n\n')}\n\n`;
  const page = readFileSync(PAGE, 'utf8');
  if (!GENERATED.test(page)) throw new Error(`${PAGE} has lost the comments around its table.`);
  return format(
    page.replace(GENERATED, () => section),
    { ...(await resolveConfig(PAGE)), filepath: PAGE },
  );
}
