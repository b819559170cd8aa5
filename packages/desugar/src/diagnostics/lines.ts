import { countLeading } from '../binary-search';
import { memoize } from '../memo';
import type { Project } from '../project';

export interface Position {
  line: number;
  column: number;
}

/**
 * Converts between a file's UTF-16 offsets, its UTF-8 offsets, and rustc's lines and columns. Those count from 1,
 * columns count code points, and a BOM takes bytes but no column. Each conversion takes logarithmic time.
 */
export class LineIndex {
  private readonly lineStarts: number[];
  private readonly lines = new Map<number, string>();
  /** For each character outside ASCII: its end, its end in bytes, and the surrogate pairs so far. */
  private readonly wide: { end: number; byteEnd: number; pairs: number }[] = [];

  constructor(readonly text: string) {
    this.lineStarts = [text.startsWith('\uFEFF') ? 1 : 0];
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.lineStarts.push(at + 1);

    let extraBytes = 0;
    let pairs = 0;
    for (const { 0: character, index } of text.matchAll(/[\x80-\u{10FFFF}]/gu)) {
      extraBytes += character < '\u0800' ? 1 : 2;
      pairs += character.length - 1;
      const end = index + character.length;
      this.wide.push({ end, byteEnd: end + extraBytes, pairs });
    }
  }

  get lineCount(): number {
    return this.lineStarts.length;
  }

  position(offset: number): Position {
    const line = countLeading(this.lineStarts, (start) => start <= offset) || 1;
    const start = this.lineStarts[line - 1] ?? 0;
    return { line, column: Math.max(0, this.codePointsBefore(offset) - this.codePointsBefore(start)) + 1 };
  }

  /** The offset of a position, or nothing when the file has no such place. */
  offset({ line, column }: Position): number | undefined {
    const start = this.lineStarts[line - 1];
    if (start === undefined || column < 1) return undefined;
    const wanted = this.codePointsBefore(start) + column - 1;
    const passed = this.wide[countLeading(this.wide, ({ end, pairs }) => end - pairs <= wanted) - 1];
    const offset = wanted + (passed?.pairs ?? 0);
    return offset <= start + (this.line(line)?.length ?? 0) ? offset : undefined;
  }

  byteOffset(offset: number): number {
    const passed = this.wideBefore(offset);
    return passed ? offset - passed.end + passed.byteEnd : offset;
  }

  offsetOfByte(byte: number): number {
    const passed = this.wide[countLeading(this.wide, ({ byteEnd }) => byteEnd <= byte) - 1];
    return passed ? byte - passed.byteEnd + passed.end : byte;
  }

  /** A line's text, without its line end or a BOM. */
  line(line: number): string | undefined {
    const known = this.lines.get(line);
    const start = this.lineStarts[line - 1];
    if (known !== undefined || start === undefined) return known;
    const next = this.lineStarts[line];
    const end = next === undefined ? this.text.length : next - (this.text[next - 2] === '\r' ? 2 : 1);
    const text = this.text.slice(start, end);
    this.lines.set(line, text);
    return text;
  }

  private codePointsBefore(offset: number): number {
    return offset - (this.wideBefore(offset)?.pairs ?? 0);
  }

  private wideBefore(offset: number): LineIndex['wide'][number] | undefined {
    return this.wide[countLeading(this.wide, ({ end }) => end <= offset) - 1];
  }
}

/** Gives the index of the file at a path, where its text is at hand. */
export type Sources = (path: string) => LineIndex | undefined;

/** Reads and indexes each file once, when a diagnostic first points into it. */
export function createSources(read: (path: string) => string | undefined): Sources {
  return memoize((path) => {
    const text = read(path);
    return text === undefined ? undefined : new LineIndex(text);
  });
}

export function sourcesOf(project: Project): Sources {
  return createSources((path) => project.read(path)?.text);
}
