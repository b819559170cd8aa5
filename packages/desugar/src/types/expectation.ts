import { UNKNOWN_TRAIT } from '../items/lower-ty';
import { predicateOf, withSupertraits } from '../items/substitution';
import { argAt, type Predicate, type Ty } from '../items/ty';
import { autoderef } from './autoderef';
import { carriedBounds, isAsyncFnTrait, isFnTrait } from './bounds';
import type { Inference } from './inference';
import type { Answer } from './solver';

export interface FunctionExpectation {
  kind: 'function';
  params?: readonly Ty[];
  /** For an async function, the output of its future. */
  result?: Ty;
  isAsync: boolean;
  /** The bound is `FnOnce` or `AsyncFnOnce`, which lets a closure give away what it has captured. */
  isOnce?: boolean;
  /** A function pointer, a trait object, or a bound on a type that is yet to be inferred. */
  source: 'pointer' | 'object' | 'bound';
}

export type Expectation =
  | FunctionExpectation
  /** `ty` and its `bounds` are what is expected instead, if anything is. */
  | { kind: 'none'; ty?: Ty; bounds: readonly Predicate[] }
  /** A place, such as an argument of a dependency's function, that may well expect one. */
  | { kind: 'unknown' };

/** What the expected type tells rustc about a closure that is written in its place. */
export function expectationOf(cx: Inference, expected: Ty | undefined): Expectation {
  const ty = expected && cx.known(expected);
  if (ty?.kind === 'unknown') return { kind: 'unknown' };
  if (ty?.kind === 'fn')
    return {
      kind: 'function',
      params: ty.args.slice(0, -1),
      result: argAt(ty, -1),
      isAsync: false,
      source: 'pointer',
    };

  const bounds =
    ty?.kind === 'variable'
      ? cx.solver.pendingOn(ty).flatMap(withSupertraits)
      : ty?.kind === 'dyn'
        ? carriedBounds(ty)
        : [];
  const bound = bounds.find(({ trait }) => isFnTrait(cx.lang, trait) || isAsyncFnTrait(cx.lang, trait));
  if (bound) return fromBound(cx, bound, ty?.kind === 'dyn' ? 'object' : 'bound');
  return bounds.some(({ trait }) => trait === UNKNOWN_TRAIT)
    ? { kind: 'unknown' }
    : { kind: 'none', ty, bounds };
}

/** How a value of the type is called, if it is known to be callable. */
export function signatureOf(cx: Inference, callee: Ty): { params: readonly Ty[]; result: Ty } | undefined {
  for (const { ty } of autoderef(cx.solver, cx.known(callee))) {
    if (ty.kind === 'fn' || ty.kind === 'closure')
      return { params: ty.args.slice(0, -1), result: argAt(ty, -1) };
    const bound = cx.solver
      .boundsOf(ty)
      .find(({ trait }) => cx.lang.is(trait, 'FnOnce') || cx.lang.is(trait, 'AsyncFnOnce'));
    const inputs = bound && cx.known(cx.solver.normalize(argAt(bound, 1)));
    if (!bound || inputs?.kind !== 'tuple') continue;
    const output = cx.solver.project(bound.trait, [ty, inputs], 'Output');
    return {
      params: inputs.args,
      result: isFnTrait(cx.lang, bound.trait) ? output : { kind: 'future', args: [output] },
    };
  }
  return undefined;
}

export function isCallable(cx: Inference, ty: Ty): Answer {
  if (signatureOf(cx, ty)) return 'yes';
  const mayBe = autoderef(cx.solver, cx.known(ty)).some(
    (step) => cx.solver.evaluate(predicateOf(cx.lang.trait('FnOnce'), step.ty, cx.table.fresh())) !== 'no',
  );
  return mayBe ? 'maybe' : 'no';
}

function fromBound(
  cx: Inference,
  bound: Predicate,
  source: FunctionExpectation['source'],
): FunctionExpectation {
  const inputs = cx.known(cx.solver.normalize(argAt(bound, 1)));
  const output = bound.bindings.find(({ name }) => name === 'Output')?.ty;
  return {
    kind: 'function',
    params: inputs.kind === 'tuple' ? inputs.args : undefined,
    result: output && cx.solver.normalize(output),
    isAsync: isAsyncFnTrait(cx.lang, bound.trait),
    isOnce: cx.lang.is(bound.trait, 'FnOnce') || cx.lang.is(bound.trait, 'AsyncFnOnce'),
    source,
  };
}
