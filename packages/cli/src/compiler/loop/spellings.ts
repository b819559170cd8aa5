// rustc cannot parse most spellings, so it cannot point at them. Each starts as the simplest call that it
// could be, and the errors of that call correct it.
import { contains, spelledAt, type RustcDiagnostic } from '@dotsugar/desugar';
import { codeOf, hasCode, primarySpanOf } from '../errors/json';
import { arityIn } from '../errors/wording';
import { asWritten, callWithHolesAt, dotAt, dotOf, factsOf, siteOf, tokensOf, type FileDot } from './dots';
import { askOperand } from './methods';
import { addRewrite, ask, keyOf, locate, rewriteAt, takeStep, type FileState, type Round } from './state';

/** In the order of method lookup: by value, then `&`, then `&mut`, at each step of autoderef. */
const ADJUSTMENTS = ['', '*', '**', '***'].flatMap((derefs) => [derefs, `&${derefs}`, `&mut ${derefs}`]);

export function guessSite(file: FileState, dot: FileDot): true {
  ask(file, asWritten(dot));
  askOperand(file, dot);
  return addRewrite(file, siteOf(dot, { arity: 0 }), 'guessed');
}

/** Acts on an error if it is about a spelling in a macro, `bar::zoo` or `value.Trait::method`. */
export function reviseSpelling(round: Round, error: RustcDiagnostic): boolean {
  const at = locate(round, primarySpanOf(error));
  if (!at || at.file.options.syntax.length === 0) return false;
  const { file, start, end } = at;
  if (hasCode(error, 'E0433', 'E0425')) return revisePath(round, file, end, error);
  if (round.crate.confirmsOnly) return false;
  if (!error.code) return guessInMacro(file, start);

  // The error is at the trait's path or at the receiver, and not at one of the user's arguments.
  const { site } =
    at.shown.expansions.findLast(({ site, span }) => 'qualified' in site && contains(span, at.span)) ?? {};
  const dot = site && dotOf(file, site);
  const rewrite = dot && rewriteAt(file, dot);
  if (!rewrite || rewrite.site !== site || site.resolver !== 'compiler') return false;
  if (end !== dot.receiver.end && end > dot.receiver.start) return false;

  const facts = factsOf(site);
  const arity = hasCode(error, 'E0061') ? arityIn(error) : undefined;
  if (arity !== undefined) {
    if (site.kind !== 'method-value' || !takeStep(file, 'arity', dot.span.start)) return false;
    rewrite.site = siteOf(dot, { ...facts, arity: arity - 1 });
    return true;
  }
  if (!hasCode(error, 'E0277', 'E0308', 'E0614')) return false;
  // When none fits, the plainest call gives the clearest error.
  const next = hasCode(error, 'E0614')
    ? undefined
    : ADJUSTMENTS[ADJUSTMENTS.indexOf(facts.adjustment ?? '') + 1];
  if (!takeStep(file, `adjust ${next}`, dot.span.start)) return false;
  rewrite.site = siteOf(dot, { ...facts, adjustment: next ?? '' });
  return true;
}

/** The static resolver leaves macros alone, so a spelling in one shows when rustc fails to parse it. */
function guessInMacro(file: FileState, offset: number): boolean {
  const tokens = tokensOf(file);
  const found = spelledAt(tokens, tokens.indexAt(offset), file.options.syntax);
  if (found === undefined || !takeStep(file, 'spelling', found)) return false;
  const holes = file.text[found] === '$' && callWithHolesAt(file, found);
  if (holes) return !rewriteAt(file, holes) && addRewrite(file, holes);
  const dot = dotAt(file, found);
  return dot?.spelling === 'other' && !rewriteAt(file, dot) && guessSite(file, dot);
}

/** In `bar::zoo`, E0433 says that `bar` is no module. If E0425 then says that it is no variable, the first error comes back. */
function revisePath({ crate }: Round, file: FileState, end: number, error: RustcDiagnostic): boolean {
  const tokens = tokensOf(file);
  const colons = tokens.indexAt(end);
  if (!file.options.syntax.includes('path') || !tokens.isOperator(colons, '::')) return false;
  const dot = dotAt(file, tokens.start(colons + 2));
  if (!dot?.spelling || /^\p{Lu}/u.test(file.text.slice(dot.receiver.start))) return false;
  if (!takeStep(file, `path ${codeOf(error)}`, dot.span.start)) return false;
  if (hasCode(error, 'E0425')) return file.rewrites.delete(keyOf(dot));
  return !rewriteAt(file, dot) && !crate.confirmsOnly && guessSite(file, dot);
}
