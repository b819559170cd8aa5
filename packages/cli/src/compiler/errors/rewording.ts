// Takes what only the expansion has out of rustc's sentences.
import {
  createSources,
  LineIndex,
  sourceRangeOf,
  originalSpan,
  variablesOf,
  withoutVariable,
  type RustcDiagnostic,
  type RustcSpan,
} from '@dotsugar/desugar';
import type { Overlay } from '../rustc/overlay';
import type { SiteMark } from './at-sites';
import { textOf } from './json';
import { CLOSURE_PLACE, isAboutVariables } from './wording';

/** Takes our paths and variables out of a message, or out of the label of a span. */
export function rewording(
  overlay: Overlay,
  diagnostic: RustcDiagnostic,
  marks: readonly SiteMark[],
): (words: string, labelled?: RustcSpan) => string {
  const variables = marks.flatMap((mark) => {
    const bound = mark.isGenerated ? variablesOf(mark.site).filter(({ span }) => span) : [];
    return [...bound, ...(mark.variable ? [mark.variable] : [])].map(({ name }) => ({ mark, name }));
  });
  // The user may have a variable of the same name, and then rustc marks that one.
  const isUsers = (name: string, span: RustcSpan): boolean =>
    textOf(span) === name && !marks.some(({ marked, isGenerated }) => marked === span && isGenerated);
  return (words, labelled) => {
    const subjects = labelled ? [labelled] : diagnostic.spans.filter((span) => span.is_primary);
    return variables
      .filter(({ name }) => isAboutVariables(diagnostic) && !subjects.some((span) => isUsers(name, span)))
      .reduce(
        (all, { mark, name }) => withoutVariable(all, mark, name),
        overlay.restorePaths(withClosuresRestored(overlay, diagnostic, words)),
      );
  };
}

/** A closure's type is named by its place, as in `{closure@main.rs:7:31: 7:38}`. */
function withClosuresRestored(overlay: Overlay, { spans }: RustcDiagnostic, words: string): string {
  return words.replace(CLOSURE_PLACE, (whole, path: string, ...numbers: string[]) => {
    // A long type has only the file's name.
    const inFile = spans.find(({ file_name }) => `/${file_name}`.endsWith(path.replace(/^\/?/, '/')));
    const shown = inFile && overlay.locate(inFile)?.shown;
    if (!shown?.edits.length) return whole;
    const index = new LineIndex(shown.code);
    const offsetOf = (line = '', column = ''): number | undefined =>
      index.offset({ line: +line, column: +column });
    const start = offsetOf(numbers[0], numbers[1]);
    if (start === undefined) return whole;
    const span = originalSpan(shown.edits, { start, end: offsetOf(numbers[2], numbers[3]) ?? start + 1 });
    const { line, column, endLine, endColumn } = sourceRangeOf(
      { path, ...span },
      createSources(() => shown.text),
    );
    return `@${path}:${line}:${column}${numbers[2] ? `: ${endLine}:${endColumn}` : ''}}`;
  });
}
