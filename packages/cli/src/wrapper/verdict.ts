// Chooses what a build shows: our own diagnostics, and those of rustc that still stand.
import {
  createSources,
  diagnose,
  toRustc,
  type Diagnostic,
  type Finding,
  type RenderOptions,
  type RustcDiagnostic,
} from '@dotsugar/desugar';
import { allFilesOf, type Crate } from '../compiler/crate';
import { isError } from '../compiler/messages';
import { coincides, isAccountedFor, isErrorFinding } from '../compiler/outcome';
import { lintsGeneratedCode, restoreDiagnostic } from '../compiler/restore';
import { buildDrafts, settle, type Compiler, type Run, type Strategy } from '../compiler/settle';
import type { SourceFile } from '../compiler/source-file';
import { denied } from '../report';
import type { Unit } from './unit';

export type Policy = Pick<Unit, 'project' | 'resolver' | 'denyWarnings' | 'style'>;

/** Builds the crate with the resolver that the policy names. Nothing where it was stopped before a build. */
export async function buildUnlessRefused(
  crate: Crate,
  policy: Policy,
  compiler: Compiler,
  strategy: Strategy,
): Promise<Run | undefined> {
  const shouldStop = (): boolean => strategy.shouldStop?.() || isRefused(crate, policy);
  if (policy.resolver !== 'static') return settle(crate, compiler, { ...strategy, shouldStop });
  crate.finishAnalysis?.();
  return shouldStop() ? undefined : compiler.build(buildDrafts(crate));
}

/** Whether the crate has an error that rustc might not see, and so must not be built. */
export function isRefused(crate: Crate, policy: Policy): boolean {
  return allFilesOf(crate).some(
    (file) => file.conflicts.length > 0 || file.findings.some((finding) => isBinding(file, finding, policy)),
  );
}

/**
 * Our diagnostics in rustc's format. Most of the static resolver's errors are shown only where rustc has
 * one too: it also reads code that `cfg` leaves out of this build.
 */
export function ownDiagnostics(
  crate: Crate,
  policy: Policy,
  compiled: readonly RustcDiagnostic[] | 'all',
): RustcDiagnostic[] {
  const files = allFilesOf(crate);
  const sources = createSources(
    (path) => (files.find((file) => file.path === path) ?? policy.project.read(path))?.text,
  );
  const errors = compiled === 'all' ? [] : compiled.filter(isError);
  const isShown = (file: SourceFile, finding: Finding): boolean => {
    if (!isErrorFinding(finding)) return isWarned(finding, policy);
    if (compiled === 'all' || isBinding(file, finding, policy) || !file.given.has(finding)) return true;
    return errors.some((error) => coincides(crate, file, finding, error));
  };
  const diagnostics = files.flatMap((file): Diagnostic[] => {
    const found = file.findings.filter((finding) => isShown(file, finding));
    return [
      ...new Map(
        found.map((finding) => [finding.span.start, diagnose(finding, file.path, sources)]),
      ).values(),
      ...new Map(
        file.conflicts.map((conflict) => [conflict.span.start, diagnose(conflict, file.path, sources)]),
      ).values(),
    ].sort((first, second) => first.labels[0].start - second.labels[0].start);
  });
  return diagnostics.map((diagnostic) => {
    const isDenied = policy.denyWarnings && diagnostic.level === 'warning';
    return toRustc(isDenied ? denied(diagnostic) : diagnostic, sources, policy.style);
  });
}

/** Nothing for a diagnostic about generated code, or one that an error of ours replaces. */
export function shownDiagnostic(
  crate: Crate,
  diagnostic: RustcDiagnostic,
  style: RenderOptions,
): RustcDiagnostic | undefined {
  if (lintsGeneratedCode(crate.stage, diagnostic)) return undefined;
  if (isError(diagnostic) && isAccountedFor(crate, diagnostic)) return undefined;
  // This points to the explanations of errors that may have been replaced.
  const hasOwnErrors = allFilesOf(crate).some(({ findings }) => findings.some(isErrorFinding));
  if (diagnostic.level === 'failure-note' && hasOwnErrors) return undefined;
  return restoreDiagnostic(crate.stage, diagnostic, style);
}

function isBinding(file: SourceFile, finding: Finding, policy: Policy): boolean {
  if (!isErrorFinding(finding)) return policy.denyWarnings && isWarned(finding, policy);
  return (
    finding.code === 'ambiguous' && (finding.reason !== 'data-field' || file.options.conflicts === 'strict')
  );
}

/** The compiler settles each dot that it builds, and the others do not matter to this build. */
function isWarned(finding: Finding, { resolver }: Policy): boolean {
  return finding.code !== 'unresolved' || resolver === 'static';
}
