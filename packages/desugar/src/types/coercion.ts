import { pointerOf } from '../items/lang-items';
import { argAt, NEVER, UNKNOWN, type Ty } from '../items/ty';
import type { Expr } from '../syntax/ast';
import { autoderef } from './autoderef';
import { carriedBounds } from './bounds';
import type { Inference } from './inference';
import { impliesStatic } from './instantiation';
import { isOpen } from './table';

/** Lets a value of one type stand where another is wanted, and learns what that implies. */
export function coerce(cx: Inference, actual: Ty, wanted: Ty): boolean {
  const { table } = cx;
  const from = table.shallow(actual);
  const to = table.shallow(wanted);
  if (from.kind === 'never') return true;
  if (isOpen(from) || isOpen(to)) return table.unify(from, to);
  if (from.kind === 'closure' && to.kind === 'fn') return table.unifyAll(from.args, to.args);
  if ('mutable' in from && 'mutable' in to && to.mutable && !from.mutable) return false;
  if (unsize(cx, from, to)) return true;
  // `let f: Box<dyn Fn()>` leaves the object's lifetime to the uses of `f`.
  if (cx.hasMethodValue && holdsStaticObject(cx, to)) cx.outliveStatic.push(from);

  if ((from.kind === 'ref' || from.kind === 'pointer') && to.kind === 'pointer')
    return table.unify(argAt(from, 0), argAt(to, 0));
  if (from.kind !== 'ref' || to.kind !== 'ref') return table.unify(from, to);
  const target = argAt(to, 0);
  return (
    table.unify(argAt(from, 0), target) ||
    autoderef(cx.solver, argAt(from, 0)).some(({ ty }) => table.unify(ty, target))
  );
}

function holdsStaticObject(cx: Inference, type: Ty): boolean {
  const ty = cx.table.shallow(type);
  return ty.kind === 'dyn'
    ? ty.isStatic
    : ty.kind === 'adt' && ty.args.length > 0 && holdsStaticObject(cx, argAt(ty, 0));
}

/** `&[T; N]` to `&[T]`, and `Box<T>` to `Box<dyn Trait>`, through any pointer. */
function unsize(cx: Inference, fromPointer: Ty, toPointer: Ty): boolean {
  const { table } = cx;
  const isSamePointer =
    fromPointer.kind === 'adt'
      ? toPointer.kind === 'adt' && fromPointer.def === toPointer.def
      : fromPointer.kind === 'ref' && toPointer.kind === 'ref';
  if (!isSamePointer || fromPointer.args.length === 0) return false;
  const from = table.shallow(argAt(fromPointer, 0));
  const to = table.shallow(argAt(toPointer, 0));
  if (from.kind === 'array' && to.kind === 'slice') return table.unify(argAt(from, 0), argAt(to, 0));
  if (to.kind !== 'dyn') return fromPointer.kind === 'adt' && unsize(cx, from, to);
  if (isOpen(from) || from.kind === 'dyn') return false;

  const [principal] = carriedBounds(to);
  const goal = { ...principal!, args: [from, ...principal!.args.slice(1)] };
  if (fromPointer.kind === 'ref' && cx.solver.evaluate(goal) === 'no') return false;
  cx.solver.require(goal);
  if (to.isStatic || impliesStatic(principal!.trait)) cx.outliveStatic.push(from);
  else if (fromPointer.kind === 'adt') cx.outliveNamed.push(from);
  return true;
}

/** Finds the one type of several branches, or of an array's elements. */
export class Merge {
  private merged?: Ty;
  private hasUnknown = false;
  /** A branch of known type is compiled whenever the whole is. */
  private isAnchored = false;
  private readonly depth: number;

  constructor(
    private readonly cx: Inference,
    private readonly expected: Ty | undefined,
  ) {
    this.depth = cx.conditionalDepth;
  }

  add(branch: Ty, source?: Expr): void {
    const { cx } = this;
    const ty = cx.known(branch);
    if (ty.kind === 'never') return;
    if (ty.kind === 'unknown') {
      this.hasUnknown = true;
      return;
    }
    this.isAnchored ||= !source?.conditional && cx.conditionalDepth === this.depth;
    if (!this.merged) {
      const wanted = this.expected && cx.known(this.expected);
      this.merged = wanted && !isOpen(wanted) && coerce(cx, ty, wanted) ? wanted : ty;
    } else if (!coerce(cx, ty, this.merged)) {
      this.merged = coerce(cx, this.merged, ty) ? ty : asFunctionPointer(ty);
    }
  }

  result(): Ty {
    if (!this.merged) return this.hasUnknown ? UNKNOWN : NEVER;
    if (!this.hasUnknown) return this.merged;
    // The other branches have this type too, unless a coercion could have changed it.
    this.cx.table.poison(this.merged);
    return !this.isAnchored || mayBeCoerced(this.cx, this.cx.known(this.merged)) ? UNKNOWN : this.merged;
  }
}

function asFunctionPointer(ty: Ty): Ty {
  return ty.kind === 'closure' ? { kind: 'fn', args: ty.args } : UNKNOWN;
}

function mayBeCoerced(cx: Inference, ty: Ty): boolean {
  if (ty.kind === 'ref')
    return autoderef(cx.solver, ty).length > 2 || cx.known(argAt(ty, 0)).kind !== 'primitive';
  return ty.kind === 'pointer' || ty.kind === 'closure' || pointerOf(cx.lang, ty) !== undefined;
}
