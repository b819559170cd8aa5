import { afterAttributes } from './attributes';
import { isMacroName } from './outline';
import { Kind, type Range, type Tokens } from './tokens';

const TAKES_BLOCK = new Set(['if', 'for', 'while', 'loop', 'match', 'unsafe']);

/** Cuts a block into its statements. An item is one part with the statement after it. */
export function statementsOf(tokens: Tokens, { first, end }: Range): Range[] {
  const statements: Range[] = [];
  for (let from = first; from < end;) {
    let next = blockStatementEnd(tokens, { first: from, end }) ?? from;
    if (next === from) {
      const isLast = (index: number): boolean => tokens.at(index) === ';' || isBeforeLet(tokens, index);
      while (tokens.after(next) < end && !isLast(next)) next = tokens.after(next);
      next = tokens.after(next);
    }
    statements.push({ first: from, end: next });
    from = next;
  }
  return statements;
}

/** Outside a condition, a `let` can only start a statement, even after a half-typed `let n =`. */
function isBeforeLet(tokens: Tokens, index: number): boolean {
  const isAttribute = tokens.at(index) === '[' && tokens.at(index - 1) === '#';
  return (
    tokens.at(tokens.after(index)) === 'let' && !isAttribute && !/^(?:if|while|&)$/.test(tokens.at(index))
  );
}

/** Where a statement ends that needs no `;`, such as an `if` or `name! { … }`. Nothing for any other. */
export function blockStatementEnd(tokens: Tokens, { first, end }: Range): number | undefined {
  let index = afterAttributes(tokens, first);
  if (tokens.kind(index) === Kind.Lifetime) index += 2;
  const after = TAKES_BLOCK.has(tokens.at(index))
    ? controlEnd(tokens, { first: index, end })
    : bracesEnd(tokens, index);
  const continues =
    after !== undefined &&
    after < end &&
    (tokens.isDot(after) || tokens.at(after) === '?' || tokens.at(after) === ';');
  return continues || (after !== undefined && after > end) ? undefined : after;
}

function bracesEnd(tokens: Tokens, first: number): number | undefined {
  if (tokens.at(first) === '{') return tokens.after(first);
  let name = first;
  while (tokens.at(name + 1) === ':' && tokens.at(name + 2) === ':') name += 3;
  return isMacroName(tokens, name) && tokens.at(name + 2) === '{' ? tokens.after(name + 2) : undefined;
}

/** Each keyword in a condition takes one pair of braces. Those of a pattern or a macro belong to none. */
function controlEnd(tokens: Tokens, { first, end }: Range): number | undefined {
  let owed = 0;
  let isInPattern = false;
  for (let index = first; index < end; index = tokens.after(index)) {
    const word = tokens.at(index);
    if (word === ';' || tokens.isOperator(index, '=>')) return undefined;
    if (TAKES_BLOCK.has(word) || (word === 'else' && tokens.at(index + 1) !== 'if')) owed++;
    if (word === 'let' || word === 'for') isInPattern = true;
    else if (word === 'in' || (word === '=' && tokens.at(index - 1) !== '.')) isInPattern = false;
    if (word !== '{' || isInPattern || isMacroName(tokens, index - 2) || startsOperand(tokens, index))
      continue;
    if (--owed <= 0 && tokens.at(tokens.after(index)) !== 'else') return tokens.after(index);
  }
  return undefined;
}

/** Whether the braces are a block that stands as an operand, as in `if { a } == b`. */
function startsOperand(tokens: Tokens, open: number): boolean {
  const before = tokens.at(open - 1);
  if (tokens.kind(open - 1) !== Kind.Punctuation)
    return /^(?:if|while|match|in|async|move|const)$/.test(before);
  return !/^[)\]}?>.]$/.test(before);
}
