// An indexed element is borrowed where it can be. These are the cases where it cannot.
import type { Expr } from '../syntax/ast';
import { autoderef, type Indirection } from '../types/autoderef';
import type { Inference } from '../types/inference';
import { isLasting, leavesOwner, type ReceiverUse } from './borrowing';
import { captureReason, isKeptPast, type BodyContext } from './capture';
import { usesAfter } from './later-uses';
import { implementsTrait, isCopy, isUnaligned } from './layout';
import { indexedRoot, type Hoisted } from './receiver';
import type { Binding, IndexedPart } from './site';

const COPIED = { mode: 'value', form: 'block' } as const;

/** Nothing where `&rows[i]` will do. */
export function elementBinding(
  body: BodyContext,
  site: Expr,
  { expr: element, isPlace }: Hoisted,
  use: ReceiverUse,
): Pick<Binding, 'mode' | 'form' | 'ownsIndexed'> | undefined {
  const { cx } = body;
  if (!isPlace) return undefined;
  const { root, projections } = indexedRoot(element);
  const canCopy = !use.mutates && isCopy(cx, cx.typeOf(element));
  if (canCopy && isUnaligned(cx, element, projections)) return COPIED;

  const indirections = indirectionsTo(cx, projections);
  if (!isOwnedBy(indirections)) return undefined;
  const local = cx.localOfPath.get(root);
  if (!local && isLasting(root) && !(root.kind === 'array' && use.mutates)) return undefined;
  // `true` keeps a call of unknown type from taking the variable away from later code.
  const outlives = local
    ? captureReason(body, site, true, root) !== 'stays-local'
    : isKeptPast(body, site, 'temporaries');
  if (!outlives) return undefined;

  // A copy leaves the variable to those who still need it, and a copied `&T` lends for as long as it likes.
  if (canCopy && local && (cx.typeOf(element).kind === 'ref' || usesAfter(cx, local, site).length > 0))
    return COPIED;
  const isMut = use.mutates && !indirections.includes('mutable');
  return { mode: isMut ? 'mut' : 'value', form: 'block', ownsIndexed: true };
}

/** How a closure that indexes at each call gets this part of an index. */
export function passingOf(body: BodyContext, site: Expr, operand: Expr): IndexedPart['passing'] {
  const { cx } = body;
  const ty = cx.typeOf(operand);
  if (isCopy(cx, ty)) return undefined;
  if (operand.parent?.kind !== 'ref') return implementsTrait(cx, ty, 'Clone') ? 'clone' : undefined;
  const { root, projections } = indexedRoot(operand);
  if (root.kind !== 'path') return undefined;
  const canMove =
    cx.localOfPath.has(root) &&
    indirectionsTo(cx, projections).length === 0 &&
    !projections.some(({ kind }) => kind === 'index');
  return canMove && captureReason(body, site, true, root) !== 'stays-local' ? undefined : 'borrow';
}

function indirectionsTo(cx: Inference, projections: readonly Expr[]): Indirection[] {
  return projections.flatMap((link) => {
    if (link.kind !== 'index') return cx.indirections.get(link) ?? [];
    const steps = autoderef(cx.solver, cx.typeOf(link.base));
    return steps.flatMap(({ via }) => (via && via !== 'unsize' ? via : []));
  });
}

/** Behind `&`, an element outlives the variable. Behind `&mut` it does too, unless a `DerefMut` comes first. */
function isOwnedBy(indirections: readonly Indirection[]): boolean {
  const pointer = indirections.findIndex(leavesOwner);
  if (pointer < 0) return true;
  return (
    !indirections.includes('shared') &&
    indirections[pointer] === 'mutable' &&
    indirections.slice(0, pointer).includes('overloaded')
  );
}
