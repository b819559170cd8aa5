// Decides whether the type that is written on a closure's parameter matters.
import { SourceAdt } from '../items/source-adt';
import { argAt, headOf, mayBorrow, type Ty } from '../items/ty';
import type { Parameter } from '../sites/site';
import type { TypeNode } from '../syntax/ast';
import type { DotFacts } from '../types/facts';
import type { Inference } from '../types/inference';
import type { ClosureExpr } from './shapes';

export interface WrittenAnnotation {
  /** Set where it is one that the sugar may write too: `&_` or `&mut _`. */
  text?: string;
  /** Absent where it has a lifetime that only the annotation may be giving. */
  ty?: Ty;
  isReference: boolean;
}

/** A dot in the respelled code, with the inference that it is part of. */
export interface RespelledDot {
  cx: Inference;
  facts: DotFacts;
}

export function annotationsOf(closure: ClosureExpr, cx: Inference): (WrittenAnnotation | undefined)[] {
  return closure.params.map(({ type }, index) => {
    if (!type || type.kind === 'infer') return undefined;
    const ty = cx.table.resolve(argAt(cx.typeOf(closure), index));
    const isReference = type.kind === 'ref' && (type.lifetime ?? "'_") === "'_";
    return {
      text: isReference ? referenceText(type) : undefined,
      ty: mayBorrow(isReference ? argAt(ty, 0) : ty) ? undefined : ty,
      isReference,
    };
  });
}

/** Whether a parameter of the sugar's closure has the type that it had. */
export function keepsType(
  written: WrittenAnnotation | undefined,
  { annotation }: Parameter,
  index: number,
  dot: RespelledDot | undefined,
): boolean {
  if (!written) return annotation === undefined;
  if (annotation !== undefined && annotation === written.text) return true;
  if (!written.ty || !dot) return false;
  const { cx, facts } = dot;
  // Only an annotation or an expected signature lets a reference take any lifetime.
  const isGiven = facts.expectation?.kind === 'function' && facts.expectation.params !== undefined;
  if (written.isReference && annotation === undefined && !isGiven) return false;
  return isSameType(written.ty, cx.table.resolve(argAt(cx.typeOf(facts.expr), index)));
}

function referenceText(type: TypeNode): string | undefined {
  if (type.kind !== 'ref' || type.target.kind !== 'infer') return undefined;
  return type.mutable ? '&mut _' : '&_';
}

/** Whether types from two analyses are known, in every part, to be one. */
function isSameType(left: Ty, right: Ty): boolean {
  return (
    hasSameHead(left, right) &&
    left.args.length === right.args.length &&
    left.args.every((arg, index) => isSameType(arg, argAt(right, index)))
  );
}

function hasSameHead(left: Ty, right: Ty): boolean {
  switch (left.kind) {
    case 'primitive':
    case 'ref':
    case 'slice':
    case 'tuple':
      return headOf(left) === headOf(right);
    case 'param':
      return right.kind === 'param' && left.param.name === right.param.name;
    case 'adt':
      if (right.kind !== 'adt') return false;
      return left.def instanceof SourceAdt && right.def instanceof SourceAdt
        ? pathText(left.def) === pathText(right.def)
        : left.def === right.def;
    default:
      return false;
  }
}

/** Offsets move when a file is respelled, so a type is told from its namesakes by its module. */
function pathText({ scope, name }: SourceAdt): string {
  const names = [name];
  for (let module: typeof scope | undefined = scope; module; module = module.parent) names.push(module.name);
  return names.join(' in ');
}
