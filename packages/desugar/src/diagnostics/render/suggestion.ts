import type { RustcSpan } from '../rustc-json';
import { bar, lineNumber, lineReader, type Page } from './page';
import { origin } from './snippet';
import { harmless, measure, widthOf } from './text';

const ALTERNATIVES_SHOWN = 4;

/** Shows the source as a suggestion would leave it. `path` is the file that the diagnostic is about. */
export function renderSuggestion(
  page: Page,
  spans: readonly RustcSpan[],
  path: string | undefined,
): string[] {
  const alternatives = splitAlternatives(spans.filter(({ text }) => text.length > 0));
  const rows = alternatives.slice(0, ALTERNATIVES_SHOWN).flatMap((parts, index) => {
    const [first] = parts;
    if (!first) return [];
    const heading = first.file_name === path ? [] : [origin(page, first, true)];
    return [
      ...heading,
      ...(index === 0 || heading.length ? [bar(page)] : []),
      ...renderAlternative(page, first, parts),
    ];
  });
  const others = alternatives.length - ALTERNATIVES_SHOWN;
  if (others <= 0) return rows;
  return [
    ...rows,
    `${' '.repeat(page.gutter + 1)}${page.paint('gutter', '= ')}and ${others} other candidate${others === 1 ? '' : 's'}`,
  ];
}

/** The JSON lists the parts of all alternatives in a row. One that meets an earlier part starts the next. */
function splitAlternatives(spans: readonly RustcSpan[]): RustcSpan[][] {
  const alternatives: RustcSpan[][] = [];
  for (const span of spans) {
    const meets = (part: RustcSpan): boolean =>
      part.file_name !== span.file_name ||
      (part.byte_start === span.byte_start && part.byte_end === span.byte_end) ||
      (part.byte_start < span.byte_end && span.byte_start < part.byte_end);
    const current = alternatives.at(-1);
    if (current && !current.some(meets)) current.push(span);
    else alternatives.push([span]);
  }
  return alternatives.map((parts) =>
    parts.sort((a, b) => a.byte_start - b.byte_start || a.byte_end - b.byte_end),
  );
}

/** A stretch of the lines that a suggestion touches: kept as it is, or changed. */
interface Stretch {
  before: string;
  after: string;
  isChange: boolean;
}

/** Part of one line, and whether it differs. */
type Run = { text: string; isChange: boolean };

function renderAlternative(page: Page, first: RustcSpan, parts: readonly RustcSpan[]): string[] {
  const { paint } = page;
  const pieces = stretchesOf(page, first, parts);
  const changes = pieces.filter(({ isChange }) => isChange);
  const [before, after] = [linesOf(pieces, 'before'), linesOf(pieces, 'after')];
  const row = (index: number, sign: string, runs: readonly Run[]): string => {
    const style = sign === '-' ? 'removed' : 'added';
    const code = runs.map(({ text, isChange }) => paint(isChange ? style : 'plain', text)).join('');
    const mark = sign === '|' ? paint('gutter', sign) : paint(style, sign);
    return `${lineNumber(page, first.line_start + index)} ${mark}${code || sign !== '|' ? ` ${code}` : ''}`;
  };

  const [only] = after;
  if (after.length <= 1 && changes.some((change) => change.before.trim())) {
    const added = only && textOf(only).trim() ? [row(0, '+', only)] : [];
    return [...before.map((runs, index) => row(index, '-', runs)), ...added, bar(page)];
  }
  const isWholeLines =
    changes.length === 1 && changes[0]?.after.trim() === after.map(textOf).join('\n').trim();
  if (only && after.length === 1 && !isWholeLines)
    return [row(0, '|', only), `${bar(page)} ${additionsUnder(page, only, changes)}`.trimEnd()];

  const signs = after.map((runs) => {
    if (!runs.some(({ isChange }) => isChange)) return '|';
    return runs.every(({ text, isChange }) => isChange || !text) ? '+' : '~';
  });
  const rows = after.flatMap((runs, index) => {
    // Of more than three untouched lines, the first and the last are enough.
    const isUntouched = (offset: number): boolean => signs[index + offset] === '|';
    if (!isUntouched(0) || !isUntouched(-1) || !isUntouched(1) || (!isUntouched(-2) && !isUntouched(2)))
      return [row(index, signs[index] ?? '|', runs)];
    return isUntouched(-2) ? [] : [' '.repeat(Math.max(0, page.gutter - 1)) + paint('gutter', '...')];
  });
  // A new attribute is shown with the line that it applies to.
  if (
    only &&
    after.length === 1 &&
    /^\s*#\[.*\]\s*$/.test(textOf(only)) &&
    changes[0]?.after.endsWith('\n')
  ) {
    rows.push(row(1, '|', [{ text: excerpt(first.text[0]?.text ?? '', 0, Infinity), isChange: false }]));
  }
  return [...rows, bar(page)];
}

