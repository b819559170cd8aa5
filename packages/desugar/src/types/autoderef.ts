import { argAt, UNKNOWN, type Ty } from '../items/ty';
import type { Solver } from './solver';
import { isOpen } from './table';

/** How one place is reached from another. */
export type Indirection = 'shared' | 'mutable' | 'raw' | 'box' | 'overloaded' | 'unsize';

export interface Step {
  /** Has no bound variable at its top. */
  ty: Ty;
  /** Absent for the first step. */
  via?: Indirection;
}

/** A longer chain is a cycle. */
const MAX_STEPS = 24;

/** The type and all that it dereferences to, then an array's slice. A chain that cannot be followed ends in an open type. */
export function autoderef(solver: Solver, receiver: Ty): Step[] {
  const steps: Step[] = [{ ty: solver.table.shallow(receiver) }];
  for (let step = steps[0]; step;) {
    if (steps.length > MAX_STEPS) return [...steps, { ty: UNKNOWN, via: 'overloaded' }];
    const { ty }: Step = step;
    step = ty.kind === 'array' ? { ty: { kind: 'slice', args: ty.args }, via: 'unsize' } : deref(solver, ty);
    if (step) steps.push(step);
  }
  return steps;
}

export function isComplete(steps: readonly Step[]): boolean {
  return !isOpen(steps.at(-1)!.ty);
}

/** One `*`, but not of a raw pointer. */
export function deref(solver: Solver, ty: Ty): Step | undefined {
  const { table, lang } = solver;
  if (ty.kind === 'ref') return { ty: table.shallow(argAt(ty, 0)), via: ty.mutable ? 'mutable' : 'shared' };
  if (ty.kind === 'adt' && lang.is(ty.def, 'Box')) return { ty: table.shallow(argAt(ty, 0)), via: 'box' };
  const canDeref =
    ty.kind === 'adt' ||
    ty.kind === 'param' ||
    ty.kind === 'projection' ||
    ty.kind === 'opaque' ||
    ty.kind === 'dyn';
  const trait = lang.trait('Deref');
  if (!canDeref || !solver.mayImplement(ty, trait)) return undefined;
  const target = table.fresh();
  const { doubts } = solver;
  const found = table.probe(() =>
    solver.assume([{ trait, args: [ty], bindings: [{ name: 'Target', ty: target }] }]) === 'no'
      ? undefined
      : table.resolve(target),
  );
  // `Pin<Handle>` has a target if a derive gives `Handle` one.
  if (!found) return solver.doubts > doubts ? { ty: UNKNOWN, via: 'overloaded' } : undefined;
  // A target that waits for the type's own variables must be required, so that it follows them.
  const isSettled = !table.some(found, (part) => part.kind === 'variable' && part.age >= target.age);
  return { ty: isSettled ? found : table.shallow(solver.project(trait, [ty], 'Target')), via: 'overloaded' };
}
