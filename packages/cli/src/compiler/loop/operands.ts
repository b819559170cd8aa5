// In `$value.zoo`, the receiver stays inside the closure only if the macro is given a place. Anything else is
// evaluated once, where it is written. One rewrite has to serve every expansion.
import type { Binding } from '@dotsugar/desugar';
import { hasCode, primarySpanOf, textOf } from '../errors/json';
import { operandTypeIn } from '../probes/answers';
import type { ErrorsByKey } from '../probes/questions';
import { factsOf, siteOf, type FileDot } from './dots';
import { reportConflict } from './methods';
import { rewriteAt, type FileState, type Round } from './state';

/** Names, fields, `*`, `&` and literals, which give the same each time. */
const PLACE = /^[-(*&\s]*(?:"(?:[^"\\]|\\.)*"|'.+'|[\p{XID_Continue}$#:.\s]+)[\p{XID_Continue}.)\s]*$/u;
const ELEMENT = /^[^!]*[\p{XID_Continue})\]]\[[^]*\]$/u;

/** Tells whether anything changed. */
export function takeOperands(round: Round, file: FileState, dot: FileDot, answer: ErrorsByKey): boolean {
  const rewrite = rewriteAt(file, dot);
  if (!rewrite) return false;
  const operands = answer('operand').filter((error) => hasCode(error, 'E0308'));
  const modes = operands.map((error) => modeFor(textOf(primarySpanOf(error))));
  // The mismatch of a block, an `if` or an array is marked inside it, and is not heard.
  if (answer('every').length > operands.length) modes.push('value');
  const [binds, other] = new Set(modes);
  if (modes.every((mode) => mode === binds)) {
    if (binds) rewrite.site = siteOf(dot, { ...factsOf(rewrite.site), binds });
    return binds !== undefined;
  }
  const uses = [binds, other].map((mode) => {
    const error = operands[modes.indexOf(mode)];
    const message = mode ? 'the receiver is evaluated once here' : 'the receiver stays in the closure here';
    return [error && operandTypeIn(error), message] as const;
  });
  return reportConflict(round, file, dot, 'different-rewrites', uses);
}

function modeFor(operand: string): Binding['mode'] | undefined {
  if (PLACE.test(operand) && !operand.includes('..')) return undefined;
  return ELEMENT.test(operand) ? 'ref' : 'value';
}
