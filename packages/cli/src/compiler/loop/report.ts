// Chooses what a build shows: our own diagnostics, and those of rustc that still stand.
import {
  createSources,
  diagnosticsOf,
  isWarning,
  originalSpan,
  quotationOf,
  toRustc,
  touches,
  type CompilerError,
  type Finding,
  type Project,
  type RenderOptions,
  type RustcDiagnostic,
  type Span,
} from '@dotsugar/desugar';
import { denied } from '../../report';
import { hasCode, invocationOf, primarySpanOf } from '../errors/json';
import { lintsGeneratedCode, restoreDiagnostic } from '../errors/restore';
import { isError, isSyntaxError } from '../errors/wording';
import type { Overlay } from '../rustc/overlay';
import { refusesLegalRust, standingWarnings } from './proposals';
import { allFilesOf, sitesOf, type CrateState, type ResolvedFile, type Round } from './state';
import { withHelpForCall } from './unknown-names';

export interface Reporting {
  project: Project;
  denyWarnings: boolean;
  style: RenderOptions;
}

type Reported = Pick<ResolvedFile, 'path' | 'text' | 'options' | 'findings'>;

/** Each file with what there is to say of it so far. */
export function reportedFiles(crate: CrateState): Reported[] {
  return allFilesOf(crate).map((file) => {
    // rustc settles each dot that it builds, and the others do not matter to this build.
    const warnings = standingWarnings(file.proposals, sitesOf(file)).filter(
      ({ code }) => code !== 'unresolved' || crate.confirmsOnly,
    );
    return { ...file, findings: [...file.findings, ...warnings] };
  });
}

/** Whether there is an error that rustc might not see, so that the crate must not be built. */
export function isRefused(files: readonly Reported[], { denyWarnings }: Reporting): boolean {
  return files.some((file) =>
    file.findings.some((finding) =>
      isWarning(finding)
        ? denyWarnings
        : finding.code === 'macro-conflict' || refusesLegalRust(finding, file),
    ),
  );
}

/** Our diagnostics, in rustc's format. */
export function ownDiagnostics(
  files: readonly Reported[],
  { project, denyWarnings, style }: Reporting,
): RustcDiagnostic[] {
  const sources = createSources(
    (path) => (files.find((file) => file.path === path) ?? project.read(path))?.text,
  );
  return files
    .flatMap((file) => diagnosticsOf(file, sources))
    .map((found) =>
      toRustc(denyWarnings && found.level === 'warning' ? denied(found) : found, sources, style),
    );
}

/** One of rustc's, on the user's text. Nothing for one about generated code, or one that an error of ours replaces. */
export function shownDiagnostic(
  round: Round,
  diagnostic: RustcDiagnostic,
  style: RenderOptions,
): RustcDiagnostic | undefined {
  if (lintsGeneratedCode(round.overlay, diagnostic)) return undefined;
  if (isError(diagnostic) && isReplaced(round, diagnostic)) return undefined;
  // This points to the explanations of errors that may have been replaced.
  const hasOwnErrors = allFilesOf(round.crate).some(({ findings }) => findings.length > 0);
  if (diagnostic.level === 'failure-note' && hasOwnErrors) return undefined;
  return restoreDiagnostic(round.overlay, diagnostic, style, (error) => withHelpForCall(round.crate, error));
}

/** An error that stands, for `expand` to quote. Its path is real, or empty. */
export function quotedError(round: Round, error: RustcDiagnostic): CompilerError | undefined {
  const shown = shownDiagnostic(round, error, { format: 'short' });
  const {
    realPath: path = '',
    span = { start: 0, end: 0 },
    text = '',
  } = originOf(round.overlay, error) ?? {};
  return shown && { path, span, ...quotationOf(shown, text) };
}

/** Whether one of our own errors stands at the place of rustc's, and says it better. */
function isReplaced({ crate, overlay }: Round, error: RustcDiagnostic): boolean {
  const origin = originOf(overlay, error);
  const file = origin && (crate.files.get(origin.realPath) ?? crate.imported.get(origin.realPath));
  const coincides = (own: Finding): boolean => {
    // The parser goes astray after a fault, and may stop anywhere.
    if (own.code === 'syntax' && !error.code) return true;
    // In `words.collect<Vec<_>>()`, the parser knows best.
    if (isSyntaxError(error)) return false;
    const whole = 'expression' in own ? own.expression : own.span;
    const start = hasCode(error, 'E0277', 'E0507') ? whole.start : own.span.start;
    return touches(origin!.span, { start, end: whole.end });
  };
  return file?.findings.some(coincides) ?? false;
}

/** Where an error is in the user's text. */
function originOf(
  overlay: Overlay,
  error: RustcDiagnostic,
): { realPath: string; text: string; span: Span } | undefined {
  const primary = primarySpanOf(error);
  const at = primary && (overlay.locate(primary) ?? overlay.locate(invocationOf(primary) ?? primary));
  return (
    at && { realPath: at.shown.realPath, text: at.shown.text, span: originalSpan(at.shown.edits, at.span) }
  );
}
