// Turns the compiler's suggestions into new texts. The wrapper has moved them onto the user's text already,
// and has dropped those that touch generated code.
import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import {
  append,
  applyReplacements,
  clash,
  lineEndOf,
  LineIndex,
  type Replacement,
  type RustcDiagnostic,
  type RustcSpan,
} from '@dotsugar/desugar';
import { attempt, Failure } from '../failure';
import type { FileChange } from '../output/in-place';

export interface Fixed extends Required<FileChange> {
  count: number;
}

/** `pathOf` gives the real path of a file that may be fixed. A fix that overlaps an earlier one is left out. */
export function applySuggestions(
  diagnostics: readonly RustcDiagnostic[],
  pathOf: (name: string) => string | undefined,
): Fixed[] {
  const fixesByFile = new Map<string, RustcSpan[][]>();
  for (const { children } of diagnostics) {
    const fix = children
      .flatMap(({ spans }) => spans)
      .filter(
        (span) =>
          span.suggested_replacement !== null && span.suggestion_applicability === 'MachineApplicable',
      );
    const [path, ...others] = new Set(fix.map((span) => pathOf(span.file_name)));
    if (path && others.length === 0) append(fixesByFile, path, fix);
  }
  return [...fixesByFile]
    .map(([path, fixes]) => fixFile(path, fixes))
    .filter(({ before, after }) => before !== after);
}

function fixFile(path: string, fixes: readonly RustcSpan[][]): Fixed {
  const name = relative('.', path);
  const before = attempt(`read \`${name}\``, () => readFileSync(path, 'utf8'));
  const index = new LineIndex(before);
  const lines = before.replace(/^\ufeff/, '').split(/\r?\n/);
  const lineEnd = lineEndOf(before);
  const editOf = (span: RustcSpan): Replacement => {
    const start = index.offsetOfByte(span.byte_start);
    if (span.text.some(({ text }, line) => text !== lines[span.line_start - 1 + line]))
      throw new Failure('io', `\`${name}\` was edited while dotsugar ran`);
    return {
      start,
      end: index.offsetOfByte(span.byte_end),
      text: span.suggested_replacement!.replace(/\r?\n/g, lineEnd),
    };
  };

  const edits: Replacement[] = [];
  let count = 0;
  for (const fix of fixes) {
    const added = fix.map(editOf);
    // A library and its unit tests both report a lint, and this drops the second too.
    if (added.some((edit, at) => [...edits, ...added.slice(0, at)].some((other) => clash(edit, other))))
      continue;
    edits.push(...added);
    count++;
  }
  return { path, name, before, after: applyReplacements(before, edits), count };
}
