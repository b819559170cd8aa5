// Takes text away so that every token that stays is on its line.
import { replace, type Patch } from '../rewrite/patch';
import type { Span } from '../span';
import type { Tokens } from '../syntax/tokens';

/** Leaves the span's line breaks, and the indentation of its last line. */
export function removal(tokens: Tokens, span: Span): Patch {
  const removed = tokens.slice(span);
  const breaks = removed.match(/\r?\n/g)?.join('');
  const next = tokens.slice({ start: span.end, end: span.end + 1 });
  if (!breaks) {
    // `return|x| a.m(x)` must not become one word.
    const joins = /^\p{XID_Continue}[\p{XID_Continue}"']$/u.test(
      tokens.slice({ start: span.start - 1, end: span.start }) + next,
    );
    return replace(span, joins ? ' ' : '');
  }
  const indentation = /\n([ \t]*)[^\n]*$/.exec(removed)![1]!;
  return replace(span, /[\r\n]/.test(next) ? breaks : breaks + indentation);
}

/** Like `removal`, and leaves no space at the end of the span's first line. */
export function trimmedRemoval(tokens: Tokens, span: Span): Patch {
  let { start } = span;
  if (tokens.slice(span).includes('\n'))
    while (/[ \t]/.test(tokens.slice({ start: start - 1, end: start }))) start--;
  return removal(tokens, { start, end: span.end });
}

/** Whether a span that starts and ends between tokens holds a comment or an attribute. */
export function holdsRemark(tokens: Tokens, { start, end }: Span): boolean {
  let from = start;
  for (let index = tokens.indexAt(start); index < tokens.length && tokens.start(index) < end; index++) {
    if (tokens.at(index) === '#' || tokens.slice({ start: from, end: tokens.start(index) }).trim())
      return true;
    from = tokens.end(index);
  }
  return tokens.slice({ start: from, end }).trim() !== '';
}
