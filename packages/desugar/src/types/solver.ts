// Decides whether a type implements a trait, and what its associated types are.
// It has no lifetimes, const arguments or specialization, and sees no impl that a dependency or a derive holds.
import type { LangItems } from '../items/lang-items';
import { FLOATS, INTEGERS, UNKNOWN_TRAIT } from '../items/lower-ty';
import type { Impl, Trait, TypeParam } from '../items/model';
import { SourceItem } from '../items/source-item';
import {
  mapArgs,
  mapPredicate,
  NO_SUBSTITUTION,
  predicateOf,
  withSupertraits,
  type Substitution,
} from '../items/substitution';
import { argAt, BLANKET, headOf, type Predicate, type Ty, type Variable } from '../items/ty';
import type { World } from '../items/world';
import { append } from '../memo';
import { builtinImpl, carriedBounds, impliedBounds } from './bounds';
import { GoalCache } from './goal-cache';
import { apply, mayFit, type ProofSource } from './proofs';
import { haveSameShape, type Table } from './table';

export type Answer = 'yes' | 'no' | 'maybe';

/** `open` waits for a variable. `several` does too, and tells whether one of the ways holds. */
type Selection = ProofSource | 'no' | 'unknown' | 'open' | { kind: 'several'; answer: Answer };

const MAX_DEPTH = 48;
/** The impls and bounds that may be tried for one goal, with all that it leads to. Past that, its answer is unknown. */
const FUEL = 1000;
/** Likewise for a whole body, so that the work is bounded by its length. */
const BUDGET = { fixed: 2000, perToken: 50 };

export class Solver {
  readonly lang: LangItems;
  /** The `where` clauses that hold in the body, with their supertraits. */
  private assumed: Predicate[];
  private readonly waiting = new Map<Variable, Predicate[]>();
  private readonly resumed = new Set<Predicate>();
  private readonly cache: GoalCache;
  private settledUpTo = 0;
  private fuel = 0;
  private budget: number;
  /** The goals that are being solved, outermost first. */
  private readonly stack: Predicate[] = [];
  /** How often a goal has failed only as far as can be seen: a derive or another macro may hold its impl. */
  doubts = 0;

  constructor(
    readonly table: Table,
    private readonly world: World,
    clauses: readonly Predicate[],
    tokenCount = 0,
  ) {
    this.budget = BUDGET.fixed + tokenCount * BUDGET.perToken;
    this.lang = world.program.lang;
    this.cache = new GoalCache(this);
    this.assumed = clauses.flatMap(impliedBounds);
    this.assumed = this.assumed.map((clause) => mapPredicate(clause, (ty) => this.normalize(ty)));
  }

  /** Whether the goals can hold. It binds nothing. */
  evaluate(...goals: Predicate[]): Answer {
    return this.table.probe(() => this.assume(goals));
  }

  /** Binds what follows from the goals right now, and keeps none of them for later. It is safe within a probe. */
  assume(goals: readonly Predicate[]): Answer {
    this.fuel = Math.min(FUEL, this.budget);
    return this.solveAll(goals, [], 0);
  }

  /** Takes the goal to hold, and learns what follows from that, now or once more is known. */
  require(goal: Predicate): void {
    if (goal.bindings.length === 0 && !goal.args.some((arg) => this.table.some(arg, isVariable))) return;
    const stuck: Predicate[] = [];
    this.fuel = Math.min(FUEL, this.budget);
    this.solve(goal, stuck, 0);
    for (const later of stuck) {
      const self = this.table.shallow(argAt(later, 0));
      const variables =
        self.kind === 'variable' && !self.numeric ? [self] : this.table.variablesIn(later.args);
      const pending = { ...later };
      for (const variable of variables) append(this.waiting, variable, pending);
      if (variables.length === 0) this.giveUp(later);
    }
  }

  /** Resumes the goals whose variables have been bound since the last call. Never call it within a probe. */
  settle(): void {
    const { trail } = this.table;
    while (this.settledUpTo < trail.length) {
      const variable = trail[this.settledUpTo++]!;
      const goals = this.waiting.get(variable);
      if (!goals) continue;
      this.waiting.delete(variable);
      for (const goal of goals) {
        if (this.resumed.has(goal)) continue;
        this.resumed.add(goal);
        this.require(goal);
      }
    }
  }

