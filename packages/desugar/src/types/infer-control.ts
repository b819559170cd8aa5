import { NEVER, UNIT, UNKNOWN, type Ty } from '../items/ty';
import { bindingsIn, type Expr, type ExprOf } from '../syntax/ast';
import { coerce, Merge } from './coercion';
import { expectationOf } from './expectation';
import { infer, inferAs } from './infer-expressions';
import { BOOL } from './infer-operators';
import { bindPattern } from './infer-patterns';
import type { Frame, Inference } from './inference';

/** Infers the body of a function or closure, and returns the type of its result. */
export function inferFrame(
  cx: Inference,
  body: Expr,
  result: Ty,
  inferValue = (): Ty => infer(cx, body, result),
): Ty {
  const outer = cx.frame;
  const frame: Frame = (cx.frame = { result, returns: new Merge(cx, result), targets: [] });
  frame.returns.add(inferValue());
  cx.frame = outer;
  coerce(cx, frame.returns.result(), result);
  return result;
}

export function inferBlock(cx: Inference, block: ExprOf<'block'>, expected: Ty | undefined): Ty {
  if (block.flavour === 'async' || block.flavour === 'async-move') {
    const output = cx.table.fresh();
    return {
      kind: 'future',
      args: [inferFrame(cx, block, output, () => inferStatements(cx, block, output))],
    };
  }
  if (!block.label) return inferStatements(cx, block, expected);
  const values = new Merge(cx, expected);
  cx.frame.targets.push({ label: block.label, isLoop: false, values });
  values.add(inferStatements(cx, block, expected));
  cx.frame.targets.pop();
  return values.result();
}

function inferStatements(cx: Inference, block: ExprOf<'block'>, expected: Ty | undefined): Ty {
  const outer = cx.scope;
  cx.scope = cx.request.source.blocks.get(block.open) ?? outer;
  const ty = cx.locals.within(block, () => {
    const types = block.statements.map((statement) => cx.table.shallow(infer(cx, statement)));
    const tail = block.tail && infer(cx, block.tail, expected);
    // Under `cfg`, an earlier block may be the value instead.
    if (tail) return block.tail?.conditional && types.length > 0 ? UNKNOWN : tail;
    // A last statement of unknown type, such as `bail!(…);`, may diverge. Nothing is lost by taking it to.
    return types.some(({ kind }) => kind === 'never') || types.at(-1)?.kind === 'unknown' ? NEVER : UNIT;
  });
  cx.scope = outer;
  return ty;
}

export function inferLet(cx: Inference, { pattern, type, value, otherwise, conditional }: ExprOf<'let'>): Ty {
  let ty = type ? cx.lower(type) : cx.table.fresh();
  if (value && type) inferAs(cx, value, ty);
  else if (value) ty = infer(cx, value);
  if (otherwise) infer(cx, otherwise);

  // A `let` that `cfg` may remove leaves the names that it would shadow with two meanings.
  const doubtful = conditional
    ? bindingsIn(pattern)
        .map(({ name }) => name)
        .filter((name) => cx.locals.find(name))
    : [];
  bindPattern(cx, pattern, cx.known(ty).kind === 'never' ? UNKNOWN : ty);
  cx.forget(doubtful, value?.end ?? 0);
  return BOOL;
}

export function inferIf(cx: Inference, expr: ExprOf<'if'>, expected: Ty | undefined): Ty {
  const merge = new Merge(cx, expected);
  for (const { condition, body } of expr.branches) {
    cx.locals.within(body, () => {
      infer(cx, condition);
      merge.add(infer(cx, body, expected));
    });
  }
  if (!expr.otherwise) return UNIT;
  merge.add(infer(cx, expr.otherwise, expected));
  return merge.result();
}

export function inferMatch(cx: Inference, expr: ExprOf<'match'>, expected: Ty | undefined): Ty {
  const scrutinee = infer(cx, expr.scrutinee);
  const merge = new Merge(cx, expected);
  for (const { pattern, guard, body } of expr.arms) {
    cx.locals.within(expr, () => {
      bindPattern(cx, pattern, scrutinee);
      if (guard) infer(cx, guard);
      merge.add(infer(cx, body, expected), body);
    });
  }
  return merge.result();
}

export function inferLoop(
  cx: Inference,
  expr: ExprOf<'loop' | 'while' | 'for'>,
  expected: Ty | undefined,
): Ty {
  const values = new Merge(cx, expected);
  cx.locals.within(expr.body, () => {
    if (expr.kind === 'while') infer(cx, expr.condition);
    if (expr.kind === 'for') {
      const iterable = cx.known(infer(cx, expr.iterable));
      bindPattern(cx, expr.pattern, cx.solver.project(cx.lang.trait('IntoIterator'), [iterable], 'Item'));
    }
    cx.frame.targets.push({ label: expr.label, isLoop: true, values });
    infer(cx, expr.body);
    cx.frame.targets.pop();
  });
  if (expr.kind !== 'loop') return UNIT;
  return values.result();
}

export function inferJump(
  cx: Inference,
  { kind, label, value }: ExprOf<'return' | 'break' | 'continue'>,
): Ty {
  const { frame } = cx;
  const ty = value ? infer(cx, value, kind === 'return' ? frame.result : undefined) : UNIT;
  if (kind === 'return') frame.returns.add(ty);
  if (kind === 'break')
    frame.targets.findLast((target) => (label ? target.label === label : target.isLoop))?.values.add(ty);
  return NEVER;
}

export function inferClosure(cx: Inference, expr: ExprOf<'closure'>, expected: Ty | undefined): Ty {
  const expectation = expectationOf(cx, expected);
  if (expr.holes) cx.impliedClosures.set(expr, { expectation, scope: cx.scope });
  const wanted = expectation.kind === 'function' ? expectation : undefined;
  const given = wanted?.params?.length === expr.params.length ? wanted.params : undefined;
  const params = expr.params.map(({ type }, index) => {
    const ty = type
      ? cx.lower(type)
      : (given?.[index] ?? (expectation.kind === 'unknown' ? UNKNOWN : cx.table.fresh()));
    if (type && given) cx.table.unify(ty, given[index]!);
    return ty;
  });
  const expectedResult = wanted && wanted.isAsync === expr.isAsync ? wanted.result : undefined;
  const result = expr.result ? cx.lower(expr.result) : (expectedResult ?? cx.table.fresh());
  cx.locals.within(expr, () => {
    expr.params.forEach(({ pattern }, index) => bindPattern(cx, pattern, params[index]!));
    inferFrame(cx, expr.body, result);
  });
  return {
    kind: 'closure',
    origin: expr.start,
    args: [...params, expr.isAsync ? { kind: 'future', args: [result] } : result],
  };
}
