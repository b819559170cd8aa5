import { FLOATS, INTEGERS } from '../items/lower-ty';
import { primitive, refTo, tupleOf, UNIT, UNKNOWN, type Ty } from '../items/ty';
import type { Expr, ExprOf } from '../syntax/ast';
import { coerce, Merge } from './coercion';
import { inferCall } from './infer-calls';
import {
  inferBlock,
  inferClosure,
  inferIf,
  inferJump,
  inferLet,
  inferLoop,
  inferMatch,
} from './infer-control';
import { inferField, inferMethodCall } from './infer-dots';
import { inferMacro } from './infer-macros';
import { inferBinary, inferIndex, inferUnary } from './infer-operators';
import { fieldType, inferPath, resolveVariant } from './infer-paths';
import type { Inference } from './inference';
import { isUnsized } from './table';

type Link = ExprOf<'field' | 'method-call' | 'call' | 'index' | 'try' | 'await' | 'binary' | 'cast'>;

/** `expected` is only a hint. */
export function infer(cx: Inference, expr: Expr, expected?: Ty): Ty {
  if (!expr.conditional) return inferChain(cx, expr, expected);
  cx.conditionalDepth++;
  const ty = cx.table.tentatively(() => cx.known(inferChain(cx, expr, expected)));
  cx.conditionalDepth--;
  return ty;
}

/** A chain of calls or operators is as deep as it is long, so it is walked in a loop. */
function inferChain(cx: Inference, expr: Expr, expected: Ty | undefined): Ty {
  const chain: Link[] = [];
  let innermost = expr;
  for (let operand = operandOf(expr); operand; operand = operandOf(operand)) {
    chain.push(innermost as Link);
    innermost = operand;
  }
  const hintFor = (outer: Link | undefined): Ty | undefined =>
    outer ? (outer.kind === 'cast' ? cx.lower(outer.type) : undefined) : expected;
  let ty = record(cx, innermost, inferAlone(cx, innermost, hintFor(chain.at(-1))));
  for (let link = chain.pop(); link; link = chain.pop())
    ty = record(cx, link, inferLink(cx, link, ty, hintFor(chain.at(-1))));
  return ty;
}

/** Infers an expression where a value of the type is required. */
export function inferAs(cx: Inference, expr: Expr, wanted: Ty): void {
  const actual = cx.known(infer(cx, expr, wanted));
  coerce(cx, expr.conditional ? UNKNOWN : actual, wanted);
}

function record(cx: Inference, expr: Expr, inferred: Ty): Ty {
  const ty = cx.table.bounded(inferred);
  cx.types.set(expr, ty);
  return ty;
}

function operandOf(expr: Expr): Expr | undefined {
  switch (expr.kind) {
    case 'field':
    case 'method-call':
      return expr.receiver;
    case 'call':
      return expr.callee;
    case 'index':
      return expr.base;
    case 'try':
    case 'await':
    case 'cast':
      return expr.operand;
    case 'binary':
      return expr.left;
    default:
      return undefined;
  }
}

function inferLink(cx: Inference, expr: Link, operand: Ty, expected: Ty | undefined): Ty {
  switch (expr.kind) {
    case 'field':
      return inferField(cx, expr, operand, expected);
    case 'method-call':
      return inferMethodCall(cx, expr, operand, expected);
    case 'call':
      return inferCall(cx, expr, operand, expected);
    case 'index':
      return inferIndex(cx, expr, operand);
    case 'try':
      return cx.solver.project(cx.lang.trait('Try'), [cx.known(operand)], 'Output');
    case 'await':
      return cx.solver.project(cx.lang.trait('IntoFuture'), [cx.known(operand)], 'Output');
    case 'binary':
      return inferBinary(cx, expr, operand);
    case 'cast': {
      const target = cx.lower(expr.type);
      const { kind } = cx.known(target);
      if (kind === 'variable' || kind === 'pointer') cx.table.poison(target);
      else if (kind !== 'primitive') coerce(cx, operand, target);
      return target;
    }
  }
}

function inferAlone(cx: Inference, expr: Expr, expected: Ty | undefined): Ty {
  switch (expr.kind) {
    case 'literal':
      return literalType(cx, expr.text);
    case 'path':
      return inferPath(cx, expr, expected);
    case 'paren':
      return infer(cx, expr.operand, expected);
    case 'unary':
      return inferUnary(cx, expr);
    case 'ref':
      return inferReference(cx, expr, expected);
    case 'assign':
      if (expr.operator === '=') inferAs(cx, expr.right, infer(cx, expr.left));
      else for (const side of [expr.left, expr.right]) infer(cx, side);
      return UNIT;
    case 'range':
      return inferRange(cx, expr);
    case 'tuple': {
      const items = expr.items.map((item, index) =>
        inferElement(cx, item, partOf(cx, expected, 'tuple', index)),
      );
      return expr.items.some(({ conditional }) => conditional) ? UNKNOWN : tupleOf(items);
    }
    case 'array':
    case 'repeat':
      return {
        kind: 'array',
        args: [inferElements(cx, expr, partOf(cx, expected, 'array', 0) ?? partOf(cx, expected, 'slice', 0))],
      };
    case 'struct':
      return inferStruct(cx, expr, expected);
    case 'block':
      return inferBlock(cx, expr, expected);
    case 'if':
      return inferIf(cx, expr, expected);
    case 'let':
      return inferLet(cx, expr);
    case 'match':
      return inferMatch(cx, expr, expected);
    case 'loop':
    case 'while':
    case 'for':
      return inferLoop(cx, expr, expected);
    case 'closure':
      return inferClosure(cx, expr, expected);
    case 'return':
    case 'break':
    case 'continue':
      return inferJump(cx, expr);
    case 'macro':
      return inferMacro(cx, expr, expected);
    case 'opaque':
      cx.forget(expr.names, expr.start);
      return UNKNOWN;
    default:
      return UNKNOWN;
  }
}

