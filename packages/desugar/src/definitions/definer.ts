// Finds the next definition that a body lacks.
import type { Ty } from '../items/ty';
import type { BodyAnalysis } from '../sites/body-sites';
import { expectedData } from '../sites/forgotten';
import { positionOf } from '../sites/position';
import { undefinedNamesIn, type UndefinedName } from '../sites/undefined-names';
import { describeUnknownDot, mayBeBoxed } from '../sites/unknown-dots';
import { isCallee, loneName, type Expr, type ExprOf } from '../syntax/ast';
import type { DotFacts } from '../types/facts';
import type { Inference } from '../types/inference';
import { DefinitionPlan, SELF_TYPE, type PlannedVariable } from './plan';
import {
  dotOn,
  functionFor,
  genericsAfter,
  HOLDERS,
  methodFor,
  passedFunction,
  STD_VALUES,
  typeText,
  typeWantedOf,
  valueWantedOf,
} from './signatures';

export class Definer {
  constructor(
    private readonly plan: DefinitionPlan,
    /** The names of the methods that were pasted without their `impl`. */
    private readonly strayNames: ReadonlySet<string>,
    private readonly resolve: () => BodyAnalysis[],
  ) {}

  /** Tells whether it added anything. A function comes before its arguments, whose expected types it decides. */
  addNext(cx: Inference): boolean {
    // The definitions are to stand beside a snippet's own items, and can name those.
    cx.scope = cx.request.source.blocks.get(-1) ?? cx.scope;
    if (undefinedNamesIn(cx).some((found) => this.addName(cx, found))) return true;
    const nameAt = (expr: Expr): number => ('nameSpan' in expr ? expr.nameSpan : expr).start;
    const uses = [...cx.types.keys()].sort((left, right) => nameAt(left) - nameAt(right));
    return uses.some((expr) => this.addUse(cx, expr));
  }

  private addName(cx: Inference, { name, span, stdPath, isTrait, expr }: UndefinedName): boolean {
    const { plan } = this;
    if (stdPath) return plan.imports.size < plan.imports.add(stdPath).size;
    if (name === 'self') return !cx.request.source.owner && plan.wrapInMethod();
    if (!expr) {
      const generics = genericsAfter(cx.request.source.file.tokens, span);
      return name !== 'Self' && !plan.types.has(name) && Boolean(plan.type(name, generics, isTrait));
    }
    const variables = this.variablesOf(cx);
    if (isCallee(expr) || variables.has(name)) return false;
    const variable: PlannedVariable = { value: '1', isMut: false };
    variables.set(name, variable);
    const uses = undefinedNamesIn(cx).flatMap((found) => (found.name === name && found.expr) || []);
    variable.value = this.valueFor(cx, name, uses, variable);
    return true;
  }

  private valueFor(
    cx: Inference,
    name: string,
    uses: readonly Expr[],
    variable: PlannedVariable,
  ): PlannedVariable['value'] {
    if (uses.some((use) => nameOf(use) === undefined)) return { type: this.plan.typeNamedAfter(name) };
    const dots = uses.flatMap((use) => dotOn(use) ?? []);
    if (dots.some((dot) => this.strayNames.has(dot.name))) return { type: SELF_TYPE };
    const plain = uses.map(valueWantedOf).find(Boolean);
    if (plain || dots.length === 0) return plain ?? '1';

    const isStd = dots.some((dot) => dot.kind === 'method-call' && cx.world.program.std.hasMethod(dot.name));
    let best = { value: '', unknown: Infinity };
    for (const value of isStd ? Object.values(STD_VALUES) : []) {
      variable.value = value;
      const unknown = unknownDotsIn(this.resolve());
      const fits = !unknown.some(({ expr }) => nameOf(expr.receiver) === name);
      if (fits && unknown.length < best.unknown) best = { value, unknown: unknown.length };
    }
    return best.value || { type: this.plan.typeNamedAfter(name) };
  }

  private addUse(cx: Inference, expr: Expr): boolean {
    const { plan } = this;
    if (expr.kind === 'struct') return this.addFields(cx, loneName(expr.path), expr.fields);
    if (expr.kind === 'field' || expr.kind === 'method-call') return this.addMember(cx, cx.dots.get(expr)!);
    if (expr.kind === 'path' && !isCallee(expr)) return this.addPassedFunction(expr);
    if (expr.kind !== 'call' || expr.callee.kind !== 'path') return false;

    const [first = '', second] = expr.callee.path.segments.map(({ name }) => name);
    const type = plan.types.get(first);
    if (type && second) {
      const write = (): string => functionFor(cx, plan, expr, { name: second, result: 'Self' });
      return second !== 'default' && add(type.functions, second, write);
    }
    if (type)
      return this.addFields(
        cx,
        first,
        expr.args.map((value, index) => ({ name: `${index}`, value })),
      );
    const isUndefined = undefinedNamesIn(cx).some((found) => found.expr === expr.callee);
    return isUndefined && add(plan.functions, first, () => functionFor(cx, plan, expr, { name: first }));
  }

