// Decides which lines of a file a snippet shows, and what is marked on each.
import { append } from '../../memo';
import type { RustcSpan } from '../rustc-json';
import { harmless, measure } from './text';

export interface SnippetMark {
  /** A span over several lines has a bracket in the margin, which opens, passes and closes. */
  kind: 'within' | 'opens' | 'passes' | 'closes';
  /** In terminal cells. */
  start: number;
  end: number;
  /** The bracket's column in the margin, from 0. */
  lane: number;
  isPrimary: boolean;
  label: string;
}

export interface MarkedLine {
  line: number;
  marks: SnippetMark[];
}

export function markLines(
  spans: readonly RustcSpan[],
  read: (line: number) => string | undefined,
): MarkedLine[] {
  const lines = new Map<number, SnippetMark[]>();

  const cell = (line: number, column: number): number => measure(read(line) ?? '').cellOf(column - 1);
  const common = (span: RustcSpan): Pick<SnippetMark, 'isPrimary' | 'label'> => ({
    isPrimary: span.is_primary,
    label: harmless(span.label ?? '').replaceAll('\n', ' '),
  });

  for (const span of spans.filter(({ line_start, line_end }) => line_start === line_end)) {
    const start = cell(span.line_start, span.column_start);
    const end = Math.max(start + 1, cell(span.line_start, span.column_end));
    append(lines, span.line_start, { ...common(span), kind: 'within', start, end, lane: 0 });
  }

  const brackets = spans
    .filter(({ line_start, line_end }) => line_start < line_end)
    .sort((a, b) => a.line_start - b.line_start || b.line_end - a.line_end);
  const lanes = assignLanes(brackets);
  brackets.forEach((span, index) => {
    const base = { ...common(span), lane: lanes[index] ?? 0 };
    const end = cell(span.line_end, span.column_end);
    const closing = { ...base, start: Math.max(0, end - 1), end };
    if (brackets.slice(0, index).some((other) => isSameRange(other, span))) {
      append(lines, span.line_end, { ...closing, kind: 'within' });
      return;
    }
    const start = cell(span.line_start, span.column_start);
    append(lines, span.line_start, { ...base, kind: 'opens', start, end: start + 1, label: '' });
    for (const line of innerLines(span, read))
      append(lines, line, { ...base, kind: 'passes', start: 0, end: 0, label: '' });
    append(lines, span.line_end, { ...closing, kind: 'closes' });
  });
  return [...lines].map(([line, marks]) => ({ line, marks })).sort((a, b) => a.line - b.line);
}

/** A bracket stands to the left of each later one that it shares a line with. */
function assignLanes(brackets: readonly RustcSpan[]): number[] {
  const depths = brackets.map(() => 0);
  for (const bracket of brackets) {
    for (const [index, other] of brackets.entries()) {
      if (other !== bracket && isSameRange(other, bracket)) continue;
      if (other === bracket || other.line_end < bracket.line_start || bracket.line_end < other.line_start)
        break;
      depths[index] = (depths[index] ?? 0) + 1;
    }
  }
  const deepest = Math.max(...depths);
  return depths.map((depth) => deepest - depth);
}

function isSameRange(a: RustcSpan, b: RustcSpan): boolean {
  return (
    a.line_start === b.line_start &&
    a.line_end === b.line_end &&
    a.column_start === b.column_start &&
    a.column_end === b.column_end
  );
}

/** Of a long span, only the first few lines and the one before the last are shown, where they say something. */
function innerLines(
  { line_start: first, line_end: last }: RustcSpan,
  read: (line: number) => string | undefined,
): number[] {
  const isTelling = (line: number): boolean =>
    !/^(?:[{}()[\]]?$|\/\/(?![/!]))/.test(read(line)?.trim() ?? '');
  const head = [first + 1, first + 2, first + 3].filter((line) => line < last);
  const shown = head.slice(0, head.findLastIndex(isTelling) + 1);
  return first + 4 < last - 1 && isTelling(last - 1) ? [...shown, last - 1] : shown;
}
