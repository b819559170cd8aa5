// The items of a program, whether read from source or from the std index.
// Properties that cost anything are getters which compute once, so that only what is used is decoded.
import type { Location } from '../span';
import type { Head, Predicate, Ty } from './ty';

export type Def = Module | Adt | Variant | Trait | Alias | Fn | Const;
export type Namespace = 'type' | 'value';

export interface Module {
  readonly kind: 'module';
  readonly name: string;
  readonly parent?: Module;
}

export interface TypeParam {
  readonly name: string;
  /** May mention earlier parameters. */
  readonly default?: Ty;
  /** Stands for an `impl Trait` argument. These come last, and a turbofish skips them. */
  readonly synthetic?: boolean;
  /** Has `?Sized`, or is a trait's `Self`. */
  readonly maybeUnsized?: boolean;
}

export interface Generics {
  /** The item's own type and const parameters, without its owner's and without lifetimes. */
  readonly params: readonly TypeParam[];
  /** Inline bounds and the `where` clause. `T: Trait<Name: Bound>` adds one for the projection. */
  readonly predicates: readonly Predicate[];
  /** The types that are bound by `'static`. */
  readonly outliveStatic: readonly Ty[];
  /** The types that are bound by another lifetime, as those that a value with that lifetime keeps are. */
  readonly outliveNamed?: readonly Ty[];
}

export interface Adt {
  readonly kind: 'adt';
  readonly name: string;
  readonly isEnum: boolean;
  /** Has a lifetime parameter, so a value may borrow. */
  readonly borrows: boolean;
  readonly generics: Generics;
  /** A struct or union has one, named like itself. */
  readonly variants: readonly Variant[];
}

export interface Variant {
  readonly kind: 'variant';
  readonly name: string;
  readonly adt: Adt;
  readonly style: 'unit' | 'tuple' | 'record';
  /** Positional fields are named `0`, `1` and so on. The std index holds only public ones. */
  readonly fields: readonly Field[];
}

export interface Field {
  readonly name: string;
  readonly ty: Ty;
  /** The module, with its descendants, that can see it. Absent when it is public. */
  readonly visibleIn?: Module;
  readonly location?: Location;
  /** `cfg` may remove it. */
  readonly conditional?: boolean;
}

export interface Trait {
  readonly kind: 'trait';
  readonly name: string;
  /** `params[0]` is `Self`, and the supertraits are predicates on it. */
  readonly generics: Generics;
  /** Such as `Send`: implemented without an impl. */
  readonly isAuto: boolean;
  /** Marked `#[autobox]`. */
  readonly autobox?: boolean;
  member(name: string): Fn | Const | undefined;
  /** The bounds on the associated type's projection, or nothing when this trait does not declare it. */
  associatedType(name: string): readonly Predicate[] | undefined;
}

export interface Impl {
  readonly kind: 'impl';
  readonly generics: Generics;
  readonly selfTy: Ty;
  /** It may not apply where it seems to: `cfg` may remove it, or it is for arrays of one length. */
  readonly isDoubtful?: boolean;
  /** Absent for an inherent impl. `args[0]` is `selfTy`. */
  readonly trait?: Predicate;
  /** Members of an inherent impl. Those of a trait's impl are reached through the trait. */
  members(name: string): readonly (Fn | Const)[];
  associatedType(name: string): Ty | undefined;
}

export interface Alias {
  readonly kind: 'alias';
  readonly name: string;
  readonly generics: Generics;
  readonly ty: Ty;
}

export interface Fn {
  readonly kind: 'fn';
  readonly name: string;
  readonly owner?: Impl | Trait;
  readonly signature: Signature;
  readonly visibleIn?: Module;
  readonly location?: Location;
  /** Marked `#[autobox]`. */
  readonly autobox?: boolean;
  /** A method of std that needs a `#![feature]`. Only its receiver is known. */
  readonly isUnstable?: boolean;
}

export interface Signature {
  readonly generics: Generics;
  /** The type of `self`. In an impl, `Self` is already replaced by the impl's type. */
  readonly receiver?: Ty;
  /** Without `self`. */
  readonly params: readonly FnParam[];
  /** As written: for an `async fn`, the future's output. */
  readonly result: Ty;
  readonly isAsync: boolean;
  /** The result has an elided lifetime, which is that of `&self`. Absent where lifetimes are not known. */
  readonly lendsReceiver?: boolean;
}

export interface FnParam {
  /** Absent for a pattern. */
  name?: string;
  ty: Ty;
  /** A reference that must last beyond the call: its lifetime is the result's, the owner's or `'static`. */
  isRetained?: boolean;
}

/** A `const` or `static`. */
export interface Const {
  readonly kind: 'const';
  readonly name: string;
  readonly owner?: Impl | Trait;
  readonly ty: Ty;
  readonly visibleIn?: Module;
}

/** `impl Trait` in a function's result. */
export interface Opaque {
  /** The parameters of the function's owner, then the function's own. */
  readonly params: readonly TypeParam[];
  /** Stands for the opaque type itself in `bounds`. */
  readonly self: TypeParam;
  readonly bounds: readonly Predicate[];
}

/** The impls and method names of a set of crates. */
export interface ImplIndex {
  inherentImpls(head: Head): readonly Impl[];
  /** The impls whose type has this head, which may be `BLANKET`. */
  traitImpls(trait: Trait, head: Head): readonly Impl[];
  /** The traits that declare a function or constant of this name. */
  traitsWithMember(name: string): readonly Trait[];
  /** Whether any function of this name takes `self`. */
  hasMethod(name: string): boolean;
  /** Whether one of them takes `self` in `Box`, `Rc`, `Arc` or a `Pin` of those, or may do. */
  hasPointerMethod(name: string): boolean;
}

/** `std`, `core` and `alloc`: their stable items, and the unstable types and traits that those mention. */
export interface StdLibrary extends ImplIndex {
  root(crate: 'std' | 'core' | 'alloc'): Module;
  /** Whether the module is one of this library's. */
  owns(module: Module): boolean;
  /** A public name in one of its modules, with re-exports followed. A unit or tuple struct's value is its `Variant`. */
  lookup(module: Module, name: string, namespace: Namespace): Def | undefined;
  /** The modules that one of its modules exports, each with its name there. */
  submodules(module: Module): [string, Module][];
  methodNames(): readonly string[];
  /** Whether `#![feature(name)]` is, or once was, about the library and not the language. */
  hasFeature(name: string): boolean;
  /** Whether the module exports the trait, under any name. */
  exportsTrait(module: Module, trait: Trait): boolean;
}
