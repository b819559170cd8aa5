// What the resolvers have to report, as plain data. `diagnostics/` adds the words and the fixes.
import type { Ambiguity, AutoboxRefusal } from '../rules';
import type { Span } from '../span';
import type { Fault } from '../syntax/fault';
import type { Replacement } from '../text';
import type { Definition, Doubt } from './explanation';
import type { MethodValueSite } from './site';

export type Finding =
  | Fault
  | Ambiguous
  | NotCalled
  | NeverCalled
  | CopiedReceiver
  | HeldGuard
  | CannotAutobox
  | Unresolved
  | MacroConflict
  | CompilerSyntax
  | Unverified;

interface AtDot {
  /** The name after the dot. */
  span: Span;
  name: string;
  /** From the start of the receiver to the end of the name and its turbofish. */
  expression: Span;
}

export interface Ambiguous extends AtDot, Ambiguity {
  code: 'ambiguous';
  field: Definition;
  method: Definition;
  /** Names, free at this place, for the parameters of a closure that calls the method. */
  methodParameters: string[];
  /** Likewise for calling the field. Absent when it is not callable. */
  fieldParameters?: string[];
  /** The dot is `self.name` inside that very method, where a call would never return. */
  isInsideMethod?: boolean;
  /** A closure in this place outlives the receiver's scope. */
  needsMove?: boolean;
  /** Present where no closure could stand. Whether `x.name()` and `x.name.clone()` could. */
  asValue?: { canCall: boolean; canClone: boolean };
}

export type NotCalledPosition =
  | 'arithmetic'
  | 'comparison'
  | 'logic'
  | 'cast'
  | 'range'
  | 'dereference'
  | 'condition'
  /** Matched against a pattern that takes it apart. */
  | 'scrutinee'
  | 'index'
  | 'array-length'
  | 'iterable'
  | 'format-argument'
  | 'assignment-target'
  /** Directly before `.`, `[` or `?`. */
  | 'postfix'
  /** Its value is thrown away, as in `v.clear;`. */
  | 'statement'
  /** The expected type cannot be a closure. Only types tell this one. */
  | 'expected-type';

export interface NotCalled extends AtDot {
  code: 'not-called';
  position: NotCalledPosition;
  /** Absent when the compiler found the site. */
  method?: Definition;
  arity: number;
  /** For `expected-type`, such as `usize` or `impl Display`. */
  expected?: string;
  /** Where that is a pointer to a function, what would make one: `&`, `&mut `, or `Box::new`. */
  pointer?: string;
  /** The dot is `self.name` inside that very method, where a call would never return. */
  isInsideMethod?: boolean;
}

export interface NeverCalled extends AtDot, UnusedBinding {
  code: 'never-called';
  arity: number;
  isInsideMethod?: boolean;
}

export interface UnusedBinding {
  /** Absent for `_`. */
  variable?: string;
  /** The `let` has a type, which a call's result would not fit. */
  hasType: boolean;
}

export interface CopiedReceiver extends AtDot {
  code: 'copied-receiver';
  site: MethodValueSite;
  /** Where the original is used afterwards. */
  laterUse: Span;
  /** `--capture move` is the cause, and the closure would build without `move`. */
  isByOption: boolean;
}

export interface HeldGuard extends AtDot {
  code: 'held-guard';
  site: MethodValueSite;
  /** The expression that gives the guard, and its type's name. */
  guard: Span;
  guardType: string;
  /** The receiver could be evaluated inside the closure instead, and whether that closure would be `move`. */
  perCall?: { isMove: boolean };
}

export type CannotAutobox = AtDot & {
  code: 'cannot-autobox';
  receiver: Span;
  /** Absent when the compiler found the site. */
  method?: Definition;
  /** The type of the value that would be boxed. */
  valueType: string;
} & AutoboxRefusal;

export interface Unresolved extends AtDot {
  code: 'unresolved';
  receiver: Span;
  /** The last two are for a dot that inference never met. */
  doubt: Doubt | 'in-macro' | 'not-parsed';
  /** How a plain dot, or the `path` `bar::zoo`, is used. An `evaluated-value` has a receiver that would be evaluated once. */
  use?: 'value' | 'evaluated-value' | 'callee' | 'call' | 'not-called' | 'path';
  /** It is most likely a field or an ordinary call. Only a thorough analysis reports these. */
  isUnlikely?: boolean;
  /** Why the receiver's type is not known. */
  undefinedName?: { name: string; span: Span };
  /** The type is known, and has nothing of this name. */
  receiverType?: string;
  similar?: { name: string; kind: 'field' | 'method' };
  /** That type's definition in this file, after which an `impl` could give it the method. */
  ownType?: { name: string; span: Span };
  /** The item of std that would settle it, and where its `use` can go. */
  missingImport?: { path: string; place: Span };
}

/** The expansions of a macro disagree about a dot in its body or its arguments. */
export interface MacroConflict extends AtDot {
  code: 'macro-conflict';
  reason: 'different-rewrites' | 'field-and-method';
  /** The invocations that disagree, where they are known, each with a few words on what it needs. */
  uses: { path: string; span: Span; message: string }[];
}

/** An error of rustc's, at a place in the original text. */
export interface CompilerError {
  path: string;
  span: Span;
  message: string;
  /** Such as `E0308`. */
  code?: string;
  label?: string;
  /** rustc's help, and ours. */
  advice?: { level: 'note' | 'help'; message: string; edit?: Replacement }[];
}

/** rustc's parser rejects the text. */
export interface CompilerSyntax {
  code: 'syntax';
  reason: 'compiler';
  span: Span;
  errors: [CompilerError];
}

/** rustc rejects the output for reasons of its own, which may hide sites. */
export interface Unverified {
  code: 'unverified';
  span: Span;
  errors: [CompilerError, ...CompilerError[]];
}
