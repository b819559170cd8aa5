import { adopt, type Expr, type ExprOf } from './ast';
import { parseFragment, type Piece } from './fragment';
import type { Mask } from './gaps';
import { lowerExpr } from './lower-expressions';
import { bareNames, Lowering, type Dialect } from './lowering';
import { isMacroName } from './outline';
import type { StandardMacro } from './standard-macros';
import { statementsOf } from './statements';
import type { Range, Tokens } from './tokens';
import { finishingMasks } from './unfinished';

/** Parses statements, or one expression, as a block. What the grammar rejects becomes an opaque statement. */
export function parseBody(dialect: Dialect, range: Range): ExprOf<'block'> {
  const parsed = parseExpression(dialect, ['{', range, '}']) ?? parseAroundErrors(dialect, range);
  const [statements, tail] = parsed?.kind === 'block' ? [parsed.statements, parsed.tail] : [[], undefined];
  const span = dialect.tokens.span(
    Math.max(range.first - 1, 0),
    Math.min(range.end, dialect.tokens.length - 1),
  );
  return adopt({ kind: 'block', flavour: 'plain', open: range.first - 1, statements, tail, ...span });
}

/**
 * Parses the arguments of a standard macro into `macro.args`. `vec![x; n]` has one, a repeat,
 * and so has `matches!`, a `match`. Returns nothing when the grammar rejects them.
 */
export function parseMacroArguments(
  dialect: Dialect,
  macro: ExprOf<'macro'>,
  form: StandardMacro,
): Expr[] | undefined {
  const input = dialect.tokens.inside(macro.open);
  const parsed = parseExpression(
    dialect,
    form.arguments === 'match' ? asMatch(dialect.tokens, input) : ['[', input, '];'],
  );
  if (!parsed) return undefined;
  macro.args =
    parsed.kind === 'array'
      ? parsed.items
      : [Object.assign(parsed, dialect.tokens.span(input.first, input.end - 1))];
  return adopt(macro).args;
}

export function parseExpression(dialect: Dialect, pieces: readonly Piece[]): Expr | undefined {
  const statement = parseFragment(dialect, pieces);
  const node = statement?.type === 'expression_statement' ? statement.children[0] : undefined;
  return node && lowerExpr(new Lowering(dialect), node);
}

function asMatch(tokens: Tokens, { first, end }: Range): Piece[] {
  let comma = first;
  while (comma < end && tokens.at(comma) !== ',') {
    comma = tokens.isOperator(comma, '::<') ? tokens.afterAngles(comma + 2) : tokens.after(comma);
  }
  const pattern = { first: comma + 1, end: tokens.at(end - 1) === ',' ? end - 1 : end };
  return ['match (', { first, end: Math.min(comma, end) }, ') {', pattern, '=> true }'];
}

function parseAroundErrors(dialect: Dialect, range: Range): Expr | undefined {
  const { tokens } = dialect;
  const masks = new Map(dialect.masks);
  const rejected = new Map<number, Range>();
  const masked: Dialect = {
    ...dialect,
    masks,
    adapt(expr) {
      const statement = expr.kind === 'literal' ? rejected.get(expr.start) : undefined;
      if (!statement) return dialect.adapt?.(expr) ?? expr;
      return { kind: 'opaque', names: bareNames(tokens, statement), start: expr.start, end: expr.end };
    },
  };
  // Before a `let`, `drop(1)` is no last expression, and lacks its `;`.
  const parses = (statement: Range): boolean =>
    !!parseFragment(masked, ['{', statement, tokens.at(statement.end) === 'let' ? 'let x; }' : '}']);
  const finish = (statement: Range): boolean => {
    const added = [...finishingMasks(tokens, statement)].filter(([first]) => !masks.has(first));
    for (const [first, mask] of added) masks.set(first, mask);
    if (added.length > 0 && parses(statement)) return true;
    for (const [first] of added) masks.delete(first);
    return false;
  };

  // Braces may also hold match arms or fields, so only a part that ends in `;` or before `let` is surely a statement.
  const repair = (block: Range, isBody: boolean): void => {
    for (const statement of statementsOf(tokens, block)) {
      if (parses(statement)) continue;
      for (const inner of bracesIn(tokens, statement)) repair(inner, false);
      if (parses(statement) || finish(statement)) continue;
      if (!isBody && tokens.at(statement.end - 1) !== ';' && tokens.at(statement.end) !== 'let') continue;
      masks.set(statement.first, { text: '0;', end: statement.end } satisfies Mask);
      rejected.set(tokens.start(statement.first), statement);
    }
  };
  repair(range, true);
  return parseExpression(masked, ['{', range, '}']);
}

function bracesIn(tokens: Tokens, { first, end }: Range): Range[] {
  const groups: Range[] = [];
  for (let index = first; index < end;) {
    const isMacroInput = isMacroName(tokens, index - 2);
    if (tokens.at(index) === '{' && !isMacroInput) groups.push(tokens.inside(index));
    index = tokens.at(index) === '{' || isMacroInput ? tokens.after(index) : index + 1;
  }
  return groups;
}
