// Reports a name that is both a field and a method.
import { conflictVerdict } from '../rules';
import { contains } from '../span';
import { showType } from '../types/display';
import type { Conflict, DotFacts } from '../types/facts';
import type { Inference } from '../types/inference';
import { spansOf } from './build-sites';
import { captureReason, type BodyContext } from './capture';
import { describeField, describeMethod } from './describe';
import type { Ambiguous } from './finding';
import { expectedData, isInsideMethod } from './forgotten';
import { FreshNames } from './fresh-names';
import { implementsTrait } from './layout';
import { isReservedIn } from './method-values';
import { outermostParentheses, type DotPosition } from './position';

/** What to report where the field has won. Under `typed`, inference has already let the method win where it does. */
export function judgeConflict(
  body: BodyContext,
  facts: DotFacts,
  conflict: Conflict,
  position: DotPosition,
): Ambiguous | undefined {
  const { expr, scope, expectation } = facts;
  if (
    position.kind === 'callee' ||
    (position.kind === 'not-called' && position.isPlace) ||
    isBeforePostfix(expr)
  )
    return undefined;
  const isData = conflict.isCallable === 'no';
  const expectsFunction = expectation?.kind === 'function';
  const verdict = conflictVerdict(scope.crate.spec.options, { expectsFunction, isData });
  if (typeof verdict === 'string') return undefined;

  const { cx } = body;
  // A closure that captures something is no function pointer.
  const takesClosure =
    expectation?.kind === 'function' ? expectation.source !== 'pointer' : !isData && !expectedData(cx, facts);
  const { tokens } = cx.request.dialect;
  const names = (): FreshNames => new FreshNames(tokens, [expr], (name) => isReservedIn(scope, name));
  const { params } = conflict.method.member.signature;
  const fieldArity =
    conflict.fieldArity ??
    (expectation?.kind === 'function' && !isData ? expectation.params?.length : undefined);
  return {
    code: 'ambiguous',
    ...verdict,
    ...spansOf(expr),
    field: describeField(facts, conflict.field),
    method: describeMethod(conflict.method.member),
    isInsideMethod: isInsideMethod(cx, expr, conflict.method.member),
    needsMove: takesClosure && captureReason(body, expr, true) !== 'stays-local',
    ...(!takesClosure && { asValue: valueFixes(cx, facts, conflict) }),
    methodParameters: names().parameters(params.map(({ name }) => name)),
    ...(fieldArity !== undefined && {
      fieldParameters: names().parameters(Array<undefined>(fieldArity).fill(undefined)),
    }),
  };
}

/** A call or a clone is no place: `&mut x.name.clone()` would change nothing, and `&x.name()` cannot be returned. */
function valueFixes(
  cx: Inference,
  { expr, expectation }: DotFacts,
  { method }: Conflict,
): Ambiguous['asValue'] {
  const { parent } = outermostParentheses(expr);
  const isPlace =
    parent?.kind === 'let'
      ? parent.pattern.kind !== 'binding' || parent.pattern.byRef !== undefined
      : parent?.kind === 'ref' || (parent?.kind === 'match' && contains(parent.scrutinee, expr));
  const ty = cx.typeOf(expr);
  const { params, result } = method.member.signature;
  const isAnyTypeFine =
    expectation?.kind === 'none' && !expectation.ty && (parent?.kind === 'let' || parent?.kind === 'macro');
  return {
    canCall: !isPlace && params.length === 0 && (isAnyTypeFine || showType(result) === showType(ty)),
    canClone: !isPlace && ty.kind !== 'ref' && implementsTrait(cx, ty, 'Clone'),
  };
}

/** `(x.name).len()` reads the field as surely as it does without the parentheses. */
function isBeforePostfix(expr: DotFacts['expr']): boolean {
  let outer = expr.parent;
  while (outer?.kind === 'paren' && outer.parent?.kind === 'paren') outer = outer.parent;
  const user = outer?.kind === 'paren' ? outer.parent : undefined;
  return (
    user !== undefined &&
    user.start === outer!.start &&
    /^(?:field|method-call|index|try|await)$/.test(user.kind)
  );
}
