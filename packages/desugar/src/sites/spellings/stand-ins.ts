// Plain Rust of the same width in place of the sugar that rustfmt cannot parse, and the way back.
import type { Span } from '../../span';
import { lex } from '../../syntax/lexer';
import type { Tokens } from '../../syntax/tokens';
import { spellingsAt } from '.';

interface StandIns {
  hide(text: string): string;
  /** Takes any text that quotes the hidden ones, such as a diff. */
  restore(text: string): string;
}

/** Sugar that becomes a name. `.parse::<i16>` becomes `.Q00::<i16>()`, so that its types are formatted. */
interface Hidden extends Span {
  turbofish?: Span;
}

/** Few words start with these, and no terminal's escape sequence ends with one. */
const INITIALS = 'QZY';

/** No stand-in is a word of the `context`, which holds every text to hide, and whatever else `restore` may be given. */
export function createStandIns(context: readonly string[]): StandIns {
  const word = new RegExp(`[${INITIALS}]\\w*`, 'g');
  const taken = new Set(context.flatMap((text) => text.match(word) ?? []));
  const names = new Map<string, string>();
  const originals = new Map<string, { head: string; tail?: string }>();

  const nameFor = (head: string, tail?: string): string => {
    const key = JSON.stringify([head, tail]);
    const width = head.length + (tail === undefined ? 0 : tail.length - '()'.length);
    for (let count = 0; !names.has(key); count++) {
      const number = Math.floor(count / INITIALS.length);
      const name =
        INITIALS[count % INITIALS.length]! + (number ? number.toString(36) : '').padStart(width - 1, '0');
      if (taken.has(name) || originals.has(name)) continue;
      names.set(key, name);
      originals.set(name, { head, tail });
    }
    return names.get(key)!;
  };

  const hide = (text: string): string => {
    let [result, done] = ['', 0];
    // The first edition has the fewest keywords, so `rng.gen::<u8>` is seen too.
    for (const { start, end, turbofish } of hiddenIn(lex(text, '2015').tokens)) {
      // In `x.f::<{ g($0) }>` or `mut$0`, a name cannot stand for it alone.
      if (start < done || /\w/.test(text[start - 1] ?? '')) continue;
      result += text.slice(done, start);
      result += turbofish
        ? `${nameFor(text.slice(start, turbofish.start), text.slice(turbofish.end, end))}${text.slice(turbofish.start, turbofish.end)}()`
        : nameFor(text.slice(start, end));
      done = end;
    }
    return result + text.slice(done);
  };

  const restore = (text: string): string => {
    if (originals.size === 0) return text;
    const patterns = [...originals].map(([name, { tail }]) =>
      tail === undefined ? `${name}\\b` : `${name}\\b[^]*?>\\(\\)`,
    );
    return text.replace(new RegExp(`\\b(?:${patterns.join('|')})`, 'g'), (found) => {
      const name = /^\w+/.exec(found)![0];
      const { head, tail } = originals.get(name)!;
      return tail === undefined ? head : head + found.slice(name.length, -'()'.length) + tail;
    });
  };
  return { hide, restore };
}

function hiddenIn(tokens: Tokens): Hidden[] {
  const found: Hidden[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const uses = spellingsAt(tokens, index).filter(({ mask }) => mask);
    if (!tokens.isDot(index)) {
      found.push(...uses.map(({ span }) => span));
      continue;
    }
    const name = uses[0]?.at ?? index + 1;
    const next = tokens.afterTurbofish(name + 1);
    const hasEllipsis = uses.some(({ spelled }) => spelled?.isExplicit);
    const isCalled = tokens.at(next) === '(' && !hasEllipsis;
    const hasTypes = tokens.isName(name) && next > name + 1 && tokens.at(next - 1) === '>';
    if (uses.length === 0 && (isCalled || !hasTypes)) continue;
    const last = hasEllipsis ? tokens.partner(next) : isCalled ? name : next - 1;
    const turbofish =
      hasTypes && !isCalled ? { start: tokens.end(name), end: tokens.end(next - 1) } : undefined;
    // `restore` ends at the first `>()`. So that must not come early, as in `fn()->()`, nor go, as an empty `::<>` does.
    const isPlain = turbofish && tokens.at(next - 2) !== '<' && !tokens.slice(turbofish).includes('>()');
    found.push({ ...tokens.span(index + 1, last), turbofish: isPlain ? turbofish : undefined });
  }
  return found;
}
