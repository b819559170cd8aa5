import { LIMITS } from '../limits';
import type { Edition } from '../options';
import type { Span } from '../span';
import type { Fault, SyntaxFault } from './fault';
import { keywordsOf } from './keywords';
import { Kind, Tokens, type TokenTable } from './tokens';

export interface Lexed {
  /** Empty after a fault. */
  tokens: Tokens;
  docComments: Span[];
  fault?: Fault;
}

/** Splits a text into tokens and matches its delimiters. `base` is the text's offset in its file. */
export function lex(text: string, edition: Edition, base = 0): Lexed {
  const lexer = new Lexer(text, edition, base);
  const fault = lexer.run();
  return {
    tokens: new Tokens(text, base, edition, lexer.finish(fault ? 0 : undefined)),
    docComments: fault ? [] : lexer.docComments,
    ...(fault && { fault }),
  };
}

const NAME = /[_\p{XID_Start}]\p{XID_Continue}*/uy;
const NUMBER = /0[xob]\w*|\d[\d_]*(?:\.(?![._\p{XID_Start}])(?:\d[\d_]*)?)?(?:[eE][+-]?_*\d[\d_]*)?\w*/uy;
const TUPLE_INDEX = /\d\w*/y;
const CHARACTER = /'(?:\\[^\n][^'\n]{0,16}|[^\\])'/uy;
const SHEBANG = /#!(?!(?:\s|\/\/[^\n]*\n|\/\*[^]*?\*\/)*\[)[^\n]*/y;
/** A cargo script's manifest, between two lines of dashes. */
const FRONTMATTER = /(?:\s*\n)?(-{3,})[ \t]*[\w.-]*[ \t]*\r?\n(?:[^]*?\n)??\1[ \t]*(?=\r?\n|$)/y;
const RAW_STRING_START = /#*"/y;
const COMMENT_MARK = /\/\*|\*\//g;
const OTHER_SPACE = /[\u0085\u200e\u200f\u2028\u2029]/;
const CLOSER_OF: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

const SPACE = 0x20;
const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const STAR = 0x2a;
const SLASH = 0x2f;
const BACKSLASH = 0x5c;

/** What each ASCII character can start. */
const MARK = 0;
const LETTER = 1;
const DIGIT = 2;
const CLASSES = Uint8Array.from({ length: 128 }, (_, unit) => {
  const character = String.fromCharCode(unit);
  return /\d/.test(character) ? DIGIT : /\w/.test(character) ? LETTER : MARK;
});

/** Every text is lexed into one table, which grows as needed, and is then copied out at its real size. */
let scratch = emptyTable(1024);
const MAX_KEPT_SCRATCH = 1 << 18;
/** Recent words by their hash. Finding a word here spares making a string for it, and keeps one copy of it. */
const RECENT = new Array<string>(4096).fill('');

class Lexer {
  readonly docComments: Span[] = [];
  private readonly words: string[] = [];
  private readonly emptied: number[] = [];
  private position = 0;
  private readonly open: number[] = [];
  private readonly keywords: ReadonlySet<string>;

  constructor(
    private readonly text: string,
    edition: Edition,
    private readonly base: number,
  ) {
    this.keywords = keywordsOf(edition);
  }

  run(): Fault | undefined {
    const { text } = this;
    if (text.length > LIMITS.fileSize) return { code: 'limit', reason: 'fileSize', span: this.span(0, 0) };
    if (text.startsWith('\ufeff')) this.position = 1;
    if (text.startsWith('#!', this.position)) this.position = this.match(SHEBANG) ?? this.position;
    this.position = this.match(FRONTMATTER) ?? this.position;

    while (this.position < text.length) {
      let { position } = this;
      while (position < text.length && text.charCodeAt(position) <= SPACE) position++;
      if (position === text.length) break;
      this.position = position;
      const fault = this.next(text.charCodeAt(position));
      if (fault) return fault;
    }
    const opener = this.open.at(-1);
    const end = text.trimEnd().length;
    return opener === undefined ? undefined : this.unclosed(opener, this.span(end, end));
  }

