// Where the installed tools are, and how to run them.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { manifestOf } from '../../scripts/workspace.mjs';

export const compat = join(import.meta.dirname, '..');
export const installed = (...path) => join(compat, 'node_modules', ...path);
export const versionOf = (name) => manifestOf(installed(name)).version.replace(/^v/, '');

const platform = `${process.platform}-${process.arch}`;

/** npm installs only the platform package that fits this machine, so whichever is there is the one. */
function binaryIn(scope, file) {
  const packages = existsSync(installed(scope)) ? readdirSync(installed(scope)) : [];
  const binary = packages.map((name) => installed(scope, name, file)).find(existsSync);
  if (!binary) throw new Error(`No package of ${scope} is installed for ${platform}. See docs/compatibility.md.`);
  return binary;
}

export const nodePackage = (major) => `node-${major}-${platform}`;
export const binaries = {
  node20: installed(nodePackage(20), 'bin/node'),
  node26: installed(nodePackage(26), 'bin/node'),
  bun: binaryIn('@oven', 'bin/bun'),
  deno: binaryIn('@deno', 'deno'),
  workerd: binaryIn('@cloudflare', 'bin/workerd'),
};

const env = {
  ...process.env,
  DENO_NO_UPDATE_CHECK: '1',
  DO_NOT_TRACK: '1',
  NO_COLOR: '1',
  // Set by node:test for its own children.
  NODE_TEST_CONTEXT: undefined,
};

/** Only there to end a process that hangs. */
export const TIME_LIMIT = 180_000;

/** Runs a command to its end and gives its stdout. A failure shows all that it printed. */
export async function run(cwd, command, ...args) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env, timeout: TIME_LIMIT })).stdout;
  } catch (error) {
    error.message += error.stdout ?? '';
    throw error;
  }
}

/** Runs a package's command on the newest Node, which some of them need. */
export const runTool = (cwd, script, ...args) => run(cwd, binaries.node26, installed(script), ...args);

/** Keeps a process running for as long as `use` takes. Fails, with its stderr, if it ends before that. */
export async function whileRunning(cwd, [command, ...args], use) {
  const child = spawn(command, args, { cwd, env, timeout: TIME_LIMIT, stdio: ['ignore', 'pipe', 'pipe'] });
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  const closed = once(child, 'close');
  const endedEarly = closed.then(() => Promise.reject(new Error(`${command} ended early:\n${stderr}`)));
  try {
    return await Promise.race([use(child), endedEarly]);
  } finally {
    child.kill();
    await closed;
  }
}

/** Runs a server whose first line is `{ "port": … }`, and gives `use` its origin. */
export function whileServing(cwd, command, use) {
  return whileRunning(cwd, command, async ({ stdout }) => {
    const [line] = await once(createInterface(stdout), 'line');
    return use(`http://127.0.0.1:${JSON.parse(line).port}`);
  });
}
