import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const folders: string[] = [];
const children: Program[] = [];

afterAll(() => {
  for (const { process } of children) process.kill('SIGKILL');
  for (const folder of folders) rmSync(folder, { recursive: true });
});

/** A temporary folder with these files, which sees the built packages as a user's project would. */
export function project(files: Record<string, string>): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'keywire-node-')));
  folders.push(folder);
  symlinkSync(join(__dirname, '../../../node_modules'), join(folder, 'node_modules'), 'junction');
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** A Node process. */
export class Program {
  readonly process;
  readonly finished: Promise<{ code: number | null; signal: string | null; lines: string[]; stderr: string }>;
  private stdout = '';

  constructor(cwd: string, ...args: string[]) {
    children.push(this);
    this.process = spawn(process.execPath, args, { cwd, env: { ...process.env, FORCE_COLOR: '0' } });
    let stderr = '';
    this.process.stdout.on('data', (text) => (this.stdout += text));
    this.process.stderr.on('data', (text) => (stderr += text));
    this.finished = once(this.process, 'close').then(([code, signal]) => {
      return { code, signal, lines: this.stdout.trimEnd().split('\n'), stderr };
    });
  }

  /** Waits until the output matches. */
  async printed(pattern: RegExp): Promise<RegExpExecArray> {
    while (!pattern.test(this.stdout)) {
      const early = await Promise.race([once(this.process.stdout, 'data').then(() => undefined), this.finished]);
      if (early) throw new Error(`Ended without printing ${pattern}: ${early.stderr}`);
    }
    return pattern.exec(this.stdout)!;
  }
}

/** The lines that a program prints. It must succeed. */
export async function outputOf(cwd: string, ...args: string[]): Promise<string[]> {
  const { code, lines, stderr } = await new Program(cwd, ...args).finished;
  if (code !== 0) throw new Error(`Exit code ${code}: ${stderr}${lines.join('\n')}`);
  return lines;
}
