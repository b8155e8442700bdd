/** What `JSON.parse` holds against a text, and on which line. */
export function locateSyntaxError(text: string): string {
  const message = complaintAbout(text);
  const [, stated] = / at position (\d+)/.exec(message) ?? [];
  const offset = stated ? Number(stated) : offsetOfStrayToken(text);
  const line = text.slice(0, offset).split(/\r\n?|\n/).length;
  const reason = message.replace(/( in JSON)? at position .*|, (\.\.\.)?".*/s, '');
  return `${reason} on line ${line}`;
}

/** Node gives no position for a stray token. It ends the shortest start of the text that draws that complaint. */
function offsetOfStrayToken(text: string): number {
  let [low, high] = [0, text.length];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (complaintAbout(text.slice(0, middle + 1)).startsWith('Unexpected token')) high = middle;
    else low = middle + 1;
  }
  return low;
}

function complaintAbout(text: string): string {
  try {
    JSON.parse(text);
    return '';
  } catch (error) {
    return (error as SyntaxError).message;
  }
}
