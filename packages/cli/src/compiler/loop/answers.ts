// Acts on the answers that a probe gave.
import { conflictVerdict, type Definition, type RustcDiagnostic, type RustcSpan } from '@dotsugar/desugar';
import { hasCode, primarySpanOf } from '../errors/json';
import { arityIn, namesMethod, receiverTypeIn } from '../errors/wording';
import { verdictsIn } from '../probes/answers';
import type { ErrorsByKey, AsWritten, DotQuestion } from '../probes/questions';
import { takeDeclaration, takeWrappings } from './autobox';
import { dotAt, siteOf, type FileDot } from './dots';
import { reportConflict } from './methods';
import { takeOperands } from './operands';
import { takeTypes } from './repairs';
import { addFinding, addRewrite, rewriteAt, type FileState, type Round } from './state';
import { takeCopy, takeGuard } from './warnings';

/** Tells whether anything changed. */
export function takeAnswer(
  round: Round,
  file: FileState,
  question: DotQuestion,
  answer: ErrorsByKey,
): boolean {
  const dot = dotAt(file, question.nameStart);
  if (!dot) return false;
  switch (question.kind) {
    case 'as-written':
      return takeVerdicts(round, file, dot, question, answer);
    case 'operand':
      return takeOperands(round, file, dot, answer);
    case 'rival':
      return takeRival(file, dot, answer);
    case 'types':
      return takeTypes(file, dot, question.cause, answer);
    case 'guard':
      takeGuard(file, dot, question.copied, answer);
      return false;
    case 'copy':
      takeCopy(file, dot, answer);
      return false;
    case 'wrappings':
      return takeWrappings(file, dot, question, answer);
    case 'declaration':
      return takeDeclaration(round, file, dot, question, answer);
  }
}

/** A site is given up if any expansion is legal without it. */
function takeVerdicts(
  round: Round,
  file: FileState,
  dot: FileDot,
  question: AsWritten,
  answer: ErrorsByKey,
): boolean {
  const rewrite = rewriteAt(file, dot);
  if (!rewrite) return false;
  const { accepted, rejected } = verdictsIn(question, answer);
  const at = (error: RustcDiagnostic | undefined): RustcSpan | undefined => error && primarySpanOf(error);
  if (question.form === 'value' && accepted[0] && !dot.spelling) {
    return reportConflict(round, file, dot, 'field-and-method', [
      [at(accepted[0]), 'it is a field here'],
      [at(rejected[0]), 'it is a method here'],
    ]);
  }
  const unboxed = question.form === 'call' ? accepted[0] : rewrite.site.boxing && rejected.find(namesMethod);
  if (unboxed && dot.isInMacro)
    return reportConflict(round, file, dot, 'different-rewrites', [[at(unboxed), 'no box is needed here']]);
  if (accepted.length + rejected.length > 0) rewrite.status = 'confirmed';
  return false;
}

/** A function is expected, and the field is not one. */
function takeRival(file: FileState, dot: FileDot, answer: ErrorsByKey): boolean {
  const call = answer('call').find((error) => hasCode(error, 'E0061'));
  if (!call || answer('call').some((error) => hasCode(error, 'E0624'))) return false;
  const site = siteOf(dot, { arity: arityIn(call) ?? 0 });
  const verdict = conflictVerdict(file.options, { expectsFunction: true, isData: true });
  if (site.kind !== 'method-value' || verdict === 'field') return false;
  if (verdict === 'method') return addRewrite(file, site);

  const { span, name, expression } = dot;

  const owner = receiverTypeIn(answer('owner'));
  const field: Definition = {
    kind: 'field',
    name,
    owner,
    signature: `${name}: ${receiverTypeIn(answer('field'))}`,
  };
  const method: Definition = { kind: 'method', name, owner, signature: `fn ${name}(…)` };
  const methodParameters = site.closure.parameters.map((parameter) => parameter.name);
  addFinding(file, {
    code: 'ambiguous',
    ...verdict,
    span,
    name,
    expression,
    field,
    method,
    methodParameters,
  });
  return false;
}
