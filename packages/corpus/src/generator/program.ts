import type { Edition } from '@dotsugar/desugar';

/** One program's text. */
export interface Module {
  /** The items that it needs around it. A crate has each once. */
  prelude: readonly string[];
  /** It has a `pub fn run()`, which prints one line. */
  text: string;
}

export interface GeneratedProgram {
  index: number;
  edition: Edition;
  /** What was chosen in each dimension, such as `fate: returned`, and what follows from that. */
  features: string[];
  sugared: Module;
}

/** A program, and what a resolver must make of it. */
export type Classified = GeneratedProgram &
  (
    | { kind: 'legal' }
    | ({ kind: 'sugar' } & ExpectedRun)
    /** The name is no field, and it is no method either or no function can stand there. */
    | { kind: 'meaningless' }
    /** Wrong in a way that the sugar has no part in, such as a move out of a borrow. */
    | { kind: 'faulty' }
  );

export interface ExpectedRun {
  log: string;
  /** The codes of the warnings that rustc or dotsugar may give. */
  warnings: string[];
  /** The static resolver is not expected to manage it. */
  needsCompiler?: boolean;
}
