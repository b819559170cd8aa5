// Moves rustc's diagnostics from the rewritten files back onto the user's text.
import {
  adaptedAdvice,
  adviceToRustc,
  callAdvice,
  contains,
  createSources,
  isSuggestion,
  originalOffset,
  originalSpan,
  overlapsEdit,
  renderRustc,
  rustcSpan,
  type Advice,
  type RenderOptions,
  type RustcDiagnostic,
  type RustcSpan,
} from '@dotsugar/desugar';
import { adviceFor, markOf, marksOf, needsClosure, type SiteMark } from './at-sites';
import { codeOf, isLint } from './json';
import { rewording } from './rewording';
import { citesBound, missingDerefsIn, suggestsCall, wishesForClone } from './wording';
import type { Overlay, ShownSpan } from '../rustc/overlay';

/** The diagnostic as rustc would give it for the user's own files, if it knew the sugar. `amend` may add to that. */
export function restoreDiagnostic(
  overlay: Overlay,
  diagnostic: RustcDiagnostic,
  style: RenderOptions,
  amend = (restored: RustcDiagnostic): RustcDiagnostic => restored,
): RustcDiagnostic {
  const texts = new Map<string, string>();
  const sources = createSources((path) => texts.get(path));
  const marks = marksOf(overlay, diagnostic);
  const reword = rewording(overlay, diagnostic, marks);

  const restoreSpan = (span: RustcSpan): RustcSpan => {
    const path = overlay.restorePath(span.file_name);
    const place = overlay.locate(span);
    const { expansion, label, is_primary, suggested_replacement, suggestion_applicability } = span;
    const kept = {
      is_primary,
      suggested_replacement,
      suggestion_applicability,
      file_name: path,
      label: label && reword(label, span),
      expansion: expansion && {
        ...expansion,
        span: restoreSpan(expansion.span),
        def_site_span: expansion.def_site_span && restoreSpan(expansion.def_site_span),
      },
    };
    if (place) texts.set(path, place.shown.text);
    if (!place?.shown.edits.length) return { ...span, ...kept };
    const at = markOf(overlay, span)?.original ?? originalSpan(place.shown.edits, place.span);
    return { ...rustcSpan({ path, ...at }, sources), ...kept };
  };
  const restore = (part: RustcDiagnostic): RustcDiagnostic => ({
    ...part,
    message: reword(part.message),
    spans: part.spans.map(restoreSpan),
    rendered: part.rendered && overlay.restorePaths(part.rendered),
  });

  const added: RustcDiagnostic[] = [];
  const advise = (
    { marked, site, text }: SiteMark,
    advice: Advice,
    others: RustcSpan[] = [],
  ): RustcDiagnostic => {
    const path = overlay.restorePath(marked.file_name);
    texts.set(path, text);
    added.push(adviceToRustc(advice, rustcSpan({ path, ...site.span }, sources), others.map(restoreSpan)));
    return added.at(-1)!;
  };
  const restoreChild = (child: RustcDiagnostic): RustcDiagnostic[] => {
    if (!isSuggestion(child)) return isBesideThePoint(child, marks) ? [] : [restore(child)];
    const inside = child.spans.flatMap((span) => markOf(overlay, span) ?? []);
    const called = suggestsCall(child) && inside.find(({ span, code }) => span.end === code.length);
    if (called) return [advise(called, callAdvice(called))];
    const mark = inside.find((edit) => needsClosure(edit, inside));
    const own = inside.filter(({ site }) => site === mark?.site);
    const others = child.spans.filter((span) => !own.some(({ marked }) => marked === span));
    // An edit at the edge of an evaluated receiver is the user's to make.
    const outside = others.filter(
      (span) => !inside.some(({ marked, isGenerated }) => marked === span && !isGenerated),
    );
    if (changesGeneratedText(overlay, mark ? others : outside)) return [];
    if (!mark) return [restore(child)];
    if (missingDerefsIn(diagnostic) !== undefined) return [];
    const edits = own.map(({ span, marked }) => ({ ...span, text: marked.suggested_replacement ?? '' }));
    return adaptedAdvice(mark, reword(child.message), edits).map((advice) => advise(mark, advice, others));
  };

  const restored = { ...restore(diagnostic), children: diagnostic.children.flatMap(restoreChild) };
  const { mark, advice = [] } = adviceFor(diagnostic, marks, added.length > 0) ?? {};
  if (mark) restored.children.push(...advice.map((each) => advise(mark, each)));
  const amended = amend(restored);
  const isIntact = amended === restored && restored.children.length === diagnostic.children.length;
  if (isIntact && !showsRewrittenLine(overlay, diagnostic)) return restored;
  // The earlier text tells how each suggestion is shown, and ours are shown in full.
  const headings = added.map(({ message }) => `\nhelp: ${message}`).join('');
  const earlier = amended.rendered && amended.rendered + headings;
  return { ...amended, rendered: renderRustc({ ...amended, rendered: earlier }, { ...style, sources }) };
}

