/** Control characters, line separators, the marks that reorder text, and what XML cannot hold. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;
const SHORT_ESCAPES: Partial<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function escape(character: string): string {
  return SHORT_ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** One line, with whatever could act on a terminal or break a format spelt out as an escape. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, escape);
}

/** The same for an error's message, whose own lines are the indented ones. */
export function printableMessage(message: string): string {
  return message
    .split(/\n(?= {3})/)
    .map(printable)
    .join('\n');
}

/** JSON that parses to the same data, though it holds nothing unprintable. */
export function printableJson(data: unknown): string {
  return `${JSON.stringify(data, undefined, 2).split('\n').map(printable).join('\n')}\n`;
}

export function escapeMarkup(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}
