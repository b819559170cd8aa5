// Turns rustdoc's items into records that still refer to definitions as nodes.
import {
  ParamFlag,
  type GenericsRecord,
  type Named,
  type ParamRecord,
  type ValueRecord,
  type VariantRecord,
} from '../../src/items/std/format';
import { withoutCarrier } from './carrier';
import { fingerprint, type Node } from './graph';
import {
  lowerBounds,
  lowerTraitPath,
  lowerTy,
  writtenBounds,
  writtenParams,
  type Predicate,
  type Scope,
  type Ty,
} from './lower-types';
import type { Bound, Generics, Shape } from './rustdoc-json';

export type Members = Named<ValueRecord<Node>>[];
type LoweredGenerics = GenericsRecord<Node>;

export type LoweredDef =
  | [kind: 'struct' | 'enum', borrows: boolean, LoweredGenerics, VariantRecord<Node>[]]
  | [kind: 'trait' | 'auto', LoweredGenerics, Members, associatedTypes: Named<Predicate[]>[]]
  | [kind: 'alias', LoweredGenerics, Ty]
  | [kind: 'value', ValueRecord<Node>];

export interface LoweredImpl {
  generics: LoweredGenerics;
  selfTy: Ty;
  /** The key under which it is found. */
  head: Node | string;
  trait?: Predicate;
  members: Members;
  associatedTypes: Named<Ty>[];
}

/** Nothing for a module or a variant. */
export function lowerDef(node: Node): LoweredDef | undefined {
  const { inner } = node.item;
  if (inner.trait) return lowerTrait(node, inner.trait);
  if (inner.type_alias) {
    const scope = enter(inner.type_alias.generics, topScope(node));
    return ['alias', lowerGenerics(inner.type_alias.generics, scope), lowerTy(inner.type_alias.type, scope)];
  }
  const generics = (inner.struct ?? inner.enum ?? inner.union)?.generics;
  if (generics) {
    const scope = enter(generics, topScope(node));
    const variants = inner.enum ? node.children(inner.enum.variants).filter(isUsable) : [node];
    return [
      inner.enum ? 'enum' : 'struct',
      generics.params.some(({ kind }) => kind.lifetime),
      lowerGenerics(generics, scope),
      variants.map((variant) => lowerVariant(variant, scope)),
    ];
  }
  const value = lowerValue(node, topScope(node));
  return value && ['value', value];
}

/** Nothing for an impl that is not in the source, does not apply, or is of a private trait or type. */
export function lowerImpl(node: Node): LoweredImpl | undefined {
  const impl = node.item.inner.impl;
  if (!impl || impl.is_synthetic || impl.is_negative || impl.blanket_impl) return undefined;
  if (node.hasAttribute(/reservation_?impl/i)) return undefined;

  const header = enter(impl.generics, topScope(node));
  const selfTy = lowerTy(withoutCarrier(impl.for), header);
  const withSelf = { ...header, names: new Map(header.names).set('Self', 'Self') };
  const trait = impl.trait ? lowerTraitPath('Self', impl.trait, withSelf) : undefined;
  if (selfTy === '_' || (impl.trait && !trait)) return undefined;
  const scope = { ...withSelf, ownTrait: trait };

  // The library writes its impls for function pointers as `impl<F: FnPtr> Trait for F`.
  const [params = [], predicates = [], outliveStatic = []] = lowerGenerics(impl.generics, scope);
  const others = predicates.filter(([bound]) => !/^core::\w+::(\w+::)?FnPtr$/.test(bound.path));
  const isForFunctions = typeof selfTy === 'number' && others.length < predicates.length;
  return {
    generics: trimmed(params, isForFunctions ? others : predicates, outliveStatic),
    selfTy,
    head: isForFunctions ? 'fn' : headOf(selfTy),
    trait,
    members: trait ? [] : lowerMembers(node.children(impl.items), scope),
    associatedTypes: node.children(impl.items).flatMap(({ name, item }): Named<Ty>[] => {
      const type = item.inner.assoc_type?.type;
      return type ? [[name, lowerTy(type, scope)]] : [];
    }),
  };
}

