// The lookup behind autobox: a method whose receiver is the value inside owning pointers.
import { pointerOf } from '../items/lang-items';
import type { Trait } from '../items/model';
import { argAt, type Ty } from '../items/ty';
import type { Pointer } from '../options';
import { unlistedPointers } from '../rules';
import { autoderef, type Step } from './autoderef';
import {
  candidateGroups,
  instantiateOwner,
  isMethod,
  lookupMethod,
  receiverOf,
  type Candidate,
  type Lookup,
  type MethodPick,
} from './method-lookup';
import { mayHaveUnseenMethod } from './unseen-methods';

export interface BoxedPick {
  /** The method, as ordinary lookup finds it on the wrapped value. */
  pick: MethodPick;
  /** Outermost first. */
  pointers: Pointer[];
  /** The step of the receiver that is wrapped. */
  step: number;
}

/** Call it only when ordinary lookup has found no method. `unknown` when one that cannot be seen may exist. */
export function lookupBoxed(
  lookup: Lookup,
  steps: readonly Step[],
  name: string,
  only?: Trait,
): BoxedPick | 'unknown' | undefined {
  if (!lookup.world.hasPointerMethod(name)) return undefined;
  const candidates = candidateGroups(lookup, steps, name, only).flat().filter(isMethod);
  let unlisted: BoxedPick | undefined;
  for (const { ty: selfTy } of steps) {
    for (const candidate of candidates) {
      const wrapping = lookup.solver.table.probe(() => wrappingFor(lookup, candidate, selfTy, steps));
      if (!wrapping) continue;
      const pick = lookupMethod(lookup, autoderef(lookup.solver, wrapping.receiver), name, only);
      if (typeof pick === 'string' || pick.member !== candidate.member || pick.autoref || pick.step > 0)
        return 'unknown';
      if (!only && mayHaveUnseenMethod(lookup, steps, pick.member, candidates)) return 'unknown';
      if (unlistedPointers(lookup.scope.crate.spec.options, wrapping.pointers).length === 0)
        return { ...wrapping, pick };
      // It is reported only if no other method can be called.
      unlisted ??= { ...wrapping, pick };
    }
  }
  return unlisted;
}

function wrappingFor(
  { solver }: Lookup,
  candidate: Candidate,
  selfTy: Ty,
  steps: readonly Step[],
): { pointers: Pointer[]; step: number; receiver: Ty } | undefined {
  const { table } = solver;
  const instance = instantiateOwner(solver, candidate);
  if (!table.unify(instance.selfTy, selfTy)) return undefined;
  const receiver = table.resolve(receiverOf(solver, candidate, instance));
  if (solver.evaluate(...instance.goals) === 'no') return undefined;

  const pointers: Pointer[] = [];
  for (let inner = receiver; inner.kind !== 'unknown'; inner = argAt(inner, 0)) {
    const step = steps.findIndex(({ ty }) => table.probe(() => table.unify(ty, inner)));
    const pointer = pointerOf(solver.lang, inner);
    // `Pin` allocates nothing: it needs an owning pointer inside it.
    const isOwning = pointers.at(-1) !== 'pin' || (pointer !== undefined && pointer !== 'pin');
    if (step >= 0) return pointers.length > 0 && isOwning ? { pointers, step, receiver } : undefined;
    if (!pointer || !isOwning) return undefined;
    pointers.push(pointer);
  }
  return undefined;
}
