import { countLeading } from '../binary-search';
import type { Edition } from '../options';
import type { Span } from '../span';

export const Kind = {
  None: 0,
  Name: 1,
  Keyword: 2,
  /** One character. An operator such as `::` is several of these. */
  Punctuation: 3,
  Lifetime: 4,
  Literal: 5,
} as const;
export type Kind = (typeof Kind)[keyof typeof Kind];

/** Token indices. `end` is exclusive. */
export interface Range {
  first: number;
  end: number;
}

export interface TokenTable {
  /** The text of each name, keyword, lifetime and punctuation mark. Empty for a literal. */
  words: string[];
  kinds: Uint8Array;
  starts: Int32Array;
  ends: Int32Array;
  /** For each delimiter, the index of the one that matches it. */
  partners: Int32Array;
  /** The openers of the groups that lie past `LIMITS.nesting`. They hold no tokens. */
  emptied: readonly number[];
}

/** The tokens of a text whose delimiters match. Reading past either end is safe. */
export class Tokens {
  readonly length: number;
  readonly emptied: readonly number[];
  private readonly words: readonly string[];
  private readonly kinds: Uint8Array;
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  private readonly partners: Int32Array;
  private openers?: Int32Array;

  constructor(
    private readonly text: string,
    /** The offset of `text` in its file, which is not zero for a doc test. */
    private readonly base: number,
    readonly edition: Edition,
    table: TokenTable,
  ) {
    this.length = table.words.length;
    this.emptied = table.emptied;
    this.words = table.words;
    this.kinds = table.kinds;
    this.starts = table.starts;
    this.ends = table.ends;
    this.partners = table.partners;
  }

  get whole(): Range {
    return { first: 0, end: this.length };
  }

  at(index: number): string {
    return index >= 0 && index < this.length ? this.words[index]! : '';
  }

  kind(index: number): Kind {
    return (index >= 0 && index < this.length ? this.kinds[index] : Kind.None) as Kind;
  }

  includes(word: string): boolean {
    return this.words.includes(word);
  }

  isName(index: number): boolean {
    return this.kind(index) === Kind.Name;
  }

  /** The token's text without `r#`. */
  name(index: number): string {
    const word = this.at(index);
    return word.length > 2 && word[1] === '#' ? word.slice(2) : word;
  }

  start(index: number): number {
    return this.starts[index] ?? 0;
  }

  end(index: number): number {
    return this.ends[index] ?? 0;
  }

  span(first: number, last = first): Span {
    return { start: this.start(first), end: this.end(last) };
  }

  slice({ start, end }: Span): string {
    return this.text.slice(Math.max(0, start - this.base), Math.max(0, end - this.base));
  }

  /** The token exactly as it is written. */
  source(index: number): string {
    return this.slice(this.span(index));
  }

  /** The range exactly as it is written, with the comments inside it. */
  textOf({ first, end }: Range): string {
    return first < end ? this.slice(this.span(first, end - 1)) : '';
  }

  wordsOf({ first, end }: Range): string[] {
    return this.words.slice(first, end);
  }

  /** The text of the group that the token opens. */
  group(open: number): string {
    return this.slice(this.span(open, this.partner(open)));
  }

  partner(index: number): number {
    return this.partners[index] ?? index;
  }

  isOpener(index: number): boolean {
    return index >= 0 && index < this.length && this.partners[index]! > index;
  }

  /** The index after the token, or after the whole group that it opens. */
  after(index: number): number {
    return (this.isOpener(index) ? this.partner(index) : index) + 1;
  }

  /** The opener of the innermost group around the token, or -1. */
  enclosing(index: number): number {
    if (!this.openers) {
      this.openers = new Int32Array(this.length + 1).fill(-1);
      for (let token = 1; token < this.length; token++) {
        const previous = token - 1;
        this.openers[token] = this.isOpener(previous) ? previous : this.openers[this.partner(previous)]!;
      }
    }
    return this.openers[index] ?? -1;
  }

  /** What lies between the opener and its closer. */
  inside(open: number): Range {
    return { first: open + 1, end: this.partner(open) };
  }

  /** Whether no space separates the token from the next. */
  touchesNext(index: number): boolean {
    return index + 1 < this.length && this.end(index) === this.start(index + 1);
  }

  /** Whether the marks of `operator` start here, with nothing between them. */
  isOperator(index: number, operator: string): boolean {
    for (let offset = 0; offset < operator.length; offset++) {
      if (this.at(index + offset) !== operator[offset]) return false;
      if (offset > 0 && !this.touchesNext(index + offset - 1)) return false;
    }
    return true;
  }

  /** A `:` that is no part of `::`. */
  isColon(index: number): boolean {
    return this.at(index) === ':' && !this.isOperator(index, '::') && !this.isOperator(index - 1, '::');
  }

  /** A `.` that is no part of `..`. */
  isDot(index: number): boolean {
    return this.at(index) === '.' && !this.isOperator(index, '..') && !this.isOperator(index - 1, '..');
  }

  /** The first token that ends after the offset. */
  indexAt(offset: number): number {
    return countLeading(this.ends, (end) => end <= offset);
  }

  /**
   * The first token of the range, outside groups and angle brackets, that passes the test, or else
   * the range's end. Only for types and headers, where `<` is always a bracket.
   */
  findOutsideAngles({ first, end }: Range, test: (index: number) => boolean): number {
    let depth = 0;
    for (let index = first; index < end; index = this.after(index)) {
      const word = this.at(index);
      if (word === '>' && this.at(index - 1) === '-') continue;
      if ((depth === 0 || word === ';') && test(index)) return index;
      if (word === '<') depth++;
      else if (word === '>' && depth > 0) depth--;
    }
    return end;
  }

  /** The items of a list of types, parameters or clauses: two for `Map<K, V>, u8`. */
  splitOutsideAngles({ first, end }: Range): Range[] {
    const parts: Range[] = [];
    for (let from = first; from < end;) {
      const comma = this.findOutsideAngles({ first: from, end }, (index) => this.at(index) === ',');
      parts.push({ first: from, end: comma });
      from = comma + 1;
    }
    return parts;
  }

  /** The index after the `>` that closes the `<` at `open`. */
  afterAngles(open: number): number {
    const isLast = (index: number): boolean => this.at(index) === '>' || this.at(index) === ';';
    return this.findOutsideAngles({ first: open + 1, end: this.length }, isLast) + 1;
  }

  /** The index after the `<…>` that starts here, or `index` when none does. */
  afterGenerics(index: number): number {
    return this.at(index) === '<' ? this.afterAngles(index) : index;
  }

  /** The index after the `::<…>` that starts here, or `index` when none does. */
  afterTurbofish(index: number): number {
    return this.isOperator(index, '::') && this.at(index + 2) === '<' ? this.afterAngles(index + 2) : index;
  }

  /** The parts of the range between its top-level separators, without empty ones. */
  split({ first, end }: Range, separator: string): Range[] {
    const parts: Range[] = [];
    let from = first;
    for (let index = first; index < end; index = this.after(index)) {
      if (this.at(index) !== separator) continue;
      if (index > from) parts.push({ first: from, end: index });
      from = index + 1;
    }
    if (from < end) parts.push({ first: from, end });
    return parts;
  }
}