function additionsUnder({ paint }: Page, runs: readonly Run[], changes: readonly Stretch[]): string {
  let change = 0;
  return runs
    .map(({ text, isChange }) => {
      if (!isChange) return ' '.repeat(widthOf(text));
      const sign = changes.filter(({ after }) => after)[change++]?.before.trim() ? '~' : '+';
      const core = text.trim() || text;
      const lead = text.slice(0, text.indexOf(core));
      return (
        ' '.repeat(widthOf(lead)) +
        paint('added', sign.repeat(widthOf(core))) +
        ' '.repeat(widthOf(text) - widthOf(lead + core))
      );
    })
    .join('');
}

function stretchesOf(page: Page, first: RustcSpan, parts: readonly RustcSpan[]): Stretch[] {
  const read = lineReader(page, first.file_name, parts);
  const between = (line: number, column: number, endLine: number, endColumn: number): string => {
    const lines: string[] = [];
    for (let at = line; at <= endLine; at++) {
      lines.push(
        excerpt(read(at) ?? '', at === line ? column - 1 : 0, at === endLine ? endColumn - 1 : Infinity),
      );
    }
    return lines.join('\n');
  };
  const kept = (text: string): Stretch => ({ before: text, after: text, isChange: false });

  const pieces: Stretch[] = [];
  let [line, column] = [first.line_start, 1];
  for (const part of parts) {
    pieces.push(kept(between(line, column, part.line_start, part.column_start)));
    const before = between(part.line_start, part.column_start, part.line_end, part.column_end);
    pieces.push(...narrowed(before, harmless((part.suggested_replacement ?? '').replaceAll('\r\n', '\n'))));
    [line, column] = [part.line_end, part.column_end];
  }
  // What follows whole new lines is not part of the suggestion.
  if (!pieces.at(-1)?.after.endsWith('\n')) pieces.push(kept(between(line, column, line, Infinity)));
  return pieces;
}

/** The cells of one stretch that are shown, however long its line is. */
const LONGEST_STRETCH = 400;

/** The text between two columns, without the middle of a very long stretch. */
function excerpt(line: string, column: number, endColumn: number): string {
  const { width, cellOf, slice } = measure(line);
  const [start, end] = [cellOf(column), Math.min(width, cellOf(endColumn))];
  if (end - start <= LONGEST_STRETCH) return start < end ? slice(start, end) : '';
  const head = column === 0 ? '' : slice(start, start + 40);
  return `${head}...${endColumn === Infinity && column > 0 ? '' : slice(end - 40, end)}`;
}

/** A replacement that only adds to its text is shown as that addition. */
function narrowed(before: string, after: string): Stretch[] {
  let shared = 0;
  while (shared < before.length && before[shared] === after[shared]) shared++;
  if (/[\ud800-\udbff]/.test(before.charAt(shared - 1))) shared--;
  const [head, tail] = [before.slice(0, shared), before.slice(shared)];
  if (!before || after.length <= before.length || !after.endsWith(tail))
    return [{ before, after, isChange: true }];
  return [
    { before: head, after: head, isChange: false },
    { before: '', after: after.slice(shared, after.length - tail.length), isChange: true },
    { before: tail, after: tail, isChange: false },
  ].filter((piece) => piece.after);
}

function linesOf(pieces: readonly Stretch[], side: 'before' | 'after'): Run[][] {
  const lines: Run[][] = [[]];
  for (const piece of pieces) {
    piece[side].split('\n').forEach((text, index, all) => {
      if (index > 0) lines.push([]);
      if (text || index < all.length - 1) lines.at(-1)?.push({ text, isChange: piece.isChange });
    });
  }
  while (side === 'after' && lines.length > 0 && !textOf(lines.at(-1) ?? [])) lines.pop();
  return lines;
}

function textOf(runs: readonly Run[]): string {
  return runs.map(({ text }) => text).join('');
}
