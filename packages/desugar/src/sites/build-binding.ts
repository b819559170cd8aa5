// The record of a receiver that is evaluated once, with all that a later change of its form needs.
import { spanOf } from '../span';
import { loneName, type Expr } from '../syntax/ast';
import type { Tokens } from '../syntax/tokens';
import { FreshNames } from './fresh-names';
import {
  exposesStructLiteral,
  indexedRoot,
  operandsOfIndex,
  startsWithField,
  type Hoisted,
} from './receiver';
import type { Binding, IndexedPart } from './site';

export interface BindingPlan {
  /** The receiver starts from a macro's variable, which stands for something to evaluate once. */
  bindsName?: boolean;
  /** A receiver made of names and fields is borrowed before the closure is made: `let recv = &mut self.out;`. */
  bindsPlace?: boolean;
  /** Asked only when a part of the receiver is evaluated once. */
  bind(hoisted: Hoisted): Pick<Binding, 'mode' | 'form' | 'isAutoref' | 'ownsIndexed' | 'type'>;
  /** Whether a closure that captures only this field of a value leaves something to be dropped. Without types, it may. */
  dropsRest?(value: Expr, projections: readonly Expr[]): boolean;
  passing?(index: Expr): IndexedPart['passing'];
  /** Whether a binding of this name would be read as a constant. */
  isReserved(name: string): boolean;
}

export function bindingOf(
  tokens: Tokens,
  site: Expr,
  hoisted: Hoisted,
  name: string,
  parameters: readonly string[],
  plan: BindingPlan,
): Binding {
  const { expr, projections } = hoisted;
  const decided = plan.bind(hoisted);
  const isByValue = decided.mode === 'value' || decided.mode === 'mut';
  const parts = hoisted.isPlace
    ? partsOf(tokens, site, expr, parameters, plan, /mut/.test(decided.mode))
    : undefined;
  return {
    span: spanOf(expr),
    name,
    ...decided,
    hasStructLiteral: exposesStructLiteral(expr),
    ...(/^(?:binary|cast|range|assign)$/.test(expr.kind) && { isOperation: true }),
    ...(isByValue && wholeness(tokens, expr, projections, plan)),
    ...(parts && { parts }),
  };
}

function partsOf(
  tokens: Tokens,
  site: Expr,
  element: Expr,
  parameters: readonly string[],
  plan: BindingPlan,
  mutates: boolean,
): IndexedPart[] {
  const names = new FreshNames(tokens, [site], (name) => parameters.includes(name) || plan.isReserved(name));
  const { root, projections } = indexedRoot(element);
  const canStayInside = (expr: Expr): boolean =>
    expr.kind === 'path' && !parameters.includes(loneName(expr.path) ?? '');
  const indexes = projections
    .flatMap((link) => (link.kind === 'index' ? operandsOfIndex(link.index) : []))
    .map((expr) => ({ expr, passing: plan.passing?.(expr) }));
  // `move` reads the `i` of `rows[i]` once, which is soon enough if no other index is evaluated after it.
  const isVariable = ({ expr, passing }: (typeof indexes)[number]): boolean =>
    !passing && canStayInside(expr) && /^[a-z_]\w*$/.test(tokens.slice(expr));
  const evaluated = indexes.slice(0, indexes.findLastIndex((index) => !isVariable(index)) + 1);

  // A variable is bound too where it would change lines, unless that would leave the user's `mut` unused.
  const changesLine = tokens
    .slice({ start: root.end, end: evaluated.at(-1)?.expr.start ?? 0 })
    .includes('\n');
  const isBound =
    root.kind !== 'literal' && (plan.bindsName || !canStayInside(root) || (changesLine && !mutates));
  const base = (): IndexedPart => ({
    span: spanOf(root),
    name: names.take('recv'),
    role: 'base',
    ...(root.kind !== 'path' && wholeness(tokens, root, projections, plan)),
  });
  return [
    ...(isBound ? [base()] : []),
    ...evaluated.map(({ expr, passing }): IndexedPart => ({
      span: spanOf(expr),
      name: names.take('index'),
      role: 'index',
      ...(passing && { passing }),
    })),
  ];
}

function wholeness(
  tokens: Tokens,
  value: Expr,
  projections: readonly Expr[],
  plan: BindingPlan,
): Pick<Binding, 'keepsWhole'> {
  const isAtRisk = startsWithField(projections, tokens) && (plan.dropsRest?.(value, projections) ?? true);
  return isAtRisk ? { keepsWhole: true } : {};
}
