import type { MacroDef } from '../items/crate';
import { findMacros, mayContain, REBINDS, standardMacroName } from '../items/macros';
import { argAt, NEVER, primitive, refTo, tupleOf, UNIT, UNKNOWN, type Ty } from '../items/ty';
import type { Expr, ExprOf } from '../syntax/ast';
import { parseMacroArguments } from '../syntax/bodies';
import { bareNames } from '../syntax/lowering';
import { STANDARD_MACROS } from '../syntax/standard-macros';
import { autoderef } from './autoderef';
import { infer, inferElements } from './infer-expressions';
import { BOOL } from './infer-operators';
import type { Inference } from './inference';
import { instantiateFn } from './instantiation';
import { instantiateOwner, lookupMethod } from './method-lookup';

type Macro = ExprOf<'macro'>;

const TEXT = refTo(primitive('str'));

/** The standard macros whose type depends on their arguments. */
const FROM_ARGUMENTS = /^(?:vec|dbg|pin|ready|try|addr_of|addr_of_mut|write|writeln)$/;

export function inferMacro(cx: Inference, expr: Macro, expected: Ty | undefined): Ty {
  const name = standardMacroName(cx.scope, expr.path);
  const form = name === undefined ? undefined : STANDARD_MACROS.get(name);
  if (name === undefined || !form) return inferOtherMacro(cx, expr);
  cx.standardMacros.set(expr, name);

  const { dialect, isOfInterest } = cx.request;
  const isStatement = expr.parent?.kind === 'block' && expr.parent.tail !== expr;
  const needsType = FROM_ARGUMENTS.test(name) && !isStatement;
  const isNeeded =
    form.arguments !== 'text' &&
    (needsType || cx.hasMethodValue || isOfInterest(dialect.tokens.inside(expr.open)));
  const args = isNeeded ? parseMacroArguments(dialect, expr, form) : undefined;
  if (name === 'vec') return cx.std('Vec', args ? inferVecElements(cx, args, expected) : UNKNOWN);

  // In `name = value`, the name is the format string's.
  const types = args?.map((arg) =>
    infer(cx, arg.kind === 'assign' && form.formatAt !== undefined ? arg.right : arg),
  );
  return FROM_ARGUMENTS.test(name)
    ? types
      ? typeFromArguments(cx, name, types)
      : UNKNOWN
    : fixedType(cx, name);
}

function inferVecElements(cx: Inference, args: Expr[], expected: Ty | undefined): Ty {
  const wanted = expected && cx.known(expected);
  const element =
    wanted?.kind === 'unknown'
      ? wanted
      : wanted?.kind === 'adt' && cx.lang.is(wanted.def, 'Vec')
        ? argAt(wanted, 0)
        : undefined;
  const [only] = args;
  const isRepeat = only?.kind === 'repeat' && only.start === only.item.start;
  return inferElements(cx, isRepeat ? only : { items: args }, element);
}

function typeFromArguments(cx: Inference, name: string, types: Ty[]): Ty {
  const first = cx.known(types[0] ?? UNIT);
  switch (name) {
    case 'dbg':
      return types.length === 1 ? first : tupleOf(types);
    case 'pin':
      return cx.std('Pin', refTo(first, true));
    case 'ready':
      return first.kind === 'adt' && cx.lang.is(first.def, 'Poll') ? argAt(first, 0) : UNKNOWN;
    case 'try':
      return cx.solver.project(cx.lang.trait('Try'), [first], 'Output');
    case 'addr_of':
    case 'addr_of_mut':
      return { kind: 'pointer', mutable: name === 'addr_of_mut', args: [first] };
    default: {
      const pick = lookupMethod(cx, autoderef(cx.solver, first), 'write_fmt');
      return typeof pick === 'string'
        ? UNKNOWN
        : instantiateFn(cx, pick.member, instantiateOwner(cx.solver, pick).substitution).result;
    }
  }
}

function fixedType(cx: Inference, name: string): Ty {
  if (/^(?:panic|todo|unimplemented|unreachable|compile_error)$/.test(name)) return NEVER;
  if (/^(?:stringify|concat|env|file|module_path|include_str)$/.test(name)) return TEXT;
  if (/^(?:matches|cfg)$/.test(name)) return BOOL;
  if (/^(?:line|column)$/.test(name)) return primitive('u32');
  if (name === 'format') return cx.std('String');
  if (name === 'format_args') return cx.std('Arguments');
  if (name === 'option_env') return cx.std('Option', TEXT);
  if (name === 'include_bytes') return refTo({ kind: 'array', args: [primitive('u8')] });
  return name === 'include' ? UNKNOWN : UNIT;
}

/** The macro may decide the types of the variables that it is given and, as a statement, bind their names anew. */
function inferOtherMacro(cx: Inference, expr: Macro): Ty {
  const { tokens } = cx.request.dialect;
  const input = tokens.inside(expr.open);
  let hasLet = false;
  for (let index = input.first; index < input.end; index++) {
    const local = tokens.isName(index) ? cx.locals.find(tokens.name(index)) : undefined;
    if (local) cx.table.poison(local.ty);
    hasLet ||= tokens.at(index) === 'let';
  }
  if (expr.parent?.kind !== 'block' || expr.parent.tail === expr) return UNKNOWN;
  const macros = findMacros(cx.scope, expr.path);
  if (macros.length === 0 || hasLet || mayContain(macros, mayRebind)) {
    cx.forget(
      bareNames(tokens, input).filter((name) => cx.locals.find(name) || !/^\p{Lu}/u.test(name)),
      expr.start,
    );
  }
  return UNKNOWN;
}

function mayRebind(word: string, { crate }: MacroDef): boolean {
  const called = word.endsWith('!') ? word.slice(0, -1) : '';
  return word === REBINDS || (called !== '' && !STANDARD_MACROS.has(called) && !crate.macros.has(called));
}
