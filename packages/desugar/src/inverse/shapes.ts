// How near a closure is to `|a, b| recv.m(a, b)`, from syntax alone.
import { hoistedPart } from '../sites/receiver';
import type { Span } from '../span';
import { bindingsIn, loneName, type Expr, type ExprOf, type Pattern } from '../syntax/ast';
import { Kind, type Tokens } from '../syntax/tokens';

export type ClosureExpr = ExprOf<'closure'>;
export type CallExpr = ExprOf<'call' | 'method-call'>;

export type Shape =
  /** It passes its parameters, as they are, to a method of something else. */
  | { kind: 'simple'; call: ExprOf<'method-call'> }
  /** It only calls a method of a variable or a field, but not with just its parameters. */
  | { kind: 'near-miss'; reason: NearMiss }
  | { kind: 'other' };

export type NearMiss =
  | 'extraArgument'
  | 'fieldOfArgument'
  | 'ignoredArgument'
  | 'borrowedArgument'
  | 'computedArgument'
  | 'rearrangedArguments'
  | 'discardedResult';

export function shapeOf(closure: ClosureExpr, tokens: Tokens): Shape {
  const found = onlyCall(closure);
  if (found?.call.kind !== 'method-call') return { kind: 'other' };
  const { call, isDiscarded } = found;
  if (mentions(tokens, call.receiver, boundNames(closure)) > 0) return { kind: 'other' };

  const isPassedOn = passesParametersOn(closure, call);
  if (isPassedOn && !isDiscarded) return { kind: 'simple', call };
  if (hoistedPart(call.receiver, tokens)) return { kind: 'other' };
  return { kind: 'near-miss', reason: isPassedOn ? 'discardedResult' : nearMissOf(closure, call, tokens) };
}

/** The call that is all of a closure's body, but for braces, parentheses and an `async` closure's `.await`. */
export function onlyCall(closure: ClosureExpr): { call: CallExpr; isDiscarded: boolean } | undefined {
  let expr: Expr | undefined = closure.body;
  let isDiscarded = false;
  let mustAwait = closure.isAsync;
  while (expr) {
    if (expr.kind === 'call' || expr.kind === 'method-call')
      return mustAwait ? undefined : { call: expr, isDiscarded };
    if (expr.kind === 'paren' || (expr.kind === 'await' && mustAwait)) {
      mustAwait &&= expr.kind !== 'await';
      expr = expr.operand;
    } else if (expr.kind === 'block' && expr.flavour === 'plain' && !expr.label) {
      if (expr.statements.length + (expr.tail ? 1 : 0) !== 1) return undefined;
      isDiscarded ||= !expr.tail;
      expr = expr.tail ?? expr.statements[0];
    } else return undefined;
  }
  return undefined;
}

export function passesParametersOn({ params }: ClosureExpr, { args }: CallExpr): boolean {
  return (
    params.length === args.length &&
    params.every(({ pattern }, index) => {
      const name = plainName(pattern);
      return name !== undefined && name === variableName(args[index]!);
    })
  );
}

export function boundNames({ params }: ClosureExpr): string[] {
  return params.flatMap(({ pattern }) => bindingsIn(pattern)).map(({ name }) => name);
}

/** The name of a pattern that binds the whole value and does nothing else. */
export function plainName(pattern: Pattern): string | undefined {
  return pattern.kind === 'binding' && !pattern.byRef && !pattern.inner ? pattern.name : undefined;
}

export function variableName(expr: Expr): string | undefined {
  return expr.kind === 'path' ? loneName(expr.path) : undefined;
}

/** How often the names may be used in a span, by its tokens, so that macros and format strings count too. */
export function mentions(tokens: Tokens, { start, end }: Span, names: readonly string[]): number {
  let count = 0;
  for (let index = tokens.indexAt(start); index < tokens.length && tokens.start(index) < end; index++) {
    if (tokens.kind(index) === Kind.Literal) {
      const captures = [...tokens.source(index).matchAll(/\{(\p{XID_Continue}+)|(\p{XID_Continue}+)\$/gu)];
      count += captures.filter(([, value, width]) => names.includes(value ?? width!)).length;
    } else if (tokens.isName(index) && !tokens.isDot(index - 1) && names.includes(tokens.name(index)))
      count++;
  }
  return count;
}

/** Where several reasons hold, the one that is furthest from the simple shape. */
function nearMissOf(closure: ClosureExpr, call: ExprOf<'method-call'>, tokens: Tokens): NearMiss {
  const names = boundNames(closure);
  const uses = call.args
    .filter((argument) => mentions(tokens, argument, names) > 0)
    .map((argument) => useOf(argument, names));
  if (uses.includes('computed')) return 'computedArgument';
  if (uses.includes('field')) return 'fieldOfArgument';

  const patterns = closure.params.map(({ pattern }) => pattern);
  const isIgnored = (pattern: Pattern): boolean =>
    bindingsIn(pattern).every(({ name }) => mentions(tokens, call.argumentList, [name]) === 0);
  if (patterns.some(isIgnored)) return 'ignoredArgument';
  // A pattern that takes the argument apart reads its fields.
  if (patterns.some((pattern) => (pattern.kind === 'ref' ? pattern.inner : pattern).kind !== 'binding'))
    return 'fieldOfArgument';
  if (uses.length < call.args.length) return 'extraArgument';
  if (uses.includes('borrowed') || patterns.some((pattern) => plainName(pattern) === undefined))
    return 'borrowedArgument';
  return 'rearrangedArguments';
}

function useOf(argument: Expr, names: readonly string[]): 'plain' | 'borrowed' | 'field' | 'computed' {
  let use: 'plain' | 'borrowed' | 'field' = 'plain';
  for (let expr = argument; ;) {
    if (expr.kind === 'field') {
      use = 'field';
      expr = expr.receiver;
    } else if (expr.kind === 'paren') expr = expr.operand;
    else if (expr.kind === 'ref' || (expr.kind === 'unary' && expr.operator === '*')) {
      if (use === 'plain') use = 'borrowed';
      expr = expr.operand;
    } else return names.includes(variableName(expr) ?? '') ? use : 'computed';
  }
}
