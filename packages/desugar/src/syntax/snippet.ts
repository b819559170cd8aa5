// A snippet is a text that is no file of items: statements, with items among them, and perhaps a last
// expression. It is read as the body of a function, as rustdoc reads a doc test.
import type { Span } from '../span';
import { afterAttributes } from './attributes';
import { itemAt, outlineItems, type Item } from './outline';
import { takesExpressions } from './standard-macros';
import { statementsOf } from './statements';
import { Kind, type Range, type Tokens } from './tokens';

/** What it takes to make a program of a snippet. */
export interface Snippet extends Span {
  /** The last expression, if no `;` follows it. */
  last?: Span;
  /** It uses `?` or ends in `Ok(())`. `named` is for `Ok::<(), E>(())`, which names the error's type. */
  error?: 'any' | 'named';
  /** It uses `.await`. */
  isAsync: boolean;
  /** Its last statement lacks a `;`, as in `let f = bar.zoo`. */
  isUnended: boolean;
  /** The last expression is that `Ok(())`. */
  returnsLast: boolean;
}

/** `items` is the outline of the whole text, where that is at hand. */
export function isSnippet(tokens: Tokens, items = outlineItems(tokens, tokens.whole)): boolean {
  return items.some((item) =>
    item.kind === 'macro-call'
      ? isExpressionMacro(tokens, item)
      : item.kind === 'unknown' && startsStatement(tokens, item.first),
  );
}

/** Its span leaves out the crate attributes and `extern crate` items at the top. */
export function describeSnippet(tokens: Tokens): Snippet {
  const first = headLengthOf(tokens);
  const statements = statementsOf(tokens, { first, end: tokens.length }).map((range) =>
    withoutItems(tokens, range),
  );
  const final = statements.at(-1);
  const isOpen = final !== undefined && final.first < final.end && tokens.at(final.end - 1) !== ';';
  const isExpression = isOpen && !/^(?:let|#)$/.test(tokens.at(final.first));
  const last = isExpression ? tokens.span(final.first, final.end - 1) : undefined;
  const ok = last && /^Ok\s*(::[^]*)?\(\s*\(\s*\)\s*\)$/.exec(tokens.slice(last));
  const words = statements.flatMap((range) => tokens.wordsOf(range));
  const mayFail = ok || words.includes('?');
  return {
    ...tokens.span(Math.min(first, tokens.length - 1), tokens.length - 1),
    ...(last && { last }),
    ...(mayFail && { error: ok?.[1] ? 'named' : 'any' }),
    isAsync: tokens.edition >= '2018' && words.includes('await'),
    isUnended: isOpen && !isExpression,
    returnsLast: Boolean(ok),
  };
}

/** How many tokens the leading `#![…]` and `#[…] extern crate …;` take. */
export function headLengthOf(tokens: Tokens): number {
  let length = 0;
  for (let index = 0; ;) {
    if (tokens.isOperator(index, '#!')) length = index = tokens.after(index + 2);
    else if (tokens.at(index) === '#') index = tokens.after(index + 1);
    else if (tokens.at(index) !== 'extern' || tokens.at(index + 1) !== 'crate') return length;
    else length = index += tokens.at(index + 3) === 'as' ? 6 : 4;
  }
}

/** Nightly items do not: `pub macro m() {}`, `reuse to::name;`, `const SIZE<T>: usize = 1;`. */
function startsStatement(tokens: Tokens, first: number): boolean {
  const word = tokens.at(first);
  if (/^(?:const|static)$/.test(word)) return !tokens.isName(first + 1);
  if (!tokens.isName(first)) return !/^(?:pub|macro)$/.test(word);
  const isWord = tokens.isName(first + 1) || tokens.kind(first + 1) === Kind.Keyword;
  return !isWord || tokens.at(first + 1) === 'as';
}

/** `println!(…);` is a statement, unless the file may have a macro of its own by that name. */
function isExpressionMacro(tokens: Tokens, { first, nameAt, end }: Item): boolean {
  if (!/^[;}]$/.test(tokens.at(end - 1)) && tokens.at(end) !== ';') return true;
  const name = tokens.at(nameAt);
  if (!takesExpressions(name) || (first < nameAt && tokens.at(first) !== 'std')) return false;
  for (let index = 0; index < tokens.length; index++) {
    const word = tokens.at(index);
    const isDeclared = word === name && tokens.at(index + 1) !== '!' && !tokens.isDot(index - 1);
    if (isDeclared || word === 'macro_use') return false;
  }
  return true;
}

function withoutItems(tokens: Tokens, { first, end }: Range): Range {
  for (let start = first; ;) {
    const item = itemAt(tokens, afterAttributes(tokens, start), end);
    if (!item) return { first: start, end };
    start = item.end;
  }
}
