import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import type { InspectedFault, KeywireError, WiringError } from 'keywire';
import { Failure, isFailure } from '../failure.js';
import { isInstalled, shown } from './files.js';
import type { Reply } from './protocol.js';
import { describeDiagnostic, typescript } from './typescript.js';

const OWN_FOLDER = fileURLToPath(new URL('.', import.meta.url));
const FRAME = /^ +at (?:.*? \()?((?:file:|\/|[A-Z]:\\).*?)(:\d+:\d+)\)?$/gm;

function asFault({ code, message, path }: KeywireError): InspectedFault {
  return { code, message, path, edges: [] };
}

/** The innermost place in the stack that is the user's own. */
function placeOf({ stack = '' }: Error): string[] {
  for (const [, location, position] of stack.matchAll(FRAME)) {
    const file = location!.startsWith('file:') ? fileURLToPath(location!) : location!;
    const isKeywires = file.startsWith(OWN_FOLDER) || /[\\/]dist[\\/]index\.[cm]js$/.test(file);
    if (!isInstalled(file) && !isKeywires) return [`at ${shown(file)}${position}`];
  }
  return [];
}

/** Node tells where a syntax error in an ES module is only by crashing, so the compiler looks for it. */
function locateSyntaxError({ stack = '' }: Error, scripts: Iterable<string>): string | undefined {
  const required = /^(.+\.c?js):\d+\n/.exec(stack)?.[1];
  for (const fileName of required && !required.startsWith('file:') ? [required] : scripts) {
    const { diagnostics } = typescript().transpileModule(readFileSync(fileName, 'utf8'), {
      fileName,
      reportDiagnostics: true,
    });
    const found = diagnostics?.find(({ file }) => file);
    if (found) return describeDiagnostic(found);
  }
  return undefined;
}

/** Sorts what loading threw into faults of the wiring and reasons why the command cannot run. */
export function replyToError(error: unknown, file: string, scripts: Iterable<string>): Reply {
  if (isFailure(error)) return { failure: error.message };
  if (!(error instanceof Error)) return { failure: `${shown(file)} threw ${inspect(error)} while loading.` };

  const { name, code, cause } = error as Partial<KeywireError>;
  // A scan of a folder wraps what went wrong in loading one of its files.
  if (isFailure(cause)) return { failure: cause.message };
  if (name === 'WiringError' && code === 'INVALID_WIRING')
    return { thrown: (error as WiringError).faults.map(asFault) };
  if (name === 'KeywireError' && code === 'INVALID_BINDING' && cause === undefined) {
    const message = [error.message, ...placeOf(error)].join('\n   ');
    return { thrown: [{ ...asFault(error as KeywireError), message }] };
  }

  const syntaxError = name === 'SyntaxError' && locateSyntaxError(error, scripts);
  if (syntaxError) return { failure: syntaxError };
  const said = `${name}: ${error.message}`.split(/\n */);
  return { failure: new Failure(`${shown(file)} failed to load.`, ...said, ...placeOf(error)).message };
}
