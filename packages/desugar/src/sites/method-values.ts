// Decides the closure that a method value, or a call with holes, stands for.
import type { FnParam } from '../items/model';
import type { Scope } from '../items/scope';
import { capturesByMove } from '../rules';
import { loneName, type Expr, type ExprOf } from '../syntax/ast';
import type { Expectation } from '../types/expectation';
import type { DotFacts, Meaning } from '../types/facts';
import type { Inference } from '../types/inference';
import { bindingFor, indirectionsOf, leavesOwner, NO_USE, receiverUse, type ReceiverUse } from './borrowing';
import { methodValueSite, type CallPlan, type ClosurePlan } from './build-sites';
import { captureReason, isKeptPast, type BodyContext } from './capture';
import { elementBinding, passingOf } from './elements';
import type { CaptureReason } from './explanation';
import { demandOn } from './generality';
import { dropsRest, isCopy } from './layout';
import { needsOwnBorrow, reborrows } from './reborrow';
import { placeRoot } from './receiver';
import {
  annotationFor,
  lendingSignature,
  onceSignature,
  resultTypeFor,
  takesAnyLifetime,
  type SignatureContext,
} from './signature';
import { signatureReaches } from './signature-reach';
import type { MethodValueSite } from './site';
import { showsBorrow } from './write-type';

export interface PlannedClosure {
  site: MethodValueSite;
  capture: CaptureReason;
}

interface ClosureOutline {
  expr: ExprOf<'field' | 'closure'>;
  scope: Scope;
  use: ReceiverUse;
  /** The declared parameter that each of the closure's is passed to, if it is passed as it is. */
  parameters: readonly { name?: string; declared?: FnParam }[];
  expectation: Expectation | undefined;
  isAsyncFn: boolean;
  /** Absent for a call with holes. */
  method?: Meaning & { kind: 'method' };
}

export function planMethodValue(
  body: BodyContext,
  facts: DotFacts,
  meaning: Meaning & { kind: 'method' },
  call: CallPlan,
): PlannedClosure {
  const { params, isAsync } = meaning.pick.member.signature;
  const parameters = params.map((declared) => ({ name: declared.name, declared }));
  const { scope, expectation } = facts;
  return plan(
    body,
    {
      expr: facts.expr as ExprOf<'field'>,
      scope,
      use: receiverUse(facts),
      parameters,
      expectation,
      isAsyncFn: isAsync,
      method: meaning,
    },
    call,
  );
}

/** `facts` are those of the call, if it is a method's. */
export function planCallWithHoles(
  body: BodyContext,
  expr: ExprOf<'closure'>,
  facts: DotFacts | undefined,
  call: CallPlan,
): PlannedClosure {
  const { expectation, scope } = body.cx.impliedClosures.get(expr)!;
  const { args } = expr.body as ExprOf<'call' | 'method-call'>;
  const signature = facts?.meaning.kind === 'method' ? facts.meaning.pick.member.signature : undefined;
  const arity = Math.max(
    expr.params.length,
    expectation.kind === 'function' ? (expectation.params?.length ?? 0) : 0,
  );
  const parameters = Array.from({ length: arity }, (_, index) => {
    const position = args.findIndex((arg) => arg.kind === 'path' && loneName(arg.path) === `$${index}`);
    const calleeParam =
      expr.body.kind === 'call' ? body.cx.typeOf(expr.body.callee).args[position] : undefined;
    return {
      declared: signature?.params[position] ?? (calleeParam && { ty: body.cx.table.shallow(calleeParam) }),
    };
  });
  const use = facts ? receiverUse(facts) : NO_USE;
  return plan(
    body,
    { expr, scope, use, parameters, expectation, isAsyncFn: signature?.isAsync ?? false },
    call,
  );
}

/** Whether a binding of the name would be read as, or clash with, a constant, static, unit struct or tuple struct. */
export function isReservedIn(scope: Scope, name: string): boolean {
  const resolution = scope.crate.program.names.lexical(scope, name, 'value')?.resolution;
  return resolution !== undefined && (resolution === 'unknown' || resolution.kind !== 'fn');
}

