import type { Location } from '../span';
import type { DiagnosticCode } from './catalogue';

/** A problem in the input, worded and located. Plain data. */
export interface Diagnostic {
  code: DiagnosticCode;
  level: 'error' | 'warning';
  message: string;
  /** The first is the primary one: the place that the diagnostic is about. */
  labels: [Label, ...Label[]];
  notes: Note[];
  /** Alternatives, of which at most one is to be applied. */
  fixes: Fix[];
}

/** A span with its lines and columns. These count from 1, and columns count code points, as in rustc. */
export interface SourceRange extends Location {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Label extends SourceRange {
  /** Empty where the span is only underlined. */
  message: string;
}

export interface Note {
  level: 'note' | 'help';
  message: string;
}

export interface Fix {
  message: string;
  /** In order, and not overlapping. */
  edits: FixEdit[];
}

export interface FixEdit extends SourceRange {
  /** What replaces the range. */
  text: string;
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ level }) => level === 'error');
}