  /** The `name` of `people.map(Person::name)`. */
  private addPassedFunction({ path }: ExprOf<'path'>): boolean {
    const [owner = '', name = ''] = path.segments.map((segment) => segment.name);
    const type = /^\p{Ll}/u.test(name) && name !== 'default' ? this.plan.types.get(owner) : undefined;
    return type !== undefined && add(type.functions, name, () => passedFunction(name));
  }

  private addFields(cx: Inference, owner = '', fields: readonly { name: string; value: Expr }[]): boolean {
    const type = this.plan.types.get(owner);
    const typeOf = (value: Expr): string => typeText(cx, cx.typeOf(value)).replace(/&(?!')/g, "&'static ");
    return fields.some(({ name, value }) => type && add(type.fields, name, () => typeOf(value)));
  }

  private addMember(cx: Inference, facts: DotFacts): boolean {
    const { plan } = this;
    const { expr, meaning, steps } = facts;
    if (meaning.kind === 'method') {
      const variable =
        meaning.pick.autoref === '&mut' && this.variablesOf(cx).get(nameOf(expr.receiver) ?? '');
      return variable ? !variable.isMut && (variable.isMut = true) : false;
    }
    if (meaning.kind !== 'unknown') return false;
    const { ty } = steps.at(-1)!;
    if (ty.kind === 'primitive' && meaning.doubt === 'no-method') return this.addElementType(cx, facts);
    const type = ownersOf(cx, ty)
      .map((name) => plan.types.get(name))
      .find(Boolean);
    const { name } = expr;
    const expected = expr.kind === 'field' ? expectedData(cx, facts) : undefined;
    if (expected || (expr.kind === 'field' && isReadAsData(cx, expr))) {
      const isPlain = expected && !/^[{i]\D/.test(expected);
      return type
        ? add(type.fields, name, () => (isPlain ? expected : typeWantedOf(cx, plan, expr, name)))
        : false;
    }

    const own = type ? undefined : describeUnknownDot(cx, facts, meaning.doubt, undefined).ownType;
    const functions = own ? plan.functionsOf(own.name, own.span.end) : type?.functions;
    if (!functions) return false;
    if (expr.kind === 'field') return add(functions, name, () => methodFor(cx, plan, facts));
    const receiver = isMeantAsAutobox(cx, facts) ? 'self: Box<Self>' : '&self';
    return add(functions, name, () => functionFor(cx, plan, expr, { name, receiver }));
  }

  /** In `for job in jobs { ids.map(job.run) }`, no number will do for a job. */
  private addElementType(cx: Inference, { expr }: DotFacts): boolean {
    const { plan } = this;
    for (const variable of this.variablesOf(cx).values()) {
      const { value } = variable;
      const within = typeof value === 'string' && HOLDERS.get(value);
      if (!within) continue;
      const type = plan.typeNamedAfter(nameOf(expr.receiver) ?? 'item');
      variable.value = { type, within };
      const isOnIt = ({ expr: { name }, steps }: DotFacts): boolean =>
        name === expr.name && steps.some(({ ty }) => ty.kind === 'adt' && ty.def.name === type);
      if (unknownDotsIn(this.resolve()).some(isOnIt)) {
        plan.forgetFunctions();
        return true;
      }
      variable.value = value;
      plan.types.delete(type);
    }
    return false;
  }

  private variablesOf(cx: Inference): Map<string, PlannedVariable> {
    const { file, body } = cx.request.source;
    return this.plan.variablesAt(file.tokens.end(body.first - 1));
  }
}

/** Lines with no method value are about the other proposal. A box takes the value, so only its last use can be one. */
function isMeantAsAutobox(cx: Inference, { expr, steps }: DotFacts): boolean {
  const hasValue = [...cx.dots.values()].some(
    (dot) => dot.expr.kind === 'field' && dot.meaning.kind !== 'field' && !isReadAsData(cx, dot.expr),
  );
  const uses = cx.localOfPath.get(expr.receiver)?.uses ?? [expr.receiver];
  return (
    !hasValue &&
    mayBeBoxed(cx, expr) &&
    steps.length === 1 &&
    expr.receiver.kind !== 'field' &&
    uses.at(-1) === expr.receiver
  );
}

/** `|user| user.name` could return a method value, but hardly ever does. */
function isReadAsData(cx: Inference, expr: Expr): boolean {
  return (
    expr.parent?.kind === 'closure' ||
    positionOf(expr, (macro) => cx.standardMacros.get(macro)).kind === 'not-called'
  );
}

function nameOf(expr: Expr): string | undefined {
  return expr.kind === 'path' ? loneName(expr.path) : undefined;
}

function add(entries: Map<string, string>, name: string, write: () => string): boolean {
  return !entries.has(name) && Boolean(entries.set(name, write()));
}

/** The names of the type or the traits that could be given a method for it. */
function ownersOf(cx: Inference, ty: Ty): string[] {
  return ty.kind === 'adt' ? [ty.def.name] : cx.solver.boundsOf(ty).map(({ trait }) => trait.name);
}

export function unknownDotsIn(bodies: readonly { inference: Inference }[]): DotFacts[] {
  return bodies
    .flatMap(({ inference }) => [...inference.dots.values()])
    .filter(({ meaning }) => meaning.kind === 'unknown');
}
