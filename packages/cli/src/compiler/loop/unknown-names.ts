// Of `calc.doubel`, rustc says only that there is no such field. It has more to say of `calc.doubel()`: a similar
// name, a trait to import, a private method. So a build that has failed is followed by a probe with those calls.
import { cached, withCallHelp, type RustcDiagnostic, type Site } from '@dotsugar/desugar';
import { backtraceOf, diagnosticsIn, hasCode, primarySpanOf } from '../errors/json';
import { restoreDiagnostic } from '../errors/restore';
import { findsNoMethod, namesField, namesNothing, similarMethodIn } from '../errors/wording';
import { showFile, type ShownFile } from '../probes/shown-file';
import type { Compiler, Run } from '../rustc/check';
import { dotAt } from './dots';
import { hasFindingAt, locate, rewriteAt, type CrateState } from './state';

/** Fills in `crate.callErrors`. `files` are those that the build was shown. */
export async function askAboutCalls(
  crate: CrateState,
  compiler: Compiler,
  failed: Run,
  files: ShownFile[],
): Promise<void> {
  const { overlay } = failed;
  const calls = new Map<ShownFile, Map<number, Site>>();
  for (const error of diagnosticsIn(failed.messages)) {
    const at = namesNothing(error) ? locate({ crate, overlay }, primarySpanOf(error)) : undefined;
    const dot = at && dotAt(at.file, at.start);
    if (!dot || (dot.use !== 'value' && dot.use !== 'callee')) continue;
    if (rewriteAt(at.file, dot) || hasFindingAt(at.file, dot.span) || !crate.files.has(at.shown.realPath))
      continue;
    const { expression: span, name: method, receiver } = dot;
    const substitutions = [{ span: { start: span.end, end: span.end }, text: '()' }];
    const call: Site = { kind: 'method-call', span, method, receiver, substitutions, resolver: 'compiler' };
    cached(calls, at.shown, () => new Map()).set(span.end, call);
  }
  if (calls.size === 0) return;

  const asking = [...calls].map(([shown, added]) =>
    showFile(shown, { sites: [...shown.expansions.map(({ site }) => site), ...added.values()] }),
  );
  const { hidesTree } = overlay;
  const probe = await compiler.probe([...files, ...asking]);
  const errors = diagnosticsIn(probe.messages).filter(
    (error) => hasCode(error, 'E0599', 'E0624') && !namesField(error),
  );
  const restored = errors.map((error) => restoreDiagnostic(probe.overlay, error, {}));
  crate.callErrors = new Map(restored.map((error) => [placeOf(error), error]));
  // The probe may have used the build's tree, through which the build's messages are yet to be read.
  overlay.show(files);
  overlay.hidesTree = hidesTree;
}

/** Takes an error that is already on the user's text. Gives the same one where the call adds nothing. */
export function withHelpForCall({ callErrors }: CrateState, error: RustcDiagnostic): RustcDiagnostic {
  const call = namesNothing(error) ? callErrors?.get(placeOf(error)) : undefined;
  if (!call) return error;
  if (findsNoMethod(call)) return withCallHelp(error, call, similarMethodIn);
  // The method is there, but is private or has bounds that do not hold. A private field is as likely meant.
  return hasCode(error, 'E0616') ? error : { ...call, rendered: null };
}

function placeOf(error: RustcDiagnostic): string {
  const span = primarySpanOf(error);
  return `${span?.file_name}:${span?.byte_start} ${backtraceOf(span)}`;
}