  /** The goals that wait for the variable to be their `Self`. */
  pendingOn(variable: Variable): Predicate[] {
    const goals = this.waiting.get(variable) ?? [];
    return goals.filter((goal) => !this.resumed.has(goal) && this.table.shallow(argAt(goal, 0)) === variable);
  }

  /** `<args[0] as trait<args[1..]>>::name`, which is required to exist. */
  project(trait: Trait, args: readonly Ty[], name: string): Ty {
    const ty = this.table.fresh();
    this.require({ trait, args, bindings: [{ name, ty }] });
    return ty;
  }

  /** Substitutes, and resolves the associated types that this leaves. */
  normalize(ty: Ty, substitution = NO_SUBSTITUTION): Ty {
    if (ty.args.length === 0 && ty.kind !== 'param') return ty;
    const goals: Predicate[] = [];
    const normal = this.instantiate(ty, substitution, goals);
    for (const goal of goals) this.require(goal);
    return normal;
  }

  /** Substitutes, and puts a variable for each projection, with a goal that will bind it. */
  instantiate(ty: Ty, substitution: Substitution, goals: Predicate[]): Ty {
    if (ty.kind === 'param') return substitution.get(ty.param) ?? ty;
    if (ty.args.length === 0) return ty;
    const inner = mapArgs(ty, (arg) => this.instantiate(arg, substitution, goals));
    if (inner.kind !== 'projection') return inner;
    const variable = this.table.fresh();
    goals.push({ trait: inner.trait, args: inner.args, bindings: [{ name: inner.name, ty: variable }] });
    return variable;
  }

  /** Adds the predicates to `goals`, substituted. */
  instantiateAll(predicates: readonly Predicate[], substitution: Substitution, goals: Predicate[]): void {
    if (predicates.length === 0) return;
    const change = (ty: Ty): Ty => this.instantiate(ty, substitution, goals);
    for (const predicate of predicates) goals.push(mapPredicate(predicate, change));
  }

  freshSubstitution(params: readonly TypeParam[]): Map<TypeParam, Ty> {
    const substitution = new Map<TypeParam, Ty>();
    for (const param of params) substitution.set(param, this.table.fresh());
    return substitution;
  }

  /** The bounds that hold for a type by declaration, whatever the impls. */
  boundsOf(ty: Ty): readonly Predicate[] {
    const carries = ty.kind === 'dyn' || ty.kind === 'opaque' || ty.kind === 'projection';
    const bounds = carries ? this.assumed.concat(carriedBounds(this.table.resolve(ty))) : this.assumed;
    if (bounds.length === 0) return bounds;
    return bounds.filter((bound) => {
      const subject = this.table.shallow(argAt(bound, 0));
      return (
        haveSameShape(subject, ty) &&
        (ty.args.length === 0 || this.table.probe(() => this.table.unify(subject, ty)))
      );
    });
  }

  /** Whether a `where` clause is about a type that is not known, which may be any. */
  get hasUnknownClause(): boolean {
    return this.assumed.some((clause) => this.table.shallow(argAt(clause, 0)).kind === 'unknown');
  }

  /** Whether any impl or bound of the trait is there for the type, which is much cheaper to tell than whether one applies. */
  mayImplement(ty: Ty, trait: Trait): boolean {
    return (
      this.implsFor(trait, ty).length > 0 ||
      this.boundsOf(ty).some((bound) => bound.trait === trait || bound.trait === UNKNOWN_TRAIT)
    );
  }

  private solveAll(goals: readonly Predicate[], stuck: Predicate[], depth: number): Answer {
    if (goals.length <= 1) return goals[0] ? this.solve(goals[0], stuck, depth) : 'yes';
    let answer: Answer = 'yes';
    // A later goal may bind what an earlier one waits for.
    for (let round = goals; round.length > 0;) {
      const waiting: Predicate[] = [];
      const bound = this.table.trail.length;
      let ofWaiting: Answer = 'yes';
      for (const goal of round) {
        const count = waiting.length;
        const result = this.solve(goal, waiting, depth);
        if (result === 'no') return 'no';
        if (result === 'maybe' && waiting.length > count) ofWaiting = 'maybe';
        else if (result === 'maybe') answer = 'maybe';
      }
      if (round !== goals || this.table.trail.length === bound) {
        stuck.push(...waiting);
        return ofWaiting === 'maybe' ? 'maybe' : answer;
      }
      round = waiting;
    }
    return answer;
  }

