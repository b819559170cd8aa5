// rustc's method lookup: each autoderef step in turn; by value, then `&`, then `&mut`; inherent
// methods and bounds before traits in scope. `unseen-methods.ts` tells what it may have missed.
import { mayUseUnstable } from '../items/features';
import { mayHaveHiddenImpls } from '../items/hidden-code';
import { FLOATS, INTEGERS, UNKNOWN_TRAIT } from '../items/lower-ty';
import type { Const, Fn, Impl, Signature, Trait, TypeParam } from '../items/model';
import type { Scope } from '../items/scope';
import { bind } from '../items/substitution';
import { areInterchangeable, SourceItem } from '../items/source-item';
import { SourceImpl, SourceTrait } from '../items/source-traits';
import { isConditionallyInScope, traitsWithMember } from '../items/traits-in-scope';
import { argAt, headOf, primitive, refTo, type Predicate, type Ty } from '../items/ty';
import type { World } from '../items/world';
import { isComplete, type Step } from './autoderef';
import { mayUnify } from './proofs';
import type { Answer, Solver } from './solver';
import { isOpen } from './table';

/** What a lookup needs to know of its place. */
export interface Lookup {
  solver: Solver;
  world: World;
  scope: Scope;
  /** The trait that is being defined or implemented, which is in scope there. */
  enclosingTrait?: Trait;
}

/** A function or constant of an impl or trait, as one might be meant. */
export interface Candidate<Member extends Fn | Const = Fn> {
  member: Member;
  /** The bound that offers it, if one does. */
  bound?: Predicate;
}

export interface MethodPick extends Candidate {
  step: number;
  autoref?: '&' | '&mut';
  /** The step's type with the autoref applied. */
  receiver: Ty;
  /** Another method that is called in the same way may be the one, so their types are not known. */
  hasTwin?: boolean;
}

/** A candidate's owner, with variables for its parameters. */
export interface Instance {
  substitution: Map<TypeParam, Ty>;
  selfTy: Ty;
  goals: Predicate[];
}

/** `unseen` is `none`, but for an impl that a macro may hold or an unstable method. */
export type MethodResult = MethodPick | 'none' | 'unseen' | 'unknown' | 'several';

/** With `only`, the method is taken from that trait, whether or not it is in scope. */
export function lookupMethod(
  lookup: Lookup,
  receiver: readonly Step[],
  name: string,
  only?: Trait,
): MethodResult {
  const { solver, scope } = lookup;
  const steps = only ? receiver : receiver.map((step) => withKnownWidth(lookup, step, name));
  if (mayBeCustomReceiver(lookup, steps.at(-1)!.ty)) return 'unknown';
  const groups = candidateGroups(lookup, steps, name, only)
    .map((group) => group.filter(isMethod))
    .filter((group) => group.length > 0);
  let likely: MethodPick | undefined;
  let isDoubted = false;
  let isUnstable = false;
  for (let step = 0; step < steps.length; step++) {
    let target = steps[step]!.ty;
    while (target.kind === 'ref') target = solver.table.shallow(argAt(target, 0));
    if (isOpen(target)) return 'unknown';

    for (const adjustment of adjustmentsOf(steps, step)) {
      for (const group of groups) {
        const { doubts } = solver;
        const found = pickAmong(lookup, group, adjustment);
        if (found === 'several') return found;
        if (found?.pick.member.isUnstable && mayUseUnstable(scope.crate)) return 'unknown';
        if (!found || found.pick.member.isUnstable) {
          isDoubted ||= solver.doubts > doubts;
          isUnstable ||= found !== undefined;
          continue;
        }
        if (found.pick.member === likely?.member && !dependsOnImpl(likely.member)) continue;
        if (likely && !areCalledAlike(likely.member, found.pick.member)) return 'several';
        // One that rests on a bound that cannot be checked is what code that compiles means, if nothing else fits.
        likely = likely ? { ...likely, hasTwin: true } : found.pick;
        likely.hasTwin ||= isDoubted;
        if (found.answer === 'yes') return likely;
      }
    }
  }
  if (!isComplete(steps)) return 'unknown';
  return likely ?? (isDoubted || isUnstable ? 'unseen' : 'none');
}

