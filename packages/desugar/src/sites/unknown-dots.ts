// Which of the dots that are not understood are reported, and what can be said of each.
import type { Crate } from '../items/crate';
import { SourceAdt } from '../items/source-adt';
import type { SourceFile } from '../items/source-file';
import { mayHaveUnknownTrait } from '../items/traits-in-scope';
import { worldOf } from '../items/world';
import { spanOf } from '../span';
import type { DotExpr, Expr } from '../syntax/ast';
import { afterAttribute } from '../syntax/attributes';
import { isMacroName } from '../syntax/outline';
import { STANDARD_MACROS } from '../syntax/standard-macros';
import type { Tokens } from '../syntax/tokens';
import { showType } from '../types/display';
import type { DotFacts, Doubt } from '../types/facts';
import type { Inference } from '../types/inference';
import { spansOf } from './build-sites';
import type { Unresolved } from './finding';
import { expectedData } from './forgotten';
import type { DotPosition } from './position';
import { hoistedPart } from './receiver';
import { missingTrait, similarName } from './similar-names';
import { topOf, undefinedBehind, undefinedNamesIn } from './undefined-names';

/** `position` is absent for a method call. Nothing where a warning would be noise. */
export function judgeUnknownDot(
  cx: Inference,
  facts: DotFacts,
  doubt: Doubt,
  position: DotPosition | undefined,
): Unresolved | undefined {
  const { expr, expectation, scope } = facts;
  const { spec, isSnippet } = scope.crate;
  const wantsFunction = expectation?.kind === 'function' || position?.kind === 'callee';
  if (wantsFunction && mayNameMethod(scope.crate, expr.name))
    return describeUnknownDot(cx, facts, doubt, position);
  if (!(spec.isThorough || isSnippet) || /^\d/.test(expr.name)) return undefined;

  const found = describeUnknownDot(cx, facts, doubt, position);
  const mayBeSugar = position
    ? position.kind === 'value' && !expectedData(cx, facts)
    : found.undefinedName
      ? mayBeBoxed(cx, expr)
      : scope.crate.pointerMethodNames.has(expr.name);
  const isMistake = doubt === 'no-method' && (position !== undefined || !mayHaveUnknownTrait(scope));
  if (spec.isThorough) return mayBeSugar || isMistake ? found : { ...found, isUnlikely: true };
  return mayBeSugar && found.undefinedName ? found : undefined;
}

/** Of the calls on an undefined name, only one that reads like `x.owned()` is likely to be about autobox. */
export function mayBeBoxed(cx: Inference, call: DotExpr): boolean {
  let outer: Expr | undefined = call;
  while (outer && outer.kind !== 'closure') outer = outer.parent;
  const hasArguments = call.kind === 'method-call' && call.args.length > 0;
  return !outer && !hasArguments && !cx.world.program.std.hasMethod(call.name);
}

/** In a package, a name that is known only as a field is taken for one. Far fewer bodies then need inference. */
export function mayNameMethod(crate: Crate, name: string): boolean {
  const world = worldOf(crate);
  return world.hasMethod(name) || (!/^\d/.test(name) && (crate.spec.mayBeSnippet || !world.hasField(name)));
}

