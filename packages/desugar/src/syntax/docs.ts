// Puts each item's documentation together from its doc comments and `#[doc = "…"]` attributes.
import type { Span } from '../span';
import { afterAttributes } from './attributes';
import type { Lexed } from './lexer';
import type { Tokens } from './tokens';

/** One line of Markdown, without comment marks or quotes. */
export interface DocLine {
  start: number;
  text: string;
  source: 'comment' | 'attribute' | 'cfg_attr';
  /** It comes from a string with escapes, so it is not the file's text from `start` on. */
  isEscaped?: boolean;
}

interface Fragment {
  start: number;
  /** Tells one item's documentation from the next's. */
  owner: number;
  lines: DocLine[];
}

/** The lines of each documented item. */
export function docsIn(text: string, { tokens, docComments }: Lexed): DocLine[][] {
  const fragments = docComments.map((comment): Fragment => {
    const owner = ownerOf(tokens, tokens.indexAt(comment.start), text[comment.start + 2] === '!');
    return { start: comment.start, owner, lines: commentLines(text, comment) };
  });
  const all = [...fragments, ...attributesIn(text, tokens)].sort(
    (first, second) => first.start - second.start,
  );
  const docs: DocLine[][] = [];
  all.forEach(({ owner, lines }, index) => {
    if (owner !== all[index - 1]?.owner) docs.push([]);
    for (const line of lines) docs.at(-1)!.push(line);
  });
  return docs;
}

export function linesOf(text: string, { start, end }: Span, source: DocLine['source']): DocLine[] {
  let next = start;
  return text
    .slice(start, end)
    .split('\n')
    .map((part) => {
      const line = { start: next, text: part.endsWith('\r') ? part.slice(0, -1) : part, source };
      next += part.length + 1;
      return line;
    });
}

/** The first token from here on that is in no attribute, negated for `//!` and `#![doc]`. */
function ownerOf(tokens: Tokens, from: number, isInner: boolean): number {
  const index = afterAttributes(tokens, from);
  return isInner ? -1 - index : index;
}

function commentLines(text: string, { start, end }: Span): DocLine[] {
  if (text[start + 1] === '/')
    return [
      {
        start: start + 3,
        text: text.slice(start + 3, text[end - 1] === '\r' ? end - 1 : end),
        source: 'comment',
      },
    ];
  const lines = linesOf(text, { start: start + 3, end: end - 2 }, 'comment');
  if (!lines.slice(1).every((line) => /^\s*(?:\*|$)/.test(line.text))) return lines;
  return lines.map((line, index) => {
    const margin = index > 0 ? line.text.indexOf('*') + 1 : 0;
    return { ...line, start: line.start + margin, text: line.text.slice(margin) };
  });
}

function attributesIn(text: string, tokens: Tokens): Fragment[] {
  if (!tokens.includes('doc')) return [];
  const fragments: Fragment[] = [];
  for (let index = 0; index < tokens.length; index++) {
    if (tokens.at(index) !== 'doc' || tokens.at(index + 1) !== '=') continue;
    let open = tokens.enclosing(index);
    while (tokens.at(open - 1) === 'cfg_attr') open = tokens.enclosing(open);
    const isInner = tokens.at(open - 1) === '!';
    const [, hashes, contents] = /^(?:r(#*))?"(.*)"#*$/s.exec(tokens.source(index + 2)) ?? [];
    if (tokens.at(open - (isInner ? 2 : 1)) !== '#' || contents === undefined) continue;

    const source = open === index - 1 ? 'attribute' : 'cfg_attr';
    const end = tokens.end(index + 2) - 1 - (hashes?.length ?? 0);
    const lines = linesOf(text, { start: end - contents.length, end }, source);
    fragments.push({
      start: tokens.start(index),
      owner: ownerOf(tokens, tokens.after(open), isInner),
      lines: hashes === undefined ? lines.flatMap(unescaped) : lines,
    });
  }
  return fragments;
}

/** Only line breaks matter, since the lines can open or close a block but are never rewritten. */
function unescaped(line: DocLine): DocLine[] {
  if (!line.text.includes('\\')) return [line];
  const decoded = line.text.replace(/\\(.)/g, (_, escaped: string) => (escaped === 'n' ? '\n' : escaped));
  return decoded.split('\n').map((text) => ({ ...line, text, isEscaped: true }));
}