  private solve(goal: Predicate, stuck: Predicate[], depth: number): Answer {
    if (this.fuel <= 0 || depth > MAX_DEPTH || this.isCycle(goal)) {
      this.giveUp(goal);
      return 'maybe';
    }
    this.stack.push(goal);
    const answer = this.cache.covers(goal)
      ? this.cache.through(goal, (fresh) => this.solveAnew(fresh, stuck, depth))
      : this.solveAnew(goal, stuck, depth);
    this.stack.pop();
    return answer;
  }

  /** With `impl<T> Debug for View<&T> where View<T>: Debug`, a `View` of an unknown type asks about itself. */
  private isCycle({ trait, args }: Predicate): boolean {
    return this.stack.some(
      (outer) =>
        outer.trait === trait && args.every((arg, index) => this.table.areAlike(arg, argAt(outer, index))),
    );
  }

  private solveAnew(goal: Predicate, stuck: Predicate[], depth: number): Answer {
    const selection = this.select(goal, depth);
    if (selection === 'open' || (typeof selection === 'object' && selection.kind === 'several')) {
      stuck.push(goal);
      return selection === 'open' ? 'maybe' : selection.answer;
    }
    const answer = typeof selection === 'string' ? undefined : this.confirm(selection, goal, stuck, depth);
    if (answer && answer !== 'no') return answer;
    if (selection !== 'unknown' && this.mayHideImpl(goal)) this.doubts++;
    this.giveUp(goal);
    return selection === 'unknown' ? 'maybe' : 'no';
  }

  private mayHideImpl({ trait, args }: Predicate): boolean {
    if (this.lang.is(trait, 'Sized')) return false;
    return args.some((arg) => {
      let ty = this.table.shallow(arg);
      // The crate of `Job` may implement any trait for `&Job` and `Box<Job>` too.
      while (ty.kind === 'ref' || (ty.kind === 'adt' && this.lang.is(ty.def, 'Box')))
        ty = this.table.shallow(argAt(ty, 0));
      return this.world.mayHideImpl(trait, headOf(ty) ?? BLANKET);
    });
  }

  private confirm(candidate: ProofSource, goal: Predicate, stuck: Predicate[], depth: number): Answer {
    this.fuel--;
    this.budget--;
    const proof = apply(this, candidate, goal);
    if (!proof) return 'no';
    for (const binding of goal.bindings) {
      const ty = proof.associatedType(binding.name);
      if (ty && !this.table.unify(ty, binding.ty)) return 'no';
      if (ty) continue;
      const owner = withSupertraits({ ...goal, bindings: [] }).find(({ trait }) =>
        trait.associatedType(binding.name),
      );
      if (owner && owner.trait !== goal.trait)
        this.instantiateAll([{ ...owner, bindings: [binding] }], NO_SUBSTITUTION, proof.conditions);
      else this.table.poison(binding.ty);
    }
    const answer = this.solveAll(proof.conditions, stuck, depth + 1);
    return answer === 'yes' && proof.isAssumed ? 'maybe' : answer;
  }

  /** What an impl that cannot be seen would have decided is unknown. */
  private giveUp(goal: Predicate): void {
    for (let index = 1; index < goal.args.length; index++) this.table.poison(goal.args[index]!);
    for (const { ty } of goal.bindings) this.table.poison(ty);
  }

