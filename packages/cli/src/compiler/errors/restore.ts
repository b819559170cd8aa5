// Moves rustc's diagnostics from the rewritten files back onto the user's text.
import {
  contains,
  createSources,
  originalSpan,
  overlapsEdit,
  renderRustc,
  rustcSpan,
  type RenderOptions,
  type RustcDiagnostic,
  type RustcSpan,
} from '@dotsugar/desugar';
import { codeOf, isLint } from './json';
import type { Overlay, ShownSpan } from '../rustc/overlay';

/** The diagnostic as rustc would give it for the user's own files. */
export function restoreDiagnostic(
  overlay: Overlay,
  diagnostic: RustcDiagnostic,
  style: RenderOptions,
): RustcDiagnostic {
  const texts = new Map<string, string>();
  const sources = createSources((path) => texts.get(path));
  let showsEdit = false;

  const restoreSpan = (span: RustcSpan): RustcSpan => {
    const path = overlay.restorePath(span.file_name);
    const place = overlay.locate(span);
    const { expansion, label, is_primary, suggested_replacement, suggestion_applicability } = span;
    const kept = {
      ...{ is_primary, suggested_replacement, suggestion_applicability, file_name: path },
      label: label && overlay.restorePaths(label),
      expansion: expansion && {
        ...expansion,
        span: restoreSpan(expansion.span),
        def_site_span: expansion.def_site_span && restoreSpan(expansion.def_site_span),
      },
    };
    if (!place) return { ...span, ...kept };
    texts.set(path, place.shown.text);
    if (place.shown.edits.length === 0) return { ...span, ...kept };
    showsEdit = true;
    return { ...rustcSpan({ path, ...originalSpan(place.shown.edits, place.span) }, sources), ...kept };
  };
  const restore = (part: RustcDiagnostic): RustcDiagnostic => ({
    ...part,
    message: overlay.restorePaths(part.message),
    spans: part.spans.map(restoreSpan),
    children: part.children.filter((child) => !editsGeneratedText(overlay, child)).map(restore),
    rendered: part.rendered && overlay.restorePaths(part.rendered),
  });

  const restored = restore(diagnostic);
  if (!showsEdit && restored.children.length === diagnostic.children.length) return restored;
  if (!showsRewrittenLine(overlay, diagnostic)) return restored;
  return { ...restored, rendered: renderRustc(restored, { ...style, sources }) };
}

/** Whether a lint is about code that the user did not write. */
export function lintsGeneratedCode(overlay: Overlay, diagnostic: RustcDiagnostic): boolean {
  // A method value that is a statement of its own is a forgotten call, and deserves this warning.
  if (!isLint(diagnostic) || codeOf(diagnostic) === 'unused_must_use') return false;
  const places = diagnostic.spans.flatMap((span) => (span.is_primary && overlay.locate(span)) || []);
  if (places.some(isGenerated)) return true;

  // Clippy marks a whole call when it would unwrap or remove the closure that the call is given.
  const isAboutClosure = /^clippy::.*(?:closure|lazy_eval|_fun_call|blocks_in|single_binding)/.test(
    codeOf(diagnostic),
  );
  return isAboutClosure && diagnostic.children.some((child) => editsGeneratedText(overlay, child));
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

/** An insertion at the edge of generated text, such as `move `, is as much about it as one within. */
function editsGeneratedText(overlay: Overlay, child: RustcDiagnostic): boolean {
  return child.spans.some((span) => {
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