  finish(length = this.words.length): TokenTable {
    const { kinds, starts, ends, partners } = scratch;
    if (kinds.length > MAX_KEPT_SCRATCH) scratch = emptyTable(1024);
    return {
      words: this.words.slice(0, length),
      emptied: this.emptied.filter((opener) => opener < length),
      kinds: kinds.slice(0, length),
      starts: starts.slice(0, length),
      ends: ends.slice(0, length),
      partners: partners.slice(0, length),
    };
  }

  private next(unit: number): Fault | undefined {
    if (unit > 127) return this.unicodeWord();
    if (CLASSES[unit] !== MARK) return CLASSES[unit] === DIGIT ? this.number() : this.word();
    if (unit === QUOTE) return this.string(this.position);
    if (unit === APOSTROPHE) return this.characterOrLifetime(this.position);
    if (unit === SLASH) {
      const second = this.text.charCodeAt(this.position + 1);
      if (second === SLASH) return this.lineComment();
      if (second === STAR) return this.blockComment();
    }
    return this.punctuation();
  }

  private number(): undefined {
    const { words } = this;
    // The dot in `pair.0.1` or `$0.1` is no decimal point.
    const previous = words[words.length - 1];
    const isIndex = previous === '$' || (previous === '.' && words[words.length - 2] !== '.');
    this.push(Kind.Literal, '', this.match(isIndex ? TUPLE_INDEX : NUMBER)!);
  }

  private word(): Fault | undefined {
    const { text, position } = this;
    let end = position;
    let hash = 0;
    let following = 0;
    for (; end < text.length; end++) {
      following = text.charCodeAt(end);
      if (following > 127) return this.unicodeWord();
      if (CLASSES[following] === MARK) break;
      hash = (hash * 31 + following) & (RECENT.length - 1);
    }
    let word = RECENT[hash]!;
    if (word.length !== end - position || !text.startsWith(word, position))
      word = RECENT[hash] = text.slice(position, end);

    if (end - position <= 2) {
      if (word === 'r' || word === 'br' || word === 'cr') {
        const contents = this.match(RAW_STRING_START, end);
        if (contents !== undefined) return this.rawString(end, contents);
        const rawEnd = word === 'r' && text[end] === '#' ? this.match(NAME, end + 1) : undefined;
        if (rawEnd !== undefined) return this.push(Kind.Name, text.slice(position, rawEnd), rawEnd);
      }
      if (following === QUOTE && (word === 'b' || word === 'c')) return this.string(end);
      if (following === APOSTROPHE && word === 'b') return this.characterOrLifetime(end);
    }
    return this.push(this.keywords.has(word) ? Kind.Keyword : Kind.Name, word, end);
  }

  private unicodeWord(): undefined {
    const end = this.match(NAME);
    if (end !== undefined) {
      const word = this.text.slice(this.position, end).normalize();
      return this.push(this.keywords.has(word) ? Kind.Keyword : Kind.Name, word, end);
    }
    const character = String.fromCodePoint(this.text.codePointAt(this.position)!);
    if (OTHER_SPACE.test(character)) this.position++;
    else this.push(Kind.Punctuation, character, this.position + character.length);
  }

  private string(quote: number): Fault | undefined {
    const { text } = this;
    for (let index = quote + 1; index < text.length; index++) {
      const unit = text.charCodeAt(index);
      if (unit === QUOTE) return this.push(Kind.Literal, '', index + 1);
      if (unit === BACKSLASH) index++;
    }
    return this.unterminated('string', quote + 1);
  }

  private rawString(hashes: number, contents: number): Fault | undefined {
    const terminator = `"${'#'.repeat(contents - hashes - 1)}`;
    const found = this.text.indexOf(terminator, contents);
    if (found < 0) return this.unterminated('raw string', contents);
    return this.push(Kind.Literal, '', found + terminator.length);
  }

  private characterOrLifetime(quote: number): Fault | undefined {
    const { text } = this;
    const characterEnd = this.match(CHARACTER, quote);
    if (characterEnd !== undefined) return this.push(Kind.Literal, '', characterEnd);
    const end = this.match(NAME, text.startsWith('r#', quote + 1) ? quote + 3 : quote + 1);
    if (end === undefined) return this.unterminated('character', quote + 1);
    // Too many characters between quotes is for rustc to report.
    if (text[end] === "'") return this.push(Kind.Literal, '', end + 1);
    return this.push(Kind.Lifetime, text.slice(quote, end), end);
  }

