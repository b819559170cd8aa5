// How the value of an expression is used, from syntax alone.
import { isCallee, type Expr, type ExprOf, type Pattern } from '../syntax/ast';
import { STANDARD_MACROS } from '../syntax/standard-macros';
import type { NotCalledPosition } from './finding';

export type DotPosition =
  | { kind: 'value' }
  /** `(x.name)(…)`. `parentheses` are innermost first. */
  | { kind: 'callee'; parentheses: Expr[] }
  /** No function can stand here. `isPlace` where the conflict rules always read a field. */
  | { kind: 'not-called'; position: NotCalledPosition; isPlace: boolean };

/** Gives the name of a macro call that is a standard one. */
export type MacroNamer = (macro: ExprOf<'macro'>) => string | undefined;

const VALUE: DotPosition = { kind: 'value' };

export function positionOf(expr: Expr, nameOf: MacroNamer): DotPosition {
  const parentheses: Expr[] = [];
  let outer = expr.parent?.kind === 'path' ? expr.parent : expr;
  while (outer.parent?.kind === 'paren') parentheses.push((outer = outer.parent));
  if (isCallee(outer)) return { kind: 'callee', parentheses };

  const position = isDiscarded(outer)
    ? 'statement'
    : outer.parent && operandPosition(outer, outer.parent, nameOf);
  if (!position || (position === 'postfix' && parentheses.length > 0)) return VALUE;
  return {
    kind: 'not-called',
    position,
    isPlace: position === 'postfix' || position === 'assignment-target',
  };
}

export function outermostParentheses(expr: Expr): Expr {
  let outer = expr;
  while (outer.parent?.kind === 'paren') outer = outer.parent;
  return outer;
}

/** Whether a closure that is written in the expression's place needs parentheses. */
export function isOperand(expr: Expr): boolean {
  const { parent } = expr;
  if (parent?.kind === 'path') return isOperand(parent);
  return (
    parent !== undefined && parent.start === expr.start && parent.end > expr.end && parent.kind !== 'block'
  );
}

/** Whether an operator follows that a closure's body would take in, as the `as` of `&dial.turn as &dyn Fn(u8)`. */
export function isBeforeOperator(expr: Expr): boolean {
  let outer = expr;
  while (outer.parent?.end === expr.end) outer = outer.parent;
  return isOperand(outer);
}

/** Whether the value is that of a statement, or of a body that can only give `()`. */
function isDiscarded(expr: Expr): boolean {
  for (let inner = expr, outer = expr.parent; outer; inner = outer, outer = outer.parent) {
    switch (outer.kind) {
      case 'block':
        if (outer.tail !== inner) return !inner.conditional || inner === expr;
        if (outer.flavour.startsWith('async')) return false;
        break;
      case 'if':
        if (outer.branches.some(({ condition }) => condition === inner)) return false;
        if (!outer.otherwise) return true;
        break;
      case 'match':
        if (!outer.arms.some(({ body }) => body === inner)) return false;
        break;
      case 'loop':
      case 'while':
      case 'for':
        return outer.body === inner;
      case 'paren':
        break;
      default:
        return false;
    }
  }
  return false;
}

function operandPosition(expr: Expr, parent: Expr, nameOf: MacroNamer): NotCalledPosition | undefined {
  switch (parent.kind) {
    case 'binary':
      if (parent.operator === '&&' || parent.operator === '||') return 'logic';
      return /^(?:[=!<>]=|[<>])$/.test(parent.operator) ? 'comparison' : 'arithmetic';
    case 'unary':
      return parent.operator === '!' ? 'logic' : parent.operator === '*' ? 'dereference' : 'arithmetic';
    case 'range':
      return 'range';
    case 'cast':
      return 'cast';
    case 'assign':
      if (parent.parent?.kind === 'macro' && parent.right === expr)
        return macroPosition(parent, parent.parent, nameOf);
      return parent.left === expr ? 'assignment-target' : parent.operator === '=' ? undefined : 'arithmetic';
    case 'field':
    case 'method-call':
      return parent.receiver === expr ? 'postfix' : undefined;
    case 'try':
    case 'await':
      return 'postfix';
    case 'index':
      return parent.base === expr ? 'postfix' : 'index';
    case 'repeat':
      return parent.count === expr ? 'array-length' : undefined;
    case 'for':
      return parent.iterable === expr ? 'iterable' : undefined;
    case 'while':
    case 'if':
      return 'condition';
    case 'let':
      return parent.value === expr && takesApart(parent.pattern) ? 'scrutinee' : undefined;
    case 'match':
      if (parent.arms.some(({ guard }) => guard === expr)) return 'condition';
      return parent.scrutinee === expr && parent.arms.some(({ pattern }) => takesApart(pattern))
        ? 'scrutinee'
        : undefined;
    case 'macro':
      return macroPosition(expr, parent, nameOf);
    default:
      return undefined;
  }
}

/** A closure matches nothing but a name or `_`. */
function takesApart({ kind }: Pattern): boolean {
  return kind !== 'binding' && kind !== 'wildcard' && kind !== 'opaque';
}

function macroPosition(
  argument: Expr,
  macro: ExprOf<'macro'>,
  nameOf: MacroNamer,
): NotCalledPosition | undefined {
  const form = STANDARD_MACROS.get(nameOf(macro) ?? '');
  const isFormatted = form?.formatAt !== undefined && macro.args!.indexOf(argument) >= form.formatAt;
  return isFormatted ? 'format-argument' : form?.operands;
}
