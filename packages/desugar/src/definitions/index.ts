// Makes a program of a few pasted lines, by defining the names that they use. Each round resolves the text with the
// definitions so far, and adds the next one that is missing. They are a start for the user to edit, and claim nothing.
import { visitsByPath } from '../analysis';
import type { Host, Project } from '../project';
import { readBody, type BodyAnalysis } from '../sites/body-sites';
import { expectedData } from '../sites/forgotten';
import { positionOf } from '../sites/position';
import { topOf, undefinedNamesIn, type UndefinedName } from '../sites/undefined-names';
import { mayBeBoxed } from '../sites/unknown-dots';
import { loneName, type Expr } from '../syntax/ast';
import type { DotFacts } from '../types/facts';
import type { Inference } from '../types/inference';
import { DefinitionPlan, type PlannedVariable } from './plan';
import { dotOn, functionFor, methodFor, typeWantedOf, typeText } from './signatures';

const MAX_ROUNDS = 40;

/** What a variable may be, if a method of std is called on it. */
const STD_VALUES = ['vec![1i32, 2, 3]', 'Some(1i32)', '1i32..4', 'String::from("text")', 'Ok::<i32, ()>(1)'];

/** The text of a project's one file, with definitions. Nothing if they would leave as much unknown as before. */
export function withDefinitions(host: Host, { crates: [spec], read }: Project): string | undefined {
  const { path, text } = read(spec!.root)!;
  // `bar::zoo` needs its method whether or not that spelling is switched on.
  const syntax = [...spec!.options.syntax, 'path' as const];
  const crates = [{ ...spec!, options: { ...spec!.options, syntax } }];
  const resolve = (code: string): BodyAnalysis[] => {
    const [visit] = visitsByPath(host, { crates, read: () => ({ path, text: code }) }).get(path)!;
    return visit!.bodies.flatMap((source) => readBody(source) ?? []);
  };
  const original = resolve(text);
  const file = original[0]?.inference.request.source.file;
  if (!file) return undefined;

  const plan = new DefinitionPlan(text, topOf(file), file.tokens.end(file.tokens.length - 1));
  const definer = new Definer(plan, () => resolve(plan.write()));
  let bodies = original;
  for (
    let round = 0;
    round < MAX_ROUNDS && bodies.some(({ inference }) => definer.addNext(inference));
    round++
  )
    bodies = resolve(plan.write());
  return gapsIn(bodies) < gapsIn(original) ? plan.write() : undefined;
}

function gapsIn(bodies: readonly BodyAnalysis[]): number {
  return unknownDotsIn(bodies).length + bodies.flatMap(({ inference }) => undefinedNamesIn(inference)).length;
}

function unknownDotsIn(bodies: readonly { inference: Inference }[]): DotFacts[] {
  return bodies.flatMap(({ inference }) => [...inference.dots.values()]).filter(isUnknown);
}

function isUnknown({ meaning }: DotFacts): boolean {
  return meaning.kind === 'unknown';
}

class Definer {
  constructor(
    private readonly plan: DefinitionPlan,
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

  private addName(cx: Inference, { name, stdPath, isTrait, expr }: UndefinedName): boolean {
    const { plan } = this;
    if (stdPath) return plan.imports.size < plan.imports.add(stdPath).size;
    if (isTrait) return add(plan.items, name, () => `trait ${name} {}`);
    if (name === 'Self') return plan.wrapInImpl('methods');
    if (name === 'self') return !cx.request.source.owner && plan.wrapInImpl('statements');
    if (!expr) return !plan.types.has(name) && Boolean(plan.type(name));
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
    if (uses.some(({ parent }) => parent?.kind === 'for' || parent?.kind === 'index')) return STD_VALUES[0]!;
    if (dots.length === 0)
      return uses.some(({ parent }) => /^(?:if|while)$/.test(parent!.kind)) ? 'true' : '1';

    const isStd = dots.some((dot) => dot.kind === 'method-call' && cx.world.program.std.hasMethod(dot.name));
    let best = { value: '', unknown: Infinity };
    for (const value of isStd ? STD_VALUES : []) {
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
    return isUndefined && add(plan.items, first, () => functionFor(cx, plan, expr, { name: first }));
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
    const { ty } = steps.at(-1)!;
    const type = isUnknown(facts) && ty.kind === 'adt' ? plan.types.get(ty.def.name) : undefined;
    if (!type) return false;
    const { name } = expr;
    if (expr.kind === 'method-call') {
      const receiver = isMeantAsAutobox(cx, facts) ? 'self: Box<Self>' : '&self';
      return add(type.functions, name, () => functionFor(cx, plan, expr, { name, receiver }));
    }
    const expected = expectedData(cx, facts);
    if (!expected && !isOperand(cx, expr)) return add(type.functions, name, () => methodFor(cx, plan, facts));
    const isPlain = expected && !/^[{i]\D/.test(expected);
    return add(type.fields, name, () => (isPlain ? expected : typeWantedOf(cx, plan, expr, name)));
  }

  private variablesOf(cx: Inference): Map<string, PlannedVariable> {
    const { file, body } = cx.request.source;
    return this.plan.variablesAt(file.tokens.end(body.first - 1));
  }
}

/** Lines with no method value are about the other proposal. A box takes the value, so only its last use can be one. */
function isMeantAsAutobox(cx: Inference, { expr, steps }: DotFacts): boolean {
  const hasValue = [...cx.dots.values()].some(
    (dot) => dot.expr.kind === 'field' && dot.meaning.kind !== 'field' && !isOperand(cx, dot.expr),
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

function isOperand(cx: Inference, expr: Expr): boolean {
  return positionOf(expr, (macro) => cx.standardMacros.get(macro)).kind === 'not-called';
}

function isCallee(expr: Expr): boolean {
  return expr.parent?.kind === 'call' && expr.parent.callee === expr;
}

function nameOf(expr: Expr): string | undefined {
  return expr.kind === 'path' ? loneName(expr.path) : undefined;
}

function add(entries: Map<string, string>, name: string, write: () => string): boolean {
  return !entries.has(name) && Boolean(entries.set(name, write()));
}
