import { append } from '../../memo';
import type { SpellingName } from '../../options';
import { contains } from '../../span';
import type { Expr } from '../../syntax/ast';
import type { Source } from '../../syntax/fragment';
import type { Dialect } from '../../syntax/lowering';
import type { Tokens } from '../../syntax/tokens';
import { dotPath } from './dot-path';
import { ellipsis } from './ellipsis';
import { path } from './path';
import { placeholder } from './placeholder';
import { qualified } from './qualified';
import type { Mark, Spelling } from './spelling';

/** Every spelling is always recognized, so that one which is switched off can be named in the error. */
const SPELLINGS: readonly Spelling[] = [path, ellipsis, dotPath, qualified, placeholder];
const TRIGGERS = new Set(SPELLINGS.map(({ trigger }) => trigger));
const NONE: readonly Use[] = [];

export interface Use extends Mark {
  spelling: Spelling;
}

/** The spellings that start at a token. */
export function spellingsAt(tokens: Tokens, index: number): readonly Use[] {
  const word = tokens.at(index);
  if (!TRIGGERS.has(word)) return NONE;
  let uses = NONE;
  for (const spelling of SPELLINGS) {
    const mark = spelling.trigger === word ? spelling.match(tokens, index) : undefined;
    if (mark) uses = [...uses, { ...mark, spelling }];
  }
  return uses;
}

/** How far back a spelling that holds a token may start. */
const MAX_TOKENS = 40;

/** Where the method's name, or the `$0`, starts in the use of one of these spellings that holds the token. */
export function spelledAt(tokens: Tokens, index: number, names: readonly SpellingName[]): number | undefined {
  for (let first = index; first >= Math.max(0, index - MAX_TOKENS); first--) {
    const use = spellingsAt(tokens, first).find(
      ({ spelling, span, mask }) =>
        mask && names.includes(spelling.name) && contains(span, tokens.span(index)),
    );
    if (use) return tokens.start(use.at);
  }
  return undefined;
}

/** A source in which the uses parse, and carry their meaning. */
export function dialectOf({ parser, tokens, masks: given }: Source, uses: readonly Use[]): Dialect {
  if (uses.length === 0) return { parser, tokens, masks: given };
  const masks = new Map(given);
  for (const { mask } of uses) if (mask) masks.set(mask.first, mask);
  const byName = new Map<number, Use[]>();
  for (const use of uses) if (use.spelled) append(byName, tokens.start(use.at), use);
  const spellings = [...new Set(uses.map(({ spelling }) => spelling))];

  const adapt = (expr: Expr): Expr => {
    const marks = expr.kind === 'field' ? byName.get(expr.nameSpan.start) : undefined;
    if (expr.kind === 'field' && marks) {
      const substitutions = marks.flatMap(({ spelled }) => spelled!.substitutions);
      expr.spelled = Object.assign({}, ...marks.map(({ spelled }) => spelled), { substitutions });
      expr.end = Math.max(expr.end, ...marks.map(({ span }) => span.end));
    }
    return spellings.reduce((current, spelling) => spelling.adapt?.(current, tokens) ?? current, expr);
  };
  return { parser, tokens, masks, adapt };
}
