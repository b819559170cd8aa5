// Writes a function or a field that fits the place where its name is used.
import { argAt, primitive, UNKNOWN, type Ty } from '../items/ty';
import { outermostParentheses } from '../sites/position';
import { stdPathOf } from '../sites/undefined-names';
import { writeType } from '../sites/write-type';
import type { Span } from '../span';
import { loneName, withoutParentheses, type Expr, type ExprOf } from '../syntax/ast';
import { Kind, type Tokens } from '../syntax/tokens';
import { autoderef } from '../types/autoderef';
import type { DotFacts } from '../types/facts';
import type { Inference } from '../types/inference';
import { lookupMethod } from '../types/method-lookup';
import { isOpen } from '../types/table';
import type { DefinitionPlan } from './plan';

type Call = ExprOf<'call' | 'method-call'>;

/** The type of whatever nothing constrains. */
const NUMBER = 'i32';

/** What a variable may be, if it is used as one of std's types. */
export const STD_VALUES = {
  vector: 'vec![1i32, 2, 3]',
  option: 'Some(1i32)',
  range: '1i32..4',
  string: 'String::from("text")',
  result: 'Ok::<i32, ()>(1)',
};

/** Each of those that can hold another type, and how it is then written. */
export const HOLDERS = new Map<string, (element: string) => string>([
  [STD_VALUES.vector, (element) => `vec![${element}]`],
  [STD_VALUES.option, (element) => `Some(${element})`],
  [STD_VALUES.result, (element) => `Ok::<_, ()>(${element})`],
]);

/** `receiver` is the way it takes `self`, if it does. */
export function functionFor(
  cx: Inference,
  plan: DefinitionPlan,
  call: Call,
  { name, receiver, result }: { name: string; receiver?: string; result?: string },
): string {
  const params = call.args.map((arg) => parameterFor(cx, arg));
  return writeFunction(name, receiver, params, result ?? typeWantedOf(cx, plan, call, name));
}

/** The method that makes the dot a method value. */
export function methodFor(cx: Inference, plan: DefinitionPlan, { expr, expectation }: DotFacts): string {
  const wanted = expectation?.kind === 'function' ? expectation : undefined;
  const call = usesOf(cx, expr).find(
    ({ parent, start }) => parent?.kind === 'call' && parent.start === start,
  );
  if (!wanted && call)
    return functionFor(cx, plan, call.parent as Call, { name: expr.name, receiver: '&self' });
  const params = (wanted?.params ?? []).map((ty) => typeText(cx, ty, 'impl Sized'));
  const result = wanted?.result && cx.table.shallow(wanted.result);
  return writeFunction(
    expr.name,
    '&self',
    params,
    typeText(cx, result && !isOpen(result) ? result : collected(cx, expr)),
  );
}

/** A function that is passed by its path. Nothing says what it takes. */
export function passedFunction(name: string): string {
  return writeFunction(name, undefined, ['impl Sized'], NUMBER);
}

/** A parameter for each argument of the type that is named at `span`: `'a, B` for `Cache<'_, u8>`. */
export function genericsAfter(tokens: Tokens, span: Span): string[] {
  const open = tokens.indexAt(span.start) + 1;
  const list = tokens.splitOutsideAngles({ first: open + 1, end: tokens.afterGenerics(open) - 1 });
  return list.slice(0, 26).map(({ first }, index) => {
    const letter = String.fromCharCode('A'.charCodeAt(0) + index);
    return tokens.kind(first) === Kind.Lifetime ? `'${letter.toLowerCase()}` : letter;
  });
}

/** A value that fits a use of a variable other than as a receiver. */
export function valueWantedOf({ parent }: Expr): string | undefined {
  const patterns =
    parent?.kind === 'match'
      ? parent.arms.map(({ pattern }) => pattern)
      : parent?.kind === 'let'
        ? [parent.pattern]
        : [];
  const variants = patterns.map((pattern) => pattern.kind === 'tuple-struct' && loneName(pattern.path));
  if (variants.includes('Some')) return STD_VALUES.option;
  if (variants.includes('Ok') || variants.includes('Err')) return STD_VALUES.result;
  if (parent?.kind === 'for' || parent?.kind === 'index') return STD_VALUES.vector;
  return parent?.kind === 'if' || parent?.kind === 'while' ? 'true' : undefined;
}

/** In `let names: Vec<String> = ids.map(users.name).collect();`, only the collection tells the method's result. */
function collected(cx: Inference, { parent }: Expr): Ty {
  const next = parent && dotOn(parent);
  const ty = next ? cx.typeOf(next) : UNKNOWN;
  return ty.kind === 'adt' && cx.lang.is(ty.def, 'Vec') ? argAt(ty, 0) : UNKNOWN;
}

