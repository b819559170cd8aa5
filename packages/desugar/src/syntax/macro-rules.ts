// Expands `macro_rules!` calls as text, to see the items that they define. There is no hygiene, which items do not have.
import { fragmentEnd, tokenTreeEnd } from './macro-fragments';
import { isMacroName } from './outline';
import { STANDARD_MACROS } from './standard-macros';
import { Kind, type Range, type Tokens } from './tokens';

export interface Rule {
  matcher: Part[];
  template: Part[];
}

type Part =
  | { kind: 'token'; text: string }
  /** `isPlainBody` is for a function's body that defines no impl, unless a variable brings one. */
  | { kind: 'group'; open: string; close: string; parts: Part[]; isPlainBody: boolean }
  | { kind: 'variable'; name: string; specifier?: string }
  | { kind: 'repeat'; parts: Part[]; separator?: string; operator: string; variables: string[] };

/** A variable's tokens, in one array for each repetition around it. */
type Capture = (Range & { isWhole: boolean }) | Capture[];
type Captures = Map<string, Capture>;

/**
 * What a `$t:ty` or a `$e:expr` brings is one piece to the next macro, which neither `u8` nor `$name:ident` matches.
 * This is where each such piece of an expansion ends, by the offset at which it starts.
 */
export type Pieces = ReadonlyMap<number, number>;

export interface MacroExpansion {
  text: string;
  pieces: Pieces;
}

/** The tokens that hold a macro's input. */
interface Input {
  tokens: Tokens;
  pieces?: Pieces;
}

/** Reads the rules in the group that follows `macro_rules! name`. */
export function readRules(tokens: Tokens, open: number): Rule[] {
  return tokens
    .split(tokens.inside(open), ';')
    .filter(({ first, end }) => tokens.isOpener(first) && tokens.after(first) + 2 === tokens.partner(end - 1))
    .map(({ first, end }) => ({
      matcher: readParts(tokens, tokens.inside(first), true),
      template: readParts(tokens, tokens.inside(tokens.partner(end - 1)), false),
    }));
}

/** The text that the first matching rule gives, with `crateName` for `$crate`. Nothing when it would pass `maxLength`. */
export function expandRules(rules: readonly Rule[], call: Invocation): MacroExpansion | undefined {
  for (const [index, { matcher, template }] of rules.entries()) {
    // To rustc a doc comment is `#[doc = "…"]`, and the lexer has dropped it. So it may decide between rules.
    if (call.hasDocs && countsDocs(matcher)) return undefined;
    const captures: Captures = new Map();
    if (matchParts(call, matcher, call.input, captures) !== call.input.end) continue;
    if (call.hasDocs && index < rules.length - 1 && !takesDocs(matcher)) return undefined;

    const writer = new Writer(call, captures);
    return writer.write(template) ? { text: writer.words.join(' '), pieces: writer.pieces } : undefined;
  }
  return undefined;
}

interface Invocation extends Input {
  input: Range;
  crateName: string;
  maxLength: number;
  /** There is a doc comment in the input. */
  hasDocs: boolean;
}

/** `#[doc = $text:literal]` or `#[$meta:meta]`, outside any repetition. */
function countsDocs(parts: readonly Part[]): boolean {
  return parts.some((part, index) => {
    if (part.kind !== 'group') return false;
    const [before, first] = [parts[index - 1], part.parts[0]];
    if (before?.kind !== 'token' || before.text !== '#') return countsDocs(part.parts);
    return first?.kind !== 'token' || first.text === 'doc';
  });
}

function takesDocs(parts: readonly Part[], isRepeated = false): boolean {
  return parts.some((part) => {
    if (part.kind === 'token') return part.text === '#';
    if (part.kind !== 'variable') return takesDocs(part.parts, isRepeated || part.kind === 'repeat');
    return part.specifier === 'tt' ? isRepeated : /^(?:item|stmt|block|expr)/.test(part.specifier ?? '');
  });
}

class Writer {
  readonly words: string[] = [];
  readonly pieces = new Map<number, number>();
  private length = 0;
  private bringsImpl?: boolean;

  constructor(
    private readonly call: Invocation,
    private readonly captures: Captures,
  ) {}

