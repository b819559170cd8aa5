// Reports a name that is both a field and a method.
import { conflictVerdict } from '../rules';
import type { Tokens } from '../syntax/tokens';
import type { Conflict, DotFacts } from '../types/facts';
import { spansOf } from './build-sites';
import { describeField, describeMethod } from './describe';
import type { Ambiguous } from './finding';
import { FreshNames } from './fresh-names';
import { isReservedIn } from './method-values';
import type { Position } from './position';

/** What to report where the field has won. Under `typed`, inference has already let the method win where it does. */
export function judgeConflict(
  tokens: Tokens,
  facts: DotFacts,
  conflict: Conflict,
  position: Position,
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
    methodParameters: names().parameters(params.map(({ name }) => name)),
    ...(fieldArity !== undefined && {
      fieldParameters: names().parameters(Array<undefined>(fieldArity).fill(undefined)),
    }),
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
