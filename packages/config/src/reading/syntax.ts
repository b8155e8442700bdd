import { refuseAll, type Fault } from '../faults.js';
import { quote } from '../wording.js';
import type { Source } from './source.js';

/** What copying from a web page or a chat leaves behind, and a parser does not name. */
function pasteHint(line: string): string | undefined {
  if (line.startsWith('```')) return 'Remove the ``` lines around the text.';
  const [invisible] = /[^\S \t\n]|\p{Cf}/u.exec(line) ?? [];
  return invisible && `The line has the invisible character ${quote(invisible)}. Type it again with plain spaces.`;
}

/** Reports the first of each line, since a parser that has lost its way goes on to stumble over sound text. */
export function refuseSyntax(source: Source, faults: readonly Fault[]): never {
  const byLine = new Map(faults.toReversed().map((fault) => [source.locate(fault.at.offset).line, fault]));
  refuseAll(
    Array.from(byLine.values(), (fault) => ({
      ...fault,
      remedy: pasteHint(source.lineAround(fault.at.offset)) ?? fault.remedy,
    })),
  );
}
