// Decides whether a receiver may be boxed, and how that is written.
import { mayHaveHiddenImpls } from '../items/hidden-code';
import type { LangAdt } from '../items/lang-items';
import { SourceImpl } from '../items/source-traits';
import type { Fn } from '../items/model';
import type { TypeContext } from '../items/lower-ty';
import { predicateOf } from '../items/substitution';
import { BLANKET, headOf, type Ty } from '../items/ty';
import type { Pointer } from '../options';
import { autoboxRefusal, constructorsOf } from '../rules';
import { spanOf } from '../span';
import { pathOf } from '../syntax/ast';
import type { BoxedPick } from '../types/boxed-lookup';
import { showType } from '../types/display';
import type { DotFacts } from '../types/facts';
import type { Inference } from '../types/inference';
import type { Answer } from '../types/solver';
import { isUnsized } from '../types/table';
import { indirectionsOf } from './borrowing';
import { spansOf, type CallPlan } from './build-sites';
import { describeMethod } from './describe';
import type { CannotAutobox } from './finding';
import { placeRoot } from './receiver';

/** Nothing when it is not known whether the value can be had. */
export function planAutobox(
  cx: Inference,
  facts: DotFacts,
  boxed: BoxedPick,
): NonNullable<CallPlan['boxing']> | CannotAutobox | undefined {
  const { expr, scope, steps } = facts;
  const { ty } = steps[boxed.step]!;
  const method = boxed.pick.member;
  const movable = isMovable(cx, facts, boxed);
  const refusal = autoboxRefusal(scope.crate.spec.options, {
    pointers: boxed.pointers,
    isAnnotated: isAnnotated(cx, method, ty),
    isSized: isSized(cx, ty),
    isMovable: movable !== 'no',
  });
  if (refusal) {
    const about = {
      receiver: spanOf(expr.receiver),
      method: describeMethod(method),
      valueType: showType(ty),
    };
    return { code: 'cannot-autobox', ...spansOf(expr), ...about, ...refusal };
  }
  if (movable === 'maybe') return undefined;
  return {
    constructors: constructorsFor({ scope, generics: cx.generics }, boxed.pointers),
    derefs: boxed.step,
  };
}

/** A value behind a pointer or an index, as in `jobs[0].finish()`, must be `Copy`. */
function isMovable(cx: Inference, { expr, steps }: DotFacts, { step }: BoxedPick): Answer {
  const { root, projections } = placeRoot(expr.receiver);
  const isOwned = root.kind !== 'index' && indirectionsOf(cx, projections).every((via) => via === 'box');
  if (step === 0 && isOwned) return 'yes';
  const { ty } = steps[step]!;
  const answer = cx.solver.evaluate(predicateOf(cx.lang.trait('Copy'), ty));
  return answer === 'no' && ty.kind === 'adt' && mayHaveHiddenImpls(ty.def) ? 'maybe' : answer;
}

/** The functions that make the pointers, as they can be written in the scope. */
export function constructorsFor(context: TypeContext, pointers: readonly Pointer[]): string[] {
  return constructorsOf(pointers).map((path) => {
    const [module, type, constructor] = path.split('::') as [string, LangAdt, string];
    return `${pathOfPointer(context, module, type)}::${constructor}`;
  });
}

function pathOfPointer({ scope, generics }: TypeContext, module: string, name: LangAdt): string {
  const { crate } = scope;
  const { names, lang, std } = crate.program;
  const entry = names.lexical(scope, name, 'type');
  const isCertain = entry ? !entry.conditional : crate.linksStd === 'yes';
  if (
    isCertain &&
    !generics?.find(name) &&
    names.resolveFully(scope, pathOf(name), 'type') === lang.adt(name)
  )
    return name;

  const alloc = [...crate.externs].find(([, root]) => root === std.root('alloc'))?.[0];
  if (crate.linksStd === 'yes' || (!alloc && crate.externs.has('std'))) return `::std::${module}::${name}`;
  return `::${alloc ?? 'alloc'}::${module}::${name}`;
}

function isAnnotated(cx: Inference, method: Fn, selfTy: Ty): boolean {
  const { owner, name } = method;
  if (method.autobox || (owner as { autobox?: boolean }).autobox) return true;
  if (owner?.kind !== 'trait') return false;
  const impls = [headOf(selfTy) ?? BLANKET, BLANKET].flatMap((head) => cx.world.traitImpls(owner, head));
  return impls.some(
    (impl) =>
      impl instanceof SourceImpl && (impl.autobox || impl.members(name).some((member) => member.autobox)),
  );
}

function isSized(cx: Inference, ty: Ty): boolean {
  if (ty.kind !== 'param' || !ty.param.maybeUnsized) return !isUnsized(ty);
  return cx.solver.boundsOf(ty).some(({ trait }) => cx.lang.is(trait, 'Sized') || cx.lang.is(trait, 'Clone'));
}
