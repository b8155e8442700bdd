import { distance } from 'fastest-levenshtein';

const LONGEST_TEXT = 60;
const MOST_LISTED = 20;
const INVISIBLE = /[^\S ]|\p{C}/gu;

/** Quotes text on one short line, with invisible characters spelt out, since they may be the very fault. */
export function quote(text: string): string {
  const short = text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
  return JSON.stringify(short).replace(INVISIBLE, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`);
}

/** Like `quote`, for a name that reads better without the quotes. */
export function mention(name: string): string {
  return quote(name).slice(1, -1);
}

function nearest(written: string, choices: readonly string[]): string | undefined {
  if (written.length > LONGEST_TEXT) return undefined;
  let best: string | undefined;
  let least = Math.max(2, written.length / 2) + 1;
  for (const choice of choices) {
    const edits = distance(written.toLowerCase(), choice.toLowerCase());
    if (edits < least && edits < choice.length) [best, least] = [choice, edits];
  }
  return best;
}

/** Lists the choices and, if what was written may be shown, the one nearest to it. */
export function offer(choices: readonly string[], written?: string): string {
  const more = choices.length > MOST_LISTED ? ` and ${choices.length - MOST_LISTED} more` : '';
  const list = `Choices: ${choices.slice(0, MOST_LISTED).join(', ')}${more}.`;
  const near = written === undefined ? undefined : nearest(written, choices);
  if (near === undefined) return list;
  const hint = near.toLowerCase() === written?.toLowerCase() ? ' Upper and lower case differ.' : '';
  return `Did you mean ${quote(near)}?${hint} ${list}`;
}
