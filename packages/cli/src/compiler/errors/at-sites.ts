// Reads a diagnostic as one about method values: which it marks, and what the user can do about them.
import {
  adaptedAdvice,
  contains,
  evaluatedOnceAdvice,
  generatedSpan,
  misfitAdvice,
  originalSpan,
  overlapsEdit,
  variablesOf,
  type Advice,
  type ExpandedSite,
  type RustcDiagnostic,
  type RustcSpan,
  type Span,
} from '@dotsugar/desugar';
import type { Overlay } from '../rustc/overlay';
import { isMisfit, missingDerefsIn, troubleWithCapture, wantsStatic } from './wording';

/** A span within a method value's expansion. */
export interface SiteMark extends ExpandedSite {
  marked: RustcSpan;
  /** In the user's text. */
  original: Span;
  /** It counts from the start of `code`. */
  span: Span;
  /** It takes in generated text. */
  isGenerated: boolean;
  /** It lies in what is evaluated before the closure is made. */
  isEvaluated: boolean;
  /** It is nothing but this generated variable. */
  variable?: { name: string; span?: Span };
}

/** The innermost method value counts. */
export function markOf(overlay: Overlay, marked: RustcSpan): SiteMark | undefined {
  const { shown, span } = overlay.locate(marked) ?? {};
  if (!shown || !span) return undefined;
  const [inner] = shown.expansions
    .filter((expansion) => expansion.site.kind === 'method-value' && contains(expansion.span, span))
    .sort((first, second) => first.span.end - second.span.end || second.span.start - first.span.start);
  if (inner?.site.kind !== 'method-value') return undefined;
  const { site, span: whole } = inner;
  const isGenerated = overlapsEdit(shown.edits, span);
  const root = /^[(*&]*(?:mut )?([\w#]+)[\w.)]*$/.exec(shown.code.slice(span.start, span.end))?.[1];
  const variable = isGenerated ? variablesOf(site).find(({ name }) => name === root) : undefined;
  return {
    marked,
    site,
    isGenerated,
    text: shown.text,
    code: shown.code.slice(whole.start, whole.end),
    original: variable?.span ?? originalSpan(shown.edits, span),
    span: { start: span.start - whole.start, end: span.end - whole.start },
    variable,
    isEvaluated: variablesOf(site).some(
      (bound) => bound.span && contains(generatedSpan(shown.edits, bound.span), span),
    ),
  };
}

export function marksOf(overlay: Overlay, diagnostic: RustcDiagnostic): SiteMark[] {
  const spans = [diagnostic, ...diagnostic.children].flatMap((part) => part.spans);
  return spans.flatMap((span) => (span.suggested_replacement === null && markOf(overlay, span)) || []);
}

/**
 * Whether one of a suggestion's edits means something else in the user's text. In `|n| job.clone().finish(n)` each
 * call clones, and in `job.clone().finish` none does.
 */
export function needsClosure(edit: SiteMark, all: readonly SiteMark[]): boolean {
  const { marked, site, text, original, span, code, isGenerated, isEvaluated } = edit;
  const replacement = marked.suggested_replacement ?? '';
  if (isGenerated) return true;
  if (span.end === 0) return /^(?:move|async|static)\b/.test(replacement);
  // `Box::new(` and `)` go around the closure, where `.into()` alone would go in its body.
  if (span.start === code.length) return !all.some((other) => other.site === site && other.span.end === 0);
  const isRenaming = [text.slice(original.start, original.end), replacement].every((name) =>
    /^\w+$/.test(name),
  );
  const isTurbofish = original.start === site.span.end && replacement.startsWith('::<');
  return !isRenaming && !isTurbofish && !isEvaluated;
}

/** What to add to an error, and at which site. */
export function adviceFor(
  error: RustcDiagnostic,
  marks: readonly SiteMark[],
  hasFix: boolean,
): { mark: SiteMark; advice: Advice[] } | undefined {
  const trouble = troubleWithCapture(error);
  const bound = marks.find(({ site, isGenerated, isEvaluated }) =>
    trouble === 'temporary' || trouble === 'outlived' ? isEvaluated : site.binding && isGenerated,
  );
  if (trouble && bound) {
    const { mode, ownsIndexed } = bound.site.binding!;
    const isCured = trouble === 'used-up' ? !ownsIndexed && !mode.startsWith('ref') : trouble !== 'other';
    const isMove = trouble === 'outlived' || wantsStatic(error);
    return { mark: bound, advice: evaluatedOnceAdvice(bound, isCured ? { isMove } : undefined) };
  }

  const mark = marks.find(({ isGenerated, marked }) => isGenerated && error.spans.includes(marked));
  if (!mark || hasFix || !isMisfit(error)) return undefined;
  const derefs = mark.variable && missingDerefsIn(error);
  if (!derefs) return { mark, advice: misfitAdvice(mark) };
  const edit = { start: mark.span.start, end: mark.span.start, text: '*'.repeat(derefs) };
  return { mark, advice: adaptedAdvice(mark, 'dereference the argument', [edit]) };
}
