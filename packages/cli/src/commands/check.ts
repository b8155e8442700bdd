import type { Inspection } from 'keywire';
import { Exit } from '../failure.js';
import { ThrownFaults, WiringFile, type LoadOptions } from '../loading/wiring-file.js';
import { count, printableJson } from '../text/printable.js';
import { paint, showFault, showWarning } from '../text/terminal.js';

export interface CheckOptions extends LoadOptions {
  readonly strict?: boolean;
  readonly json?: boolean;
}

type Findings = Pick<Inspection, 'faults' | 'warnings'> & Partial<Inspection>;

function thrownFindings(error: unknown): Findings {
  if (error instanceof ThrownFaults) return { faults: error.faults, warnings: [] };
  throw error;
}

function asJson({ faults, warnings }: Findings, ok: boolean): string {
  return printableJson({
    ok,
    faults: faults.map(({ code, message, path }) => ({ code, message, path })),
    warnings: warnings.map(({ code, message }) => ({ code, message })),
  });
}

function asText({ faults, warnings, bindings }: Findings, ok: boolean): string {
  const among = bindings ? ` in ${count(bindings.length, 'binding')}` : '';
  const summary = `${count(faults.length, 'fault')} and ${count(warnings.length, 'warning')}${among}.`;
  const verdict = ok ? paint('green', 'Sound:') : paint('red', 'Failed:');
  return [...faults.map(showFault), ...warnings.map(showWarning), `${verdict} ${summary}\n`].join('\n');
}

export async function check(path: string, options: CheckOptions): Promise<Exit> {
  using file = new WiringFile(path, options);
  const findings = await file.inspect().catch(thrownFindings);
  const ok = !findings.faults.length && !(options.strict && findings.warnings.length);
  process.stdout.write(options.json ? asJson(findings, ok) : asText(findings, ok));
  return ok ? Exit.sound : Exit.faulty;
}
