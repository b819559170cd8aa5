// Sorts a probe's errors into the answers to its questions, and the rest.
import { append, contains, type RustcDiagnostic, type RustcSpan } from '@dotsugar/desugar';
import { backtraceOf, hasCode, primarySpanOf, textOf } from '../errors/json';
import { callSuggestionOf } from '../errors/wording';
import type { Overlay } from '../rustc/overlay';
import { OPERAND_TYPE, type ErrorsByKey, type Question } from './questions';
import type { PlacedQuestion, ShownFile } from './shown-file';

export interface Answered {
  shown: ShownFile;
  question: Question;
  answer: ErrorsByKey;
}

/** A question in code that rustc did not check has no answer. */
export function sortErrors(
  overlay: Overlay,
  errors: readonly RustcDiagnostic[],
): { answered: Answered[]; others: RustcDiagnostic[] } {
  const heard = new Map<PlacedQuestion, Answered & { byKey: Map<string, RustcDiagnostic[]> }>();
  const others: RustcDiagnostic[] = [];
  for (const error of errors) {
    // In `$value.$method`, the error marks the macro's caller, and only its suggestion is in the question.
    const marked = callSuggestionOf(error) ?? operandTypeIn(error) ?? primarySpanOf(error);
    const at = marked && overlay.locate(marked);
    const placed = at?.shown.questions.find(({ span }) => contains(span, at.span));
    if (!at || !placed) {
      others.push(error);
      continue;
    }
    const byKey = heard.get(placed)?.byKey ?? new Map<string, RustcDiagnostic[]>();
    heard.set(placed, {
      shown: at.shown,
      question: placed.question,
      answer: (key) => byKey.get(key) ?? [],
      byKey,
    });
    const [key] = Object.entries(placed.statements).find(([, span]) => contains(span, at.span)) ?? [];
    if (key) append(byKey, key, error);
  }
  return { answered: [...heard.values()], others };
}

/** The expansions in which rustc accepts the code as it is written, and those in which it does not. An error stands for each. */
export function verdictsIn(
  question: Question,
  answer: ErrorsByKey,
): Record<'accepted' | 'rejected', RustcDiagnostic[]> {
  const [written, every] = [answer('written'), answer('every')];
  if (question.kind !== 'as-written' || question.form === 'path')
    return { accepted: written.length === 0 ? every : [], rejected: written };

  if (question.form === 'call') {
    // To count the arguments, rustc must have found a method. It counts those of a private one too.
    const isPrivate = written.some((error) => hasCode(error, 'E0624'));
    return {
      accepted: written.filter((error) => hasCode(error, 'E0061') && !isPrivate),
      rejected: written.filter((error) => hasCode(error, 'E0599', 'E0624', 'E0034', 'E0689')),
    };
  }
  const isAboutField = (error: RustcDiagnostic): boolean =>
    hasCode(error, 'E0609', 'E0610', 'E0615', 'E0616');
  const rejected = written.filter(isAboutField);
  const expansionOf = (error: RustcDiagnostic): string =>
    backtraceOf(callSuggestionOf(error) ?? primarySpanOf(error));
  // A macro may compile its argument several times in one expansion, so the errors are paired off.
  const unpaired = [...rejected];
  const accepted = every.filter(isAboutField).filter((one) => {
    const index = unpaired.findIndex((named) => expansionOf(named) === expansionOf(one));
    // Those about a private field do not give the receiver's whole type, and rustc shows equal errors once.
    if (index >= 0 && !hasCode(unpaired[index]!, 'E0616')) unpaired.splice(index, 1);
    return index < 0;
  });
  return { accepted, rejected };
}

/** The place in a question that an error about a macro's operand refers to. */
export function operandTypeIn(error: RustcDiagnostic): RustcSpan | undefined {
  return hasCode(error, 'E0308') ? error.spans.find((span) => textOf(span) === OPERAND_TYPE) : undefined;
}
