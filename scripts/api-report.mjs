// Writes each built package's api-report.md, and the API reference. With --check, it only shows how they are stale.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { indexOf, referenceOf, reportOf, undocumentedIn } from './api/pages.mjs';
import { surfaceOf } from './api/surface.mjs';
import { manifestOf, root, workspaceFolders } from './workspace.mjs';

const REFERENCE = 'docs/api';
const isCheck = process.argv.includes('--check');

function complain(message) {
  console.error(message);
  process.exitCode = 1;
}

const surfaces = workspaceFolders()
  .filter((folder) => dirname(folder) === join(root, 'packages'))
  .sort((a, b) => manifestOf(a).name.startsWith('@') - manifestOf(b).name.startsWith('@'))
  .map(surfaceOf);

const pages = new Map([
  [`${REFERENCE}.md`, indexOf(surfaces)],
  ...surfaces.map((surface) => [`${REFERENCE}/${surface.folder}.md`, referenceOf(surface)]),
  ...surfaces.map((surface) => [`packages/${surface.folder}/api-report.md`, reportOf(surface)]),
]);

for (const [name, draft] of pages) {
  const path = join(root, name);
  const text = await format(draft, { ...(await resolveConfig(path)), filepath: path });
  if (existsSync(path) && readFileSync(path, 'utf8').replaceAll('\r\n', '\n') === text) continue;
  if (isCheck) {
    complain(`${name} does not match the built package. If the change is meant, run: npm run update:api`);
    if (!existsSync(path)) continue;
    const diff = ['--no-pager', 'diff', '--no-index', '--', name, '-'];
    spawnSync('git', diff, { cwd: root, input: text, stdio: ['pipe', 2, 2] });
  } else {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    console.log(`Wrote ${name}`);
  }
}

const present = existsSync(join(root, REFERENCE)) ? readdirSync(join(root, REFERENCE)) : [];
for (const name of present.map((file) => `${REFERENCE}/${file}`).filter((each) => !pages.has(each))) {
  if (isCheck) complain(`${name} belongs to no package. If one was removed on purpose, run: npm run update:api`);
  else rmSync(join(root, name));
}

for (const name of surfaces.flatMap(undocumentedIn)) complain(`${name} has no doc comment.`);
