import type { Location } from '../span';
import { CODE_PREFIX } from './catalogue';
import type { Diagnostic } from './diagnostic';
import { sourceRangeOf } from './draft';
import type { Sources } from './lines';
import { renderRustc, type RenderOptions } from './render';
import type { RustcDiagnostic, RustcSpan } from './rustc-json';

/** A diagnostic in rustc's JSON format. `options` say how `rendered` is written. */
export function toRustc(
  diagnostic: Diagnostic,
  sources: Sources,
  options: RenderOptions = {},
): RustcDiagnostic {
  const { code, level, message, labels, notes, fixes } = diagnostic;
  const child = (level: string, message: string, spans: RustcSpan[]): RustcDiagnostic => {
    return { message, code: null, level, spans, children: [], rendered: null };
  };
  const json: RustcDiagnostic = {
    $message_type: 'diagnostic',
    message,
    code: { code: CODE_PREFIX + code, explanation: null },
    level,
    spans: labels.map((label, index) => ({
      ...rustcSpan(label, sources),
      is_primary: index === 0,
      label: label.message || null,
    })),
    children: [
      ...notes.map((note) => child(note.level, note.message, [])),
      ...fixes.map(({ message, edits }) => {
        const spans = edits.map((edit) => ({
          ...rustcSpan(edit, sources),
          suggested_replacement: edit.text,
          suggestion_applicability: 'MaybeIncorrect',
        }));
        return child('help', message, spans);
      }),
    ],
    rendered: null,
  };
  json.rendered = renderRustc(json, { sources, ...options });
  return json;
}

/** A diagnostic as rustc would print it. */
export function renderDiagnostic(
  diagnostic: Diagnostic,
  sources: Sources,
  options: RenderOptions = {},
): string {
  return toRustc(diagnostic, sources, options).rendered ?? '';
}

/** A primary span with no label, in rustc's terms. */
export function rustcSpan(location: Location, sources: Sources): RustcSpan {
  const { path, start, end, line, column, endLine, endColumn } = sourceRangeOf(location, sources);
  const index = sources(path);
  const text: RustcSpan['text'] = [];
  for (let at = line; index && at <= endLine; at++) {
    const content = index.line(at) ?? '';
    text.push({
      text: content,
      highlight_start: at === line ? column : 1,
      highlight_end: at === endLine ? endColumn : [...content].length + 1,
    });
  }
  return {
    file_name: path,
    byte_start: index?.byteOffset(start) ?? start,
    byte_end: index?.byteOffset(end) ?? end,
    line_start: line,
    line_end: endLine,
    column_start: column,
    column_end: endColumn,
    is_primary: true,
    text,
    label: null,
    suggested_replacement: null,
    suggestion_applicability: null,
    expansion: null,
  };
}