function plan(body: BodyContext, outline: ClosureOutline, call: CallPlan): PlannedClosure {
  const { cx } = body;
  const { expr, scope, use, isAsyncFn } = outline;
  const ty = cx.typeOf(expr);
  const later = ty.kind === 'closure' ? cx.expectedLater.get(ty.origin) : undefined;
  const expectation = outline.expectation?.kind === 'none' ? later : outline.expectation;
  const { capture, isMove, bindsPlace } = captureOf(body, outline);
  const expectsAsync = isAsyncFn && expectation?.kind === 'function' && expectation.isAsync;
  // A closure cannot lend what it owns. As an argument, it can borrow from a temporary instead.
  const { parent } = expr.parent?.kind === 'ref' ? expr.parent : expr;
  const isArgument = parent?.kind === 'call' || parent?.kind === 'method-call';
  const lends =
    isArgument && (use.lends || (use.borrows && isAsyncFn && !expectsAsync && !keepsFuture(body, expr)));
  const base: ClosurePlan = {
    ...call,
    parameters: outline.parameters,
    isMove,
    bindsPlace,
    isAsync: expectsAsync,
    bind: (hoisted) => elementBinding(body, expr, hoisted, use) ?? bindingFor(cx, hoisted, { ...use, lends }),
    dropsRest: (value, projections) => dropsRest(cx, value, projections),
    passing: (index) => passingOf(body, expr, index),
    isReserved: (name) => isReservedIn(scope, name) || cx.generics?.find(name) !== undefined,
  };
  const { tokens } = cx.request.dialect;
  const plain = methodValueSite(tokens, expr, base);
  const explained =
    plain.binding && !/^(?:returned|static-bound|stored)$/.test(capture) ? 'evaluated-once' : capture;

  // rustc does not carry an expected signature into the arm of a `match`.
  const isTold = plain.binding?.form !== 'match' && signatureReaches(cx, expr, outline.expectation);
  const { method } = outline;
  const demand = isTold ? undefined : demandOn(cx, expr, expectation);
  const context = { cx, scope, expectation, method, demand };
  const isAsync = expectsAsync || (isAsyncFn && needsAsyncClosure(context, outline, plain, isTold));
  const site = methodValueSite(tokens, expr, {
    ...base,
    isAsync,
    // The body of an `async` closure is not coerced to the expected type.
    resultType: isTold && !isAsync ? undefined : resultTypeFor(context),
    ...(!isTold && (isAsync || !isAsyncFn) && signatureFor(context, outline, plain, isAsync)),
    ...reborrowFor(context, outline, plain, { isAsync, isTold }),
  });
  return { site, capture: explained };
}

/** What a closure says of its signature, where rustc is not told it. */
function signatureFor(
  context: SignatureContext,
  outline: ClosureOutline,
  plain: MethodValueSite,
  isAsync: boolean,
): Partial<ClosurePlan> {
  const { cx } = context;
  const { expr, use, parameters } = outline;
  const lending = lendingSignature(context, `${isAsync ? 'Async' : ''}${strongestTraitOf(cx, outline)}`);
  if (lending) return { signature: lending, ...(!isAsync && { resultType: undefined }) };
  const lendsOnce = !isAsync && use.lends && use.mutates && !lendsOwnValue(cx, expr, use, plain);
  return {
    signature: lendsOnce ? onceSignature(parameters.length) : undefined,
    parameters: parameters.map(({ name, declared }, index) => ({
      name,
      annotation: annotationFor(context, declared, index),
    })),
  };
}

/**
 * A closure that holds a `&mut` can lend from it for one call only. So `shop.owner_mut().name` needs a `&`, and
 * before edition 2021 an `async` closure needs a `&mut` of its own.
 */
function reborrowFor(
  { cx, scope, expectation }: SignatureContext,
  { expr, use, isAsyncFn }: ClosureOutline,
  { closure, binding }: MethodValueSite,
  { isAsync, isTold }: Record<'isAsync' | 'isTold', boolean>,
): Partial<ClosurePlan> | undefined {
  const { options, edition } = scope.crate.spec;
  const { root, projections } = placeRoot(receiverOf(expr));
  const held = cx.typeOf(root);
  if (held.kind !== 'ref' || !held.mutable || !use.borrows || expr.kind !== 'field') return undefined;
  if (binding ? binding.mode.startsWith('ref') : options.capture !== 'inferred') return undefined;
  if ([...indirectionsOf(cx, projections), ...use.indirections].includes('shared')) return undefined;

  const isOnce = expectation?.kind === 'function' && expectation.isOnce && expectation.isAsync === isAsync;
  const mayBeOnce = expectation?.kind === 'unknown' || (isTold && isOnce);
  const isNeeded = isAsync
    ? edition < '2021' && !closure.isMove && use.mutates && !(isTold && mayBeOnce)
    : closure.isMove && !use.mutates && (use.lends || isAsyncFn) && !mayBeOnce;
  if (!isNeeded) return undefined;
  const isVariable = projections.every(({ kind }) => kind === 'paren');
  if (binding?.form === 'match') return { bind: () => ({ mode: 'ref', form: 'match' }) };
  if (!binding && !isVariable) return { bindsPlace: true };
  return {
    bindsPlace: true,
    bind: () => ({ mode: 'value', form: 'block', type: use.mutates ? '&mut _' : '&_' }),
  };
}

