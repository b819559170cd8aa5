// Changes to a text, for the rewriter, the editors and the fixes alike.
import { inOrder, overlaps, type Span } from './span';

/** An empty span inserts. */
export interface Replacement extends Span {
  text: string;
}

export function insertion(at: number, text: string): Replacement {
  return { start: at, end: at, text };
}

/** They may come in any order. Insertions at one place keep theirs. */
export function applyReplacements(text: string, replacements: readonly Replacement[]): string {
  let [result, copied] = ['', 0];
  for (const { start, end, text: inserted } of inOrder(replacements)) {
    result += text.slice(copied, start) + inserted;
    copied = end;
  }
  return result + text.slice(copied);
}

/** Whether only one of the two can be applied. */
export function clash(first: Span, second: Span): boolean {
  return overlaps(first, second) || (first.start === second.start && first.end === second.end);
}

/** The one replacement that turns a text into another. It runs from their first difference to their last. */
export function changeBetween(before: string, after: string): Replacement {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before.charCodeAt(head) === after.charCodeAt(head)) head++;
  while (
    head + tail < shorter &&
    before.charCodeAt(before.length - 1 - tail) === after.charCodeAt(after.length - 1 - tail)
  )
    tail++;
  return { start: head, end: before.length - tail, text: after.slice(head, after.length - tail) };
}

/** How much it removes and inserts. */
export function sizeOfChange({ start, end, text }: Replacement): number {
  return end - start + text.length;
}

/** A text goes by its first line. */
export function lineEndOf(text: string): string {
  return /\r?\n/.exec(text)?.[0] ?? '\n';
}
