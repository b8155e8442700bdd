const LONGEST_NAME = 200;

/**
 * One spelling for accents, which editors store in two ways. Text too long for a name is left alone, since a long run
 * of accents takes quadratic time.
 */
export function normalize(text: string, form: 'NFC' | 'NFD' = 'NFC'): string {
  return text.length > LONGEST_NAME ? text : text.normalize(form);
}
