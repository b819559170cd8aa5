// The ways in which a goal may hold: by a bound that is assumed, or by an impl.
import type { Impl } from '../items/model';
import { NO_SUBSTITUTION } from '../items/substitution';
import { argAt, UNKNOWN, type Predicate, type Ty } from '../items/ty';
import type { Solver } from './solver';
import { haveSameShape, isOpen, isUnsized, type Table } from './table';

export type ProofSource = Impl | { kind: 'bound'; bound: Predicate; conditions: readonly Predicate[] };

export interface Proof {
  conditions: Predicate[];
  /** The associated type, with goals for the projections in it added to `conditions`. */
  associatedType(name: string): Ty | undefined;
  /** It rests on something that could not be checked. */
  isAssumed: boolean;
}

/** Binds the goal's variables as the candidate requires. Nothing when it does not fit. */
export function apply(solver: Solver, candidate: ProofSource, goal: Predicate): Proof | undefined {
  return candidate.kind === 'impl'
    ? applyImpl(solver, candidate, goal)
    : applyBound(solver, candidate.bound, [...candidate.conditions], goal);
}

/** A look at the shapes alone, which rules out most impls without making any variable. */
export function mayFit(table: Table, impl: Impl, goal: Predicate): boolean {
  return impl.trait!.args.every((arg, index) => mayUnify(table, arg, argAt(goal, index)));
}

/** `written` still has its parameters. */
export function mayUnify(table: Table, written: Ty, given: Ty): boolean {
  const ty = table.shallow(given);
  if (written.kind === 'param' || written.kind === 'projection' || written.kind === 'unknown') return true;
  if (ty.kind === 'variable') return !ty.numeric || written.kind === 'primitive';
  if (ty.kind === 'unknown') return true;
  return (
    haveSameShape(written, ty) && written.args.every((arg, index) => mayUnify(table, arg, ty.args[index]!))
  );
}

function applyBound(
  solver: Solver,
  bound: Predicate,
  conditions: Predicate[],
  goal: Predicate,
): Proof | undefined {
  const { table } = solver;
  const args = bound.args.slice(1).map((arg) => solver.instantiate(arg, NO_SUBSTITUTION, conditions));
  if (!table.unifyAll(args, goal.args.slice(1))) return undefined;
  const associatedType = (name: string): Ty | undefined => {
    const ty = bound.bindings.find((binding) => binding.name === name)?.ty;
    const rigid: Ty = { kind: 'projection', trait: bound.trait, args: goal.args, name };
    if (!ty) return bound.trait.associatedType(name) && rigid;
    const isItself = ty.kind === 'projection' && table.probe(() => table.unify(ty, rigid));
    return isItself ? rigid : solver.instantiate(ty, NO_SUBSTITUTION, conditions);
  };
  return { conditions, associatedType, isAssumed: false };
}

function applyImpl(solver: Solver, impl: Impl, goal: Predicate): Proof | undefined {
  const { table } = solver;
  const { params, predicates } = impl.generics;
  const substitution = solver.freshSubstitution(params);
  const conditions: Predicate[] = [];
  const args = impl.trait!.args.map((arg) => solver.instantiate(arg, substitution, conditions));
  // A dependency may implement the trait for its own type as an argument, and then this impl is not the one.
  const mayBeAnother = args.some(
    (arg, index) => index > 0 && table.shallow(argAt(goal, index)).kind === 'unknown' && isSpecific(arg),
  );
  const { assumptions } = table;
  if (!table.unifyAll(args, goal.args)) return undefined;
  if (params.some((param) => !param.maybeUnsized && isUnsized(table.shallow(substitution.get(param)!))))
    return undefined;

  solver.instantiateAll(predicates, substitution, conditions);
  const associatedType = (name: string): Ty | undefined => {
    const ty = impl.associatedType(name);
    return ty && (mayBeAnother ? UNKNOWN : solver.instantiate(ty, substitution, conditions));
  };
  return {
    conditions,
    associatedType,
    isAssumed: impl.isDoubtful === true || table.assumptions > assumptions,
  };
}

function isSpecific(arg: Ty): boolean {
  return !isOpen(arg) && !(arg.kind === 'ref' && isOpen(argAt(arg, 0)));
}
