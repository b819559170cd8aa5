// Puts a site's record together from syntax and from what a resolver has decided. Both resolvers end here.
import { spanOf, type Span } from '../span';
import type { DotExpr, Expr, ExprOf } from '../syntax/ast';
import type { Tokens } from '../syntax/tokens';
import { bindingOf, type BindingPlan } from './build-binding';
import { FreshNames } from './fresh-names';
import { isBeforeOperator, isOperand } from './position';
import { exposesStructLiteral, hoistedPart, isExposedIn } from './receiver';
import type { Boxing, Closure, MethodCallSite, MethodValueSite, Qualified, TextChange } from './site';

/** What is decided about any call. */
export interface CallPlan {
  resolver: MethodCallSite['resolver'];
  boxing?: Omit<Boxing, 'reusesParentheses'>;
  /** For a spelling that names the trait: what goes before the receiver, and whether an array must become a slice. */
  adjustment?: { prefix: string; unsizes: boolean };
}

export interface ClosurePlan extends CallPlan, BindingPlan, Pick<Closure, 'resultType' | 'signature'> {
  parameters: readonly { name?: string; annotation?: string }[];
  /** A closure that owns a receiver which is evaluated once is `move` in any case. */
  isMove: boolean;
  isAsync: boolean;
}

/** `bar.zoo`, or a call with holes. */
export function methodValueSite(
  tokens: Tokens,
  expr: ExprOf<'field' | 'closure'>,
  plan: ClosurePlan,
): MethodValueSite {
  const call = (expr.kind === 'closure' ? expr.body : expr) as DotExpr | ExprOf<'call'>;
  const receiver = call.kind === 'call' ? call.callee : call.receiver;
  const hoisted =
    hoistedPart(receiver, tokens, plan.bindsName) ??
    (plan.bindsPlace ? { expr: receiver, isPlace: true, projections: [] } : undefined);
  const enclosed = [{ start: hoisted?.expr.end ?? expr.start, end: expr.end }];
  const names = new FreshNames(tokens, enclosed, plan.isReserved);
  const parameters = names.parameters(plan.parameters.map(({ name }) => name));
  const holes = expr.kind === 'closure' ? (expr.holes ?? []) : undefined;
  const common = commonParts(tokens, call, plan, true);
  const { resultType, signature } = plan;
  const isUsed = (index: number): boolean => !holes || holes.some(({ parameter }) => parameter === index);

  return {
    kind: 'method-value',
    ...common,
    substitutions: [
      ...common.substitutions,
      ...(holes ?? []).map(({ span, parameter }) => ({ span, text: parameters[parameter]! })),
    ],
    closure: {
      parameters: parameters.map((name, index) => {
        const { annotation } = plan.parameters[index]!;
        return { name: isUsed(index) ? name : '_', ...(annotation && { annotation }) };
      }),
      ...(holes && { hasArguments: true }),
      isMove: plan.isMove || hoisted !== undefined,
      isAsync: plan.isAsync,
      parenthesized: isOperand(expr) || joinsPrevious(tokens, expr.start, /\w/),
      ...(isBeforeOperator(expr) && { isBeforeOperator: true }),
      ...(resultType && { resultType }),
      ...(signature && { signature }),
    },
    ...(hoisted && { binding: bindingOf(tokens, expr, hoisted, names.take('recv'), parameters, plan) }),
  };
}

/** A call that stays one: with autobox, with a spelling, or with `parentheses` around its method that go. */
export function callSite(
  tokens: Tokens,
  dot: DotExpr,
  parentheses: readonly Expr[],
  plan: CallPlan,
): MethodCallSite {
  const common = commonParts(tokens, dot, plan, false);
  const outermost = parentheses.at(-1);
  if (!outermost) {
    // `bar::zoo(1)` has its arguments outside the dot.
    return { kind: plan.boxing ? 'autobox' : 'method-call', ...common };
  }
  const removals = parentheses.flatMap(removalsOf);
  const opener = removals.at(-2)!;
  if (!plan.boxing && !common.qualified && needsParentheses(dot.receiver, outermost)) {
    // The parentheses close after the receiver instead.
    opener.text = '(';
    removals.push({ span: { start: dot.receiver.end, end: dot.receiver.end }, text: ')' });
  } else if (joinsPrevious(tokens, outermost.start, /[\w:]/)) {
    opener.text = ' ';
  }
  const call = outermost.parent as ExprOf<'call'>;
  const argumentList = { start: tokens.start(tokens.indexAt(outermost.end)), end: call.end };
  return {
    kind: plan.boxing ? 'autobox' : 'method-call',
    ...common,
    span: spanOf(common.qualified ? call : outermost),
    substitutions: [...common.substitutions, ...removals],
    ...(common.qualified && {
      qualified: { ...common.qualified, argumentList, hasArguments: call.args.length > 0 },
    }),
  };
}

