import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';

/** Runs a command to its end and gives its stdout. A failure shows all that it printed. */
export function run(cwd, command, ...args) {
  const shell = process.platform === 'win32';
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, shell, encoding: 'utf8' });
  assert.ifError(error);
  assert.equal(status, 0, `${command} ${args.join(' ')} failed in ${cwd}:\n${stdout}${stderr}`);
  return stdout;
}