/** Whether a note holds only for the closure that the user did not write. */
function isBesideThePoint(note: RustcDiagnostic, marks: readonly SiteMark[]): boolean {
  const own = marks.filter(({ marked }) => note.spans.includes(marked));
  return wishesForClone(note)
    ? own.length > 0
    : citesBound(note) && own.some(({ isGenerated }) => isGenerated);
}

/** Whether a lint is about code that the user did not write. */
export function lintsGeneratedCode(overlay: Overlay, diagnostic: RustcDiagnostic): boolean {
  // A method value that is a statement of its own is a forgotten call, and deserves this warning.
  if (!isLint(diagnostic) || codeOf(diagnostic) === 'unused_must_use') return false;
  const places = diagnostic.spans.flatMap((span) => (span.is_primary && overlay.locate(span)) || []);
  const isClippys = codeOf(diagnostic).startsWith('clippy::');
  if (places.some((place) => isGenerated(place) && (isClippys || !isUsersCall(place)))) return true;

  // Clippy marks a whole call when it would unwrap or remove the closure that the call is given.
  const isAboutClosure = /^clippy::.*(?:closure|lazy_eval|_fun_call|blocks_in|single_binding)/.test(
    codeOf(diagnostic),
  );
  return isAboutClosure && diagnostic.children.some(({ spans }) => changesGeneratedText(overlay, spans));
}

/** Whether a span takes in generated text, and nothing but that text and the site that it belongs to. */
function isGenerated({ shown, span }: ShownSpan): boolean {
  if (!overlapsEdit(shown.edits, span)) return false;
  return (
    shown.edits.some(({ generated }) => contains(generated, span)) ||
    shown.expansions.some(({ site, span: whole }) => {
      const end = Math.min(span.end, span.start + 1);
      const touches = overlapsEdit(shown.edits, { ...span, end }) || span.end === whole.end;
      return contains(whole, span) && touches && (site.kind === 'method-value' || span.end < whole.end);
    })
  );
}

/** `Rng::SEED.step(n)` and `&mut TABLE[0]` only complete the user's text, with no closure, block or cast in them. */
function isUsersCall({ shown: { edits, code }, span }: ShownSpan): boolean {
  const generated = edits.map(({ generated: { start, end } }) =>
    code.slice(Math.max(start, span.start), Math.min(end, span.end)),
  );
  const holdsUsersText = originalOffset(edits, span.start, 'start') < originalOffset(edits, span.end, 'end');
  return holdsUsersText && !/[|{};]| as |::/.test(generated.join(''));
}

/** An insertion at the edge of generated text, such as `move `, is as much about it as one within. */
function changesGeneratedText(overlay: Overlay, spans: readonly RustcSpan[]): boolean {
  return spans.some((span) => {
    const place = span.suggested_replacement === null ? undefined : overlay.locate(span);
    if (!place) return false;
    const { start, end } = place.span;
    return overlapsEdit(place.shown.edits, start < end ? place.span : { start: start - 1, end: end + 1 });
  });
}

/** rustc's own rendering stands where it quotes no line that we changed. It may quote those between two spans. */
function showsRewrittenLine(overlay: Overlay, diagnostic: RustcDiagnostic): boolean {
  const withExpansions = (span: RustcSpan): RustcSpan[] => [
    span,
    ...(span.expansion ? withExpansions(span.expansion.span) : []),
  ];
  return [diagnostic, ...diagnostic.children].some(({ spans }) => {
    const places = spans.flatMap(withExpansions).flatMap((span) => overlay.locate(span) ?? []);
    return places.some(({ shown }) => {
      const own = places.filter((place) => place.shown === shown).map(({ span }) => span);
      const start = shown.code.lastIndexOf('\n', Math.min(...own.map((span) => span.start)));
      const end = shown.code.indexOf('\n', Math.max(...own.map((span) => span.end)));
      return overlapsEdit(shown.edits, { start, end: end < 0 ? shown.code.length + 1 : end + 1 });
    });
  });
}
