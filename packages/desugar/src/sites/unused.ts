// Whether a method value is bound to something that nothing reads, from syntax alone.
import { countLeading } from '../binary-search';
import type { Span } from '../span';
import { bindingsIn, type DotExpr, type Expr, type ExprOf, type Pattern } from '../syntax/ast';
import type { Tokens } from '../syntax/tokens';
import type { UnusedBinding } from './finding';
import { outermostParentheses } from './position';

/** For `let _ = worker.join;` and `let _guard = lock.lock;`. A spelling such as `lock.lock(...)` is no slip. */
export function unusedBinding(tokens: Tokens, dot: DotExpr): UnusedBinding | undefined {
  if (dot.kind !== 'field' || dot.spelled?.isExplicit) return undefined;
  const value = outermostParentheses(dot.parent?.kind === 'path' ? dot.parent : dot);
  const { parent } = value;
  if (parent?.kind === 'assign')
    return tokens.slice(parent.left) === '_' && parent.right === value ? { hasType: false } : undefined;

  const bound = letAround(value);
  if (bound?.statement.parent?.kind !== 'block') return undefined;
  const { statement, pattern } = bound;
  const hasType = statement.type !== undefined;
  if (pattern.kind === 'wildcard') return { hasType };
  // A macro's `let $name` is used by its caller.
  if (
    pattern.kind !== 'binding' ||
    /^\$|\$$/.test(tokens.slice({ start: pattern.at - 1, end: pattern.at + 1 }))
  )
    return undefined;
  const block = bound.statement.parent;
  // A block that is parsed by itself has no braces of the user's, and so no end.
  const close = tokens.partner(tokens.enclosing(tokens.indexAt(statement.start)));
  const end = close > 0 ? tokens.start(close) : Infinity;
  const mention = firstMention(tokens, pattern.name, { start: statement.end, end });
  return mention && !onlyShadows(tokens, block, pattern.name, mention)
    ? undefined
    : { variable: pattern.name, hasType };
}

/** Whether the mention is the name in a later `let` of the block, which does not read the old variable either. */
function onlyShadows(tokens: Tokens, { statements }: ExprOf<'block'>, name: string, mention: Span): boolean {
  const statement = statements[countLeading(statements, ({ end }) => end <= mention.start)];
  return (
    statement?.kind === 'let' &&
    !statement.conditional &&
    bindingsIn(statement.pattern).some(({ at }) => at === mention.start) &&
    !firstMention(tokens, name, { start: mention.end, end: statement.end })
  );
}

/** The `let` that binds the value as it is, and the pattern that meets it: `b` for the `y` of `let (a, b) = (x, y)`. */
export function letAround(expr: Expr): { statement: ExprOf<'let'>; pattern: Pattern } | undefined {
  const value = outermostParentheses(expr);
  const { parent } = value;
  if (parent?.kind === 'let') return { statement: parent, pattern: parent.pattern };
  const outer = parent?.kind === 'tuple' ? letAround(parent) : undefined;
  if (parent?.kind !== 'tuple' || outer?.pattern.kind !== 'tuple') return undefined;
  const { items } = outer.pattern;
  const pattern = items.some(({ kind }) => kind === 'rest') ? undefined : items[parent.items.indexOf(value)];
  return pattern && { ...outer, pattern };
}

/** The first token of the span that may name the variable, as `"{name}"` does too. */
export function firstMention(tokens: Tokens, name: string, { start, end }: Span): Span | undefined {
  for (let at = tokens.indexAt(start); at < tokens.length && tokens.start(at) < end; at++) {
    const isMention = tokens.at(at)
      ? tokens.name(at) === name && !tokens.isDot(at - 1)
      : [`{${name}}`, `{${name}:`].some((hole) => tokens.source(at).replaceAll('{{', '').includes(hole));
    if (isMention) return tokens.span(at);
  }
  return undefined;
}
