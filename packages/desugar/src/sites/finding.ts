// What the resolvers have to report, as plain data. `diagnostics/` adds the words and the fixes.
import type { Ambiguity, AutoboxRefusal } from '../rules';
import type { Fault } from '../syntax/fault';
import type { Span } from '../syntax/span';
import type { Definition, Doubt } from './explanation';

export type Finding =
  Fault | Ambiguous | NotCalled | CannotAutobox | Unresolved | MacroConflict | CompilerSyntax | Unverified;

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
}

export type NotCalledPosition =
  | 'arithmetic'
  | 'comparison'
  | 'logic'
  | 'cast'
  | 'condition'
  | 'index'
  | 'iterable'
  | 'format-argument'
  | 'assignment-target'
  /** Directly before `.`, `[` or `?`. */
  | 'postfix';

export interface NotCalled extends AtDot {
  code: 'not-called';
  position: NotCalledPosition;
  /** Absent when the compiler found the site. */
  method?: Definition;
  arity: number;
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
  doubt: Doubt;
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