  private lineComment(): undefined {
    const lineEnd = this.text.indexOf('\n', this.position);
    this.skipComment(lineEnd < 0 ? this.text.length : lineEnd, '/');
  }

  private blockComment(): Fault | undefined {
    COMMENT_MARK.lastIndex = this.position + 2;
    for (let depth = 1; depth > 0;) {
      const mark = COMMENT_MARK.exec(this.text);
      if (!mark) return this.unterminated('block comment', this.position + 2);
      depth += mark[0] === '/*' ? 1 : -1;
    }
    return this.skipComment(COMMENT_MARK.lastIndex, '*');
  }

  private skipComment(end: number, docMark: string): undefined {
    const third = this.text[this.position + 2];
    const fourth = this.text[this.position + 3];
    if (third === '!' || (third === docMark && fourth !== docMark && fourth !== '/')) {
      this.docComments.push(this.span(this.position, end));
    }
    this.position = end;
  }

  private punctuation(): Fault | undefined {
    const mark = this.text[this.position]!;
    const index = this.words.length;
    this.push(Kind.Punctuation, mark, this.position + 1);
    if (mark === '(' || mark === '[' || mark === '{') this.open.push(index);
    return mark === ')' || mark === ']' || mark === '}' ? this.close(index, mark) : undefined;
  }

  private close(index: number, mark: string): Fault | undefined {
    const { words } = this;
    const { partners } = scratch;
    const opener = this.open.pop();
    if (opener === undefined)
      return { code: 'syntax', reason: 'unexpected-closer', span: this.spanOfToken(index) };
    if (CLOSER_OF[words[opener]!] !== mark) return this.unclosed(opener, this.spanOfToken(index));
    const closer = this.open.length === LIMITS.nesting ? this.empty(opener, mark) : index;
    partners[opener] = closer;
    partners[closer] = opener;
    return undefined;
  }

  /** Drops the tokens of the group that has just ended, so that no later pass can overflow the stack. */
  private empty(opener: number, mark: string): number {
    this.emptied.push(opener);
    this.words.length = opener + 1;
    this.push(Kind.Punctuation, mark, this.position--);
    return opener + 1;
  }

  private push(kind: Kind, word: string, end: number): undefined {
    const index = this.words.length;
    if (index === scratch.kinds.length) scratch = grown(scratch);
    const table = scratch;
    this.words.push(word);
    table.kinds[index] = kind;
    table.starts[index] = this.base + this.position;
    table.ends[index] = this.base + end;
    table.partners[index] = index;
    this.position = end;
  }

  private match(pattern: RegExp, from = this.position): number | undefined {
    pattern.lastIndex = from;
    return pattern.test(this.text) ? pattern.lastIndex : undefined;
  }

  private unclosed(opener: number, closer: Span): Fault {
    return { code: 'syntax', reason: 'unclosed-delimiter', span: this.spanOfToken(opener), closer };
  }

  private unterminated(what: (SyntaxFault & { reason: 'unterminated' })['what'], end: number): Fault {
    return { code: 'syntax', reason: 'unterminated', what, span: this.span(this.position, end) };
  }

  private span(start: number, end: number): Span {
    return { start: this.base + start, end: this.base + end };
  }

  private spanOfToken(index: number): Span {
    return { start: scratch.starts[index]!, end: scratch.ends[index]! };
  }
}

type Columns = Omit<TokenTable, 'words' | 'emptied'>;

function emptyTable(capacity: number): Columns {
  return {
    kinds: new Uint8Array(capacity),
    starts: new Int32Array(capacity),
    ends: new Int32Array(capacity),
    partners: new Int32Array(capacity),
  };
}

function grown(old: Columns): Columns {
  const table = emptyTable(old.kinds.length * 2);
  table.kinds.set(old.kinds);
  table.starts.set(old.starts);
  table.ends.set(old.ends);
  table.partners.set(old.partners);
  return table;
}
