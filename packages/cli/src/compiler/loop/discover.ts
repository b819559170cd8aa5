// Turns rustc's errors at the name after a dot into sites, findings and questions.
import { overlapsEdit, type MacroConflict, type RustcDiagnostic } from '@dotsugar/desugar';
import { hasCode, primarySpanOf } from '../errors/json';
import {
  arityIn,
  callSuggestionOf,
  namesField,
  namesMethod,
  namesNothing,
  suggestsBox,
  wantsFunction,
} from '../errors/wording';
import { wrappingQuestion } from './autobox';
import { about, dotAt, dotEndingAt, factsOf, siteOf, type FileDot } from './dots';
import { acceptMethod, reportConflict } from './methods';
import { takeUpAtName } from './proposals';
import { ask, hasFindingAt, keyOf, locate, rewriteAt, takeStep, type FileState, type Round } from './state';

/** Acts on an error if it is about a dot. `isExact` says that no question disturbed the code around it. */
export function discover(round: Round, error: RustcDiagnostic, isExact: boolean): boolean {
  const isAboutDot =
    namesMethod(error) || namesNothing(error) || wantsFunction(error) || hasCode(error, 'E0061');
  const { file, dot } = (isAboutDot && locateDot(round, error)) || {};
  if (!file || !dot || hasFindingAt(file, dot.span)) return false;
  const { confirmsOnly } = round.crate;
  if (rewriteAt(file, dot)) return isExact && !confirmsOnly && reconsider(round, file, dot, error);

  const proposal = takeUpAtName(file, dot, error);
  if (proposal || confirmsOnly) return proposal === 'site';
  if (wantsFunction(error)) return dot.use === 'value' && ask(file, { ...about(dot), kind: 'rival' });
  if (namesMethod(error))
    return (
      takeStep(file, 'method', dot.span.start) && acceptMethod(file, dot, { arity: arityIn(error) ?? 0 })
    );
  return namesNothing(error) && ask(file, wrappingQuestion(file, dot, suggestsBox(error) ? 'box' : 0));
}

/** The rewritten call finds no such method, or not with these arguments. */
function reconsider(round: Round, file: FileState, dot: FileDot, error: RustcDiagnostic): boolean {
  const rewrite = rewriteAt(file, dot)!;
  const { site } = rewrite;
  const passesArguments = site.kind === 'method-value' && !site.closure.hasArguments;
  const arity = passesArguments && hasCode(error, 'E0061') ? arityIn(error) : undefined;
  if (!hasCode(error, 'E0599') && arity === undefined) return false;

  if (dot.isInMacro && !dot.spelling) {
    const [reason, message]: [MacroConflict['reason'], string] = namesField(error)
      ? ['field-and-method', 'it is a field here']
      : ['different-rewrites', 'this expansion needs another rewrite'];
    return reportConflict(round, file, dot, reason, [[primarySpanOf(error), message]]);
  }
  if (arity !== undefined) {
    if (!takeStep(file, 'arity', dot.span.start)) return false;
    rewrite.site = siteOf(dot, { ...factsOf(site), arity });
    return true;
  }
  // Without its site a spelling would not parse, so rustc's error stands unless autobox finds the method.
  if (dot.spelling) return !site.boxing && ask(file, wrappingQuestion(file, dot, 0));
  return file.rewrites.delete(keyOf(dot));
}

function locateDot(
  round: Round,
  error: RustcDiagnostic,
): { file: FileState; dot: FileDot | undefined } | undefined {
  const primary = primarySpanOf(error);
  const at = locate(round, primary);
  if (!at) return undefined;
  if (wantsFunction(error)) return { file: at.file, dot: dotEndingAt(at.file, at.end) };

  // In `$value.$method` the name comes from the macro's caller, and only the suggestion is in its body.
  const suggestion = callSuggestionOf(error);
  const inBody = suggestion?.expansion && !primary?.expansion ? locate(round, suggestion) : undefined;
  if (inBody) return { file: inBody.file, dot: dotEndingAt(inBody.file, inBody.start) };
  return overlapsEdit(at.shown.edits, at.span) ? undefined : { file: at.file, dot: dotAt(at.file, at.start) };
}
