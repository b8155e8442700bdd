import type { Place } from '../faults.js';

/** A file's text, which turns offsets into lines and columns. */
export class Source {
  readonly text: string;
  private readonly lineStarts: number[];

  constructor(
    readonly name: string,
    text: string,
  ) {
    this.text = text.replace(/\r\n?/g, '\n');
    this.lineStarts = [0, ...Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1)];
  }

  at(offset: number): Place {
    return new Position(this, offset);
  }

  /** Both count from 1. */
  locate(offset: number): { line: number; column: number } {
    let [low, high] = [0, this.lineStarts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.lineStarts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - this.lineStarts[low]! + 1 };
  }

  lineAround(offset: number): string {
    const { line } = this.locate(offset);
    return this.text.slice(this.lineStarts[line - 1], this.lineStarts[line]);
  }
}

class Position implements Place {
  constructor(
    private readonly source: Source,
    readonly offset: number,
  ) {}

  get label(): string {
    const { line, column } = this.source.locate(this.offset);
    return `${this.source.name}:${line}:${column}`;
  }
}