  /** False when the template does not fit the captures, or the text grows too long. */
  write(parts: readonly Part[]): boolean {
    for (const part of parts) if (this.length > this.call.maxLength || !this.writePart(part)) return false;
    return true;
  }

  private writePart(part: Part): boolean {
    if (part.kind === 'token') return this.emit(part.text);
    // No site is looked for in an expansion, so only its items are needed.
    if (
      part.kind === 'group' &&
      part.isPlainBody &&
      !(this.bringsImpl ??= mayDefineImpl(this.call.tokens, this.call.input))
    )
      return this.emit('{}');
    if (part.kind === 'group') return this.emit(part.open) && this.write(part.parts) && this.emit(part.close);
    if (part.kind === 'repeat') return this.repeat(part);
    const value = this.captures.get(part.name);
    if (!value) return this.emit(part.name === 'crate' ? this.call.crateName : `$${part.name}`);
    if (Array.isArray(value)) return false;
    const { tokens, pieces } = this.call;
    const text = tokens.textOf(value);
    const shift = this.length - tokens.start(value.first);
    for (let index = value.first; pieces && index < value.end; index++) {
      const end = pieces.get(tokens.start(index));
      if (end !== undefined) this.pieces.set(tokens.start(index) + shift, end + shift);
    }
    if (value.isWhole && text) this.pieces.set(this.length, this.length + text.length);
    return this.emit(text);
  }

  private repeat({ variables, separator, parts }: Part & { kind: 'repeat' }): boolean {
    const { captures } = this;
    const names = variables.filter((name) => Array.isArray(captures.get(name)));
    const lists = names.map((name) => captures.get(name) as Capture[]);
    if (!lists[0]) return false;
    for (let round = 0; round < lists[0].length; round++) {
      names.forEach((name, index) => captures.set(name, lists[index]![round] ?? []));
      if (round > 0 && separator) this.emit(separator);
      if (!this.write(parts)) return false;
    }
    names.forEach((name, index) => captures.set(name, lists[index]!));
    return true;
  }

  private emit(word: string): true {
    this.words.push(word);
    this.length += word.length + 1;
    return true;
  }
}

function readParts(tokens: Tokens, { first, end }: Range, isMatcher: boolean): Part[] {
  const parts: Part[] = [];
  let isInFn = false;
  for (let index = first; index < end;) {
    isInFn =
      tokens.at(index) === 'fn'
        ? tokens.at(index + 1) !== '('
        : isInFn && !/^[;}]$/.test(tokens.at(index - 1));
    let next = tokenTreeEnd(tokens, index);
    const isDollar = tokens.at(index) === '$' && next < end;
    if (tokens.isOpener(index)) {
      const inner = readParts(tokens, tokens.inside(index), isMatcher);
      const isBody = isInFn && !isMatcher && tokens.at(index) === '{' && !/^[<,]$/.test(tokens.at(index - 1));
      const isPlainBody = isBody && !mayDefineImpl(tokens, tokens.inside(index));
      parts.push({
        kind: 'group',
        open: tokens.at(index),
        close: tokens.at(next - 1),
        parts: inner,
        isPlainBody,
      });
    } else if (isDollar && tokens.at(next) === '(') {
      const inner = readParts(tokens, tokens.inside(next), isMatcher);
      const after = tokens.after(next);
      const hasSeparator =
        !/^[*+?]$/.test(tokens.at(after)) ||
        (tokens.at(after) === '+' && /^[*+]$/.test(tokens.at(after + 1)));
      const operatorAt = hasSeparator ? tokenTreeEnd(tokens, after) : after;
      const separator = hasSeparator ? tokens.textOf({ first: after, end: operatorAt }) : undefined;
      parts.push({
        kind: 'repeat',
        parts: inner,
        separator,
        operator: tokens.at(operatorAt),
        variables: [...new Set(variablesOf(inner))],
      });
      next = operatorAt + 1;
    } else if (isDollar && (tokens.isName(next) || tokens.kind(next) === Kind.Keyword)) {
      const specifier = isMatcher && tokens.at(next + 1) === ':' ? tokens.at(next + 2) : undefined;
      parts.push({ kind: 'variable', name: tokens.name(next), specifier });
      next += specifier ? 3 : 1;
    } else {
      parts.push({ kind: 'token', text: tokens.textOf({ first: index, end: next }) });
    }
    index = next;
  }
  return parts;
}