export function describeUnknownDot(
  cx: Inference,
  facts: DotFacts,
  doubt: Doubt,
  position: DotPosition | undefined,
): Unresolved {
  const { expr, steps, scope } = facts;
  const { file } = cx.request.source;
  const found: Unresolved = { code: 'unresolved', ...spansOf(expr), receiver: spanOf(expr.receiver), doubt };
  if (!expr.spelled) {
    const isEvaluated = position?.kind === 'value' && hoistedPart(expr.receiver, file.tokens);
    found.use = isEvaluated ? 'evaluated-value' : (position?.kind ?? 'call');
  }
  const cause =
    doubt === 'unknown-type' && scope.crate.spec.mayBeSnippet && undefinedBehind(cx, expr.receiver);
  if (cause) found.undefinedName = { name: cause.name, span: cause.span };
  const path = cause ? cause.stdPath : doubt === 'no-method' && missingTrait(cx, facts);
  if (path && !scope.module.parent && file === [...scope.crate.files][0])
    found.missingImport = { path, place: { start: topOf(file), end: topOf(file) } };
  if (doubt === 'no-method') {
    found.receiverType = showType(steps[0]!.ty);
    found.similar = path ? undefined : similarName(cx, facts);
    const mayBeMethod = !position || (position.kind !== 'not-called' && !expectedData(cx, facts));
    if (mayBeMethod && !path && !found.similar) found.ownType = ownTypeOf(file, facts);
  }
  return found;
}

/** An `impl` for a generic type would have to repeat its bounds, and a dependency's trait may have the method. */
function ownTypeOf(file: SourceFile, { steps, scope }: DotFacts): Unresolved['ownType'] {
  const { ty } = steps.at(-1)!;
  const def = ty.kind === 'adt' && ty.def;
  if (!(def instanceof SourceAdt) || def.file !== file || def.borrows || ty.args.length > 0) return undefined;
  if (mayHaveUnknownTrait(scope)) return undefined;
  return { name: def.name, span: file.tokens.span(def.item.first, def.item.end - 1) };
}

/** Each `bar::zoo` that would be sugar if `bar` were a variable. */
export function undefinedPaths(cx: Inference): Unresolved[] {
  const { tokens } = cx.request.source.file;
  return undefinedNamesIn(cx).flatMap(({ name, span: receiver, expr }): Unresolved[] => {
    if (!expr || expr.end === receiver.end) return [];
    const at = tokens.indexAt(receiver.end) + 2;
    const dot = { span: tokens.span(at), name: tokens.name(at), expression: spanOf(expr), receiver };
    const undefinedName = { name, span: receiver };
    return [{ code: 'unresolved', ...dot, doubt: 'unknown-type', use: 'path', undefinedName }];
  });
}

/** The dots that inference never met. `met` has the offset of the name of each that it did. */
export function unreadDots(crate: Crate, { tokens }: SourceFile, met: ReadonlySet<number>): Unresolved[] {
  const world = worldOf(crate);
  const found: Unresolved[] = [];
  for (let dot = 0; dot < tokens.length; dot = Math.max(dot + 1, afterAttribute(tokens, dot))) {
    if (!tokens.isDot(dot) || !tokens.isName(dot + 1) || met.has(tokens.start(dot + 1))) continue;
    const doubt = reasonUnread(tokens, dot);
    if (!doubt) continue;
    const [name, span, next] = [tokens.name(dot + 1), tokens.span(dot + 1), tokens.at(dot + 2)];
    const receiver = tokens.span(Math.min(dot - 1, tokens.partner(dot - 1)), dot - 1);
    const mayBeSugar =
      next === '('
        ? crate.pointerMethodNames.has(name)
        : /^[,;)}\]]?$/.test(next) &&
          (doubt === 'not-parsed' || world.hasMethod(name)) &&
          !world.hasField(name);
    const expression = { start: receiver.start, end: span.end };
    found.push({ code: 'unresolved', span, name, expression, receiver, doubt, isUnlikely: !mayBeSugar });
  }
  return found;
}

/** Nothing for the text in `stringify!`. */
function reasonUnread(tokens: Tokens, dot: number): Unresolved['doubt'] | undefined {
  for (let open = tokens.enclosing(dot); open >= 0; open = tokens.enclosing(open)) {
    if (tokens.at(open - 3) === 'macro_rules') return 'in-macro';
    if (!isMacroName(tokens, open - 2)) continue;
    const form = STANDARD_MACROS.get(tokens.name(open - 2));
    if (!form) return 'in-macro';
    if (form.arguments === 'text') return undefined;
  }
  return 'not-parsed';
}
