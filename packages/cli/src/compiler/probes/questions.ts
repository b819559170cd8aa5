// What an error does not tell is asked in a probe: a run of rustc whose output is thrown away. Each question
// becomes statements beside its dot that are wrong on purpose, and their errors are its answer.
import { constructorsOf, type Pointer, type RustcDiagnostic, type Span } from '@dotsugar/desugar';

export interface AboutDot {
  /** As written, with its `r#` or `$`. */
  name: string;
  nameStart: number;
  receiver: Span;
}

/** What does rustc make of the dot as it is written, in each expansion that compiles it? */
export type AsWritten = AboutDot & { kind: 'as-written'; form: 'value' | 'call' | 'path' };

export type DotQuestion =
  | AsWritten
  /** What does the macro's variable at the start of the receiver stand for, in each expansion? */
  | (AboutDot & { kind: 'operand'; variable: string })
  /** Is there a method with the name of this field, and what does it take? */
  | (AboutDot & { kind: 'rival' })
  /** What are the types of the closure's parameters, and of its result? */
  | (AboutDot & { kind: 'types'; arity: number; isAsync: boolean; cause: string })
  /** What is the type of this part of the receiver, which is evaluated once? */
  | (AboutDot & { kind: 'guard'; copied: Span })
  /** Is the receiver `Copy`, and how does the method take it? */
  | (AboutDot & { kind: 'copy' })
  | WrappingQuestion;

/** `wrappings`: behind which of these pointers is there such a method? `declaration`: does it take them as `self`? */
export interface WrappingQuestion extends AboutDot {
  kind: 'wrappings' | 'declaration';
  candidates: Wrapping[];
  /** Where the search goes on, if the receiver can be dereferenced so often. */
  nextDerefs: number;
}

/** `attribute`: is there an attribute macro of the name `autobox` here? */
export type Question = DotQuestion | { kind: 'attribute'; span: Span };

/** A way to allocate a receiver. */
export interface Wrapping {
  /** Outermost first. */
  pointers: Pointer[];
  /** How many `*` reach the value. */
  derefs: number;
}

/** The errors of each statement, by its key. */
export type ErrorsByKey = (key: string) => RustcDiagnostic[];

/** Stands for a copy of the receiver in a statement. */
export const RECEIVER = '\0';
/** The type of no expression that a macro is given. */
export const OPERAND_TYPE = '[[(); 7]; 0]';
export const NO_ATTRIBUTE = '#[__dotsugar_is_no_attribute] ';
/** Holds the closure, for the statements that follow it. */
export const CLOSURE = '__dotsugar_closure';
const COPY = 'fn __dotsugar_copy<T: ?Sized + Copy>(_: &T) {}';
const BOUND = '__dotsugar_receiver';
const BINDING = `let ${BOUND} = &(${RECEIVER});`;
const NO_FIELD = '__dotsugar_has_no_such_field';
/** No method takes this many, and the error says how many it does take. */
const TOO_MANY = `(${Array(17).fill('()').join(',')})`;
/** This reaches the pointers whatever is in scope, with or without std. */
const ALLOC = '__dotsugar_alloc';

export function statementsFor(question: DotQuestion): Record<string, string> {
  const { name } = question;
  const receiver = `(${RECEIVER})`;
  switch (question.kind) {
    case 'as-written':
      if (question.form === 'call') return { written: `${receiver}.${name}${TOO_MANY};` };
      if (question.form === 'path')
        return { written: `let _ = ${RECEIVER}::${name};`, every: `${NO_FIELD};` };
      // Both must see one value: two copies of `iter.map(|n| n)` have different types.
      return {
        binding: BINDING,
        written: `let _ = &(*${BOUND}).${name};`,
        every: `let _ = &(*${BOUND}).${NO_FIELD};`,
      };
    case 'operand':
      // A mismatch is marked at the expression that the macro was given.
      return {
        operand: `let _: ${OPERAND_TYPE} = ${question.variable};`,
        every: `let _ = &(${question.variable}).${NO_FIELD};`,
      };
    case 'rival':
      return {
        call: `${receiver}.${name}${TOO_MANY};`,
        field: `${receiver}.${name}.${NO_FIELD};`,
        owner: `${receiver}.${NO_FIELD};`,
      };
    case 'types':
      return typeStatements(question);
    case 'guard':
      return { type: `${receiver}.${NO_FIELD};` };
    case 'copy':
      return {
        helper: COPY,
        binding: BINDING,
        copy: `__dotsugar_copy(${BOUND});`,
        type: `(*${BOUND}).${NO_FIELD};`,
        misspelled: `(*${BOUND}).${misspelled(name)}${TOO_MANY};`,
      };
    case 'wrappings':
    case 'declaration':
      return wrappingStatements(question);
  }
}

/** Each bound fails as soon as its type is known, which for a generic parameter is at the closure's first call. */
function typeStatements({ arity, isAsync }: DotQuestion & { kind: 'types' }): Record<string, string> {
  const types = Array.from({ length: arity + 1 }, (_, index) => `T${index}`);
  const bound = `${isAsync ? 'Async' : ''}FnOnce(${types.slice(0, -1).join(', ')}) -> T${arity}`;
  const statements = types.map((type, index) => [
    `type${index}`,
    `{ fn ask<${types.join(', ')}>(_: &impl ${bound}) where ${type}: Unmet {} ask(&${CLOSURE}); }`,
  ]);
  return { trait: 'trait Unmet {}', ...Object.fromEntries(statements) };
}

function wrappingStatements(question: WrappingQuestion): Record<string, string> {
  const { kind, name, candidates, nextDerefs } = question;
  const valueAt = (derefs: number): string => `${'*'.repeat(derefs + 1)}${BOUND}`;
  const statements: Record<string, string> = {
    import: `extern crate alloc as ${ALLOC};`,
    binding: BINDING,
    compiled: `${BOUND}.${NO_FIELD};`,
    deeper: `let _ = &${valueAt(nextDerefs)};`,
  };
  if (kind === 'wrappings') statements.unwrapped = `(${valueAt(0)}).${name};`;
  if (kind === 'declaration') {
    statements.prelude = `let _: ${ALLOC}::boxed::Box<()> = Box::new(());`;
    statements.std = 'let _ = ::std::boxed::Box::new(());';
    statements.helper = COPY;
  }
  candidates.forEach(({ pointers, derefs }, index) => {
    const paths = constructorsOf(pointers).map((path) => `${ALLOC}::${path}`);
    const wrapped = applied(paths, valueAt(derefs));
    if (kind === 'wrappings') return void (statements[`value${index}`] = `${wrapped}.${name};`);
    statements[`call${index}`] = `${wrapped}.${name}${TOO_MANY};`;
    statements[`misspelled${index}`] = `${wrapped}.${misspelled(name)}${TOO_MANY};`;
    statements[`copy${index}`] = `__dotsugar_copy(&${valueAt(derefs)});`;
    statements[`type${index}`] = `(${valueAt(derefs)}).${NO_FIELD};`;
  });
  return statements;
}

function applied(functions: readonly string[], value: string): string {
  return functions.reduceRight((inner, outer) => `${outer}(${inner})`, value);
}

/** rustc prefers the method whose name differs only in case, and quotes its signature. */
function misspelled(name: string): string {
  const bare = name.replace(/^(?:r#|\$)/, '');
  const changed = bare.replace(/[a-z]/, (letter) => letter.toUpperCase());
  return changed === bare || changed === 'Self' ? `${bare}_` : changed;
}
