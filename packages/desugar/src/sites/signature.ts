// What a closure must say of its own signature, where rustc is not told it.
import { pointerOf } from '../items/lang-items';
import type { FnParam } from '../items/model';
import type { Scope } from '../items/scope';
import { argAt, type Ty } from '../items/ty';
import { showType } from '../types/display';
import type { Expectation } from '../types/expectation';
import type { Meaning } from '../types/facts';
import type { Inference } from '../types/inference';
import { isOpen } from '../types/table';
import type { Demand } from './generality';
import { lifetimesOf, type ParameterLifetimes } from './lifetimes';
import type { ClosureSignature } from './site';
import { showsBorrow, writeType } from './write-type';

export interface SignatureContext {
  cx: Inference;
  scope: Scope;
  expectation: Expectation | undefined;
  /** Absent for a call with holes. */
  method?: Meaning & { kind: 'method' };
  demand: Demand | undefined;
}

/** A reference needs one to take any lifetime. Where the expected type differs from the method's, it is written out. */
export function annotationFor(
  context: SignatureContext,
  declared: FnParam | undefined,
  index: number,
): string | undefined {
  const { cx, scope, method } = context;
  const expected = expectedParameter(context, index);
  if (expected && declared && isCoerced(cx, expected, declared.ty)) {
    const brevity = argAt(declared.ty, 0).kind === 'param' ? 'at-hand' : 'outermost';
    return declared.isRetained ? undefined : writeType(expected, { scope, brevity });
  }

  const lifetimes = method && lifetimesOf(method.pick.member)[index];
  if (lifetimes === 'hidden') return undefined;
  const general =
    method && lifetimes === 'free' && declared ? generalType(context, method, declared.ty, index) : undefined;
  if (general) {
    const mutability = general.kind === 'ref' && expected?.kind === 'ref' && { mutable: expected.mutable };
    return writeType({ ...general, ...mutability }, { scope });
  }
  const ty = expected ?? declared?.ty;
  if (ty?.kind !== 'ref' || declared?.isRetained) return undefined;
  return ty.mutable ? '&mut _' : '&_';
}

/** Whether calls bring borrows of several lifetimes for the parameter. */
export function takesAnyLifetime({ demand }: SignatureContext, index: number): boolean {
  const shape = demand?.kind === 'bound' ? demand.params?.[index] : undefined;
  return demand !== undefined && (!shape || showsBorrow(shape));
}

/** For a result that borrows from an argument. No annotation can tie the two lifetimes together, but a bound can. */
export function lendingSignature(context: SignatureContext, trait: string): ClosureSignature | undefined {
  const method = context.method?.pick.member;
  if (!method) return undefined;
  const lifetimes = lifetimesOf(method);
  const { params, result } = method.signature;
  const isLent = (each: ParameterLifetimes): boolean => each === 'lent' || each === 'lent-inside';
  const coerced = params.map(({ ty }, index) => {
    const expected = expectedParameter(context, index);
    return expected && isCoerced(context.cx, expected, ty) ? expected : undefined;
  });
  const isNeeded = lifetimes.some(
    (each, index) => isLent(each) && (coerced[index] || takesAnyLifetime(context, index)),
  );
  if (!isNeeded) return undefined;

  const generics: string[] = [];
  const hole = (mayBeUnsized: boolean): string =>
    `T${generics.push(`T${generics.length + 1}${mayBeUnsized ? ': ?Sized' : ''}`)}`;
  const write = (ty: Ty, lifetime?: string): string =>
    writeType(ty, { scope: context.scope, lifetime, hole });
  const inputs = params.map((declared, index) => {
    const ty = coerced[index] ?? declared.ty;
    if (lifetimes[index] === 'fixed' || lifetimes[index] === 'hidden') return hole(false);
    if (lifetimes[index] !== 'lent-inside' || ty.kind !== 'ref')
      return write(ty, isLent(lifetimes[index]!) ? "'a" : undefined);
    return `&${ty.mutable ? 'mut ' : ''}${write(argAt(ty, 0), "'a")}`;
  });
  const output = write(coercedResult(context) ?? result, "'a");
  return output.includes("'a")
    ? { generics, bound: `for<'a> ${trait}(${inputs.join(', ')}) -> ${output}` }
    : undefined;
}