/** By value, then `&`, then `&mut`. Last, a `*mut T` is tried as a `*const T`. */
function adjustmentsOf(steps: readonly Step[], step: number): Adjustment[] {
  const { ty, via } = steps[step]!;
  const adjustments: Adjustment[] = [
    { step, autoref: undefined, receiver: ty },
    { step, autoref: '&', receiver: refTo(ty) },
    { step, autoref: '&mut', receiver: refTo(ty, true) },
  ];
  if (ty.kind === 'pointer' && ty.mutable)
    adjustments.push({ step, autoref: undefined, receiver: { ...ty, mutable: false } });
  return via === 'unsize' ? adjustments.slice(1) : adjustments;
}

/** Under `arbitrary_self_types`, a raw pointer or a `Receiver` leads to the methods of its target without `Deref`. */
function mayBeCustomReceiver({ scope, world }: Lookup, ty: Ty): boolean {
  if (!scope.crate.features.some((name) => name.startsWith('arbitrary_self_types'))) return false;
  if (ty.kind !== 'adt') return ty.kind === 'pointer';
  const hasTarget = (impl: Impl): boolean => impl.associatedType('Target') !== undefined;
  return mayHaveHiddenImpls(ty.def) || world.traitImpls(UNKNOWN_TRAIT, ty.def).some(hasTarget);
}

/** The inherent candidates, then those from traits in scope. */
export function candidateGroups(
  lookup: Lookup,
  steps: readonly Step[],
  name: string,
  only?: Trait,
): Candidate<Fn | Const>[][] {
  const { world, scope, solver } = lookup;
  const inScope = only ? [only] : traitsWithMember(scope, name);
  const { enclosingTrait } = lookup;
  const traits =
    only || !enclosingTrait || inScope.includes(enclosingTrait) ? inScope : [enclosingTrait, ...inScope];
  const inherent: Candidate<Fn | Const>[] = [];
  for (const { ty } of only ? [] : steps) {
    const head = headOf(ty);
    for (const member of head ? world.inherentMembers(head, name) : [])
      if (scope.canSee(member.visibleIn)) inherent.push({ member });
    if (ty.kind !== 'param' && ty.kind !== 'dyn') continue;
    for (const bound of solver.boundsOf(ty)) inherent.push(...candidateIn(bound.trait, name, bound));
  }
  return [inherent, traits.flatMap((trait) => candidateIn(trait, name))];
}

export function isMethod(candidate: Candidate<Fn | Const>): candidate is Candidate {
  return candidate.member.kind === 'fn' && candidate.member.signature.receiver !== undefined;
}

export function instantiateOwner(solver: Solver, { member, bound }: Candidate<Fn | Const>): Instance {
  const owner = member.owner!;
  const { params } = owner.generics;
  const goals: Predicate[] = [];
  const substitution = solver.freshSubstitution(params);
  if (owner.kind === 'impl') {
    solver.instantiateAll(owner.generics.predicates, substitution, goals);
    return { substitution, selfTy: solver.instantiate(owner.selfTy, substitution, goals), goals };
  }
  // Only `Self` is taken from a bound: the solver chooses among several bounds of one trait.
  const args = params.map((param, index) =>
    bound && index === 0 ? argAt(bound, 0) : substitution.get(param)!,
  );
  return {
    substitution: bind(params, args),
    selfTy: args[0]!,
    goals: [{ trait: owner, args, bindings: [] }],
  };
}

/** The type of `self` for an instance of the method's owner. */
export function receiverOf(solver: Solver, { member }: Candidate, instance: Instance): Ty {
  // The method's own parameters may stand there too, as the allocator does in `self: Box<Self, A>`.
  for (const param of member.signature.generics.params)
    instance.substitution.set(param, solver.table.fresh());
  const projections: Predicate[] = [];
  const receiver = solver.instantiate(member.signature.receiver!, instance.substitution, projections);
  solver.assume(projections);
  instance.goals.push(...projections);
  return receiver;
}

function candidateIn(trait: Trait, name: string, bound?: Predicate): Candidate<Fn | Const>[] {
  const members = trait instanceof SourceTrait ? trait.values.get(name) : [trait.member(name) ?? []].flat();
  return members?.map((member) => ({ member, bound })) ?? [];
}

/** All integer types have the same methods, so any of them serves for a number whose width was decided out of sight. */
function withKnownWidth({ world }: Lookup, step: Step, name: string): Step {
  const { ty } = step;
  const number = ty.kind === 'variable' && ty.numeric && (ty.numeric === 'float' ? FLOATS : INTEGERS)[0];
  return number && world.inherentMembers(number, name).length > 0 ? { ...step, ty: primitive(number) } : step;
}

