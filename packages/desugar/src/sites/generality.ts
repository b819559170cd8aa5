// Where rustc does not know a closure's signature, it gives each borrow that is not annotated one lifetime for all
// calls. That is often enough, and the closure then stays short. This tells where it is not.
import { argAt, mayBorrow, type Ty } from '../items/ty';
import { contains } from '../span';
import { childrenOf, type Expr, type ExprOf } from '../syntax/ast';
import { isFnTrait } from '../types/bounds';
import type { Expectation } from '../types/expectation';
import type { Inference } from '../types/inference';
import type { Local } from '../types/locals';
import { receiverUse } from './borrowing';
import { captorOf } from './capture';
import { canFollow, isLoopBody, placeOf } from './later-uses';
import { isCopy } from './layout';
import { outermostParentheses } from './position';
import { letAround } from './unused';

export type Demand =
  /** It is called with a borrow that ends before a later call. */
  | { kind: 'calls' }
  /** It is handed on. A borrow that shows in `params`, as in `Fn(&str)`, may have any lifetime. Any may, if absent. */
  | { kind: 'bound'; params?: readonly Ty[] };

export function demandOn(
  cx: Inference,
  site: Expr,
  expectation: Expectation | undefined,
): Demand | undefined {
  const local = variableOf(cx, site);
  if (!local) return boundAt(cx, site, expectation);
  const calls: ExprOf<'call'>[] = [];
  for (const use of local.uses.map(outermostParentheses)) {
    if (use.parent?.kind !== 'call' || use.parent.callee !== use) return boundAt(cx, use, expectation);
    calls.push(use.parent);
  }
  const endsEarly = (call: ExprOf<'call'>): boolean => {
    // A closure around the call may run it again, as a loop does.
    const later = local.uses.filter(
      (use) => canFollow(call, use, local) || (contains(call, use) && captorOf(use, local)),
    );
    return later.length > 0 && call.args.some((arg) => !lasts(cx, arg, false, call, later));
  };
  return calls.length > MAX_CALLS || calls.some(endsEarly) ? { kind: 'calls' } : undefined;
}

/** Each call is compared with every other. */
const MAX_CALLS = 64;

/** The `f` of `let f = site;`. */
function variableOf(cx: Inference, site: Expr): Local | undefined {
  const bound = letAround(site);
  return bound && !bound.statement.type ? cx.localOfPattern.get(bound.pattern) : undefined;
}

/** A method's own declaration is the most exact: `map` asks for `FnMut(Self::Item)`, even where that is a `&str`. */
function boundAt(cx: Inference, value: Expr, expectation: Expectation | undefined): Demand {
  const argument = value.parent?.kind === 'ref' ? value.parent : value;
  const call = argument.parent?.kind === 'method-call' ? argument.parent : undefined;
  const meaning = call && cx.dots.get(call)?.meaning;
  if (call && meaning?.kind === 'method') {
    const { params, generics } = meaning.pick.member.signature;
    const declared = params[call.args.indexOf(argument)]?.ty;
    const bound = generics.predicates.find(
      ({ trait, args: [self] }) =>
        isFnTrait(cx.lang, trait) &&
        self?.kind === 'param' &&
        declared?.kind === 'param' &&
        self.param === declared.param,
    );
    if (bound) return { kind: 'bound', params: argAt(bound, 1).args };
  }
  const params = expectation?.kind === 'function' ? expectation.params : undefined;
  return { kind: 'bound', params: params?.map((ty) => cx.table.resolve(ty)) };
}

/** Whether all that an argument borrows can stay borrowed until the closure's later uses. */
function lasts(cx: Inference, expr: Expr, isBorrowed: boolean, call: Expr, later: readonly Expr[]): boolean {
  const ty = cx.typeOf(expr);
  if (expr.kind === 'literal' || (!isBorrowed && ty.kind !== 'unknown' && !mayBorrow(ty))) return true;
  const partLasts = (part: Expr | undefined, borrows = false): boolean =>
    !part || lasts(cx, part, borrows, call, later);
  switch (expr.kind) {
    case 'path': {
      const local = cx.localOfPath.get(expr);
      if (!local) return true;
      if (!isBorrowed && ty.kind === 'ref' && isLoopItem(local)) return true;
      if (later.some((use) => !contains(local.region, use)) || isNewEachRound(local, call, later))
        return false;
      const isBetween = (use: Expr): boolean =>
        canFollow(call, use, local) &&
        later.some((next) => contains(next.parent!, use) || canFollow(use, next, local));
      const { parent } = placeOf(cx, expr).place;
      const isUnique =
        parent?.kind === 'ref' ? parent.mutable : !isBorrowed && ty.kind === 'ref' && ty.mutable;
      const uses = isBorrowed || isUnique ? local.uses : [];
      return uses.every((use) => !isBetween(use) || (!isUnique && onlyReads(cx, use)));
    }
    case 'ref':
      return partLasts(expr.operand, true);
    case 'paren':
    case 'unary':
    case 'field':
    case 'index':
      return partLasts(childrenOf(expr)[0], true);
    case 'method-call':
      return (!isBorrowed || ty.kind === 'ref') && partLasts(expr.receiver, true);
    case 'call':
    case 'tuple':
    case 'array':
    case 'struct': {
      // `&["a", "b"]` is promoted to a constant, and `&make()` is a temporary.
      const parts = childrenOf(expr);
      const isTemporary = isBorrowed && ty.kind !== 'ref' && !parts.every((part) => part?.kind === 'literal');
      return !isTemporary && parts.every((part) => partLasts(part));
    }
    default:
      return false;
  }
}

/** A reference that a `for` loop or an iterator hands out borrows from what is iterated over, and not from the round. */
function isLoopItem({ at, region }: Local): boolean {
  const scope = region as Expr;
  return scope.kind === 'closure' ? at < scope.body.start : isLoopBody(scope) && at < scope.start;
}

/** A variable of a loop's body is gone when the next round calls the closure again. */
function isNewEachRound(local: Local, call: Expr, later: readonly Expr[]): boolean {
  if (!later.some((use) => use.start < call.end)) return false;
  for (let outer = call.parent; outer; outer = outer.parent)
    if ((isLoopBody(outer) || outer.parent?.kind === 'closure') && outer.parent!.start < local.at)
      return true;
  return false;
}

function onlyReads(cx: Inference, use: Expr): boolean {
  const { place } = placeOf(cx, use);
  const { parent } = place;
  if (parent?.kind === 'ref') return !parent.mutable;
  if (parent?.kind === 'assign') return parent.left !== place;
  const facts = parent?.kind === 'method-call' && parent.receiver === place ? cx.dots.get(parent) : undefined;
  const { borrows, mutates } = facts ? receiverUse(facts) : { borrows: false, mutates: false };
  return (
    !mutates &&
    (borrows || parent?.kind === 'macro' || parent?.kind === 'index' || isCopy(cx, cx.typeOf(place)))
  );
}
