import type { Predicate, Ty, Variable } from '../items/ty';
import { cached } from '../memo';
import type { Answer, Solver } from './solver';
import type { Table } from './table';

interface Solution {
  answer: Answer;
  /** For each of the goal's bindings. */
  types: Ty[];
  isDoubted: boolean;
}

/**
 * Remembers the goals on nested types. Each adapter of an iterator asks twice about the one inside
 * it, so that without this the work would double with every link of a chain.
 */
export class GoalCache {
  private readonly solutions = new Map<string, Solution>();
  private readonly ids = new Map<unknown, number>();

  private readonly table: Table;

  constructor(private readonly solver: Solver) {
    this.table = solver.table;
  }

  covers(goal: Predicate): boolean {
    const { table } = this;
    return table.shallow(goal.args[0]!).args.some((arg) => table.shallow(arg).args.length > 0);
  }

  /** Answers from memory, or else by `solve`. */
  through(goal: Predicate, solve: (goal: Predicate) => Answer): Answer {
    const { table } = this;

    const key = this.keyOf(goal);
    const { answer, types, isDoubted } = this.solutions.get(key) ?? this.solveAnew(goal, key, solve);
    if (isDoubted) this.solver.doubts++;
    return answer !== 'no' &&
      table.unifyAll(
        types,
        goal.bindings.map(({ ty }) => ty),
      )
      ? answer
      : 'no';
  }

  private solveAnew(goal: Predicate, key: string, solve: (goal: Predicate) => Answer): Solution {
    const { table } = this;
    const given = new Set<Variable>(table.variablesIn(goal.args));
    const bindings = goal.bindings.map(({ name }) => ({ name, ty: table.fresh() }));
    const { doubts } = this.solver;
    const answer = solve({ ...goal, bindings });
    const solution = {
      answer,
      types: bindings.map(({ ty }) => table.resolve(ty)),
      isDoubted: answer === 'no' && this.solver.doubts > doubts,
    };
    // It holds again only if it decided none of the goal's variables, and leaves none of its own open.
    const isGeneral =
      [...given].every(({ value }) => !value) &&
      table.variablesIn(solution.types).every((variable) => given.has(variable));
    if (isGeneral) this.solutions.set(key, solution);
    return solution;
  }

  private keyOf({ trait, args, bindings }: Predicate): string {
    let key = `${this.idOf(trait)} ${bindings.map(({ name }) => name).join()}`;
    for (const arg of args) {
      this.table.some(arg, (part) => {
        key += ` ${this.idOf(identityOf(part))}/${part.args.length}`;
        return false;
      });
    }
    return key;
  }

  private idOf(identity: unknown): number {
    return cached(this.ids, identity, () => this.ids.size);
  }
}

/** What tells a type from others with the same components. */
function identityOf(ty: Ty): unknown {
  switch (ty.kind) {
    case 'adt':
    case 'opaque':
      return ty.def;
    case 'param':
      return ty.param;
    case 'closure':
      return ty.origin;
    case 'primitive':
      return `primitive ${ty.name}`;
    case 'ref':
    case 'pointer':
      return `${ty.kind} ${ty.mutable}`;
    case 'variable':
    case 'dyn':
    case 'projection':
      return ty;
    default:
      return ty.kind;
  }
}
