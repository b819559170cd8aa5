// Which part of a receiver is evaluated once, from syntax alone.
import { childrenOf, type Expr } from '../syntax/ast';
import type { Tokens } from '../syntax/tokens';

export interface Hoisted {
  expr: Expr;
  /** It is a place, which is borrowed and not copied. */
  isPlace: boolean;
  /** The fields and `*` from it out to the receiver, innermost first. */
  projections: Expr[];
}

/** What a chain of fields and `*` starts from, and the links of that chain, innermost first. */
export function placeRoot(place: Expr): { root: Expr; projections: Expr[] } {
  const projections: Expr[] = [];
  let root = place;
  for (let inner = projected(root); inner; inner = projected(root)) {
    projections.push(root);
    root = inner;
  }
  return { root, projections: projections.reverse() };
}

/** Like `placeRoot`, but through indexes too: `grid` for `grid.rows[i].cells[j]`. */
export function indexedRoot(place: Expr): { root: Expr; projections: Expr[] } {
  const projections: Expr[] = [];
  for (let root = place; ;) {
    const inner = root.kind === 'index' ? root.base : projected(root);
    if (!inner) return { root, projections: projections.reverse() };
    projections.push(root);
    root = inner;
  }
}

/** What has to be evaluated in an index, in order: `i` in `[i]`, `key()` in `[&key()]`, and `n` in `[1..n]`. */
export function operandsOfIndex(index: Expr): Expr[] {
  if (isLiteral(index)) return [];
  if (!/^(?:paren|ref|range|tuple)$/.test(index.kind)) return [index];
  return childrenOf(index).flatMap((child) => (child ? operandsOfIndex(child) : []));
}

/** Whether a `move` closure could capture one field of what the projections start from, and leave the rest. */
export function startsWithField(projections: readonly Expr[], tokens: Tokens): boolean {
  return tokens.edition >= '2021' && projections.find(({ kind }) => kind !== 'paren')?.kind === 'field';
}

/** Nothing for a receiver that stays inside the closure. `bindsName` is for a macro's variable that stands for a call. */
export function hoistedPart(receiver: Expr, tokens: Tokens, bindsName = false): Hoisted | undefined {
  const { root, projections } = placeRoot(receiver);
  if ((root.kind === 'path' && !bindsName) || isLiteral(root)) return undefined;

  // What stands before the root is written again after it, which a comment or line break there cannot be.
  if (/^[(* \t]*$/.test(tokens.slice({ start: receiver.start, end: root.start }))) {
    return { expr: root, isPlace: root.kind === 'index', projections };
  }
  const inner = receiver.kind === 'paren' ? receiver.operand : receiver;
  return { expr: receiver, isPlace: inner !== root || root.kind === 'index', projections: [] };
}

/** Whether a struct literal stands outside all brackets, where a condition or scrutinee cannot have one. */
export function exposesStructLiteral(expr: Expr): boolean {
  for (const stack = [expr]; stack.length > 0;) {
    const next = stack.pop()!;
    if (next.kind === 'struct') return true;
    for (const child of childrenOf(next)) if (child && isExposedIn(child, next)) stack.push(child);
  }
  return false;
}

/** Whether no bracket of the parent encloses the child. */
export function isExposedIn(child: Expr, parent: Expr): boolean {
  if (/^(?:field|method-call|call|index)$/.test(parent.kind)) return child.start === parent.start;
  return /^(?:try|await|unary|ref|cast|binary|assign|range|let)$/.test(parent.kind);
}

function isLiteral(expr: Expr): boolean {
  return expr.kind === 'literal' || (expr.kind === 'unary' && expr.operand.kind === 'literal');
}

function projected(expr: Expr): Expr | undefined {
  if (expr.kind === 'field') return expr.receiver;
  return expr.kind === 'paren' || (expr.kind === 'unary' && expr.operator === '*') ? expr.operand : undefined;
}
