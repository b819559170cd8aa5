import { FLOATS, INTEGERS } from '../items/lower-ty';
import { mapArgs } from '../items/substitution';
import { MAX_PARTS, NO_ARGS, UNKNOWN, type Ty, type TyOf, type Variable } from '../items/ty';

/** Inference variables and their values. Every binding can be taken back. */
export class Table {
  /** The variables that have been bound, in order. */
  readonly trail: Variable[] = [];
  /** How often an unknown type has been taken to equal a known one. */
  assumptions = 0;
  private parts = 0;
  private count = 0;

  readonly fresh = (): Variable => this.freshNumber(undefined);

  freshNumber(numeric: Variable['numeric']): Variable {
    return { kind: 'variable', args: NO_ARGS, numeric, value: undefined, age: this.count++ };
  }

  /** The type, with a bound variable at its top replaced. */
  shallow(ty: Ty): Ty {
    let current = ty;
    while (current.kind === 'variable' && current.value) current = current.value;
    return current;
  }

  /** The type, with all bound variables replaced. */
  resolve(ty: Ty): Ty {
    const deep = (part: Ty): Ty => mapArgs(this.shallow(part), deep);
    return deep(this.bounded(ty));
  }

  /** The type itself, or unknown if it is too large. */
  bounded(ty: Ty): Ty {
    return this.some(ty, never) ? UNKNOWN : ty;
  }

  /** Whether any part of the type passes the test. A type that is too large does. */
  some(ty: Ty, test: (part: Ty) => boolean): boolean {
    if (ty.args.length === 0 && ty.kind !== 'variable') return test(ty);
    this.parts = 0;
    return this.someWithin(ty, test);
  }

  variablesIn(types: readonly Ty[]): Variable[] {
    const variables: Variable[] = [];
    for (const ty of types) this.some(ty, (part) => part.kind === 'variable' && variables.push(part) < 0);
    return variables;
  }

  /** Makes what is still open in a type unknown, once code that cannot be seen may have decided it. */
  poison(ty: Ty): void {
    if (ty.args.length === 0 && ty.kind !== 'variable') return;
    for (const variable of this.variablesIn([ty]))
      if (!variable.numeric && !variable.value) this.bind(variable, UNKNOWN);
  }

  /** Runs the action for code that may not be compiled, and makes unknown what it decides about earlier variables. */
  tentatively<Result>(action: () => Result): Result {
    const mark = this.trail.length;
    const count = this.count;
    const result = action();
    for (const variable of this.trail.slice(mark))
      if (variable.age < count && !variable.numeric) variable.value = UNKNOWN;
    return result;
  }

  /** Whether the types are the same as they stand, where one unknown type is like another. */
  areAlike(one: Ty, other: Ty, depth = 0): boolean {
    const [left, right] = [this.shallow(one), this.shallow(other)];
    if (left === right) return true;
    if (left.kind === 'variable' || depth > 8 || !haveSameShape(left, right)) return false;
    return left.args.every((arg, index) => this.areAlike(arg, right.args[index]!, depth + 1));
  }

  /** Makes the types equal, or changes nothing and returns false. */
  unify(left: Ty, right: Ty): boolean {
    const mark = this.trail.length;
    return this.unifyParts(left, right, 0) || this.rollBack(mark);
  }

  unifyAll(left: readonly Ty[], right: readonly Ty[]): boolean {
    const mark = this.trail.length;
    return left.length === right.length && (this.unifyEach(left, right, 0) || this.rollBack(mark));
  }

  /** Runs the action, and takes its bindings back. */
  probe<Result>(action: () => Result): Result {
    const mark = this.trail.length;
    const result = action();
    this.rollBack(mark);
    return result;
  }

  private rollBack(mark: number): false {
    while (this.trail.length > mark) this.trail.pop()!.value = undefined;
    return false;
  }

  private someWithin(ty: Ty, test: (part: Ty) => boolean): boolean {
    const part = ty.kind === 'variable' ? this.shallow(ty) : ty;
    if (++this.parts > MAX_PARTS || test(part)) return true;
    const { args } = part;
    for (let index = 0; index < args.length; index++) if (this.someWithin(args[index]!, test)) return true;
    return false;
  }

