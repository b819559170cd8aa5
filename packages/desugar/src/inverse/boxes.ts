// `Box::new(x).m()` as `x.m()`.
import { exposesStructLiteral } from '../sites/receiver';
import { spanOf, type Span } from '../span';
import type { Expr, ExprOf } from '../syntax/ast';
import type { Tokens } from '../syntax/tokens';
import type { Inference } from '../types/inference';
import type { BoxCandidate } from './candidate';
import { holdsRemark, removal } from './removal';

/** The names say only where to look. The trial shows whether they are std's. */
const CONSTRUCTOR = /(?:^|::)(?:Box|Rc|Arc)::(?:new|pin|into_pin)$/;

export function boxCandidate(call: ExprOf<'method-call'>, cx: Inference): BoxCandidate | undefined {
  const { tokens } = cx.request.dialect;
  const { layers, value } = unwrap(call.receiver, tokens);
  const innermost = layers.at(-1);
  const meaning = innermost && cx.dots.get(call)?.meaning;
  if (!innermost || !meaning || call.spelled) return undefined;
  const isKnown = meaning.kind === 'method';
  if (isKnown && (meaning.boxed || !cx.world.hasPointerMethod(call.name))) return undefined;

  const removed = removedSpans(call, innermost, value, tokens);
  const hasRemark =
    removed.some((span) => holdsRemark(tokens, span)) || tokens.at(tokens.indexAt(value.start) - 1) === ']';
  return {
    kind: 'box',
    span: spanOf(call),
    siteEnd: call.end,
    callEnd: call.end,
    constructors: layers.map(({ callee }) => tokens.slice(callee)),
    patches: removed.map((span) => removal(tokens, span)),
    refusal: !isKnown ? 'unresolved' : hasRemark ? 'comment' : undefined,
  };
}

/** The constructor calls around a value, outermost first. */
export function unwrap(receiver: Expr, tokens: Tokens): { layers: ExprOf<'call'>[]; value: Expr } {
  const layers: ExprOf<'call'>[] = [];
  let value = receiver;
  while (value.kind === 'call' && value.callee.kind === 'path' && value.args.length === 1) {
    if (!CONSTRUCTOR.test(tokens.slice(value.callee))) break;
    layers.push(value);
    value = value.args[0]!;
  }
  return { layers, value };
}

function removedSpans(
  call: ExprOf<'method-call'>,
  innermost: ExprOf<'call'>,
  value: Expr,
  tokens: Tokens,
): Span[] {
  const { start, end } = call.receiver;
  const padding = [
    { start: innermost.callee.end, end: value.start },
    { start: value.end, end: innermost.end },
  ];
  const isPadded = padding.some((span) => /[\n/]/.test(tokens.slice(span)));
  if (!isPadded && canBeReceiver(value, call, tokens))
    return [
      { start, end: value.start },
      { start: value.end, end },
    ];

  // The innermost parentheses stay, and a trailing comma would make them a tuple.
  const after = tokens.indexAt(value.end);
  return [
    { start, end: innermost.callee.end },
    ...(tokens.at(after) === ',' ? [tokens.span(after)] : []),
    ...(innermost.end < end ? [{ start: innermost.end, end }] : []),
  ];
}

/** Whether the value parses the same before a dot as it does in parentheses. */
function canBeReceiver(value: Expr, call: Expr, tokens: Tokens): boolean {
  if (exposesStructLiteral(value) && mayBeInCondition(call)) return false;
  for (let first = value; ;) {
    if ('receiver' in first) first = first.receiver;
    else if (first.kind === 'try' || first.kind === 'await') first = first.operand;
    else if (first.kind === 'call') first = first.callee;
    else if (first.kind === 'index') first = first.base;
    else if (first.kind === 'macro') return tokens.at(first.open) !== '{';
    else if (first.kind === 'literal') return !first.text.endsWith('.');
    else return /^(?:path|paren|tuple|array|repeat|struct)$/.test(first.kind);
  }
}

function mayBeInCondition(expr: Expr): boolean {
  for (let outer = expr; outer.parent && outer.parent.kind !== 'block'; outer = outer.parent) {
    const { parent } = outer;
    if (parent.kind === 'match' ? parent.scrutinee === outer : /^(?:if|while|for)$/.test(parent.kind))
      return true;
  }
  return false;
}