/** `|| v.iter_mut()` is taken for an `FnMut`, which cannot give its borrow away. Called once, it can. */
export function onceSignature(arity: number): ClosureSignature {
  const inputs = Array.from({ length: arity }, (_, index) => `T${index + 1}`);
  return { generics: [...inputs, 'R'], bound: `FnOnce(${inputs.join(', ')}) -> R` };
}

/** What to cast the call to, if anything. A type with gaps is left to inference whole, since `as &_` coerces nothing. */
export function resultTypeFor(context: SignatureContext): string | undefined {
  const wanted = coercedResult(context);
  const written = wanted && writeType(wanted, { scope: context.scope, hole: () => '?' });
  return written?.includes('?') ? '_' : written;
}

/** The expected result, where that is another type of pointer than the method's, as `&str` is for `&String`. */
function coercedResult({ cx, expectation, method }: SignatureContext): Ty | undefined {
  if (!method || expectation?.kind !== 'function' || !expectation.result) return undefined;
  const given = cx.table.resolve(method.result);
  if (expectation.isAsync !== (given.kind === 'future')) return undefined;
  const [actual, wanted] = [
    expectation.isAsync ? argAt(given, 0) : given,
    cx.table.resolve(expectation.result),
  ];
  const isPointerPair =
    actual.kind === 'ref' ? /^(?:ref|pointer)$/.test(wanted.kind) : isSamePointer(cx, actual, wanted);
  return isPointerPair && !cx.table.probe(() => cx.table.unify(actual, wanted)) ? wanted : undefined;
}

function expectedParameter({ cx, expectation }: SignatureContext, index: number): Ty | undefined {
  const given = expectation?.kind === 'function' ? expectation.params?.[index] : undefined;
  const ty = given && cx.table.resolve(given);
  return ty?.kind === 'variable' || ty?.kind === 'unknown' ? undefined : ty;
}

/** The parameter's type, if `&_` would not make all of its borrows general. */
function generalType(
  context: SignatureContext,
  { pick, params }: Meaning & { kind: 'method' },
  declared: Ty,
  index: number,
): Ty | undefined {
  const { cx, demand } = context;
  if (!demand || !takesAnyLifetime(context, index)) return undefined;
  const { generics, result } = pick.member.signature;
  if (declared.kind === 'param') {
    // `contains<P>(&self, pat: P)` forgets its argument, but `split<P>` returns it and `Vec<T>::push` keeps it.
    const mentions = (ty: Ty): boolean =>
      cx.table.some(ty, (part) => part.kind === 'param' && part.param === declared.param);
    const isKept = [result, ...generics.outliveStatic, ...(generics.outliveNamed ?? [])].some(mentions);
    const isTiedToOwner = generics.predicates.some(
      ({ args, bindings }) =>
        mentions(args[0]!) &&
        [...args.slice(1), ...bindings.map(({ ty }) => ty)].some((ty) =>
          cx.table.some(ty, ({ kind }) => kind === 'param'),
        ),
    );
    const actual = cx.table.resolve(params[index]!);
    const isOwn = generics.params.includes(declared.param);
    return isOwn && !isKept && !isTiedToOwner && result.kind !== 'opaque' && showsBorrow(actual)
      ? actual
      : undefined;
  }
  // Behind a reference, a trait object has that reference's lifetime.
  const hasInnerBorrow = (ty: Ty): boolean =>
    ty.kind === 'ref'
      ? showsBorrow(argAt(ty, 0)) || (demand.kind === 'bound' && argAt(ty, 0).kind === 'dyn')
      : showsBorrow(ty);
  const shape = demand.kind === 'bound' ? demand.params?.[index] : undefined;
  return hasInnerBorrow(declared) && (!shape || hasInnerBorrow(shape)) ? declared : undefined;
}

function isCoerced(cx: Inference, expected: Ty, declared: Ty): boolean {
  const [from, to] = [argAt(expected, 0), argAt(declared, 0)];
  if (isSamePointer(cx, expected, declared)) return to.kind === 'dyn' && from.kind !== 'dyn' && !isOpen(from);
  return expected.kind === 'ref' && declared.kind === 'ref' && showHead(from) !== showHead(to);
}

function isSamePointer(cx: Inference, left: Ty, right: Ty): boolean {
  return left.kind === 'adt' && right.kind === 'adt' && left.def === right.def && !!pointerOf(cx.lang, left);
}

function showHead(ty: Ty): string {
  return showType({ ...ty, args: [] });
}