  private unifyParts(leftSide: Ty, rightSide: Ty, depth: number): boolean {
    const left = this.shallow(leftSide);
    const right = this.shallow(rightSide);
    if (left === right && left.kind !== 'unknown') return true;
    // The younger of two variables gives way, so that no long chain of them forms.
    if (isUnbound(left) && !(isUnbound(right) && right.age > left.age)) return this.bindChecked(left, right);
    if (isUnbound(right)) return this.bindChecked(right, left);
    if (left.kind === 'unknown' || right.kind === 'unknown' || depth > MAX_PARTS) {
      this.assumptions++;
      this.poison(left.kind === 'unknown' ? right : left);
      return true;
    }
    if (left.kind === 'variable') return isNumber(right, left.numeric) && this.bind(left, right);
    if (right.kind === 'variable') return isNumber(left, right.numeric) && this.bind(right, left);
    // A coercion may drop an auto trait, but an impl for one object type is none for the other.
    if (left.kind === 'dyn' && right.kind === 'dyn' && !haveSameTraits(left, right)) this.assumptions++;
    return haveSameShape(left, right) && this.unifyEach(left.args, right.args, depth + 1);
  }

  private unifyEach(left: readonly Ty[], right: readonly Ty[], depth: number): boolean {
    for (let index = 0; index < left.length; index++)
      if (!this.unifyParts(left[index]!, right[index]!, depth)) return false;
    return true;
  }

  /** A type cannot hold itself. Where one seems to, an earlier step was wrong, and the answer is unknown. */
  private bindChecked(variable: Variable, ty: Ty): true {
    return this.bind(
      variable,
      ty.args.length > 0 && this.some(ty, (part) => part === variable) ? UNKNOWN : ty,
    );
  }

  private bind(variable: Variable, ty: Ty): true {
    variable.value = ty;
    this.trail.push(variable);
    return true;
  }
}

/** Whether the type, which has no bound variable at its top, is a number of this kind or of any. */
export function isNumber(ty: Ty, kind?: Variable['numeric']): boolean {
  if (ty.kind === 'variable') return ty.numeric !== undefined && (!kind || ty.numeric === kind);
  if (ty.kind !== 'primitive') return false;
  return (kind !== 'float' && INTEGERS.includes(ty.name)) || (kind !== 'integer' && FLOATS.includes(ty.name));
}

/** Whether the type, which has no bound variable at its top, tells nothing. */
export function isOpen(ty: Ty): boolean {
  return ty.kind === 'unknown' || (ty.kind === 'variable' && !ty.numeric);
}

export function isUnsized(ty: Ty): boolean {
  return ty.kind === 'slice' || ty.kind === 'dyn' || (ty.kind === 'primitive' && ty.name === 'str');
}

function never(): boolean {
  return false;
}

function isUnbound(ty: Ty): ty is Variable & { numeric: undefined } {
  return ty.kind === 'variable' && !ty.numeric;
}

function haveSameTraits({ traits: left }: TyOf<'dyn'>, { traits: right }: TyOf<'dyn'>): boolean {
  return left.length === right.length && left.every((trait) => right.includes(trait));
}

export function haveSameShape(left: Ty, right: Ty): boolean {
  if (left.kind !== right.kind || left.args.length !== right.args.length) return false;
  switch (left.kind) {
    case 'primitive':
      return left.name === (right as typeof left).name;
    case 'adt':
    case 'opaque':
      return left.def === (right as typeof left).def;
    case 'ref':
    case 'pointer':
      return left.mutable === (right as typeof left).mutable;
    case 'closure':
      return left.origin === (right as typeof left).origin;
    case 'param':
      return left.param === (right as typeof left).param;
    case 'projection':
      return left.trait === (right as typeof left).trait && left.name === (right as typeof left).name;
    case 'dyn':
      return left.traits[0] === (right as typeof left).traits[0];
    default:
      return true;
  }
}
