import { hasUnknownFeature } from '../items/features';
import type { Trait } from '../items/model';
import { mapArgs } from '../items/substitution';
import { UNKNOWN, type Ty } from '../items/ty';
import { conflictVerdict } from '../rules';
import { loneName, type DotExpr, type ExprOf } from '../syntax/ast';
import { autoderef, isComplete, type Step } from './autoderef';
import { lookupBoxed, type BoxedPick } from './boxed-lookup';
import { coerce } from './coercion';
import { expectationOf, isCallable, signatureOf, type Expectation } from './expectation';
import type { Conflict, DotFacts, Meaning } from './facts';
import { lookupField, mayHideField, type FieldPick } from './field-lookup';
import { inferArguments } from './infer-calls';
import type { Inference } from './inference';
import { instantiateFn, type FnType } from './instantiation';
import { instantiateOwner, lookupMethod, receiverOf, type MethodPick } from './method-lookup';
import { mayBeShadowed } from './unseen-methods';

type Found =
  { kind: 'method'; pick: MethodPick; boxed?: BoxedPick } | (Meaning & { kind: 'unknown' | 'missing' });

export function inferMethodCall(
  cx: Inference,
  expr: ExprOf<'method-call'>,
  receiver: Ty,
  expected: Ty | undefined,
): Ty {
  const steps = autoderef(cx.solver, cx.known(receiver));
  const { meaning, type } = useMethod(cx, expr, steps, findMethod(cx, expr, steps));
  cx.dots.set(expr, { expr, scope: cx.scope, steps, meaning });
  return inferArguments(cx, expr.args, type, expected);
}

/** `receiver.name` without a call: a field or a method value. */
export function inferField(cx: Inference, expr: ExprOf<'field'>, receiver: Ty, expected: Ty | undefined): Ty {
  const steps = autoderef(cx.solver, cx.known(receiver));
  const mayBeMethod = expr.spelled !== undefined || cx.world.mayHaveMethod(expr.name);
  const field = expr.spelled ? undefined : lookupField(cx, steps, expr.name);
  const expectation = mayBeMethod || !field ? expectationOf(cx, expected) : undefined;
  const record = (facts: Pick<DotFacts, 'meaning' | 'conflict'>): unknown =>
    cx.dots.set(expr, { expr, scope: cx.scope, steps, expectation, ...facts });

  const mayConflict =
    field && (expectation?.kind === 'function' || (mayBeMethod && cx.request.findsAllConflicts));
  const conflict = mayConflict ? findConflict(cx, expr, steps, field) : undefined;
  const facts = conflict && {
    expectsFunction: expectation?.kind === 'function',
    isData: conflict.isCallable === 'no',
  };
  const yields = facts && conflictVerdict(cx.scope.crate.spec.options, facts) === 'method';
  if (field && !yields) {
    record({ meaning: { kind: 'field', pick: field }, conflict });
    cx.indirections.set(
      expr,
      steps.slice(1, field.step + 1).map(({ via }) => via!),
    );
    return recoverCall(cx, expr, steps, field) ?? field.ty;
  }

  const found =
    expr.spelled || yields ? findMethod(cx, expr, steps) : findMethodValue(cx, expr, steps, mayBeMethod);
  const { meaning, type } = useMethod(cx, expr, steps, found);
  record({ meaning, conflict });
  cx.hasMethodValue ||= type !== undefined;
  return type ? closureType(cx, expr, type, expectation) : UNKNOWN;
}

/** `(x.len)()` on a field that is no function is an error. Like rustc, go on as if the method were meant. */
function recoverCall(cx: Inference, expr: DotExpr, steps: readonly Step[], field: FieldPick): Ty | undefined {
  const call = expr.parent?.kind === 'paren' ? expr.parent.parent : undefined;
  if (call?.kind !== 'call' || call.callee !== expr.parent || isCallable(cx, field.ty) !== 'no')
    return undefined;
  const { type } = useMethod(cx, expr, steps, findMethod(cx, expr, steps));
  return type && closureType(cx, expr, type, undefined);
}

function findConflict(
  cx: Inference,
  expr: DotExpr,
  steps: readonly Step[],
  field: FieldPick,
): Conflict | undefined {
  const found = findMethod(cx, expr, steps);
  if (found.kind !== 'method') return undefined;
  return {
    field,
    method: found.pick,
    isCallable: isCallable(cx, field.ty),
    fieldArity: signatureOf(cx, field.ty)?.params.length,
  };
}

