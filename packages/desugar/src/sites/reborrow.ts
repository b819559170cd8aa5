// A closure that captures more than the call would can take a variable from the code around it.
import { mayBorrow } from '../items/ty';
import { contains } from '../span';
import type { Expr, ExprOf } from '../syntax/ast';
import type { Inference } from '../types/inference';
import { indirectionsOf, type ReceiverUse } from './borrowing';
import { canFollow, overlap, placeOf, usesAfter } from './later-uses';
import { placeRoot } from './receiver';
import { letAround } from './unused';

/**
 * Whether `move` would take a `&mut` variable from other code, as in `(pair.0.push, pair.1.push)`.
 * From edition 2021 the closure can do without: it borrows `(*pair).0`, which outlives `pair` itself. A `Copy`
 * value that the method takes by value is borrowed in the same way.
 */
export function reborrows(cx: Inference, site: ExprOf<'field'>, use: ReceiverUse): boolean {
  const { root, projections } = placeRoot(site.receiver);
  const local = cx.localOfPath.get(root);
  const [first] = [...indirectionsOf(cx, projections), ...use.indirections];
  if (!local || first !== 'mutable') return false;

  // Where the `&mut` is a field, `move` takes only that field.
  const { fields } = placeOf(cx, root);
  const taken = cx.typeOf(root).kind === 'ref' ? [] : fields;
  const fieldsAt = (other: Expr): string[] => placeOf(cx, other).fields;
  const isNeededLater = usesAfter(cx, local, site).some((other) =>
    overlap(taken, 'kind' in other ? fieldsAt(other) : []),
  );
  return (
    isNeededLater ||
    local.uses.some(
      (other) =>
        other.end <= site.start &&
        taken.length === 0 &&
        !overlap(fields, fieldsAt(other)) &&
        canFollow(other, site, local) &&
        staysBorrowed(cx, other, site),
    )
  );
}

/**
 * Before edition 2021 a closure captures whole variables, so `self.rows.iter().for_each(self.out.push)` borrows
 * `self` twice. Whether the receiver has to be borrowed first, by itself.
 */
export function needsOwnBorrow(
  cx: Inference,
  site: ExprOf<'field'>,
  use: ReceiverUse,
  outlives: boolean,
): boolean {
  const { root, projections } = placeRoot(site.receiver);
  const local = cx.localOfPath.get(root);
  const { fields } = placeOf(cx, root);
  if (!local || fields.length === 0) return false;
  if (outlives) return indirectionsOf(cx, projections)[0] === 'mutable' && reborrows(cx, site, use);
  const pattern = letAround(site)?.pattern;
  const lastUse = (pattern && cx.localOfPattern.get(pattern)?.uses.at(-1)) ?? site;
  let statement: Expr = site;
  while (statement.parent && statement.parent.kind !== 'block') statement = statement.parent;
  const meanwhile = local.uses.filter(({ start }) => statement.start <= start && start < lastUse.start);
  const isBorrowedToo = (other: Expr): boolean =>
    other.start > site.start || (isBeside(other, site) && staysBorrowed(cx, other, site));
  return (
    use.mutates &&
    meanwhile.some((other) => !overlap(fields, placeOf(cx, other).fields) && isBorrowedToo(other))
  );
}

/** Whether both are parts of one call or literal. */
function isBeside(use: Expr, site: Expr): boolean {
  let outer = use.parent;
  while (outer && !contains(outer, site)) outer = outer.parent;
  return outer !== undefined && /^(?:call|method-call|tuple|array|struct|macro)$/.test(outer.kind);
}

/** Whether an earlier use gives a borrow that is put in a variable, or beside the site. */
function staysBorrowed(cx: Inference, use: Expr, site: Expr): boolean {
  let value = use;
  while (value.parent && !contains(value.parent, site) && value.parent.kind !== 'let') value = value.parent;
  const isKept = value.parent?.kind !== 'block';
  const ty = cx.typeOf(value);
  return isKept && (mayBorrow(ty) || cx.table.some(ty, ({ kind }) => kind === 'closure' || kind === 'dyn'));
}
