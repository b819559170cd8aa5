// Chooses the part of long lines that fits the terminal.
import type { SnippetMark } from './marks';
import type { Measured } from './text';

/** The cells of each line that a snippet shows. */
export interface Window {
  left: number;
  right: number;
  /** The cells that the terminal has for code. */
  room: number;
}

/** Cells kept on each side of what matters: three for `...`, and three of context. */
const SLACK = 6;

export function chooseWindow(
  lines: readonly { text: Measured; marks: readonly SnippetMark[] }[],
  room: number,
): Window {
  const marks = lines.flatMap((line) => line.marks);
  const least = (values: number[]): number => (values.length ? Math.max(0, Math.min(...values) - SLACK) : 0);
  const indent = least(lines.filter(({ text }) => text.indent < text.width).map(({ text }) => text.indent));
  const marksStart = least(marks.map(({ start }) => start));
  const marksEnd = Math.max(...marks.map(({ end }) => end)) + SLACK;
  const labelsEnd = Math.max(...marks.map(({ end, label }) => end + (label ? label.length + 1 : 0))) + SLACK;
  const longest = Math.max(...lines.map(({ text }) => text.width));

  const from = (left: number): Window => ({ left: Math.max(0, left), right: Math.max(0, left) + room, room });
  const dedent = indent > 20 ? indent - 16 : 0;
  if (longest - dedent <= room) return from(dedent);
  if (labelsEnd - indent <= room) return from(indent);
  if (labelsEnd - marksStart <= room)
    return from(marksStart - Math.floor((room - labelsEnd + marksStart) / 2));
  if (marksEnd - marksStart <= room)
    return from(marksStart - Math.floor((room - marksEnd + marksStart) / 5) * 2);
  return { left: marksStart, right: marksEnd, room };
}

/** A line as it is shown. */
export interface Shown {
  /** The text, with nothing in the place of each `...`. */
  pieces: (string | undefined)[];
  /** Where a cell of the line is shown. */
  place(cell: number): number;
  /** Where the middle of a long line was left out, as shown. */
  gaps: number[];
}

/** Cuts a line to the window. Where far-apart marks make that too wide, the stretches between their ends go too. */
export function showLine(
  text: Measured,
  marks: readonly SnippetMark[],
  { left, right, room }: Window,
): Shown {
  const isCutRight = text.width - left > room && text.width > right;
  const end = isCutRight ? right - 3 : Math.max(left, text.width);
  const isCutLeft = left > 0 && text.width > 0;
  const kept = Math.max(5, Math.floor(room / 3));
  const edges = [left, end, ...marks.flatMap((mark) => [mark.start, mark.end])]
    .filter((cell) => cell >= left && cell <= end)
    .sort((a, b) => a - b);
  const cuts = edges
    .map((cell, index) => ({ start: cell + kept, end: (edges[index + 1] ?? cell) - kept }))
    .filter((cut) => cut.end - cut.start + 2 * kept > Math.max(2 * room, 2 * kept + 3));

  const pieces: Shown['pieces'] = isCutLeft ? [undefined] : [];
  let from = isCutLeft ? left + 3 : left;
  for (const cut of cuts) {
    pieces.push(text.slice(from, cut.start), undefined);
    from = cut.end;
  }
  pieces.push(from <= end ? text.slice(from, end) : '', ...(isCutRight ? [undefined] : []));

  const place = (cell: number): number => {
    const saved = cuts
      .filter((cut) => cut.end <= cell)
      .reduce((sum, cut) => sum + cut.end - cut.start - 3, 0);
    return Math.max(0, cell - left - saved);
  };
  return { pieces, place, gaps: cuts.map((cut) => place(cut.start)) };
}