type Adjustment = Pick<MethodPick, 'step' | 'autoref' | 'receiver'>;

function pickAmong(
  lookup: Lookup,
  group: readonly Candidate[],
  adjustment: Adjustment,
): { pick: MethodPick; answer: Answer } | 'several' | undefined {
  let answer: Answer = 'maybe';
  let fitting: Candidate[] = [];
  let unstable: Candidate | undefined;
  for (const candidate of group) {
    const result = accepts(lookup, candidate, adjustment.receiver);
    if (candidate.member.isUnstable) {
      if (result !== 'no') unstable = candidate;
      continue;
    }
    // Code that compiles is not ambiguous, so a certain candidate rules out the possible ones.
    if (result === 'yes' && answer === 'maybe') {
      answer = 'yes';
      fitting = [];
    }
    if (result === answer) fitting.push(candidate);
  }
  if (unstable && (!fitting[0] || mayUseUnstable(lookup.scope.crate))) fitting = [unstable];
  if (!fitting[0]) return undefined;

  const { member, bound } = fitting[0];
  const rivals = fitting.map((candidate) => candidate.member).filter((other) => other !== member);
  if (!rivals.every((other) => areCalledAlike(member, other))) return 'several';
  const hasTwin = rivals.some((other) => other.owner !== member.owner || !areInterchangeable(member, other));
  return {
    pick: {
      member,
      bound,
      step: adjustment.step,
      autoref: adjustment.autoref,
      receiver: adjustment.receiver,
      hasTwin,
    },
    answer,
  };
}

/** Whether two impls of one of the project's traits may give the method unrelated results. */
function dependsOnImpl({ owner, signature }: Fn): boolean {
  const hasProjection = (ty: Ty): boolean => ty.kind === 'projection' || ty.args.some(hasProjection);
  return owner instanceof SourceTrait && hasProjection(signature.result);
}

/** Whether the same closure serves for either method. */
function areCalledAlike({ signature: one }: Fn, { signature: other }: Fn): boolean {
  const isMutable = ({ receiver }: Signature): boolean => receiver?.kind === 'ref' && receiver.mutable;
  return (
    one.params.length === other.params.length &&
    one.isAsync === other.isAsync &&
    isMutable(one) === isMutable(other)
  );
}

function accepts(lookup: Lookup, candidate: Candidate, receiver: Ty): Answer {
  const { solver } = lookup;
  const declared = candidate.member.signature.receiver!;
  if (!mayUnify(solver.table, declared, receiver) || isHiddenByEdition(lookup, candidate, receiver))
    return 'no';
  return solver.table.probe(() => {
    const instance = instantiateOwner(solver, candidate);
    const wanted = solver.table.shallow(receiverOf(solver, candidate, instance));
    if (wanted.kind === 'unknown') return 'maybe';
    const { assumptions } = solver.table;
    if (!solver.table.unify(wanted, receiver)) return 'no';
    const isAssumed = solver.table.assumptions > assumptions || mayBeAbsent(lookup, candidate);
    const answer = solver.evaluate(...instance.goals);
    return answer === 'yes' && isAssumed ? 'maybe' : answer;
  });
}

/** Whether `cfg` may remove the method, or the import of its trait, and leave the call. */
function mayBeAbsent({ scope }: Lookup, { member, bound }: Candidate): boolean {
  const { owner } = member;
  if (member instanceof SourceItem && member.conditional) return true;
  if (owner?.kind === 'trait') return !bound && isConditionallyInScope(scope, owner);
  if (!(owner instanceof SourceImpl)) return false;
  const head = headOf(owner.selfTy);
  return (
    owner.isDoubtful ||
    owner.scope.isRemovableBeside(head instanceof SourceItem ? [scope, head.scope] : [scope])
  );
}

/** Before 2021 an array's `.into_iter()` goes by reference, and before 2024 a boxed slice's does. */
function isHiddenByEdition(
  { solver, scope }: Lookup,
  { member: { owner } }: Candidate,
  receiver: Ty,
): boolean {
  if (owner?.kind !== 'trait' || !solver.lang.is(owner, 'IntoIterator')) return false;
  const { edition } = scope.crate.spec;
  const isBoxedSlice =
    receiver.kind === 'adt' &&
    solver.lang.is(receiver.def, 'Box') &&
    solver.table.shallow(argAt(receiver, 0)).kind === 'slice';
  return (receiver.kind === 'array' && edition < '2021') || (isBoxedSlice && edition < '2024');
}
