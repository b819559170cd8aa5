import { changeBetween, type Edit } from '@dotsugar/desugar';
import { diffArrays } from 'diff';

/** Texts that differ in more lines, or runs of lines that differ in more words, count as replaced whole. */
const MAX_DIFFERENCES = 1500;
/** With the lines after it that have no word. A blank one or a `}` would pair up with any other. */
const LINE = /[^\n]*\n(?:[^\w\n]*\n)*|[^\n]+/g;
const WORD = /\p{XID_Continue}+|\s+|[^]/gu;

/** The edits that turn one text into another. None starts or ends inside a word. */
export function editsBetween(before: string, after: string): Edit[] {
  if (before === after) return [];
  // Only whole lines are passed over, which is most of the work after a keystroke.
  const change = changeBetween(before, after);
  const start = change.start === 0 ? 0 : before.lastIndexOf('\n', change.start - 1) + 1;
  const lineEnd = before.indexOf('\n', change.end);
  const end = lineEnd < 0 ? before.length : lineEnd + 1;
  const middle = { original: { start, end }, generated: { start, end: end + after.length - before.length } };
  return refined(middle, before, after, LINE)
    .flatMap((lines) => refined(lines, before, after, WORD))
    .map((edit) => ({ ...edit, site: edit.original }));
}

type Difference = Omit<Edit, 'site'>;

function refined(
  { original, generated }: Difference,
  before: string,
  after: string,
  unit: RegExp,
): Difference[] {
  const old: string[] = before.slice(original.start, original.end).match(unit) ?? [];
  const now: string[] = after.slice(generated.start, generated.end).match(unit) ?? [];
  const parts = old.length > 0 && now.length > 0 && diffArrays(old, now, { maxEditLength: MAX_DIFFERENCES });
  if (!parts) return [{ original, generated }];

  const differences: Difference[] = [];
  let [from, to] = [original.start, generated.start];
  let open: Difference | undefined;
  for (const { added, removed, value } of parts) {
    if (!added && !removed) open = undefined;
    else if (!open)
      differences.push((open = { original: { start: from, end: from }, generated: { start: to, end: to } }));
    const length = value.reduce((sum, part) => sum + part.length, 0);
    if (!added) from += length;
    if (!removed) to += length;
    if (open) [open.original.end, open.generated.end] = [from, to];
  }
  return differences;
}
