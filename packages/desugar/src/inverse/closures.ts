// `|a, b| recv.m(a, b)` as `recv.m`, and `|a| recv.m(a, 2)` as `recv.m($0, 2)`.
import { replace } from '../rewrite/patch';
import type { BodyAnalysis } from '../sites/body-sites';
import { hoistedPart } from '../sites/receiver';
import { argumentRoot } from '../sites/spellings/placeholder';
import { mutatesCopy } from '../sites/warnings';
import { spanOf, type Span } from '../span';
import type { ExprOf } from '../syntax/ast';
import { beforeAttributes } from '../syntax/attributes';
import type { Tokens } from '../syntax/tokens';
import type { Inference } from '../types/inference';
import { annotationsOf } from './annotations';
import { unwrap } from './boxes';
import type { BoxCandidate, ClosureCandidate, Refusal } from './candidate';
import { holdsRemark, removal, trimmedRemoval } from './removal';
import {
  boundNames,
  mentions,
  onlyCall,
  passesParametersOn,
  plainName,
  variableName,
  type CallExpr,
  type ClosureExpr,
} from './shapes';

/** For a closure of the simple shape. `box` is the candidate of its call, if that has one. */
export function closureCandidate(
  closure: ClosureExpr,
  call: ExprOf<'method-call'>,
  box: BoxCandidate | undefined,
  { inference: cx, sites }: BodyAnalysis,
): ClosureCandidate {
  const { tokens } = cx.request.dialect;
  const receiver = box ? unwrap(call.receiver, tokens).value : call.receiver;
  const boxed = sites.find((site) => site.kind === 'autobox' && site.span.end === call.end);
  const common = commonParts(closure, call, call.selectorEnd, cx);
  const facts = cx.dots.get(call);
  const refusal = (): Refusal | undefined => {
    if (hoistedPart(receiver, tokens) || box?.refusal) return 'receiver';
    if (call.spelled) return 'context';
    return common.refusal ?? (facts?.meaning.kind === 'method' ? undefined : 'unresolved');
  };
  return {
    ...common,
    kind: 'closure',
    constructors: box?.constructors ?? (boxed?.kind === 'autobox' ? boxed.boxing!.constructors : []),
    box,
    mutatesCopy: facts && mutatesCopy(cx, facts),
    selector: { start: call.nameSpan.start, followsVariable: cx.localOfPath.has(receiver) },
    refusal: refusal(),
  };
}

/** For a closure that is one call, and uses its parameters only at the roots of that call's arguments. */
export function placeholderCandidate(closure: ClosureExpr, cx: Inference): ClosureCandidate | undefined {
  const { tokens } = cx.request.dialect;
  const found = onlyCall(closure);
  // A closure that passes its parameters on is a method value, or else the function itself.
  if (!found || found.isDiscarded || passesParametersOn(closure, found.call)) return undefined;
  const { call } = found;
  const names = closure.params.map(({ pattern }) => plainName(pattern));
  if (closure.params.some(({ pattern }, index) => !names[index] && pattern.kind !== 'wildcard'))
    return undefined;
  if (hoistedPart(call.kind === 'call' ? call.callee : call.receiver, tokens)) return undefined;

  const holes = call.args.map(argumentRoot).flatMap((root) => {
    const index = names.indexOf(variableName(root) ?? '');
    return index < 0 ? [] : [replace(spanOf(root), `$${index}`)];
  });
  if (holes.length === 0 || holes.length < mentions(tokens, call, boundNames(closure))) return undefined;
  const common = commonParts(closure, call, call.end, cx);
  return { ...common, kind: 'placeholder', constructors: [], patches: [...common.patches, ...holes] };
}

function commonParts(
  closure: ClosureExpr,
  call: CallExpr,
  siteEnd: number,
  cx: Inference,
): Omit<ClosureCandidate, 'kind' | 'constructors'> {
  const { tokens } = cx.request.dialect;
  const head = { start: closure.start, end: call.start };
  const tail = { start: siteEnd, end: closure.end };
  return {
    span: spanOf(closure),
    siteEnd,
    callEnd: call.end,
    callsMethod: call.kind === 'method-call',
    isMove: closure.isMove,
    isAsync: closure.isAsync,
    annotations: annotationsOf(closure, cx),
    patches: [trimmedRemoval(tokens, head), ...(tail.start < tail.end ? [removal(tokens, tail)] : [])],
    refusal: lossOf(closure, call, [head, tail], tokens),
  };
}

/** What the removed text holds that no expansion gives back. The syntax tree leaves some of it out. */
function lossOf(
  closure: ClosureExpr,
  call: CallExpr,
  removed: readonly Span[],
  tokens: Tokens,
): Refusal | undefined {
  const first = tokens.indexAt(closure.start);
  const hasAttribute = beforeAttributes(tokens, first) < first;
  if (hasAttribute || removed.some((span) => holdsRemark(tokens, span))) return 'comment';
  const hasBinder = tokens.at(first - 1) === '>' && !tokens.isOperator(first - 2, '=>');
  if (closure.result || hasBinder) return 'annotation';

  const text = (start: number, end: number): string => tokens.slice({ start, end }).replace(/\s/g, '');
  const isBare =
    /^(?:async)?(?:move)?\|/.test(text(closure.start, closure.body.start)) &&
    /^[({]*$/.test(text(closure.body.start, call.start)) &&
    /^[)}]*(?:\.await[)}]*)?$/.test(text(call.end, closure.end));
  return isBare ? undefined : 'context';
}
