// What types say about a call whose parentheses may have been forgotten.
import { pointerOf } from '../items/lang-items';
import type { Fn } from '../items/model';
import { SourceItem } from '../items/source-item';
import { argAt, UNKNOWN, type Predicate, type Ty } from '../items/ty';
import { loneName, withoutParentheses, type DotExpr } from '../syntax/ast';
import { showType } from '../types/display';
import { expectationOf } from '../types/expectation';
import type { DotFacts } from '../types/facts';
import type { Inference } from '../types/inference';
import { constructorsFor } from './autobox';

/** What is expected in the dot's place, if no closure can be that: `usize`, or `impl Display`. */
export function expectedData(cx: Inference, { expr, expectation }: DotFacts): string | undefined {
  if (expectation?.kind !== 'none' || !expectation.ty || cx.behindReference.has(expr)) return undefined;
  const { ty, bounds } = expectation;
  if (ty.kind === 'variable' ? ty.numeric : DATA.test(ty.kind)) return showType(ty);
  const closure = cx.typeOf(expr);
  if (closure.kind !== 'closure') return undefined;
  const anyOfItsArity = { ...closure, args: closure.args.map(() => UNKNOWN) };
  const unmet = bounds.find(
    (bound) =>
      isAllStd(cx, bound) &&
      cx.solver.evaluate({ ...bound, args: [anyOfItsArity, ...bound.args.slice(1)], bindings: [] }) === 'no',
  );
  const args = unmet?.args.slice(1).map(showType).join(', ');
  return unmet && `impl ${unmet.trait.name}${args ? `<${args}>` : ''}`;
}

/** Where `Box<dyn Fn(u8)>` or the like is expected, it is the pointer that was forgotten. */
export function forgottenPointer(
  cx: Inference,
  { expectation, scope, meaning }: DotFacts,
): string | undefined {
  const ty = expectation?.kind === 'none' ? expectation.ty : undefined;
  const target = ty && cx.table.shallow(argAt(ty, 0));
  if (!ty || target?.kind !== 'dyn' || expectationOf(cx, target).kind !== 'function') return undefined;
  if (meaning.kind === 'method' && showType(meaning.result) === showType(ty)) return undefined;
  if (ty.kind === 'ref') return ty.mutable ? '&mut ' : '&';
  const pointer = pointerOf(cx.lang, ty);
  return pointer && constructorsFor({ scope, generics: cx.generics }, [pointer])[0];
}

const DATA = /^(?:primitive|adt|ref|pointer|slice|array|tuple|param)$/;

/** Only then is every impl in sight. A crate may well have `impl<F: Fn()> From<F> for Handler`. */
function isAllStd(cx: Inference, { trait, args }: Predicate): boolean {
  const mayBeOthers = (ty: Ty): boolean =>
    ty.kind === 'adt' ? ty.def instanceof SourceItem : !/^(?:primitive|ref|slice|tuple)$/.test(ty.kind);
  return !(trait instanceof SourceItem) && !args.slice(1).some((arg) => cx.table.some(arg, mayBeOthers));
}

/** Whether the dot is `self.name` in the body of that method, where `self.name()` would call itself. */
export function isInsideMethod(cx: Inference, { receiver }: DotExpr, method: Fn): boolean {
  const { owner } = cx.request.source;
  let self = withoutParentheses(receiver);
  while (self.kind === 'unary') self = withoutParentheses(self.operand);
  const isSame =
    owner?.name === method.name && (method.owner === owner.owner || method.owner === cx.enclosingTrait);
  return isSame && self.kind === 'path' && loneName(self.path) === 'self';
}