/** The expectation for one part of a value of this kind. */
function partOf(cx: Inference, expected: Ty | undefined, kind: Ty['kind'], index: number): Ty | undefined {
  const whole = expected && cx.known(expected);
  return whole?.kind === 'unknown' ? whole : whole?.kind === kind ? whole.args[index] : undefined;
}

function inferElement(cx: Inference, item: Expr, expected: Ty | undefined): Ty {
  const merge = new Merge(cx, expected);
  merge.add(infer(cx, item, expected));
  return merge.result();
}

/** The element type of an array, or of the arguments of `vec!`. */
export function inferElements(
  cx: Inference,
  list: ExprOf<'repeat'> | { items: Expr[] },
  expected: Ty | undefined,
): Ty {
  if ('count' in list) infer(cx, list.count);
  const merge = new Merge(cx, expected);
  for (const item of 'count' in list ? [list.item] : list.items) merge.add(infer(cx, item, expected), item);
  const element = merge.result();
  return element.kind === 'never' ? cx.table.fresh() : element;
}

function inferReference(
  cx: Inference,
  { operand, mutable, raw }: ExprOf<'ref'>,
  expected: Ty | undefined,
): Ty {
  const wanted = expected && cx.known(expected);
  // Where `F: Fn` is expected of `&f`, it is `f` that must be a function.
  const mayBeClosure = operand.kind === 'field' || (cx.hasMethodValue && operand.kind === 'path');
  const hint = wanted?.kind === 'variable' && mayBeClosure ? wanted : partOf(cx, wanted, 'ref', 0);
  if (hint?.kind === 'variable' && hint === wanted) cx.behindReference.add(operand);
  // A deref coercion may yet come between the operand and a sized hint.
  const isLoose =
    hint && hint !== wanted && !isUnsized(cx.known(hint)) && /^(?:if|match|block)$/.test(operand.kind);
  return { kind: raw ? 'pointer' : 'ref', mutable, args: [infer(cx, operand, isLoose ? undefined : hint)] };
}

function inferRange(cx: Inference, { from, to, inclusive }: ExprOf<'range'>): Ty {
  if (!from && !to) return cx.std('RangeFull');
  const bound = inferElements(cx, { items: [from, to].filter((end) => end !== undefined) }, undefined);
  if (!to) return cx.std('RangeFrom', bound);
  if (!from) return cx.std(inclusive ? 'RangeToInclusive' : 'RangeTo', bound);
  return cx.std(inclusive ? 'RangeInclusive' : 'Range', bound);
}

function inferStruct(cx: Inference, expr: ExprOf<'struct'>, expected: Ty | undefined): Ty {
  const resolved = resolveVariant(cx, expr.path, 'type');
  const ty = resolved?.ty ?? UNKNOWN;
  const wanted = expected && cx.known(expected);
  if (wanted?.kind === 'adt' && !wanted.args.some((arg) => isUnsized(cx.known(arg))))
    cx.table.unify(ty, wanted);

  for (const { name, value } of expr.fields) {
    inferAs(cx, value, resolved ? fieldType(cx, resolved, name) : UNKNOWN);
  }
  if (expr.base) inferAs(cx, expr.base, ty);
  return ty;
}

const NUMBER_SUFFIX = new RegExp(`(?:${[...INTEGERS, ...FLOATS].join('|')})$`);

function literalType(cx: Inference, text: string): Ty {
  const byte = primitive('u8');
  if (text === 'true' || text === 'false') return primitive('bool');
  if (text.startsWith("'")) return primitive('char');
  if (text.startsWith("b'")) return byte;
  if (text.startsWith('b')) return refTo({ kind: 'array', args: [byte] });
  if (text.startsWith('c')) return refTo(cx.std('CStr'));
  if (!/^\d/.test(text)) return refTo(primitive('str'));

  const isHexadecimal = text.startsWith('0x');
  const suffix = NUMBER_SUFFIX.exec(text)?.[0];
  if (suffix && !(isHexadecimal && suffix.startsWith('f'))) return primitive(suffix);
  return cx.table.freshNumber(!isHexadecimal && /[.eE]/.test(text) ? 'float' : 'integer');
}