  private select(goal: Predicate, depth: number): Selection {
    const self = this.table.shallow(argAt(goal, 0));
    if (self.kind === 'variable' && !self.numeric) return 'open';
    if (self.kind === 'unknown' || goal.trait === UNKNOWN_TRAIT) return 'unknown';

    const bounds = this.boundsOf(self);
    const declared = bounds.length > 0 ? this.selectBound(goal, bounds) : undefined;
    if (declared) return this.mayYieldToImpl(goal, self) ? 'unknown' : declared;

    const builtin = builtinImpl(goal, self, this.lang, this.table);
    if (typeof builtin === 'string') return builtin;
    if (builtin) return { kind: 'bound', bound: builtin.proves, conditions: builtin.conditions };

    const hasUnknownBound = bounds.some(({ trait }) => trait === UNKNOWN_TRAIT);
    const all = this.implsFor(goal.trait, self);
    // The header of such an impl could not be read.
    if (all.some((impl) => impl.trait?.trait !== goal.trait)) return 'unknown';
    const impls = all.filter((impl) => mayFit(this.table, impl, goal));
    if (impls.length === 1 && !hasUnknownBound) return impls[0]!;
    return (
      this.selectAmong(impls, goal, depth) ??
      (hasUnknownBound || this.isVariadic(goal.trait, self) ? 'unknown' : 'no')
    );
  }

  /**
   * Under `where Yard: Depot`, `<Yard as Depot>::Load` is the impl's type if the clause names no generic
   * parameter, and else stays opaque. Without lifetimes, the two cannot be told apart.
   */
  private mayYieldToImpl({ args, bindings }: Predicate, self: Ty): boolean {
    const isGeneric = (arg: Ty): boolean => this.table.some(arg, ({ kind }) => kind === 'param');
    return bindings.length > 0 && self.kind !== 'dyn' && headOf(self) !== undefined && !args.some(isGeneric);
  }

  private implsFor(trait: Trait, self: Ty): readonly Impl[] {
    const blanket = this.world.traitImpls(trait, BLANKET);
    if (self.kind === 'variable') {
      return (self.numeric === 'float' ? FLOATS : INTEGERS)
        .flatMap((head) => this.world.traitImpls(trait, head))
        .concat(blanket);
    }
    const head = headOf(self);
    const own = head ? this.world.traitImpls(trait, head) : [];
    return blanket.length === 0 ? own : own.concat(blanket);
  }

  /** rustdoc lists std's impls for all tuples under the shortest one. */
  private isVariadic(trait: Trait, self: Ty): boolean {
    return (
      self.kind === 'tuple' &&
      !(trait instanceof SourceItem) &&
      this.world.traitImpls(trait, 'tuple1').length > 0
    );
  }

  private selectBound(goal: Predicate, bounds: readonly Predicate[]): Selection | undefined {
    const { table } = this;
    const fits = (bound: Predicate): boolean => !!apply(this, { kind: 'bound', bound, conditions: [] }, goal);
    const fitting = bounds.filter((bound) => bound.trait === goal.trait && table.probe(() => fits(bound)));
    const first = fitting[0];
    if (!first) return undefined;
    if (fitting.length === 1) return { kind: 'bound', bound: first, conditions: [] };
    if (!fitting.every((other) => table.probe(() => table.unifyAll(first.args, other.args))))
      return { kind: 'several', answer: 'yes' };
    return {
      kind: 'bound',
      bound: { ...first, bindings: fitting.flatMap(({ bindings }) => bindings) },
      conditions: [],
    };
  }

  /** Nothing when the conditions of every impl fail. */
  private selectAmong(impls: readonly Impl[], goal: Predicate, depth: number): Selection | undefined {
    const viable: Impl[] = [];
    let answer: Answer = 'maybe';
    for (const impl of impls) {
      if (this.fuel <= 0) return 'unknown';
      // Once there are several, only a certain one can change the answer.
      if (viable.length > 1 && this.table.probe(() => apply(this, impl, goal)?.isAssumed ?? true)) continue;
      const result = this.table.probe(() =>
        this.confirm(impl, predicateOf(goal.trait, ...goal.args), [], depth),
      );
      if (result !== 'no') viable.push(impl);
      if (result === 'yes') answer = 'yes';
      if (viable.length > 1 && answer === 'yes') break;
    }
    return viable.length > 1 ? { kind: 'several', answer } : viable[0];
  }
}

function isVariable(ty: Ty): boolean {
  return ty.kind === 'variable';
}
