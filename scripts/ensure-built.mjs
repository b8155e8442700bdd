import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensureInstalled, lastChange, npm, workspaceFolders } from './workspace.mjs';

ensureInstalled();

const stale = workspaceFolders()
  .filter((folder) => lastChange(join(folder, 'dist')) < lastChange(join(folder, 'src')))
  .map((folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')))
  .filter(({ scripts }) => scripts?.build);

if (stale.length) npm(['exec', '--', 'lerna', 'run', 'build', ...stale.flatMap(({ name }) => ['--scope', name])]);
