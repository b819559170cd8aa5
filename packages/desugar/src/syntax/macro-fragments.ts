// Finds where a `macro_rules!` fragment such as `$t:ty` ends. Each function returns the index after it, or nothing.
import { afterAttributes } from './attributes';
import { isPathKeyword } from './keywords';
import { outlineItems, itemAt } from './outline';
import { Kind, type Range, type Tokens } from './tokens';

const OPERATORS = '<<= >>= ... ..= :: -> => == != <= >= && || += -= *= /= %= ^= &= |= << >> ..'.split(' ');
const STARTS_NO_EXPRESSION =
  /^(?:[@#,;=>$+/%^?~]|as|dyn|else|enum|extern|fn|impl|in|let|mod|mut|pub|ref|struct|trait|type|use|where)$/;

export function fragmentEnd(tokens: Tokens, specifier: string, { first, end }: Range): number | undefined {
  if (specifier === 'vis') return first < end ? visibilityEnd(tokens, first) : first;
  const found = first < end ? endOf(tokens, specifier, { first, end }) : undefined;
  return found !== undefined && found > first && found <= end ? found : undefined;
}

/** The end of one token tree, where an operator of several marks is one token. */
export function tokenTreeEnd(tokens: Tokens, index: number): number {
  if (tokens.kind(index) !== Kind.Punctuation || !tokens.touchesNext(index)) return tokens.after(index);
  const operator = OPERATORS.find((candidate) => tokens.isOperator(index, candidate));
  return operator ? index + operator.length : tokens.after(index);
}

function endOf(tokens: Tokens, specifier: string, range: Range): number | undefined {
  const { first } = range;
  const word = tokens.at(first);
  const kind = tokens.kind(first);
  switch (specifier) {
    case 'tt':
      return tokenTreeEnd(tokens, first);
    case 'ident':
      return kind === Kind.Name || (kind === Kind.Keyword && word !== '_') ? first + 1 : undefined;
    case 'lifetime':
      return kind === Kind.Lifetime ? first + 1 : undefined;
    case 'literal': {
      const at = word === '-' ? first + 1 : first;
      return tokens.kind(at) === Kind.Literal || word === 'true' || word === 'false' ? at + 1 : undefined;
    }
    case 'block':
      return word === '{' ? tokens.after(first) : undefined;
    case 'item':
      return itemEnd(tokens, range);
    case 'ty':
      return typeEnd(tokens, first);
    case 'path':
      return pathEnd(tokens, first);
    case 'meta':
      return metaEnd(tokens, range);
    case 'pat':
    case 'pat_param':
      return runEnd(tokens, range, specifier === 'pat' ? /^(?:[,=]|if|in)$/ : /^(?:[,=|]|if|in)$/);
    case 'stmt':
      return runEnd(tokens, range, /^[,;]$/);
    default:
      return STARTS_NO_EXPRESSION.test(word) ? undefined : runEnd(tokens, range, /^[,;]$/);
  }
}

function visibilityEnd(tokens: Tokens, first: number): number {
  if (tokens.at(first) !== 'pub') return first;
  const isRestricted = tokens.at(first + 1) === '(' && /^(?:crate|self|super|in)$/.test(tokens.at(first + 2));
  return isRestricted ? tokens.after(first + 1) : first + 1;
}

function itemEnd(tokens: Tokens, { first, end }: Range): number | undefined {
  const start = afterAttributes(tokens, first);
  const item = itemAt(tokens, start, end);
  if (item) return item.end;
  const [call] = outlineItems(tokens, { first: start, end: Math.min(pathEnd(tokens, start) ?? start, end) });
  if (call?.kind !== 'macro-call') return undefined;
  return tokens.at(call.end) === ';' ? call.end + 1 : call.end;
}

function metaEnd(tokens: Tokens, { first, end }: Range): number | undefined {
  return tokens.isName(first) || tokens.at(first) === 'unsafe'
    ? runEnd(tokens, { first, end }, /^[,;]$/)
    : undefined;
}

/** Runs up to a token that may follow the fragment, or to where one operand would follow another. */
function runEnd(tokens: Tokens, { first, end }: Range, stop: RegExp): number {
  const isAtom = (index: number): boolean => tokens.isName(index) || tokens.kind(index) === Kind.Literal;
  let index = first;
  while (index < end && !tokens.isOperator(index, '=>')) {
    if (index === first && tokens.at(index) === '|') {
      do index = tokens.after(index);
      while (index < end && tokens.at(index) !== '|');
      index++;
    } else if (tokens.isOperator(index, '::<')) {
      index = tokens.afterAngles(index + 2);
    } else {
      const next = tokenTreeEnd(tokens, index);
      const isSingle = next === index + 1;
      if (isSingle && (stop.test(tokens.at(index)) || (index > first && isAtom(index) && isAtom(index - 1))))
        break;
      if (tokens.isColon(index) && tokens.at(first) !== 'let' && tokens.kind(index - 1) !== Kind.Lifetime)
        break;
      index = next;
    }
  }
  return index;
}

function typeEnd(tokens: Tokens, first: number): number | undefined {
  let index = first;
  for (;;) {
    const word = tokens.at(index);
    if (word === 'for') index = tokens.afterAngles(index + 1);
    else if (word === 'extern') index += tokens.kind(index + 1) === Kind.Literal ? 2 : 1;
    else if (
      /^(?:[&*?]|dyn|impl|unsafe)$/.test(word) ||
      (index > first && /^(?:mut|const|'.+|\+)$/.test(word))
    )
      index++;
    else {
      const atom = atomEnd(tokens, index);
      if (atom === undefined)
        return index > first && tokens.kind(index - 1) === Kind.Lifetime ? index : undefined;
      if (tokens.isOperator(atom, '->')) index = atom + 2;
      else if (tokens.at(atom) === '+') index = atom + 1;
      else return atom;
    }
  }
}

function atomEnd(tokens: Tokens, index: number): number | undefined {
  const word = tokens.at(index);
  if (word === '(' || word === '[' || word === '!' || word === '_') return tokens.after(index);
  if (word === 'fn') return tokens.after(index + 1);
  return pathEnd(tokens, tokens.afterGenerics(index));
}

function pathEnd(tokens: Tokens, first: number): number | undefined {
  let index = tokens.isOperator(first, '::') ? first + 2 : first;
  for (;;) {
    if (!tokens.isName(index) && !isPathKeyword(tokens.at(index))) return undefined;
    index++;
    if (tokens.isOperator(index, '::<')) index += 2;
    if (tokens.at(index) === '<') index = tokens.afterAngles(index);
    else if (tokens.at(index) === '(' && /^(?:Async)?Fn(?:Mut|Once)?$/.test(tokens.at(index - 1)))
      return tokens.after(index);
    else if (tokens.at(index) === '!' && tokens.isOpener(index + 1)) return tokens.after(index + 1);
    if (!tokens.isOperator(index, '::')) return index;
    index += 2;
  }
}