/** Variants and fields are as stable as their type unless they say otherwise. */
export function isUsable(node: Node): boolean {
  return !node.isMarkedUnstable;
}

export function shapeOf({ item: { inner } }: Node): Shape {
  return (inner.struct ?? inner.variant)?.kind ?? { plain: { fields: inner.union?.fields ?? [] } };
}

interface ItemScope extends Scope {
  paramCount: number;
}

function topScope(node: Node): ItemScope {
  return { crate: node.crate, names: new Map(), bounds: [], paramCount: 0 };
}

function enter(generics: Generics, outer: ItemScope): ItemScope {
  const params = writtenParams(generics);
  const names = new Map(outer.names);
  params.forEach(({ name, kind }, index) => names.set(name, kind.type ? outer.paramCount + index : '_'));
  const bounds = [...outer.bounds, ...writtenBounds(generics)];
  return { ...outer, names, bounds, paramCount: outer.paramCount + params.length };
}

interface Subject {
  ty: Ty;
  bounds: readonly Bound[];
}

/** `unwritten` are parameters that follow the written ones, and `more` the bounds that stand elsewhere. */
function lowerGenerics(
  generics: Generics,
  scope: ItemScope,
  unwritten: readonly string[] = [],
  more: readonly Subject[] = [],
): LoweredGenerics {
  const written = writtenParams(generics);
  const first = scope.paramCount - written.length;
  const subjects = [
    ...writtenBounds(generics).map(({ subject, bounds }) => ({ ty: lowerTy(subject, scope), bounds })),
    ...more,
  ];
  const isLoosened = ({ trait_bound: bound }: Bound): boolean =>
    bound !== undefined &&
    (bound.modifier === 'maybe' ||
      /::(Pointee|Meta)Sized$/.test(scope.crate.node(bound.trait.id)?.path ?? ''));

  const params = [...written.map(({ name }) => name), ...unwritten].map((name, index): ParamRecord<Node> => {
    const maybeUnsized = subjects.some(({ ty, bounds }) => ty === first + index && bounds.some(isLoosened));
    const flags = (maybeUnsized ? ParamFlag.maybeUnsized : 0) | (written[index] ? 0 : ParamFlag.synthetic);
    const fallback = written[index]?.kind.type?.default;
    if (fallback) return [name, flags, lowerTy(fallback, scope)];
    return flags ? [name, flags] : [name];
  });
  const isImplicit = ([trait, [subject]]: Predicate): boolean =>
    trait.path === 'core::marker::Sized' && typeof subject === 'number' && subject >= first;
  const predicates = subjects
    .flatMap(({ ty, bounds }) => lowerBounds(ty, bounds, scope))
    .filter((predicate) => !isImplicit(predicate));
  const outliveStatic = subjects
    .filter(({ bounds }) => bounds.some(({ outlives }) => outlives === "'static"))
    .map(({ ty }) => ty);
  const outliveNamed = subjects
    .filter(({ bounds }) => bounds.some(({ outlives }) => outlives && outlives !== "'static"))
    .map(({ ty }) => ty);
  return outliveNamed.length > 0
    ? [params, predicates, outliveStatic, outliveNamed]
    : trimmed(params, predicates, outliveStatic);
}

function trimmed(params: ParamRecord<Node>[], predicates: Predicate[], outliveStatic: Ty[]): LoweredGenerics {
  if (outliveStatic.length > 0) return [params, predicates, outliveStatic];
  if (predicates.length > 0) return [params, predicates];
  return params.length > 0 ? [params] : [];
}

