import type { Location, Span } from '../span';
import type { DiagnosticCode } from './catalogue';
import type { Diagnostic, Label, Note, SourceRange } from './diagnostic';
import type { Sources } from './lines';

/** A diagnostic's words, before its spans are given lines and columns. */
export interface Draft {
  level?: Diagnostic['level'];
  message: string;
  span: Span;
  label?: string;
  /** Further places, in this file or another. */
  related?: { at: Span | Location; message: string }[];
  notes?: Note[];
  fixes?: { message: string; span: Span; text: string }[];
}

export function note(message: string): Note {
  return { level: 'note', message };
}

export function help(message: string): Note {
  return { level: 'help', message };
}

export function locateDraft(code: DiagnosticCode, draft: Draft, path: string, sources: Sources): Diagnostic {
  const { level = 'error', message, span, label = '', related = [], notes = [], fixes = [] } = draft;
  const others = related
    .map(({ at, message }) => ({ at: { path, ...at }, message }))
    .filter(({ at }) => sources(at.path))
    .map(({ at, message }): Label => ({ ...sourceRangeOf(at, sources), message }));
  return {
    code,
    level,
    message,
    labels: [{ ...sourceRangeOf({ ...span, path }, sources), message: label }, ...others],
    notes,
    fixes: fixes.map(({ message, span, text }) => ({
      message,
      edits: [{ ...sourceRangeOf({ ...span, path }, sources), text }],
    })),
  };
}

/** Adds lines and columns. A place in a file whose text is not at hand is put at its start. */
export function sourceRangeOf({ path, start, end }: Location, sources: Sources): SourceRange {
  const index = sources(path);
  const { line, column } = index?.position(start) ?? { line: 1, column: 1 };
  const last = index?.position(end) ?? { line, column };
  return { path, start, end, line, column, endLine: last.line, endColumn: last.column };
}
