// Adds to the notes and suggestions of rustc's own diagnostics, and quotes them.
import type { CompilerError } from '../sites/finding';
import { hull } from '../span';
import { LineIndex } from './lines';
import type { RustcDiagnostic, RustcSpan } from './rustc-json';
import { replaced, type Advice } from './written-out';

export function isSuggestion({ spans }: RustcDiagnostic): boolean {
  return spans.some((span) => span.suggested_replacement !== null);
}

/** `others` are further edits of the same suggestion. None of ours is for a tool to apply unasked. */
export function adviceToRustc(
  { level, message, replacement }: Advice,
  at: RustcSpan,
  others: readonly RustcSpan[] = [],
): RustcDiagnostic {
  const own = { ...at, is_primary: true, label: null, suggested_replacement: replacement ?? null };
  const spans = (replacement === undefined ? [] : [own, ...others])
    .map((span) => ({ ...span, suggestion_applicability: 'MaybeIncorrect' }))
    .sort((first, second) => first.byte_start - second.byte_start);
  return { message, code: null, level, spans, children: [], rendered: null };
}

/** The error about an unknown field, with the help that rustc gives when that name is called without arguments. */
export function withCallHelp(
  field: RustcDiagnostic,
  call: RustcDiagnostic,
  similarMethodIn: (help: RustcDiagnostic) => string | undefined,
): RustcDiagnostic {
  const name = call.spans.find((span) => span.is_primary)!;
  const hasFix = call.children.some(isSuggestion);
  const helps = call.children.flatMap((child) => {
    const replacement = isSuggestion(child) ? undefined : similarMethodIn(child);
    if (replacement === undefined) return child;
    // rustc holds this fix back because the arguments differ, and a method value has none yet.
    const message = `there is a method \`${replacement}\` with a similar name`;
    return hasFix ? [] : adviceToRustc({ level: 'help', message, replacement }, name);
  });
  const editsOf = ({ spans }: RustcDiagnostic): string =>
    spans.map((span) => `${span.byte_start} ${span.suggested_replacement}`).join();
  const fieldFixes = field.children.filter(isSuggestion).map(editsOf);
  const added = helps.filter(
    (child) => fieldFixes.length === 0 || (isSuggestion(child) && !fieldFixes.includes(editsOf(child))),
  );
  return added.length === 0 ? field : { ...field, children: [...field.children, ...added], rendered: null };
}

/** What `expand` shows of an error in the file that has this text. */
export function quotationOf(error: RustcDiagnostic, text: string): Omit<CompilerError, 'path' | 'span'> {
  const primary = error.spans.find((span) => span.is_primary);
  const index = error.children.some(isSuggestion) ? new LineIndex(text) : undefined;
  const advice = error.children.flatMap((child): NonNullable<CompilerError['advice']> => {
    const { message, spans } = child;
    if (spans.length === 0) return [{ level: child.level === 'help' ? 'help' : 'note', message }];
    if (!index || !isSuggestion(child) || primary?.expansion) return [];
    if (spans.some((span) => span.file_name !== primary?.file_name)) return [];
    const edits = spans.map((span) => {
      const [start, end] = [index.offsetOfByte(span.byte_start), index.offsetOfByte(span.byte_end)];
      return { start, end, text: span.suggested_replacement ?? '' };
    });
    const whole = replaced(text, edits);
    if (whole === undefined) return edits.map((edit) => ({ level: 'help', message, edit }));
    const { start, end } = hull(edits[0]!, edits);
    return [
      {
        level: 'help',
        message,
        edit: { start, end, text: whole.slice(start, end + whole.length - text.length) },
      },
    ];
  });
  return { message: error.message, code: error.code?.code, label: primary?.label ?? undefined, advice };
}
