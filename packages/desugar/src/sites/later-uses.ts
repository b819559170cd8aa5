// Where else a body uses a variable, and whether that can happen after a site has run.
import { contains, type Span } from '../span';
import type { Expr } from '../syntax/ast';
import type { Inference } from '../types/inference';
import type { Local } from '../types/locals';
import { firstMention } from './unused';

/** The uses that may run after the expression. In a loop, those inside it are among them. */
export function usesAfter(cx: Inference, local: Local, expr: Expr): (Expr | Span)[] {
  return [...local.uses, ...mentionsInMacros(cx, local)]
    .filter((use) => canFollow(expr, use, local))
    .sort(
      (left, right) =>
        Number(left.start < expr.end) - Number(right.start < expr.end) || left.start - right.start,
    );
}

export function canFollow(expr: Expr, use: Span, local: Local): boolean {
  for (let inner = expr, outer = expr.parent; outer; inner = outer, outer = outer.parent) {
    if (!contains(outer, use)) {
      if (returns(outer)) return false;
      continue;
    }
    if (isLoopBody(inner) && local.at < outer.start) return true;
    if (use.start >= inner.end && !isBranchOf(outer, inner)) return true;
  }
  return false;
}

/** The place that a use of a variable reaches by fields: `state.clicks` for the `state` of `state.clicks.bump()`. */
export function placeOf(cx: Inference, use: Expr): { place: Expr; fields: string[] } {
  const fields: string[] = [];
  let place = use;
  for (let outer = use.parent; outer; place = outer, outer = outer.parent) {
    if (outer.kind === 'field' && cx.dots.get(outer)?.meaning.kind === 'field') fields.push(outer.name);
    else if (outer.kind !== 'paren') break;
  }
  return { place, fields };
}

/** Whether one of two paths of fields leads into the other. */
export function overlap(left: readonly string[], right: readonly string[]): boolean {
  return left.every((field, index) => index >= right.length || field === right[index]);
}

export function isLoopBody(expr: Expr): boolean {
  const { parent } = expr;
  return (
    (parent?.kind === 'loop' || parent?.kind === 'while' || parent?.kind === 'for') && parent.body === expr
  );
}

function returns(expr: Expr): boolean {
  const last = expr.kind === 'block' ? (expr.tail ?? expr.statements.at(-1)) : expr;
  return last?.kind === 'return';
}

function isBranchOf(outer: Expr, inner: Expr): boolean {
  const branches = outer.kind === 'if' ? outer.branches : outer.kind === 'match' ? outer.arms : [];
  return branches.some(({ body }) => body === inner);
}

/** Inference sees no use in a format string, or in the input of a macro that is not std's. */
function mentionsInMacros(cx: Inference, local: Local): Span[] {
  const { tokens } = cx.request.dialect;
  const namesakes = [...cx.localOfPattern.values()].filter(
    ({ name, at }) => name === local.name && at > local.at,
  );
  const isInScope = (span: Span, { at, region }: Local): boolean => at < span.start && contains(region, span);
  return [...cx.types.keys()]
    .filter((expr) =>
      expr.kind === 'macro' ? !expr.args : expr.kind === 'literal' && expr.parent?.kind === 'macro',
    )
    .filter((expr) => isInScope(expr, local) && !namesakes.some((other) => isInScope(expr, other)))
    .flatMap((expr) => firstMention(tokens, local.name, expr) ?? []);
}
