// Gathers all that a built package promises to its users.
import { execFileSync } from 'node:child_process';
import { basename, join, posix } from 'node:path';
import { manifestOf } from '../workspace.mjs';
import { readDeclarations } from './declarations.mjs';

/** The help of a command, and of each subcommand that it lists. */
function helpOf(name, script, words = []) {
  const text = execFileSync(process.execPath, [script, ...words, '--help'], { encoding: 'utf8' });
  const listed = /^Commands:\n((?: .*\n)+)/m.exec(text)?.[1] ?? '';
  const subcommands = [...listed.matchAll(/^ {2}(\S+)/gm)].map(([, word]) => word).filter((word) => word !== 'help');
  return [
    { command: [name, ...words].join(' '), text: text.trimEnd() },
    ...subcommands.flatMap((word) => helpOf(name, script, [...words, word])),
  ];
}

export function surfaceOf(folder) {
  const { name, description, engines, exports, bin, peerDependencies } = manifestOf(folder);
  const entries = Object.entries(exports ?? {})
    .filter(([subpath]) => !subpath.endsWith('.json'))
    .map(([subpath, target]) => {
      const types = target.import?.types ?? target.types;
      if (!types) throw new Error(`${name} exports "${subpath}" without types.`);
      return { specifier: posix.join(name, subpath), ...readDeclarations(join(folder, types)) };
    });
  return {
    name,
    description,
    folder: basename(folder),
    manifest: { engines, exports, bin, peerDependencies },
    entries,
    help: Object.entries(bin ?? {}).flatMap(([command, script]) => helpOf(command, join(folder, script))),
  };
}
