import { readFileSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { locateSyntaxError } from './json-syntax.js';

/** Why no order at all can be taken from a file. */
export class UnreadableFile extends Error {
  override readonly name = 'UnreadableFile';
}

/** The entries of a JSON list, each still to be checked, so that one bad order does not cost the others. */
export function readOrderFile(path: string): unknown[] {
  const entries = parseJson(decode(readBytes(path)));
  if (!Array.isArray(entries)) throw new UnreadableFile('it must hold a list of orders: [{ "id": … }, …].');
  if (!entries.length) throw new UnreadableFile('its list of orders is empty.');
  return entries;
}

function readBytes(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (cause) {
    const { errno = 0, code, message } = cause as NodeJS.ErrnoException;
    const reason = code === 'EISDIR' ? 'it is a folder' : (getSystemErrorMap().get(errno)?.[1] ?? message);
    throw new UnreadableFile(`${reason}.`, { cause });
  }
}

/** JSON starts with an ASCII character, so even without a byte-order mark a zero byte gives UTF-16 away. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}

function decode(bytes: Uint8Array): string {
  const wrongEncoding = 'it is not UTF-8 or UTF-16 text. Save it as UTF-8.';
  let text: string;
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new UnreadableFile(wrongEncoding, { cause });
  }
  if (text.includes('\0')) throw new UnreadableFile(wrongEncoding);
  return text;
}

function parseJson(text: string): unknown {
  if (!text.trim()) throw new UnreadableFile('it is empty.');
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new UnreadableFile(`it is not valid JSON. ${locateSyntaxError(text)}.`, { cause });
  }
}