function mayDefineImpl(tokens: Tokens, { first, end }: Range): boolean {
  for (let index = first; index < end; index++) {
    const isStatement = isMacroName(tokens, index) && /^[;{}:]$/.test(tokens.at(index - 1));
    if (tokens.at(index) === 'impl' || (isStatement && !STANDARD_MACROS.has(tokens.at(index)))) return true;
  }
  return false;
}

function variablesOf(parts: Part[]): string[] {
  return parts.flatMap((part) => {
    if (part.kind === 'token') return [];
    return part.kind === 'variable' ? [part.name] : variablesOf(part.parts);
  });
}

/** Returns the index after what the parts match at the start of the range. */
function matchParts(input: Input, parts: Part[], range: Range, captures: Captures): number | undefined {
  let index: number | undefined = range.first;
  for (const part of parts) {
    index = matchPart(input, part, { first: index, end: range.end }, captures);
    if (index === undefined) return undefined;
  }
  return index;
}

function matchPart(input: Input, part: Part, range: Range, captures: Captures): number | undefined {
  const { tokens, pieces } = input;
  const { first } = range;
  const pieceEnd = first < range.end && part.kind !== 'repeat' ? pieces?.get(tokens.start(first)) : undefined;
  if (pieceEnd !== undefined && (part.kind !== 'variable' || part.specifier === 'ident')) return undefined;
  switch (part.kind) {
    case 'token':
      return matchToken(tokens, part.text, range);
    case 'group': {
      if (first >= range.end || tokens.at(first) !== part.open) return undefined;
      const close = tokens.partner(first);
      return matchParts(input, part.parts, tokens.inside(first), captures) === close ? close + 1 : undefined;
    }
    case 'variable': {
      const { specifier = 'tt' } = part;
      const isPiece = pieceEnd !== undefined && specifier === 'tt';
      const end = isPiece
        ? Math.min(tokens.indexAt(pieceEnd), range.end)
        : fragmentEnd(tokens, specifier, range);
      const isWhole = specifier !== 'tt' && specifier !== 'ident' && specifier !== 'lifetime';
      if (end !== undefined) captures.set(part.name, { first, end, isWhole });
      return end;
    }
    case 'repeat':
      return matchRepeat(input, part, range, captures);
  }
}

function matchToken(tokens: Tokens, text: string, { first, end }: Range): number | undefined {
  if (first >= end || tokens.isOpener(first)) return undefined;
  if (tokens.kind(first) !== Kind.Punctuation)
    return (tokens.at(first) || tokens.source(first)) === text ? first + 1 : undefined;
  // A type's closing `>` may be the first half of `>>`.
  const isWhole = text === '>' || tokenTreeEnd(tokens, first) === first + text.length;
  return isWhole && tokens.isOperator(first, text) ? first + text.length : undefined;
}

function matchRepeat(
  input: Input,
  part: Part & { kind: 'repeat' },
  range: Range,
  captures: Captures,
): number | undefined {
  const rounds: Captures[] = [];
  let index = range.first;
  while (index < range.end && (part.operator !== '?' || rounds.length === 0)) {
    const needsSeparator = rounds.length > 0 && part.separator !== undefined;
    const first = needsSeparator
      ? matchToken(input.tokens, part.separator!, { first: index, end: range.end })
      : index;
    const round: Captures = new Map();
    const next =
      first === undefined ? undefined : matchParts(input, part.parts, { first, end: range.end }, round);
    if (next === undefined || next === index) break;
    rounds.push(round);
    index = next;
  }
  for (const name of part.variables)
    captures.set(
      name,
      rounds.map((round) => round.get(name) ?? []),
    );
  // Doc comments are attributes to a macro, and the lexer has dropped them.
  const takesAttributes = part.parts[0]?.kind === 'token' && part.parts[0].text === '#';
  return part.operator === '+' && rounds.length === 0 && !takesAttributes ? undefined : index;
}