/** Whether the closure or one of its futures outlasts the statement, as in `let reply = key.map(open().get);`. */
function keepsFuture(body: BodyContext, site: Expr): boolean {
  let value = site;
  while (value.parent && /^(?:call|method-call|paren|try|await)$/.test(value.parent.kind))
    value = value.parent;
  const isBound =
    value.parent?.kind === 'let' &&
    body.cx.table.some(body.cx.typeOf(value), ({ kind }) => kind === 'future');
  return isBound || isKeptPast(body, site, 'temporaries');
}

function captureOf(
  body: BodyContext,
  { expr, scope, use }: ClosureOutline,
): Pick<ClosurePlan, 'isMove' | 'bindsPlace'> & { capture: CaptureReason } {
  const { options, edition } = scope.crate.spec;
  const reason = captureReason(body, expr, use.mutates);
  const outlives = reason !== 'stays-local';
  const isMove = capturesByMove(options, outlives);
  if (options.capture !== 'inferred') return { capture: isMove ? 'always-move' : 'always-borrow', isMove };
  if (expr.kind !== 'field') return { capture: reason, isMove };
  if (edition < '2021')
    return { capture: reason, isMove, bindsPlace: needsOwnBorrow(body.cx, expr, use, outlives) };
  return outlives && reborrows(body.cx, expr, use)
    ? { capture: 'reborrows', isMove: false }
    : { capture: reason, isMove };
}

/** A plain closure cannot return a future that borrows what it owns, what it changes, or a short-lived argument. */
function needsAsyncClosure(
  context: SignatureContext,
  outline: ClosureOutline,
  site: MethodValueSite,
  isTold: boolean,
): boolean {
  const { use, parameters, expr } = outline;
  if (lendsOwnValue(context.cx, expr, use, site)) return true;
  if (isTold) return false;
  const isShortLived = ({ declared }: ClosureOutline['parameters'][number], index: number): boolean =>
    !!declared && showsBorrow(declared.ty) && takesAnyLifetime(context, index);
  // What takes it may want a plain closure.
  const isUnknown = context.demand?.kind === 'bound' && !context.demand.params && !reachesVariable(expr);
  return use.mutates || (!isUnknown && parameters.some(isShortLived));
}

/** Whether it goes to a variable by more than a plain `let`: `let both = (site, 0)`, `let f = { site }` or `f = site`. */
function reachesVariable(site: Expr): boolean {
  let value = site;
  while (value.parent && /^(?:tuple|block)$/.test(value.parent.kind)) value = value.parent;
  const { parent } = value;
  return parent?.kind === 'assign' ? parent.left.kind === 'path' : parent?.kind === 'let' && value !== site;
}

/** The most that the closure can implement. */
function strongestTraitOf(cx: Inference, { use, expr, method }: ClosureOutline): 'Fn' | 'FnMut' | 'FnOnce' {
  if (use.borrows) return use.mutates ? 'FnMut' : 'Fn';
  const boxed = method?.boxed && expr.kind === 'field' && cx.dots.get(expr)?.steps[method.boxed.step];
  const taken = boxed ? boxed.ty : (method?.pick.receiver ?? cx.typeOf(receiverOf(expr)));
  return isCopy(cx, taken) ? 'Fn' : 'FnOnce';
}

/** Whether the method borrows from a value that the closure owns, and not from behind a reference. */
function lendsOwnValue(
  cx: Inference,
  expr: ClosureOutline['expr'],
  use: ReceiverUse,
  { closure, binding }: MethodValueSite,
): boolean {
  if (!use.borrows || !closure.isMove || binding?.mode === 'ref' || binding?.mode === 'ref-mut') return false;
  const { root, projections } = placeRoot(receiverOf(expr));
  const isOwned = binding !== undefined || cx.localOfPath.has(root);
  return isOwned && ![...indirectionsOf(cx, projections), ...use.indirections].some(leavesOwner);
}

function receiverOf(expr: ClosureOutline['expr']): Expr {
  const dot = expr.kind === 'closure' ? expr.body : expr;
  return 'receiver' in dot ? dot.receiver : dot;
}
