// The table of a file's edits is plain data, so it can be stored and used to map offsets later.
import { countLeading } from '../binary-search';
import type { Span } from '../span';
import type { Replacement } from '../text';

export interface Edit {
  /** What was replaced. Empty for an insert. */
  original: Span;
  /** What stands there in the output. Empty for a removal. */
  generated: Span;
  /** The site that made the edit, in the original. */
  site: Span;
}

/** The table for replacements that are in order. */
export function editsOf<Each extends Replacement>(
  replacements: readonly Each[],
  siteOf: (each: Each) => Span,
): Edit[] {
  let growth = 0;
  return replacements.map((each) => {
    const { start, end, text } = each;
    const generated = { start: start + growth, end: start + growth + text.length };
    growth += text.length - (end - start);
    return { original: { start, end }, generated, site: siteOf(each) };
  });
}

/** Whether an offset belongs to the character after it, as a span's start does, or to the one before. */
export type Side = 'start' | 'end';

/** Maps an offset of the original to the output. */
export function generatedOffset(edits: readonly Edit[], offset: number, side: Side = 'start'): number {
  return mapOffset(edits, offset, side, 'original', 'generated');
}

/** Maps an offset of the output to the original. One in generated text goes to the place of its edit. */
export function originalOffset(edits: readonly Edit[], offset: number, side: Side = 'start'): number {
  return mapOffset(edits, offset, side, 'generated', 'original');
}

/** Maps a span of the original to the output, without the text inserted at its ends. */
export function generatedSpan(edits: readonly Edit[], span: Span): Span {
  const start = generatedOffset(edits, span.start, 'start');
  return { start, end: Math.max(start, generatedOffset(edits, span.end, 'end')) };
}

/** Maps a span of the output to the original. Where it starts or ends in generated text, it takes in that site. */
export function originalSpan(edits: readonly Edit[], span: Span): Span {
  let start = originalOffset(edits, span.start, 'start');
  let end = Math.max(start, originalOffset(edits, span.end, 'end'));
  const last = span.end - 1;
  for (const offset of span.start < span.end ? [span.start, last] : [span.start]) {
    const edit = edits[countLeading(edits, ({ generated }) => generated.end <= offset)];
    if (!edit || edit.generated.start > Math.min(offset, last)) continue;
    start = Math.min(start, edit.site.start);
    end = Math.max(end, edit.site.end);
  }
  return { start, end };
}

/** Whether a span of the output differs from the original, so that a suggestion for it does not carry over. */
export function overlapsEdit(edits: readonly Edit[], span: Span): boolean {
  const edit = edits[countLeading(edits, ({ generated }) => generated.end <= span.start)];
  return edit !== undefined && edit.generated.start < span.end;
}

type Column = 'original' | 'generated';

function mapOffset(edits: readonly Edit[], offset: number, side: Side, from: Column, to: Column): number {
  const character = side === 'start' ? offset : offset - 1;
  const passed = countLeading(edits, (edit) => edit[from].end <= character);
  const next = edits[passed];
  if (next && next[from].start <= character) return next[to][side];
  const previous = edits[passed - 1];
  return previous ? offset - previous[from].end + previous[to].end : offset;
}