/** The type that a call or a field needs, for what is done with it. `name` names that type if it is a new one. */
export function typeWantedOf(cx: Inference, plan: DefinitionPlan, expr: Expr, name: string): string {
  const { parent } = expr;
  if (parent?.kind === 'let' && parent.type) return typeText(cx, cx.lower(parent.type), NUMBER);
  if (parent?.kind === 'try') return `Result<${typeWantedOf(cx, plan, parent, name)}, std::io::Error>`;
  const dots = usesOf(cx, expr).flatMap((use) => dotOn(use) ?? []);
  const ofStd = (['Vec', 'Option'] as const)
    .map((container) => cx.std(container, primitive(NUMBER)))
    .find((ty) =>
      dots.some(
        (dot) =>
          dot.kind === 'method-call' &&
          typeof lookupMethod(cx, autoderef(cx.solver, ty), dot.name) === 'object',
      ),
    );
  if (ofStd) return typeText(cx, ofStd);
  if (dots.length > 0)
    return plan.typeNamedAfter(
      parent?.kind === 'let' && 'name' in parent.pattern ? parent.pattern.name : name,
    );
  if (parent?.kind === 'for' && parent.iterable === expr) return `Vec<${NUMBER}>`;
  if (parent?.kind === 'if' || parent?.kind === 'while') return 'bool';
  if (parent?.kind !== 'block') return NUMBER;
  if (parent.tail !== expr) return '()';
  const { owner } = cx.request.source;
  return owner?.kind === 'fn' && !parent.parent ? typeText(cx, owner.signature.result) : NUMBER;
}

/** The dot whose receiver the expression is. */
export function dotOn(expr: Expr): ExprOf<'field' | 'method-call'> | undefined {
  const { parent } = expr;
  return parent && 'receiver' in parent && parent.receiver === expr ? parent : undefined;
}

/** A type that cannot be named is written as `hole`. */
export function typeText(cx: Inference, ty: Ty, hole = NUMBER): string {
  const settled = (part: Ty): Ty => {
    const known = cx.table.shallow(part);
    if (known.kind !== 'variable') return { ...known, args: known.args.map(settled) };
    return known.numeric ? primitive(known.numeric === 'float' ? 'f64' : NUMBER) : known;
  };
  const whole = settled(ty);
  const text = writeType(whole, { scope: cx.scope, hole: () => hole });
  return (
    (text === hole &&
      whole.kind === 'adt' &&
      stdPathOf(cx.scope, whole.def.name, (def) => def === whole.def)) ||
    text
  );
}

/** The expression, or the uses of the variable that it is bound to. */
function usesOf(cx: Inference, expr: Expr): Expr[] {
  const outer = outermostParentheses(expr);
  const local = outer.parent?.kind === 'let' && cx.localOfPattern.get(outer.parent.pattern);
  return local ? local.uses : [outer];
}

function parameterFor(cx: Inference, arg: Expr): string {
  const inner = withoutParentheses(arg);
  const isUnknownDot = inner.kind === 'field' && cx.dots.get(inner)?.meaning.kind === 'unknown';
  if (isUnknownDot) return `impl FnOnce(${NUMBER})`;
  return typeText(cx, cx.typeOf(arg), 'impl Sized');
}

function writeFunction(
  name: string,
  receiver: string | undefined,
  params: readonly string[],
  wanted: string,
): string {
  const names = params.map((_, index) => (params.length === 1 ? 'val' : `val${index + 1}`));
  const list = [receiver ?? [], params.map((type, index) => `${names[index]}: ${type}`)].flat().join(', ');
  const result = wanted.replace(/&(?!')/g, "&'static ");
  const isPassedOn = params.length === 1 && params[0] === result;
  const isFunction = params.length === 1 && params[0]!.startsWith('impl FnOnce');
  const statements = [isFunction ? 'val(1);' : '', isPassedOn ? 'val' : valueOf(result)].filter(Boolean);
  const allow = params.length > 0 && !isPassedOn && !isFunction ? '#[allow(unused_variables)]\n' : '';
  const body = statements.length > 0 ? `{ ${statements.join(' ')} }` : '{}';
  return `${allow}fn ${name}(${list})${result === '()' ? '' : ` -> ${result}`} ${body}`;
}

function valueOf(type: string): string {
  if (type === '()') return '';
  if (type === 'bool') return 'true';
  if (/^[iu](?:\d+|size)$/.test(type)) return '1';
  if (type.endsWith('Ordering')) return `${type}::Equal`;
  return type.startsWith('Result<') ? 'Ok(Default::default())' : 'Default::default()';
}
