// One open parenthesis keeps a whole file from being lexed. So the resolver is given a text in which it is closed.
import {
  applyReplacements,
  insertion,
  lex,
  type Edition,
  type Fault,
  type Replacement,
  type Tokens,
} from '@dotsugar/desugar';

const MAX_REPAIRS = 8;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

/** `fault` is that of the text as it was given. Where it cannot be mended, so is `text`. */
export function mendDelimiters(given: string, edition: Edition): { text: string; fault?: Fault } {
  const { fault } = lex(given, edition);
  let [text, next] = [given, fault];
  for (let repairs = 0; next && repairs < MAX_REPAIRS; repairs++) {
    text = applyReplacements(text, [repairOf(next, text, edition)]);
    next = lex(text, edition).fault;
  }
  return { text: next ? given : text, fault };
}

function repairOf(fault: Fault, text: string, edition: Edition): Replacement {
  const { start, end } = fault.span;

  const statementEnd = (from: number): number => from + text.slice(from).search(/;|\s*\/\/|\r?\n|$/);
  if (fault.code === 'syntax' && fault.reason === 'unterminated' && fault.what === 'string') {
    // The quote has paired up with a later one, so the fault is at the last string of the file.
    const line = [...text.slice(0, end).matchAll(/^.*"/gm)].findLast(({ index }) =>
      hasOddQuotes(text, index),
    );
    const quote = line ? line.index + line[0].length : end;
    return insertion(quote + text.slice(quote).search(/[);]*\r?(?:\n|$)/), '"');
  }
  if (fault.code !== 'syntax' || fault.reason !== 'unclosed-delimiter')
    return { start, end, text: ' '.repeat(end - start) };
  const opener = text[start]!;
  if (opener !== '{') return insertion(Math.min(statementEnd(end), fault.closer.start), CLOSERS[opener]!);
  if (fault.closer.start < fault.closer.end) {
    const isOnItsLine = !text.slice(start, fault.closer.start).includes('\n');
    return isOnItsLine ? insertion(fault.closer.start, '}') : { ...fault.closer, text: ' ' };
  }
  return insertion(misplacedCloserIn(lex(`${text}\n}`, edition).tokens, text) ?? text.length, '\n}');
}

function hasOddQuotes(text: string, lineStart: number): boolean {
  const line = /.*/y;
  line.lastIndex = lineStart;
  return (
    line
      .exec(text)![0]
      .replace(/\\.|'"'|^\s*\/\/.*/g, '')
      .split('"').length %
      2 ===
    0
  );
}

/** The first `}` that is indented less than the line of its `{` was meant for an outer one. */
function misplacedCloserIn(tokens: Tokens, text: string): number | undefined {
  const marginOf = (token: number): number =>
    text.slice(text.lastIndexOf('\n', tokens.start(token)) + 1).search(/\S|$/);
  for (let index = 0; index < tokens.length - 1; index++) {
    if (tokens.at(index) === '}' && marginOf(index) < marginOf(tokens.partner(index)))
      return tokens.start(index);
  }
  return undefined;
}
