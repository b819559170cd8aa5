import type { Const, Fn, Generics, Trait, TypeParam } from '../items/model';
import { predicateOf, substitute, withSupertraits } from '../items/substitution';
import { argAt, UNKNOWN, type Predicate, type Ty } from '../items/ty';
import { cached } from '../memo';
import type { TypeNode } from '../syntax/ast';
import type { Inference } from './inference';

export interface FnType {
  /** Without `self`. */
  params: Ty[];
  result: Ty;
}

/** The types of one use of a function. `substitution` holds its owner's arguments, and gains its own. */
export function instantiateFn(
  cx: Inference,
  fn: Fn,
  substitution: Map<TypeParam, Ty>,
  written: readonly TypeNode[] = [],
): FnType {
  const { generics, params, result, isAsync } = fn.signature;
  generics.params.forEach((param, index) => {
    const node = param.synthetic ? undefined : written[index];
    const arg = substitution.get(param) ?? cx.table.fresh();
    substitution.set(param, arg);
    if (node) cx.table.unify(arg, cx.lower(node));
  });
  requireBounds(cx, generics, substitution);
  for (const ty of fn.owner?.generics.outliveStatic ?? [])
    cx.outliveStatic.push(substitute(ty, substitution));

  // With too many arguments, the function that was found is not the one that is called.
  const isKnown = written.length <= generics.params.length && !mayBeRefined(cx, fn, substitution);
  const output = isKnown ? cx.solver.normalize(result, substitution) : UNKNOWN;
  return {
    params: params.map(({ ty }) => cx.solver.normalize(ty, substitution)),
    result: isAsync ? { kind: 'future', args: [output] } : output,
  };
}

/** Where a trait says `-> impl Sized`, an impl may say `-> Job`, and a call that is known to use that impl gets a `Job`. */
function mayBeRefined(
  cx: Inference,
  { owner, signature }: Fn,
  substitution: ReadonlyMap<TypeParam, Ty>,
): boolean {
  if (owner?.kind !== 'trait' || !cx.table.some(signature.result, ({ kind }) => kind === 'opaque'))
    return false;
  const self = cx.table.shallow(substitution.get(owner.generics.params[0]!) ?? UNKNOWN);
  return !cx.solver.boundsOf(self).some(({ trait }) => trait === owner);
}

/** The type of a path that names the function or constant. */
export function valueType(
  cx: Inference,
  value: Fn | Const,
  substitution: Map<TypeParam, Ty>,
  written?: readonly TypeNode[],
): Ty {
  if (value.kind === 'const') return cx.solver.normalize(value.ty, substitution);
  if (value.isUnstable) return UNKNOWN;
  if ('isUnreadable' in value.signature && value.signature.isUnreadable) return UNKNOWN;
  const { params, result } = instantiateFn(cx, value, substitution, written);
  const { receiver } = value.signature;
  return {
    kind: 'fn',
    args: [...(receiver ? [cx.solver.normalize(receiver, substitution)] : []), ...params, result],
  };
}

export function requireBounds(
  cx: Inference,
  generics: Generics,
  substitution: ReadonlyMap<TypeParam, Ty>,
): void {
  if (generics.predicates.length + generics.outliveStatic.length + (generics.outliveNamed?.length ?? 0) === 0)
    return;
  const goals: Predicate[] = [];
  cx.solver.instantiateAll(generics.predicates, substitution, goals);
  for (const goal of goals) {
    cx.solver.require(goal);
    if (impliesStatic(goal.trait)) cx.outliveStatic.push(argAt(goal, 0));
  }
  for (const ty of generics.outliveStatic) cx.outliveStatic.push(substitute(ty, substitution));
  for (const ty of generics.outliveNamed ?? []) cx.outliveNamed.push(substitute(ty, substitution));
}

const IMPLIES_STATIC = new WeakMap<Trait, boolean>();

/** Whether the trait or a supertrait has the bound `'static`, as `Any` does. */
export function impliesStatic(trait: Trait): boolean {
  return cached(IMPLIES_STATIC, trait, () =>
    withSupertraits(predicateOf(trait, UNKNOWN)).some(({ trait: { generics } }) =>
      generics.outliveStatic.some((ty) => ty.kind === 'param' && ty.param === generics.params[0]),
    ),
  );
}
