// What the page and its worker say to each other.
import type { Diagnostic, Edit, Site, Span, Why } from '@dotsugar/desugar';
import type { Program } from '../link';
import type { Choice } from './advice';

/** A question is about the program that was last expanded. `side` is 1 for the options that it is compared under. */
export type Question = { kind: 'explain'; side: number; offset: number } | { kind: 'define' };

export type Request = { kind: 'expand'; program: Program } | Question;

export type Reply =
  | { kind: 'ready' }
  /** One result for each set of options. */
  | { kind: 'expanded'; results: Result[] }
  | { kind: 'explained'; explained: Explained | undefined }
  /** The source with definitions added, if any would help. */
  | { kind: 'defined'; source: string | undefined }
  | { kind: 'failed'; message: string };

export interface Result {
  sites: MarkedSite[];
  /** Errors come first. There may be more than are sent. */
  problems: Problem[];
  problemCount: number;
  /** The dots that are not understood, but are most likely fields and ordinary calls. */
  doubts: Problem[];
  doubtCount: number;
  /** A dot stands in code that does not parse. That is no error, since the grammar has gaps. */
  hasUnparsed: boolean;
  /** Absent after an error. */
  output?: Output;
}

export interface Problem extends Diagnostic {
  /** The name after the dot, if it is about one. */
  name?: string;
  /** A name is not defined, and the worker may be able to define it. */
  canDefine?: boolean;
  /** The option that its advice is to choose. */
  choice?: Choice;
  /** What the dot would become if it were sugar. */
  hint?: string;
}

export interface MarkedSite extends Span {
  kind: Site['kind'];
  /** An offset at which `explain` finds this site, and not one in its receiver. */
  anchor: number;
}

export interface Output {
  code: string;
  /** For a snippet, the code inside a `fn main`. */
  runnable?: string;
  edits: Edit[];
  /** One for each of `Result.sites`. */
  siteSpans: Span[];
}

export interface Explained extends Why {
  span: Span;
}
