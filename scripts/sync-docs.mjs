// Writes docs/cookbook.md and docs/cookbook/ from the recipes. With --check, it only says which pages are stale.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, extname, join, sep } from 'node:path';
import { root } from './workspace.mjs';

const SOURCE = 'examples/cookbook/src';
const NOTICE = `<!-- Written by scripts/sync-docs.mjs from ${SOURCE}. Edit the recipes, not this page. -->`;

const read = (path) => readFileSync(join(root, path), 'utf8').replaceAll('\r\n', '\n');
const list = (path, options) => readdirSync(join(root, path), options).map((name) => name.replaceAll(sep, '/'));
const isFolder = (path) => statSync(join(root, path)).isDirectory();
const fence = (info, text) => `\`\`\`${info}\n${text}\`\`\``;
const page = (...parts) => `${[NOTICE, ...parts].join('\n\n')}\n`;
const titleOf = (topic) => topic[0].toUpperCase() + topic.slice(1).replaceAll('-', ' ');
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');

function companionsOf(folder) {
  return list(folder, { recursive: true })
    .filter((name) => name !== 'main.ts' && !isFolder(`${folder}/${name}`))
    .sort()
    .flatMap((name) => [`\`${name}\`:`, fence(`${extname(name).slice(1)} file=${name}`, read(`${folder}/${name}`))]);
}

function readRecipe(path) {
  const entry = isFolder(path) ? `${path}/main.ts` : path;
  const [, question, answer, code] = /^\/\/ (.+\?)\n((?:\/\/.*\n)+)\n?([^]*)$/.exec(read(entry)) ?? [];
  if (!question) throw new Error(`${entry} must open with comment lines: a question, then its answer.`);
  const parts = [
    `## ${question}`,
    answer.replace(/^\/\/ ?/gm, '').trim(),
    ...(isFolder(path) ? [...companionsOf(path), '`main.ts`:'] : []),
    fence('ts', code),
    `[Source](../../${entry})`,
  ];
  return { question, parts };
}

const pages = new Map();
const index = [];
for (const topic of list(SOURCE).sort()) {
  const recipes = list(`${SOURCE}/${topic}`)
    .sort()
    .map((name) => readRecipe(`${SOURCE}/${topic}/${name}`));
  const links = recipes.map(({ question }) => `- [${question}](cookbook/${topic}.md#${anchorOf(question)})`);
  index.push(`## ${titleOf(topic)}`, links.join('\n'));
  pages.set(`docs/cookbook/${topic}.md`, page(`# ${titleOf(topic)}`, ...recipes.flatMap(({ parts }) => parts)));
}
const INTRODUCTION = 'Each recipe is a whole program. A `// →` comment shows what it prints.';
pages.set('docs/cookbook.md', page('# Cookbook', INTRODUCTION, ...index));

const present = existsSync(join(root, 'docs/cookbook')) ? list('docs/cookbook') : [];
for (const path of new Set([...pages.keys(), ...present.map((name) => `docs/cookbook/${name}`)])) {
  const file = join(root, path);
  if (existsSync(file) && read(path) === pages.get(path)) continue;
  if (process.argv.includes('--check')) {
    console.error(`${path} differs from the recipes. Run node scripts/sync-docs.mjs.`);
    process.exitCode = 1;
  } else if (pages.has(path)) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, pages.get(path));
  } else rmSync(file);
}