/** A method counts only once it is certain that no field has the name. */
function findMethodValue(cx: Inference, expr: DotExpr, steps: readonly Step[], mayBeMethod: boolean): Found {
  if (!isComplete(steps) || hasUnknownFeature(cx.scope.crate))
    return { kind: 'unknown', doubt: 'unknown-type' };
  const found: Found = mayBeMethod ? findMethod(cx, expr, steps) : { kind: 'unknown', doubt: 'no-method' };
  return found.kind === 'method' && mayHideField(cx, steps, expr.name)
    ? { kind: 'unknown', doubt: 'hidden-deref' }
    : found;
}

function findMethod(cx: Inference, { name, spelled }: DotExpr, steps: readonly Step[]): Found {
  let only: Trait | undefined;
  if (spelled?.trait) {
    const { names } = cx.world.program;
    const trait = names.resolveFully(cx.scope, spelled.trait.path, 'type');
    const isMissing =
      trait === 'unknown'
        ? names.isUndeclared(cx.scope, loneName(spelled.trait.path))
        : trait?.kind !== 'trait';
    if (isMissing) return { kind: 'missing', what: 'trait' };
    if (trait === 'unknown') return { kind: 'unknown', doubt: 'no-method' };
    only = trait as Trait;
    if (!only.member(name) && !('isIncomplete' in only && only.isIncomplete))
      return { kind: 'missing', what: 'method' };
  }

  const pick = lookupMethod(cx, steps, name, only);
  if (pick === 'unknown') return { kind: 'unknown', doubt: 'unknown-type' };
  if (pick === 'several') return { kind: 'unknown', doubt: 'several-methods' };
  if (pick === 'unseen') return { kind: 'unknown', doubt: 'no-method' };
  if (pick !== 'none') {
    return !only && mayBeShadowed(steps, pick)
      ? { kind: 'unknown', doubt: 'several-methods' }
      : { kind: 'method', pick };
  }
  const boxed = lookupBoxed(cx, steps, name, only);
  if (boxed && boxed !== 'unknown') return { kind: 'method', pick: boxed.pick, boxed };
  return { kind: 'unknown', doubt: boxed ? 'several-methods' : 'no-method' };
}

/** Commits to the method that was found. */
function useMethod(
  cx: Inference,
  expr: DotExpr,
  steps: readonly Step[],
  found: Found,
): { meaning: Meaning; type?: FnType } {
  if (found.kind !== 'method') {
    cx.table.poison(steps[0]!.ty);
    return { meaning: found };
  }
  const { pick } = found;
  const instance = instantiateOwner(cx.solver, pick);
  cx.table.unify(receiverOf(cx.solver, pick, instance), pick.receiver);
  for (const goal of instance.goals) cx.solver.require(goal);
  let type = instantiateFn(cx, pick.member, instance.substitution, expr.typeArgs);

  if (pick.hasTwin) type = { params: type.params.map(() => UNKNOWN), result: UNKNOWN };
  else if (steps[pick.step]!.ty.kind === 'variable' && pick.member.owner?.kind === 'impl')
    type = withOpenWidth(cx, type);
  return { meaning: { ...found, ...type }, type };
}

/** The method was taken from one type of number, but the receiver may be any, and so may the numbers in its signature. */
function withOpenWidth(cx: Inference, { params, result }: FnType): FnType {
  const open = (ty: Ty): Ty => {
    const part = cx.table.shallow(ty);
    return part.kind === 'primitive' && /^[iuf]/.test(part.name)
      ? cx.table.freshNumber(part.name.startsWith('f') ? 'float' : 'integer')
      : mapArgs(part, open);
  };
  return { params: params.map(open), result: open(result) };
}

/** The type of the closure that a method value stands for. */
function closureType(
  cx: Inference,
  expr: DotExpr,
  { params, result }: FnType,
  expectation: Expectation | undefined,
): Ty {
  const wanted =
    expectation?.kind === 'function' && expectation.params?.length === params.length
      ? expectation
      : undefined;
  if (!wanted?.params) {
    // As for a written closure, the result counts even where the parameters do not fit.
    if (expectation?.kind === 'function' && expectation.result && !expectation.isAsync)
      coerce(cx, cx.known(result), expectation.result);
    return { kind: 'closure', origin: expr.nameSpan.start, args: [...params, result] };
  }

  wanted.params.forEach((given, index) => coerce(cx, cx.known(given), params[index]!));
  const isCoerced = wanted.result && !wanted.isAsync && coerce(cx, cx.known(result), wanted.result);
  return {
    kind: 'closure',
    origin: expr.nameSpan.start,
    args: [...wanted.params, isCoerced ? wanted.result! : result],
  };
}
