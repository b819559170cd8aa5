// What a method value does that its text does not show.
import { SourceAdt } from '../items/source-adt';
import { isGuard } from '../rules';
import { spanOf, type Span } from '../span';
import { descendantsOf, type Expr } from '../syntax/ast';
import type { DotFacts } from '../types/facts';
import type { Inference } from '../types/inference';
import { receiverUse } from './borrowing';
import { spansOf } from './build-sites';
import { captureReason, isKeptPast, type BodyContext } from './capture';
import type { CopiedReceiver, Finding, HeldGuard, NeverCalled } from './finding';
import { isInsideMethod } from './forgotten';
import { overlap, placeOf, usesAfter } from './later-uses';
import { isCopy } from './layout';
import { indexedRoot } from './receiver';
import type { MethodValueSite } from './site';
import { unusedBinding } from './unused';

/** `expr` is the method value, or the call with holes. `facts` are those of its dot. */
export function warningsAbout(
  body: BodyContext,
  expr: Expr,
  facts: DotFacts,
  site: MethodValueSite,
): Finding[] {
  const warning =
    neverCalled(body.cx, facts, site) ??
    copiedReceiver(body, expr, facts, site) ??
    heldGuard(body, expr, facts, site);
  return warning ? [warning] : [];
}

/** Whether the method would change the closure's own copy of a variable, if the closure were `move`. */
export function mutatesCopy(cx: Inference, facts: DotFacts): boolean {
  const use = receiverUse(facts);
  const { root, projections } = indexedRoot(facts.expr.receiver);
  if (!use.mutates || !cx.localOfPath.has(root)) return false;
  // Before edition 2021 the whole variable is captured, and since then the place up to its first pointer or index.
  let captured = root;
  for (const link of cx.request.dialect.tokens.edition >= '2021' ? projections : []) {
    if (link.kind !== 'paren' && cx.indirections.get(link)?.length !== 0) break;
    captured = link;
  }
  const isBehindPointer = [
    ...projections.flatMap((link) => cx.indirections.get(link) ?? []),
    ...use.indirections,
  ].some((via) => via === 'shared' || via === 'raw');
  return !isBehindPointer && isCopy(cx, cx.typeOf(captured));
}

function neverCalled(cx: Inference, facts: DotFacts, site: MethodValueSite): NeverCalled | undefined {
  const unused = unusedBinding(cx.request.dialect.tokens, facts.expr);
  if (!unused || facts.meaning.kind !== 'method') return undefined;
  return {
    code: 'never-called',
    ...spansOf(facts.expr),
    ...unused,
    arity: site.closure.parameters.length,
    isInsideMethod: isInsideMethod(cx, facts.expr, facts.meaning.pick.member),
  };
}

function copiedReceiver(
  body: BodyContext,
  expr: Expr,
  facts: DotFacts,
  site: MethodValueSite,
): CopiedReceiver | undefined {
  const { cx } = body;
  if (!site.closure.isMove || (site.binding && !site.binding.ownsIndexed) || !mutatesCopy(cx, facts))
    return undefined;
  const { root } = indexedRoot(facts.expr.receiver);
  const { fields } = placeOf(cx, root);
  const placeAt = (use: Expr | Span): ReturnType<typeof placeOf> | undefined =>
    'kind' in use ? placeOf(cx, use) : undefined;
  const laterUse = usesAfter(cx, cx.localOfPath.get(root)!, expr).find((use) =>
    overlap(fields, placeAt(use)?.fields ?? []),
  );
  const later = laterUse && placeAt(laterUse);
  const assignment = later?.place.parent?.kind === 'assign' ? later.place.parent : undefined;
  const isOverwritten =
    assignment?.operator === '=' && assignment.left === later!.place && later!.fields.length <= fields.length;
  if (!laterUse || isOverwritten) return undefined;
  return {
    code: 'copied-receiver',
    ...spansOf(facts.expr),
    site,
    laterUse: spanOf(laterUse),
    isByOption: !site.binding && captureReason(body, expr, true) === 'stays-local',
  };
}

function heldGuard(
  body: BodyContext,
  expr: Expr,
  facts: DotFacts,
  site: MethodValueSite,
): HeldGuard | undefined {
  const { binding } = site;
  const { root, projections } = indexedRoot(facts.expr.receiver);
  const isIndexed = projections.some(({ kind }) => kind === 'index');
  if (!binding || root.kind === 'path' || (isIndexed && !binding.ownsIndexed)) return undefined;
  const ty = body.cx.typeOf(root);
  if (ty.kind !== 'adt' || !isGuard(ty.def.name, !(ty.def instanceof SourceAdt))) return undefined;
  if (!isKeptPast(body, expr, 'statement')) return undefined;

  // `?` and `.await` mean something else inside a closure, and a result cannot borrow from a guard that is gone.
  const parts = [...descendantsOf(facts.expr.receiver)];
  const canRepeat =
    root.kind === 'method-call' &&
    !receiverUse(facts).lends &&
    !parts.some((part) => /^(?:try|await|return|break|continue)$/.test(part.kind)) &&
    !parts.some(
      (part) =>
        body.cx.localOfPath.has(part) &&
        site.closure.parameters.some(({ name }) => name === body.cx.localOfPath.get(part)!.name),
    );
  return {
    code: 'held-guard',
    ...spansOf(facts.expr),
    site,
    guard: spanOf(root),
    guardType: ty.def.name,
    ...(canRepeat && { perCall: { isMove: captureReason(body, expr, false) !== 'stays-local' } }),
  };
}
