// Runs the built command, as `npm test` leaves it. On their own, these tests need `npm run build -w packages/cli` first.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const bin = join(__dirname, '../bin/keywire.js');
export const wirings = join(__dirname, 'wirings');

/** It gets no environment but `env`, so that settings such as NO_COLOR and NODE_OPTIONS cannot sway a test. */
export function runNode(cwd: string, args: string[], env = {}) {
  return new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) => {
    const options = { cwd, env, maxBuffer: Infinity };
    execFile(process.execPath, args, options, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, stdout, stderr }),
    );
  });
}

/** Runs it on the files in test/wirings. */
export function keywire(...args: string[]) {
  return runNode(wirings, [bin, ...args]);
}

const scratch = mkdtempSync(join(tmpdir(), 'keywire-cli-'));
mkdirSync(join(scratch, 'node_modules'));
symlinkSync(join(__dirname, '../../core'), join(scratch, 'node_modules/keywire'), 'junction');
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** A folder with these files, from which `keywire` can be imported. */
export function project(files: Record<string, string | object>) {
  const folder = mkdtempSync(join(scratch, 'project-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return { folder, keywire: (...args: string[]) => runNode(folder, [bin, ...args]) };
}

/** Any control character but a line feed, or a mark that reorders text. */
export const UNPRINTABLE = /[^\P{Cc}\n]|\u202e/u;
