import { countLeading, type Span } from '@dotsugar/desugar';
import type { Position, Range } from 'vscode-languageserver-protocol';

/** What a position's `character` counts: bytes, UTF-16 units or code points. */
export type Encoding = 'utf-8' | 'utf-16' | 'utf-32';

/** Converts between offsets in a string and the protocol's positions. As for rust-analyzer, only `\n` ends a line. */
export class Text {
  #lineStarts?: number[];

  constructor(
    readonly content: string,
    readonly encoding: Encoding,
  ) {}

  /** A position past the end of its line, or of the text, stands for that end. */
  offsetAt({ line, character }: Position): number {
    const { content, encoding } = this;
    const start = this.#starts()[line];
    if (start === undefined) return content.length;
    const next = this.#starts()[line + 1];
    const end = next === undefined ? content.length : next - (content[next - 2] === '\r' ? 2 : 1);
    if (encoding === 'utf-16') return Math.min(start + character, end);
    let offset = start;
    for (let counted = 0; counted < character && offset < end;) {
      const point = content.codePointAt(offset)!;
      counted += encoding === 'utf-32' || point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
      offset += point < 0x10000 ? 1 : 2;
    }
    return offset;
  }

  positionAt(offset: number): Position {
    const line = countLeading(this.#starts(), (start) => start <= offset) - 1;
    const before = this.content.slice(this.#starts()[line], offset);
    if (this.encoding === 'utf-16') return { line, character: before.length };
    return { line, character: this.encoding === 'utf-8' ? Buffer.byteLength(before) : [...before].length };
  }

  spanOf({ start, end }: Range): Span {
    return { start: this.offsetAt(start), end: this.offsetAt(end) };
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }

  slice({ start, end }: Span): string {
    return this.content.slice(start, end);
  }

  /** The whole lines that the span touches. */
  linesAround({ start, end }: Span): Span {
    const lineEnd = this.content.indexOf('\n', end);
    return {
      start: this.#starts()[this.positionAt(start).line]!,
      end: lineEnd < 0 ? this.content.length : lineEnd,
    };
  }

  #starts(): number[] {
    if (this.#lineStarts) return this.#lineStarts;
    const { content } = this;
    const starts = [0];
    for (let at = content.indexOf('\n'); at >= 0; at = content.indexOf('\n', at + 1)) starts.push(at + 1);
    return (this.#lineStarts = starts);
  }
}
