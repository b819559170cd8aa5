// What inference hands over about each dot. It draws no conclusion about sites or errors.
import type { Scope } from '../items/scope';
import type { Ty } from '../items/ty';
import type { DotExpr } from '../syntax/ast';
import type { Step } from './autoderef';
import type { BoxedPick } from './boxed-lookup';
import type { Expectation } from './expectation';
import type { FieldPick } from './field-lookup';
import type { MethodPick } from './method-lookup';
import type { Answer } from './solver';

export interface DotFacts {
  expr: DotExpr;
  scope: Scope;
  steps: readonly Step[];
  meaning: Meaning;
  /** For a dot that is not called. */
  expectation?: Expectation;
  /** The field and the method that share the name. It is looked for only where that may matter. */
  conflict?: Conflict;
}

export type Meaning =
  | { kind: 'field'; pick: FieldPick }
  /** `params` and `result` are the method's, as this use instantiates them. */
  | { kind: 'method'; pick: MethodPick; boxed?: BoxedPick; params: readonly Ty[]; result: Ty }
  | { kind: 'unknown'; doubt: Doubt }
  /** The trait that a spelling names is known not to exist, or to lack the method. */
  | { kind: 'missing'; what: 'trait' | 'method' };

export type Doubt =
  /** The receiver's type, or a step of its `Deref` chain, is not known. */
  | 'unknown-type'
  /** A macro or derive could add a `Deref` impl that leads to a field of this name. */
  | 'hidden-deref'
  /** The type is known, and no method of this name was found for it. */
  | 'no-method'
  /** Several methods could be meant, as with `cfg` twins or a trait from a dependency. */
  | 'several-methods';

export interface Conflict {
  field: FieldPick;
  method: MethodPick;
  isCallable: Answer;
  fieldArity?: number;
}
