// Unseen is not absent. Lookup tells which methods are in sight, and this file whether there may be others.
import { indexOf } from '../items/crate-index';
import { hasUnknownFeature, mayUseUnstable } from '../items/features';
import { mayHaveHiddenImpls, mayHaveHiddenMethod } from '../items/hidden-code';
import type { Fn } from '../items/model';
import { SourceItem } from '../items/source-item';
import { hasUnknownMembers, mayHaveUnknownTrait } from '../items/traits-in-scope';
import { headOf, type Ty } from '../items/ty';
import type { Step } from './autoderef';
import { mayDerefTo } from './field-lookup';
import { lookupMethod, type Candidate, type Lookup, type MethodPick } from './method-lookup';

/** Whether a macro may have given the receiver a method that comes before the one that was found. */
export function mayBeShadowed(steps: readonly Step[], { step, member }: MethodPick): boolean {
  return steps.some(({ ty }, index) => {
    if (ty.kind !== 'adt') return false;
    if (index < step && mayHaveHiddenImpls(ty.def)) return true;
    return member.owner?.kind === 'trait' && mayHaveHiddenMethod(ty.def, member.name);
  });
}

/** Whether a call for which lookup found nothing may be legal all the same. `boxed` is the method that it would be boxed for. */
export function mayHaveUnseenMethod(
  lookup: Lookup,
  steps: readonly Step[],
  boxed: Fn,
  candidates: readonly Candidate[],
): boolean {
  const { scope, solver, enclosingTrait } = lookup;
  if (hasUnknownFeature(scope.crate) || mayHaveUnknownTrait(scope) || solver.hasUnknownClause) return true;
  if (enclosingTrait && hasUnknownMembers(enclosingTrait)) return true;
  const others = candidates.filter(
    ({ member }) => member.owner !== boxed.owner && member.owner?.kind === 'trait',
  );
  return (
    steps.some(({ ty }) => mayHaveUnseenInherent(lookup, ty, boxed)) ||
    others.some(({ member }) => steps.some(({ ty }) => mayHaveUnseenImpl(lookup, ty, member))) ||
    mayDerefTo(lookup, steps, (further) => lookupMethod(lookup, further, boxed.name) !== 'none')
  );
}

function mayHaveUnseenInherent({ solver, world, scope }: Lookup, ty: Ty, { name, owner }: Fn): boolean {
  // A number whose width was decided out of sight may be a `u8`, which has methods that `i32` lacks.
  if (ty.kind === 'variable') return world.program.std.hasMethod(name);
  if (ty.kind === 'never' || solver.boundsOf(ty).some(({ trait }) => hasUnknownMembers(trait))) return true;
  const head = headOf(ty);
  // A nightly that is newer than the index adds methods to std, also under features that the index knows.
  if (!(head instanceof SourceItem))
    return head !== undefined && ty.kind !== 'ref' && mayUseUnstable(scope.crate);
  // A second inherent method of the name would be an error.
  if (owner?.kind === 'impl' && headOf(owner.selfTy) === head) return false;
  return (
    hasUnseenItems(head) ||
    (ty.kind === 'adt' && mayHaveHiddenImpls(ty.def)) ||
    indexOf(head.scope.crate).inherentMembers(name).has('unknown')
  );
}

/** The method's trait is in scope, and no impl in sight fits. */
function mayHaveUnseenImpl({ scope }: Lookup, ty: Ty, { owner }: Fn): boolean {
  const head = headOf(ty);
  if (hasUnseenItems(owner) || hasUnseenItems(head)) return true;
  // The index lacks the impls that the compiler supplies.
  if (ty.kind === 'fn' || ty.kind === 'closure' || ty.kind === 'future')
    return !(owner instanceof SourceItem);
  // A dependency may hold `impl Add<Theirs> for String`.
  const isForeign = !(head instanceof SourceItem) && !(owner instanceof SourceItem) && ty.kind !== 'ref';
  return isForeign && owner!.generics.params.length > 1 && scope.crate.hasUnreadDependencies;
}

/** Whether the item's crate has a macro that was not expanded, which may name the item without being given it. */
function hasUnseenItems(item: unknown): boolean {
  return item instanceof SourceItem && (item.scope.crate.hasOpaqueItems || item.scope.crate.hasUnseenCode);
}
