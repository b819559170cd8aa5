// How a receiver that is evaluated once has to be bound.
import type { Fn } from '../items/model';
import { mayBorrow } from '../items/ty';
import type { DotExpr, Expr } from '../syntax/ast';
import type { Indirection } from '../types/autoderef';
import type { DotFacts } from '../types/facts';
import type { Inference } from '../types/inference';
import { placeRoot, type Hoisted } from './receiver';
import type { Binding } from './site';

/** What a method call does with its receiver. */
export interface ReceiverUse {
  /** The dereferences from the receiver to the value that the method gets. */
  indirections: Indirection[];
  borrows: boolean;
  mutates: boolean;
  /** The borrow that the call takes of the receiver itself, with no autoderef. */
  autoref?: '&' | '&mut';
  /** The result is known to borrow from the receiver. */
  lends: boolean;
}

export const NO_USE: ReceiverUse = { indirections: [], borrows: false, mutates: false, lends: false };

export function receiverUse({ meaning, steps }: DotFacts): ReceiverUse {
  if (meaning.kind !== 'method') return NO_USE;
  const { step, autoref, receiver } = meaning.boxed
    ? { ...meaning.pick, step: meaning.boxed.step }
    : meaning.pick;
  const indirections = steps.slice(1, step + 1).map(({ via }) => via!);
  // A reference that is passed as `self` is borrowed anew.
  if (!autoref && receiver.kind === 'ref') indirections.push(receiver.mutable ? 'mutable' : 'shared');
  return {
    indirections,
    autoref: step === 0 ? autoref : undefined,
    borrows: receiver.kind === 'ref',
    mutates: receiver.kind === 'ref' && receiver.mutable,
    lends: receiver.kind === 'ref' && lendsReceiver(meaning.pick.member),
  };
}

/** The std index has no lifetimes. There, a borrow in the result is of `self` unless `Self` has a lifetime to give. */
function lendsReceiver({ signature, owner }: Fn): boolean {
  if (signature.lendsReceiver !== undefined) return signature.lendsReceiver;
  return owner?.kind === 'impl' && !mayBorrow(owner.selfTy) && mayBorrow(signature.result);
}

export function bindingFor(
  cx: Inference,
  { expr, isPlace, projections }: Hoisted,
  use: ReceiverUse,
): Pick<Binding, 'mode' | 'form' | 'isAutoref'> {
  const borrow = {
    mode: use.mutates ? 'ref-mut' : 'ref',
    isAutoref: use.autoref === (use.mutates ? '&mut' : '&'),
  } as const;
  if (isPlace) return { ...borrow, form: borrowsTemporary(cx, expr, true) ? 'match' : 'block' };
  const indirections = [...indirectionsOf(cx, projections), ...use.indirections];
  if (use.lends && !indirections.some(leavesOwner)) return { ...borrow, form: 'match' };
  // Only what the binding owns, directly or by a `DerefMut`, needs it to be `mut`.
  const decisive = indirections.find((via) => via !== 'box' && via !== 'unsize');
  const isMut = use.mutates && (decisive === undefined || decisive === 'overloaded');
  return { mode: isMut ? 'mut' : 'value', form: borrowsTemporary(cx, expr, false) ? 'match' : 'block' };
}

export function indirectionsOf(cx: Inference, projections: readonly Expr[]): Indirection[] {
  return projections.flatMap((projection) => cx.indirections.get(projection) ?? []);
}

/** Whether the value, or a borrow of the place, points into a temporary that a `let` would drop at its semicolon. */
function borrowsTemporary(cx: Inference, start: Expr, isBorrowedAtStart: boolean): boolean {
  const stack = [{ expr: start, isBorrowed: isBorrowedAtStart }];
  while (stack.length > 0) {
    const { expr, isBorrowed } = stack.pop()!;
    if (!isBorrowed && !mayBorrow(cx.typeOf(expr))) continue;
    const { root, projections } = placeRoot(expr);
    const isOwned = isBorrowed && !indirectionsOf(cx, projections).some(leavesOwner);
    if (root.kind === 'index')
      stack.push({ expr: root.base, isBorrowed: cx.typeOf(root.base).kind !== 'ref' });
    else if (isOwned && !isLasting(root) && cx.typeOf(root).kind !== 'ref') return true;
    else if (root.kind === 'method-call') stack.push(...operandsOf(cx, root));
    else if (root.kind === 'call') stack.push(...root.args.map((arg) => ({ expr: arg, isBorrowed: false })));
    else if ('operand' in root) stack.push({ expr: root.operand, isBorrowed: root.kind === 'ref' });
  }
  return false;
}

/** By the rules of elision, a method that borrows `self` returns no borrow of its arguments. */
function operandsOf(cx: Inference, call: DotExpr & { args: Expr[] }): { expr: Expr; isBorrowed: boolean }[] {
  const facts = cx.dots.get(call);
  const use = facts && receiverUse(facts);
  const isBorrowed =
    !!use &&
    (use.borrows || use.indirections.includes('overloaded')) &&
    !use.indirections.slice(0, 1).some(leavesOwner);
  return [
    { expr: call.receiver, isBorrowed },
    ...(use?.borrows ? [] : call.args).map((expr) => ({ expr, isBorrowed: false })),
  ];
}

export function leavesOwner(via: Indirection): boolean {
  return via === 'shared' || via === 'mutable' || via === 'raw';
}

/** A variable, or a constant that rustc promotes to a static. */
export function isLasting(expr: Expr): boolean {
  return (
    expr.kind === 'path' ||
    expr.kind === 'literal' ||
    (expr.kind === 'array' && expr.items.every(({ kind }) => kind === 'literal'))
  );
}
