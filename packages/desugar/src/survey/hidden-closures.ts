import type { Span } from '../span';
import type { Tokens } from '../syntax/tokens';

/** What may stand directly before a closure's first `|`, and not before an operator or between patterns. */
const BEFORE_CLOSURE = /^(?:[(,=:;[{]|move|async|return|mut)$/;

/**
 * The parameter lists of the closures that a file's tokens show, and that are not among those that
 * were `parsed`. They stand in macros or in code that the grammar rejects. It is an estimate.
 */
export function hiddenClosures(tokens: Tokens, parsed: readonly Span[]): Span[] {
  const known = new Set(parsed.map(({ start }) => firstBar(tokens, start)));
  const found: Span[] = [];
  for (let index = 0; index < tokens.length; index++) {
    if (tokens.at(index) !== '|') continue;
    const mayOpen = BEFORE_CLOSURE.test(tokens.at(index - 1)) || tokens.isOperator(index - 2, '=>');
    const closer = mayOpen && !known.has(index) ? closingBar(tokens, index) : undefined;
    if (closer === undefined) continue;
    if (!isPattern(tokens, closer + 1)) found.push(tokens.span(index, closer));
    index = closer;
  }
  return found;
}

function firstBar(tokens: Tokens, start: number): number {
  let index = tokens.indexAt(start);
  while (index < tokens.length && tokens.at(index) !== '|') index++;
  return index;
}

function closingBar(tokens: Tokens, opener: number): number | undefined {
  for (let index = opener + 1; index < tokens.length; index = tokens.after(index)) {
    if (tokens.at(index) === '|') return index;
    if (/^[=;)\]}]$/.test(tokens.at(index))) return undefined;
  }
  return undefined;
}

/** A match arm may start with a bar too, as in `| A | B => …`. */
function isPattern(tokens: Tokens, from: number): boolean {
  for (let index = from; index < tokens.length; index = tokens.after(index)) {
    if (tokens.isOperator(index, '=>')) return true;
    if (/^[,;)\]}]$/.test(tokens.at(index))) return false;
  }
  return false;
}
