// Decides how each part of a diagnostic is shown.
import { isSuggestion } from '../rustc-help';
import type { RustcDiagnostic, RustcSpan } from '../rustc-json';
import { originNote, withInvocations } from './macros';
import { withoutEscapes } from './style';

export interface RenderPlan {
  spans: RustcSpan[];
  /** Notes, then suggestions. */
  parts: Part[];
}

export interface Part {
  kind: 'note' | 'suggestion';
  level: string;
  message: string;
  spans: RustcSpan[];
}

/**
 * rustc's JSON does not say whether a suggestion is shown in full, as a label or not at all, nor whose a macro is.
 * Where the diagnostic has been rendered before, that text tells.
 */
export function planOf(diagnostic: RustcDiagnostic): RenderPlan {
  const earlier = withoutEscapes(diagnostic.rendered ?? '');
  const isExternal = ({ text, file_name, line_start }: RustcSpan): boolean => {
    if (!earlier.includes('--> ')) return text.length === 0;
    if (text.length === 0) return !earlier.includes(`${file_name}:${line_start}:`);
    return /^(?:\/|[A-Za-z]:)/.test(file_name) && !earlier.includes(`${file_name}:`);
  };
  const spans = withInvocations(diagnostic.spans, isExternal);

  const parts = diagnostic.children
    .filter((child) => !isSuggestion(child))
    .map(({ level, message, spans }): Part => ({
      kind: 'note',
      level,
      message,
      spans: withInvocations(spans, isExternal),
    }));
  const origin = originNote(diagnostic);
  if (origin && (!earlier || earlier.includes(' originates in the ')))
    parts.push({ kind: 'note', level: 'note', message: origin, spans: [] });

  for (const { level, message: bare, spans: edits } of diagnostic.children.filter(isSuggestion)) {
    const [edit] = edits;
    const remark = REMARKS.find((words) => earlier.includes(`help: ${bare}${words}`)) ?? '';
    const message = bare + remark;
    const heading = `help: ${message.split('\n')[0]}`;
    if (!earlier || earlier.includes(`\n${heading}`)) {
      parts.push({ kind: 'suggestion', level, message, spans: edits });
    } else if (earlier.includes(`= ${heading}`)) {
      parts.push({ kind: 'note', level, message, spans: [] });
    } else if (edit && earlier.includes(heading)) {
      const code = earlier.includes(`${heading}: \``) ? `: \`${edit.suggested_replacement?.trim()}\`` : '';
      addLabel(spans, edit, heading + code);
    }
  }
  return { spans, parts };
}

/** What rustc adds to a suggestion that is easy to misread. */
const REMARKS = [
  ' (notice the capitalization)',
  ' (notice the capitalization difference)',
  ' (notice the digit/letter confusion)',
];

function addLabel(spans: RustcSpan[], at: RustcSpan, label: string): void {
  const same = spans.filter((span) => isSamePlace(span, at));
  const bare = same.find((span) => span.label === null);
  if (bare) spans[spans.indexOf(bare)] = { ...bare, label };
  else spans.push({ ...at, is_primary: same.some((span) => span.is_primary), label });
}

export function isSamePlace(a: RustcSpan, b: RustcSpan): boolean {
  return a.file_name === b.file_name && a.byte_start === b.byte_start && a.byte_end === b.byte_end;
}
