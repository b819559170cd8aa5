import type { BodySource } from '../items/crate';
import type { BodyAnalysis } from '../sites/body-sites';
import { descendantsOf, type Expr } from '../syntax/ast';
import { boxCandidate } from './boxes';
import type { BoxCandidate, SugarCandidate } from './candidate';
import { closureCandidate } from './closures';
import { shapeOf } from './shapes';

export function openerOf({ file, body }: BodySource): number {
  return file.tokens.start(body.first - 1);
}

/** The closures of the simple shape and the boxed receivers of a body, in the order of their `siteEnd`. */
export function candidatesIn(analysis: BodyAnalysis): SugarCandidate[] {
  const { block, inference } = analysis;
  const all = [...descendantsOf(block)];
  const boxes = new Map<Expr, BoxCandidate>();
  for (const expr of all) {
    const box = expr.kind === 'method-call' ? boxCandidate(expr, inference) : undefined;
    if (box) boxes.set(expr, box);
  }
  const closures = all.flatMap((expr) => {
    if (expr.kind !== 'closure' || expr.holes) return [];
    const shape = shapeOf(expr, inference.request.dialect.tokens);
    return shape.kind === 'simple'
      ? [closureCandidate(expr, shape.call, boxes.get(shape.call), analysis)]
      : [];
  });
  return [...closures, ...boxes.values()].sort((left, right) => left.siteEnd - right.siteEnd);
}
