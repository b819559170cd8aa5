import type { RustcSpan } from '../rustc-json';
import { markLines, type SnippetMark } from './marks';
import { bar, lineNumber, lineReader, type Page } from './page';
import { CellRow, type Style } from './style';
import { harmless, measure, type Measured } from './text';
import { underline } from './underline';
import { chooseWindow, showLine, type Window } from './window';

/** The source lines that spans point at, file by file, with their marks. `style` is that of the primary ones. */
export function renderSnippets(page: Page, spans: readonly RustcSpan[], style: Style): string[] {
  const primary = leadingSpan(spans);
  if (!primary) return [];
  const paths = new Set([primary, ...spans].map((span) => span.file_name));
  return [...paths].flatMap((path, index) => {
    const own = spans.filter((span) => span.file_name === path);
    if (own.every(({ text }) => text.length === 0)) return renderWithoutSource(page, own);
    const lead =
      index === 0
        ? primary
        : own.reduce((first, span) => (span.line_start < first.line_start ? span : first));
    return [
      ...(index === 0 ? [] : [bar(page)]),
      origin(page, lead, index === 0),
      bar(page),
      ...renderFile(page, path, own, style),
    ];
  });
}

/** The span whose place heads a snippet: the first primary one in its file. */
export function leadingSpan(spans: readonly RustcSpan[]): RustcSpan | undefined {
  const primary = spans.filter((span) => span.is_primary);
  const inFile = primary.filter((span) => span.file_name === primary[0]?.file_name);
  return inFile.sort((a, b) => a.byte_start - b.byte_start)[0] ?? spans[0];
}

export function origin({ paint, gutter }: Page, span: RustcSpan, isFirst: boolean): string {
  return ' '.repeat(gutter) + paint('gutter', isFirst ? '--> ' : '::: ') + pathLineColumn(span);
}

export function pathLineColumn({ file_name, line_start, column_start }: RustcSpan): string {
  return `${harmless(file_name).replaceAll('\n', '\u240a')}:${line_start}:${column_start}`;
}

function renderWithoutSource(page: Page, spans: readonly RustcSpan[]): string[] {
  const { paint, gutter } = page;
  return spans
    .toSorted((a, b) => a.line_start - b.line_start)
    .flatMap((span, index, sorted) => {
      const isNewLine = sorted[index - 1]?.line_start !== span.line_start;
      // Where it has no source, rustc counts columns from 0.
      const heading = isNewLine
        ? [origin(page, { ...span, column_start: span.column_start - 1 }, index === 0)]
        : [];
      if (!span.label) return heading;
      return [
        ...heading,
        bar(page),
        `${' '.repeat(gutter + 1)}${paint('gutter', '= ')}${paint('bold', 'note')}: ${harmless(span.label)}`,
      ];
    });
}

interface Frame {
  page: Page;
  window: Window;
  /** The width of the margin that holds the brackets. */
  margin: number;
  styleOf(mark: SnippetMark): Style;
  /** The brackets that are open, by lane. */
  open: Map<number, Style>;
}

function renderFile(page: Page, path: string, spans: readonly RustcSpan[], style: Style): string[] {
  const read = lineReader(page, path, spans);
  const lines = markLines(spans, read).map((marked) => ({
    ...marked,
    text: measure(read(marked.line) ?? ''),
  }));
  const lanes = lines.flatMap(({ marks }) =>
    marks.filter(({ kind }) => kind === 'opens').map(({ lane }) => lane + 1),
  );
  const margin = lanes.length ? Math.max(...lanes) + 1 : 0;
  const frame: Frame = {
    page,
    window: chooseWindow(lines, Math.max(20, page.width - page.gutter - 3 - margin)),
    margin,
    styleOf: (mark) => (mark.isPrimary ? style : 'gutter'),
    open: new Map(),
  };

  return lines.flatMap(({ line, text, marks }, index) => {
    const rows = renderLine(frame, line, text, marks);
    const skipped = (lines[index + 1]?.line ?? line + 1) - line - 1;
    if (skipped === 0) return rows;
    const between = skipped === 1 ? read(line + 1) : undefined;
    if (between !== undefined) return [...rows, ...renderLine(frame, line + 1, measure(between), [])];
    const brackets = withBrackets(new CellRow(), frame.open).toText(page.paint);
    return [...rows, page.paint('gutter', '...') + (brackets && ' '.repeat(page.gutter) + brackets)];
  });
}

function renderLine(
  { page, window, margin, styleOf, open }: Frame,
  line: number,
  text: Measured,
  marks: readonly SnippetMark[],
): string[] {
  const { pieces, place, gaps } = showLine(text, marks, window);
  const opening = marks.filter(({ kind }) => kind === 'opens');
  const beside = withBrackets(new CellRow().put(0, ' '.repeat(margin), 'plain'), open);
  for (const mark of marks.filter(({ kind }) => kind === 'closes')) open.delete(mark.lane);

  // A span that starts with its line needs no caret: its bracket starts beside the line.
  const isBare = marks.every(
    ({ kind, start }) => kind === 'passes' || (kind === 'opens' && start <= text.indent),
  );
  if (isBare) for (const mark of opening) beside.put(mark.lane, '/', styleOf(mark));
  const placed = marks.map((mark) => ({
    ...mark,
    start: margin + place(mark.start),
    end: margin + place(mark.end),
  }));
  const below = isBare ? [] : underline(placed, styleOf).map((row) => withBrackets(row, open));
  for (const gap of gaps) {
    const over = placed.find(({ start, end }) => start <= margin + gap && margin + gap < end);
    if (over) below[0]?.put(margin + gap, '...', styleOf(over));
  }
  for (const mark of opening) open.set(mark.lane, styleOf(mark));

  const code = pieces.map((piece) => piece ?? page.paint('gutter', '...')).join('');
  const content = ` ${beside.toText(page.paint)}${code}`;
  return [
    `${lineNumber(page, line)} ${page.paint('gutter', '|')}${code ? content : content.trimEnd()}`,
    ...below.map((row) => `${bar(page)} ${row.toText(page.paint)}`.trimEnd()),
  ];
}

function withBrackets(row: CellRow, open: ReadonlyMap<number, Style>): CellRow {
  for (const [lane, style] of open) row.put(lane, '|', style);
  return row;
}
