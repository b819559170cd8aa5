// Turns rustc's errors at the name after a dot into sites, findings and questions.
import { originalOffset, overlapsEdit, type RustcDiagnostic, type RustcSpan } from '@dotsugar/desugar';
import { wrappingQuestion } from './autobox';
import { fileOf, type Crate } from './crate';
import { dotAt, dotEndingAt, factsOf, siteOf, type CallFacts, type Dot } from './dots';
import {
  arityIn,
  callSuggestionOf,
  codeOf,
  invocationOf,
  namesMethod,
  namesNothing,
  primarySpanOf,
  wordsIn,
} from './messages';
import type { AboutDot } from './questions';
import { ask, claimOn, dropClaim, takeStep, type Claim, type DotSite, type SourceFile } from './source-file';

/** Acts on an error if it is about a dot. `isExact` says that no witness disturbed the code around it. */
export function discover(crate: Crate, error: RustcDiagnostic, isExact: boolean): boolean {
  const isAboutName = namesMethod(error) || namesNothing(error) || codeOf(error) === 'E0061';
  const wantsFunction =
    codeOf(error) === 'E0277' && /^expected an? `\w*Fn.*` closure, found/.test(error.message);
  const found = (isAboutName || wantsFunction) && locateDot(crate, error, wantsFunction);
  if (!found) return false;
  const { file, dot } = found;
  const claim = claimOn(file, dot.receiver);

  if (wantsFunction) return !claim && dot.use === 'value' && ask(file, { ...about(dot), kind: 'rival' });
  if (claim) return isExact && reconsider(crate, file, dot, claim, error);
  if (namesMethod(error)) {
    return takeStep(file, 'method', dot.span.start) && acceptMethod(file, dot, arityIn(error) ?? 0);
  }
  return namesNothing(error) && ask(file, wrappingQuestion(file, dot, error));
}

/** Records that a dot names a method, found through `boxing` if that is given. */
export function acceptMethod(file: SourceFile, dot: Dot, arity: number, boxing?: CallFacts['boxing']): true {
  const { span, name, expression, use } = dot;
  dropClaim(file, claimOn(file, dot.receiver));
  if (typeof use === 'object') {
    file.findings.push({ code: 'not-called', span, name, expression, position: use.notCalled, arity });
    return true;
  }
  file.claims.push({ site: siteOf(dot, { arity, boxing }) });
  if (dot.isInMacro && !dot.isSpelled) askCensus(file, dot);
  askOperand(file, dot);
  return true;
}

/** A macro's variable looks like a name, and may stand for a call. */
export function askOperand(file: SourceFile, dot: Dot): void {
  const receiver = file.text.slice(dot.receiver.start, dot.receiver.end);
  const variable = /^[(*]*(\$(?!crate\b)\w+)[\w.)\s]*$/.exec(receiver)?.[1];
  if (variable && dot.use === 'value') ask(file, { ...about(dot), kind: 'operand', variable });
}

/** One rewrite serves all of a macro's expansions, and those that need none raise no error. */
export function askCensus(file: SourceFile, dot: Dot): void {
  ask(file, { ...about(dot), kind: dot.use === 'call' ? 'call-census' : 'census' });
}

/** Gives up a site whose expansions disagree. */
export function reportConflict(
  crate: Crate,
  file: SourceFile,
  dot: Dot,
  reason: 'different-rewrites' | 'field-and-method',
  uses: readonly { error: RustcDiagnostic; message: string }[],
): true {
  dropClaim(file, claimOn(file, dot.receiver));
  const located = uses.flatMap(({ error, message }) => {
    const primary = primarySpanOf(error);
    const invocation = primary && invocationOf(primary);
    const at = invocation && originalOf(crate, invocation);
    return at ? [{ path: at.file.path, span: { start: at.start, end: at.end }, message }] : [];
  });
  file.conflicts.push({
    code: 'macro-conflict',
    span: dot.span,
    name: dot.name,
    expression: dot.expression,
    reason,
    uses: located,
  });
  return true;
}

export function about({ written, span, receiver }: Dot): AboutDot {
  return { name: written, nameStart: span.start, receiver };
}

/** The rewritten call finds no such method, or not with these arguments. */
function reconsider(
  crate: Crate,
  file: SourceFile,
  dot: Dot,
  claim: Claim & { site: DotSite },
  error: RustcDiagnostic,
): boolean {
  const { site } = claim;
  const arity = codeOf(error) === 'E0061' ? arityIn(error) : undefined;
  const passesArguments = site.kind === 'method-value' && !site.closure.hasArguments;
  if (codeOf(error) !== 'E0599' && (arity === undefined || !passesArguments)) return false;

  if (dot.isInMacro && site.resolver === 'compiler' && !dot.isSpelled) {
    const isField = /field, not a method/.test(wordsIn(error));
    const message = isField ? 'it is a field here' : 'this expansion needs another rewrite';
    return reportConflict(crate, file, dot, isField ? 'field-and-method' : 'different-rewrites', [
      { error, message },
    ]);
  }
  if (arity !== undefined && site.kind === 'method-value') {
    if (!takeStep(file, 'arity', dot.span.start)) return false;
    claim.site = siteOf(dot, { ...factsOf(site), arity });
    claim.isRepaired = true;
    return true;
  }
  // Without its site a spelling would not parse, so rustc's error stands unless autobox finds the method.
  if (dot.isSpelled) return !site.boxing && ask(file, wrappingQuestion(file, dot, error));
  dropClaim(file, claim);
  return true;
}

function locateDot(
  crate: Crate,
  error: RustcDiagnostic,
  isWhole: boolean,
): { file: SourceFile; dot: Dot } | undefined {
  const primary = primarySpanOf(error);
  const name = primary && originalOf(crate, primary);
  if (!name) return undefined;
  if (isWhole) {
    const dot = dotEndingAt(name.file, name.end);
    return dot && { file: name.file, dot };
  }
  // In `$value.$method` the name comes from the macro's caller, and only the suggestion is in its body.
  const suggestion = callSuggestionOf(error);
  const inBody = suggestion?.expansion && !primary.expansion ? originalOf(crate, suggestion) : undefined;
  const { file } = inBody ?? name;
  const dot = inBody ? dotEndingAt(file, inBody.start) : name.isCopied && dotAt(file, name.start);
  return dot ? { file, dot } : undefined;
}

function originalOf(
  crate: Crate,
  span: RustcSpan,
): { file: SourceFile; start: number; end: number; isCopied: boolean } | undefined {
  const place = crate.stage.locate(span);
  const file = place && fileOf(crate, place.draft);
  if (!file) return undefined;
  const { edits } = place.draft;
  const start = originalOffset(edits, place.span.start, place.span.start < place.span.end ? 'start' : 'end');
  const end = originalOffset(edits, place.span.end, 'end');
  return { file, start, end, isCopied: !overlapsEdit(edits, place.span) };
}
