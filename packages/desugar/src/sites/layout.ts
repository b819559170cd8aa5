// What the types of a receiver's parts say about copying, dropping and borrowing them.
import { mayHaveHiddenImpls } from '../items/hidden-code';
import type { Module, Trait } from '../items/model';
import { SourceAdt } from '../items/source-adt';
import { bind, predicateOf, substitute } from '../items/substitution';
import { argAt, type Ty, type TyOf } from '../items/ty';
import type { Expr } from '../syntax/ast';
import type { Inference } from '../types/inference';

export function isCopy(cx: Inference, ty: Ty): boolean {
  return implementsTrait(cx, ty, 'Copy');
}

export function implementsTrait(cx: Inference, ty: Ty, name: 'Copy' | 'Clone'): boolean {
  const known = cx.table.shallow(ty);
  // The lengths of arrays, and the widths of unsuffixed numbers, make no difference here.
  if (known.kind === 'variable') return known.numeric !== undefined;
  return cx.solver.evaluate(predicateOf(cx.lang.trait(name), known)) === 'yes';
}

/** Whether something would be dropped early if a `move` closure took only the projected field of the value. */
export function dropsRest(cx: Inference, value: Expr, projections: readonly Expr[]): boolean {
  let holder = cx.typeOf(value);
  const fields: { holder: Ty; name: string }[] = [];
  for (const link of projections.filter(({ kind }) => kind !== 'paren')) {
    // A `move` closure captures no further than the first pointer.
    if (link.kind !== 'field' || cx.indirections.get(link)?.length) break;
    fields.push({ holder, name: link.name });
    holder = cx.typeOf(link);
  }
  for (const field of fields) {
    // Nothing can be moved out of a type with a destructor, so it is captured whole. A field can be copied out.
    if (hasDestructor(cx, field.holder)) return isCopy(cx, holder);
    const siblings = fieldsOf(field.holder)?.filter(({ name }) => name !== field.name);
    if (!siblings || siblings.some(({ ty }) => mayNeedDrop(cx, ty, 0))) return true;
  }
  return false;
}

/** Whether a reference to the element would be unaligned, as `&header.words[1]` in a packed `header`. */
export function isUnaligned(cx: Inference, element: Expr, projections: readonly Expr[]): boolean {
  const alignment = alignmentOf(cx, cx.typeOf(element), 0);
  for (const link of projections.toReversed()) {
    if (link.kind === 'index' ? cx.typeOf(link.base).kind !== 'array' : link.kind === 'unary') return false;
    const facts = link.kind === 'field' ? cx.dots.get(link) : undefined;
    if (facts?.meaning.kind !== 'field') continue;
    const { step } = facts.meaning.pick;
    if (packingOf(facts.steps[step]!.ty) < alignment) return true;
    if (step > 0) return false;
  }
  return false;
}

/** Deeper than this, a type is taken to be as bad as it can be. */
const MAX_DEPTH = 4;

function mayNeedDrop(cx: Inference, type: Ty, depth: number): boolean {
  const ty = cx.table.shallow(type);
  if (ty.kind === 'ref' || isCopy(cx, ty)) return false;
  if (depth > MAX_DEPTH || hasDestructor(cx, ty)) return true;
  const isTransparent = ty.kind === 'array' || (ty.kind === 'adt' && cx.lang.is(ty.def, 'Option'));
  const parts = isTransparent ? ty.args : fieldsOf(ty)?.map((field) => field.ty);
  const isHidden = ty.kind === 'adt' && mayHaveHiddenImpls(ty.def);
  return !parts || isHidden || parts.some((part) => mayNeedDrop(cx, part, depth + 1));
}

function hasDestructor(cx: Inference, ty: Ty): boolean {
  const { std } = cx.world.program;
  const drop = std.lookup(std.lookup(std.root('core'), 'ops', 'type') as Module, 'Drop', 'type') as Trait;
  return ty.kind === 'adt' && cx.world.traitImpls(drop, ty.def).length > 0;
}

/** Nothing where some may be out of sight, as the private fields of std are. */
function fieldsOf(ty: Ty): { name: string; ty: Ty }[] | undefined {
  if (ty.kind === 'tuple') return ty.args.map((item, index) => ({ name: String(index), ty: item }));
  if (!isSourceAdt(ty) || ty.def.isUnreadable) return undefined;
  const substitution = bind(ty.def.generics.params, ty.args);
  return ty.def.variants
    .flatMap(({ fields }) => fields)
    .map((field) => ({ name: field.name, ty: substitute(field.ty, substitution) }));
}

/** The `N` of `#[repr(packed(N))]`. */
function packingOf(ty: Ty): number {
  if (!isSourceAdt(ty)) return Infinity;
  const { tokens } = ty.def.file;
  const reprs = ty.def.attributes.filter(({ path }) => path === 'repr');
  const text = reprs.map(({ input }) => tokens.textOf(input)).join();
  const packed = /\bpacked\b(?:\s*\(\s*(\d+))?/.exec(text);
  return packed ? Number(packed[1] ?? 1) : Infinity;
}

/** In bytes, and never too low. */
function alignmentOf(cx: Inference, type: Ty, depth: number): number {
  const ty = cx.table.shallow(type);
  if (ty.kind === 'array' || ty.kind === 'slice') return alignmentOf(cx, argAt(ty, 0), depth);
  if (ty.kind === 'primitive') return ty.name === 'bool' ? 1 : Number(/\d+/.exec(ty.name)?.[0] ?? 64) / 8;
  const fields = depth > MAX_DEPTH ? undefined : fieldsOf(ty);
  const natural = fields ? Math.max(1, ...fields.map((field) => alignmentOf(cx, field.ty, depth + 1))) : 16;
  return Math.min(natural, packingOf(ty));
}

function isSourceAdt(ty: Ty): ty is TyOf<'adt'> & { def: SourceAdt } {
  return ty.kind === 'adt' && ty.def instanceof SourceAdt;
}