/** The spans that identify a dot in a finding. */
export function spansOf(dot: DotExpr): { span: Span; name: string; expression: Span } {
  return { span: dot.nameSpan, name: dot.name, expression: { start: dot.start, end: dot.selectorEnd } };
}

type CommonParts = Omit<MethodCallSite, 'kind'>;

function commonParts(
  tokens: Tokens,
  call: DotExpr | ExprOf<'call'>,
  { resolver, boxing, adjustment }: CallPlan,
  isValue: boolean,
): CommonParts {
  if (call.kind === 'call') {
    return {
      span: spanOf(call),
      method: tokens.slice(call.callee),
      receiver: spanOf(call.callee),
      substitutions: [],
      resolver,
    };
  }
  const { receiver, spelled } = call;
  const substitutions = [...(spelled?.substitutions ?? [])];
  if (spelled?.trait && adjustment?.unsizes)
    substitutions.push({ span: { start: receiver.end, end: receiver.end }, text: '[..]' });
  // As a function's argument, the receiver's parentheses would raise a lint. A binding drops them by itself.
  const isBound = isValue && hoistedPart(receiver, tokens) !== undefined;
  if (spelled?.trait && !adjustment?.prefix && !boxing && !isBound && receiver.kind === 'paren')
    substitutions.push(...removalsOf(receiver));
  // rustc warns of braces around a lone expression as an argument, so they become the call's parentheses.
  const losesBraces = boxing?.derefs === 0 && call.kind === 'method-call' && isBracedExpression(receiver);
  if (losesBraces) {
    const { start, end } = receiver;
    substitutions.push(
      { span: { start, end: start + 1 }, text: '(' },
      { span: { start: end - 1, end }, text: ')' },
    );
  }
  const space = joinsPrevious(tokens, receiver.start, /[\w:]/) ? ' ' : '';
  return {
    span: spanOf(call),
    method: call.name,
    receiver: spanOf(receiver),
    ...(boxing && {
      boxing: {
        constructors: boxing.constructors.map((constructor, index) =>
          index === 0 ? space + constructor : constructor,
        ),
        derefs: boxing.derefs,
        reusesParentheses: receiver.kind === 'paren' || losesBraces,
      },
    }),
    ...(spelled?.trait && {
      qualified: qualifiedCall(
        tokens,
        call,
        space + tokens.slice(spelled.trait.span),
        adjustment?.prefix ?? '',
      ),
    }),
    substitutions,
    resolver,
  };
}

function removalsOf({ start, end }: Span): TextChange[] {
  return [
    { span: { start, end: start + 1 }, text: '' },
    { span: { start: end - 1, end }, text: '' },
  ];
}

/** `{ x }`. Around anything but a name, the braces could end a temporary's life or hold an item. */
function isBracedExpression(expr: Expr): boolean {
  if (expr.kind !== 'block' || expr.flavour !== 'plain' || expr.label || expr.statements.length > 0)
    return false;
  return (
    expr.tail?.kind === 'path' && expr.end - expr.start - (expr.tail.end - expr.tail.start) <= '{  }'.length
  );
}

function qualifiedCall(tokens: Tokens, dot: DotExpr, trait: string, adjustment: string): Qualified {
  return {
    trait,
    adjustment,
    selector: { start: tokens.start(tokens.indexAt(dot.receiver.end)), end: dot.selectorEnd },
    turbofish: tokens.slice({ start: dot.nameSpan.end, end: dot.selectorEnd }),
    ...(dot.kind === 'method-call' && { argumentList: dot.argumentList }),
    hasArguments: dot.kind === 'method-call' && dot.args.length > 0,
  };
}

/** Without the parentheses around the dot, a struct literal could land in a condition or a scrutinee. */
function needsParentheses(receiver: Expr, parentheses: Expr): boolean {
  if (!exposesStructLiteral(receiver)) return false;
  let outer = parentheses;
  while (outer.parent && isExposedIn(outer, outer.parent)) outer = outer.parent;
  const { parent } = outer;
  if (parent?.kind === 'match') return parent.scrutinee === outer;
  return parent !== undefined && /^(?:if|while|for)$/.test(parent.kind);
}

/** Whether generated text at the offset would run into the token before it, as in `return(x).f`. */
function joinsPrevious(tokens: Tokens, offset: number, joining: RegExp): boolean {
  return joining.test(tokens.slice({ start: offset - 1, end: offset }));
}
