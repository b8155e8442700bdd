import { styleText } from 'node:util';
import type { InspectedFault, InspectedWarning } from 'keywire';
import { printableMessage } from './printable.js';

export type Style = 'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'blue' | 'cyan';

export function hasColour(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}

/** Text for stdout: made printable, and coloured if that is a terminal. */
export function paint(style: Style, text: string): string {
  const safe = printableMessage(text);
  return hasColour(process.stdout) ? styleText(style, safe, { validateStream: false }) : safe;
}

export function showFault({ message }: InspectedFault): string {
  return `${paint('red', 'fault')} ${printableMessage(message)}\n`;
}

export function showWarning({ code, message }: InspectedWarning): string {
  return `${paint('yellow', 'warning')} ${code}: ${printableMessage(message)}\n`;
}
