// Masks that finish a statement which is still being typed, so that its sites and types stand. They are tried only
// on a statement that the grammar rejects, and at places where Rust allows nothing but what they add.
import { gapAt, standIn, type Mask } from './gaps';
import { Kind, type Range, type Tokens } from './tokens';

const OPERATOR_MARK = /^[=+\-*/%&|!^<>:.]$/;
const NEEDS_OPERAND = /(?:[=+\-*/%&|!^<:]|=>|(?<!\.)\.)$/;
const ENDS_OPERAND = /^(?:[)\]?]|self|true|false|await)$/;
const STARTS_STATEMENT = /^(?:let|if|for|while|loop|match|return|self|unsafe)$/;

/** By their first token. The operand that is added names nothing, so its type is unknown. */
export function finishingMasks(tokens: Tokens, { first, end }: Range): Map<number, Mask> {
  const masks = new Map<number, Mask>();
  for (let index = first; index < end;) {
    const mask = operatorAt(tokens, index, end) ?? gapAt(tokens, index, end) ?? plain(tokens, index);
    const isLast = mask.end >= end;
    // `let n = ;` and `bar.zoo().)`
    const lacksOperand = NEEDS_OPERAND.test(mask.text) && (isLast || /^[;,)\]}]$/.test(tokens.at(mask.end)));
    const lacksSemicolon = isLast
      ? mask.text !== ';' && (tokens.at(first) === 'let' || tokens.at(end) === 'let')
      : mask.text !== '' && endsLineBeforeStatement(tokens, mask.end - 1);
    const added = (lacksOperand ? ' x' : '') + (lacksSemicolon ? ' ;' : '');
    if (added) masks.set(index, { text: mask.text + added, end: mask.end });
    index = mask.end;
  }
  return masks;
}

function plain(tokens: Tokens, index: number): Mask {
  return { text: standIn(tokens, index), end: index + 1 };
}

/** All the marks of an operator such as `+=`, which must not be parted. */
function operatorAt(tokens: Tokens, first: number, limit: number): Mask | undefined {
  if (!OPERATOR_MARK.test(tokens.at(first))) return undefined;
  let end = first + 1;
  while (end < limit && tokens.touchesNext(end - 1) && OPERATOR_MARK.test(tokens.at(end))) end++;
  return { text: tokens.textOf({ first, end }), end };
}

/** `bar.zoo()`, with `next.run();` on the line below. */
function endsLineBeforeStatement(tokens: Tokens, last: number): boolean {
  const isWord = (index: number): boolean => tokens.isName(index) || tokens.kind(index) === Kind.Literal;
  // A snippet's statements stand in no braces.
  const open = tokens.enclosing(last + 1);
  return (
    (isWord(last) || ENDS_OPERAND.test(tokens.at(last))) &&
    (isWord(last + 1) || STARTS_STATEMENT.test(tokens.at(last + 1))) &&
    (open < 0 || tokens.at(open) === '{') &&
    tokens.slice({ start: tokens.end(last), end: tokens.start(last + 1) }).includes('\n')
  );
}
