import { once } from '../memo';
import { loneName, type Bounds, type GenericsNode } from '../syntax/ast';
import { lowerBoundsOn, lowerTraitRef, lowerTy, type BoundSink, type TypeContext } from './lower-ty';
import type { Generics, TypeParam } from './model';
import type { Scope } from './scope';
import { projectionIn } from './substitution';
import { paramTy, UNKNOWN, type Predicate, type Ty } from './ty';

export const NO_GENERICS: GenericsNode = { params: [], clauses: [], lifetimes: [] };

/** What `Self` means in an item. */
export interface SelfContext {
  ty(): Ty;
  /** The trait that is being defined or implemented. */
  trait?(): Predicate | undefined;
  /** A trait's own `Self`, which is its first parameter. */
  param?: TypeParam;
}

/** The type parameters of an item, and the scope that they form for the types in it. */
export class GenericScope implements Generics {
  readonly params: TypeParam[];
  /** The context for types in the item's header. */
  readonly context: TypeContext;
  /** The bounds of `impl Trait` arguments, which lowering the parameters adds. */
  readonly synthetic = emptySink();
  private readonly searching = new Set<Bounds>();

  constructor(
    private readonly node: GenericsNode,
    scope: Scope,
    readonly parent?: GenericScope,
    readonly self: SelfContext | undefined = parent?.self,
  ) {
    const context: TypeContext = (this.context = { scope, generics: this });
    const own = node.params.map(({ name, default: fallback }): TypeParam => {
      const lowered = once(() => fallback && lowerTy(fallback, context), UNKNOWN);
      return {
        name,
        maybeUnsized: this.boundsOn(name).some((bounds) => bounds.maybeUnsized),
        get default() {
          return lowered();
        },
      };
    });
    this.params = self?.param && !parent ? [self.param, ...own] : own;
  }

  get predicates(): readonly Predicate[] {
    return this.lowered().predicates;
  }

  get outliveStatic(): readonly Ty[] {
    return this.lowered().outliveStatic;
  }

  get outliveNamed(): readonly Ty[] {
    return this.lowered().outliveNamed;
  }

  /** The parameters of the enclosing impl or trait, then these. */
  get allParams(): TypeParam[] {
    return [...(this.parent?.params ?? []), ...this.params];
  }

  find(name: string): Ty | undefined {
    if (name === 'Self') return this.self?.ty() ?? UNKNOWN;
    const param = this.params.find((candidate) => candidate.name === name);
    return param ? paramTy(param) : this.parent?.find(name);
  }

  /** Resolves `T::Name` from the bounds as written. Lowering them all first would run in circles. */
  associatedType(subjectName: string, subject: Ty, name: string): Ty | undefined {
    const own = subjectName === 'Self' ? this.self?.trait?.() : undefined;
    const declared = own?.trait.associatedType(name) && projectionIn(own, name);
    if (declared) return declared;
    for (const bounds of this.boundsOn(subjectName)) {
      const found = this.searchBounds(bounds, subject, name);
      if (found) return found;
    }
    return this.parent
      ? this.parent.associatedType(subjectName, subject, name)
      : own && projectionIn(own, name);
  }

  private searchBounds(bounds: Bounds, subject: Ty, name: string): Ty | undefined {
    const isReentered = this.searching.has(bounds);
    this.searching.add(bounds);
    let found: Ty | undefined;
    for (const path of bounds.traits) {
      // In `T: Iterator + Extend<T::Item>`, the search for `T::Item` meets itself in the second bound's arguments.
      const segments = path.segments.map(({ name, args }) => ({
        name,
        args: isReentered ? undefined : args,
      }));
      found ??= projectionIn(lowerTraitRef({ ...path, segments }, subject, this.context), name);
    }
    if (!isReentered) this.searching.delete(bounds);
    return found;
  }

  private boundsOn(name: string): Bounds[] {
    return this.node.clauses
      .filter(({ subject }) => subject.kind === 'path' && loneName(subject.path) === name)
      .map(({ bounds }) => bounds);
  }

  private readonly lowered = once(() => {
    const all = this.synthetic;
    for (const { subject, bounds } of this.node.clauses)
      lowerBoundsOn(lowerTy(subject, this.context), bounds, this.context, all);
    return all;
  }, emptySink());
}

function emptySink(): Required<BoundSink> {
  return { predicates: [], outliveStatic: [], outliveNamed: [] };
}
