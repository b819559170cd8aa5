// The words for what only a compiler can find.
import type { CompilerError, CompilerSyntax, MacroConflict, Unverified } from '../sites/finding';
import { spanOf } from '../span';
import { counted } from '../words';
import { help, note, type Draft } from './draft';

export function macroConflictDraft({ span, name, reason, uses }: MacroConflict): Draft {
  return {
    message: `\`${name}\` means different things in this macro's expansions`,
    span,
    label:
      reason === 'field-and-method'
        ? 'a field in one expansion, and a method in another'
        : 'needs a different rewrite in each expansion',
    related: uses.map(({ path, span, message }) => ({ at: { ...span, path }, message })),
    notes: [
      note('a macro is rewritten once, for all of its expansions'),
      help('write the closure or the `Box::new` out, or pass it to the macro as an argument'),
    ],
  };
}

export function compilerSyntaxDraft({ span, errors: [error] }: CompilerSyntax): Draft {
  return { span, message: error.message, label: error.label, ...adviceOf(error) };
}

function adviceOf({ advice = [] }: CompilerError): Required<Pick<Draft, 'notes' | 'fixes'>> {
  return {
    notes: advice.flatMap(({ level, message, edit }) => (edit ? [] : { level, message })),
    fixes: advice.flatMap(({ message, edit }) =>
      edit ? { message, span: spanOf(edit), text: edit.text } : [],
    ),
  };
}

const ERRORS_SHOWN = 3;

export function unverifiedDraft({ errors: [first, ...rest] }: Unverified): Draft {
  const quote = ({ code, message }: CompilerError): string => `error${code ? `[${code}]` : ''}: ${message}`;
  const hidden = rest.length + 1 - ERRORS_SHOWN;
  const { notes, fixes } = adviceOf(first);
  return {
    level: 'warning',
    message: 'the compiler rejects this code, so some sugar may not have been found',
    span: first.span,
    label: quote(first),
    related: rest
      .slice(0, ERRORS_SHOWN - 1)
      .map((error) => ({ at: { ...error.span, path: error.path }, message: quote(error) })),
    fixes,
    notes: [
      ...notes,
      ...(hidden > 0 ? [note(`the compiler reports ${counted(hidden, 'more error')}`)] : []),
      help('fix these errors, then expand again'),
    ],
  };
}
