// Records that a dot names a method, or that a macro's expansions disagree about it.
import { spanOf, type MacroConflict, type NotCalled, type RustcSpan } from '@dotsugar/desugar';
import { invocationOf } from '../errors/json';
import { about, asWritten, siteOf, type CallFacts, type FileDot } from './dots';
import { addFinding, addRewrite, ask, keyOf, locate, type FileState, type Round } from './state';
import { askWhatIsHidden } from './warnings';

/** Tells whether the text to compile has changed. */
export function acceptMethod(file: FileState, dot: FileDot, facts: CallFacts): boolean {
  if (typeof dot.use === 'object')
    return refuseUncalled(file, dot, { position: dot.use.notCalled, arity: facts.arity });
  // One rewrite serves all of a macro's expansions, and those that need none raise no error.
  if (dot.isInMacro && !dot.spelling) ask(file, asWritten(dot));
  askOperand(file, dot);
  const site = siteOf(dot, facts);
  askWhatIsHidden(file, dot, site);
  return addRewrite(file, site);
}

/** Tells whether the dot had a site, which is given up. */
export function refuseUncalled(
  file: FileState,
  dot: FileDot,
  details: Pick<NotCalled, 'position' | 'arity' | 'expected' | 'pointer'>,
): boolean {
  const { span, name, expression, syntax } = dot;
  const isInsideMethod = syntax.isInsideNamesake();
  addFinding(file, { code: 'not-called', span, name, expression, isInsideMethod, ...details });
  return file.rewrites.delete(keyOf(dot));
}

/** In `$value.zoo`, the receiver looks like a name, and may stand for a call. */
export function askOperand(file: FileState, dot: FileDot): void {
  const receiver = file.text.slice(dot.receiver.start, dot.receiver.end);
  const variable = /^[(*]*(\$(?!crate\b)\w+)[\w.)\s]*$/.exec(receiver)?.[1];
  if (variable && dot.use === 'value') ask(file, { ...about(dot), kind: 'operand', variable });
}

/** Gives up a site. Each use is a span in one expansion, with a few words on what that one needs. */
export function reportConflict(
  round: Round,
  file: FileState,
  dot: FileDot,
  reason: MacroConflict['reason'],
  uses: readonly (readonly [RustcSpan | undefined, string])[],
): true {
  const { span, name, expression } = dot;
  const located = uses.flatMap(([marked, message]) => {
    const at = locate(round, marked && invocationOf(marked));
    return at ? { path: at.file.path, span: spanOf(at), message } : [];
  });
  file.rewrites.delete(keyOf(dot));
  addFinding(file, { code: 'macro-conflict', span, name, expression, reason, uses: located });
  return true;
}