function lowerTrait(node: Node, trait: NonNullable<Node['item']['inner']['trait']>): LoweredDef {
  const inner = enter(trait.generics, { ...topScope(node), names: new Map([['Self', 0]]), paramCount: 1 });
  const args = Array.from({ length: inner.paramCount }, (_, index) => index);
  const scope: ItemScope = { ...inner, ownTrait: [node, args] };
  const supertraits = { ty: 0, bounds: trait.bounds };
  const [params = [], predicates = [], outliveStatic = []] = lowerGenerics(
    trait.generics,
    scope,
    [],
    [supertraits],
  );
  const items = node.children(trait.items);
  return [
    trait.is_auto ? 'auto' : 'trait',
    trimmed([['Self', ParamFlag.maybeUnsized], ...params], predicates, outliveStatic),
    lowerMembers(items, scope),
    items.flatMap(({ name, item }): Named<Predicate[]>[] => {
      const bounds = item.inner.assoc_type?.bounds;
      return bounds ? [[name, lowerBounds(['as', node, name, ...args], bounds, scope)]] : [];
    }),
  ];
}

function lowerVariant(node: Node, scope: Scope): VariantRecord<Node> {
  const shape = shapeOf(node);
  if (typeof shape === 'string') return [node.name, 'unit'];
  const ids = shape.tuple ?? (shape.plain ?? shape.struct)?.fields ?? [];
  const fields = node
    .children(ids.filter((id) => id !== null))
    .filter(isUsable)
    .map(({ name, item }): Named<Ty> => [name, lowerTy(item.inner.struct_field ?? null, scope)]);
  return [node.name, shape.tuple ? 'tuple' : 'record', ...fields];
}

function lowerMembers(items: readonly Node[], scope: ItemScope): Members {
  return items.flatMap((member): Members => {
    const value = member.isStable ? lowerValue(member, scope) : lowerUnstable(member, scope);
    return value ? [[member.name, value]] : [];
  });
}

/** Enough to tell that a call may mean the method. Its other types would pull much of the unstable library in. */
function lowerUnstable({ item: { inner } }: Node, scope: ItemScope): ValueRecord<Node> | undefined {
  const [name, type] = inner.function?.sig.inputs[0] ?? [];
  return name === 'self' ? ['unstable', [], '_', ['self', lowerTy(type ?? null, scope)]] : undefined;
}

function lowerValue({ item: { inner } }: Node, outer: ItemScope): ValueRecord<Node> | undefined {
  const constant = inner.constant ?? inner.static ?? inner.assoc_const;
  if (constant) return ['const', lowerTy(constant.type, outer)];
  if (!inner.function) return undefined;

  const { generics, sig, header } = inner.function;
  const scope = enter(generics, outer);
  const synthetic: Subject[] = [];
  const synthesize = (bounds: readonly Bound[]): Ty => {
    const known = synthetic.find((subject) => subject.bounds === bounds);
    const ty = known?.ty ?? scope.paramCount + synthetic.length;
    if (known) return ty;
    synthetic.push({ ty, bounds });
    // This finds an `impl Trait` inside the bounds.
    lowerBounds(ty, bounds, inputScope);
    return ty;
  };
  const inputScope: ItemScope = { ...scope, synthesize };
  const params = sig.inputs.map(([name, type]): Named<Ty> => [
    nameOfPattern(name),
    lowerTy(type, inputScope),
  ]);
  const names = synthetic.map(({ bounds }) => {
    const trait = bounds.find((bound) => bound.trait_bound)?.trait_bound?.trait;
    return `impl ${(trait && scope.crate.node(trait.id)?.name) ?? 'Sized'}`;
  });
  const lowered = lowerGenerics(generics, inputScope, names, synthetic);
  return [header.is_async ? 'async' : 'fn', lowered, lowerTy(sig.output, scope), ...params];
}

function nameOfPattern(pattern: string): string {
  return pattern !== '_' && /^[a-z_]\w*$/.test(pattern) ? pattern : '';
}

/** The record's counterpart of `headOf` in `ty.ts`. */
function headOf(ty: Ty): Node | string {
  if (typeof ty === 'number') return '_';
  if (typeof ty === 'string') return ty === '!' ? 'never' : ty;
  switch (ty[0]) {
    case 'adt':
      return ty[1];
    case 'dyn':
      return ty[1][0] as Node;
    case 'tuple':
      return `tuple${ty.length - 1}`;
    case 'as':
    case 'opaque':
      throw new Error(`an impl for ${fingerprint(ty)} has no head`);
    default:
      return ty[0];
  }
}
