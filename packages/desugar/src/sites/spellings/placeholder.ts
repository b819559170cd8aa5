import { spanOf } from '../../span';
import { adopt, loneName, type Expr, type Param } from '../../syntax/ast';
import { Kind } from '../../syntax/tokens';
import type { Spelling } from './spelling';

const PLACEHOLDER = /^\$(\d{1,2})$/;

/** `self.func($0, 2)`: the call with `$N` at the root of an argument becomes a closure. */
export const placeholder: Spelling = {
  name: 'placeholder',
  trigger: '$',
  match(tokens, dollar) {
    if (tokens.kind(dollar + 1) !== Kind.Literal) return undefined;
    const span = tokens.span(dollar, dollar + 1);
    return PLACEHOLDER.test(tokens.slice(span))
      ? { span, at: dollar, mask: { first: dollar, end: dollar + 2, text: 'x' } }
      : undefined;
  },
  adapt(call) {
    if (call.kind !== 'call' && call.kind !== 'method-call') return undefined;
    const holes = call.args.map(argumentRoot).flatMap((root) => {
      const digits = root.kind === 'path' ? PLACEHOLDER.exec(loneName(root.path) ?? '')?.[1] : undefined;
      return digits === undefined ? [] : [{ span: spanOf(root), parameter: Number(digits) }];
    });
    if (holes.length === 0) return undefined;

    const length = Math.max(...holes.map(({ parameter }) => parameter)) + 1;
    const params = Array.from({ length }, (_, index): Param => ({
      pattern: { kind: 'binding', name: `$${index}`, at: call.start, isMut: false },
    }));
    return adopt({
      kind: 'closure',
      params,
      body: call,
      isMove: false,
      isAsync: false,
      holes,
      ...spanOf(call),
    });
  },
};

/** What an argument starts from: `$0` in `&$0.items[1].len()`. */
export function argumentRoot(argument: Expr): Expr {
  for (let expr = argument; ;) {
    if ('receiver' in expr) expr = expr.receiver;
    else if ('operand' in expr) expr = expr.operand;
    else if (expr.kind === 'index') expr = expr.base;
    else if (expr.kind === 'call') expr = expr.callee;
    else if (expr.kind === 'binary') expr = expr.left;
    else return expr;
  }
}
