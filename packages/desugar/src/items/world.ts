import { cached } from '../memo';
import type { Crate } from './crate';
import { indexOf } from './crate-index';
import { mayHaveHiddenImplementors, mayHaveHiddenImpls } from './hidden-code';
import { UNKNOWN_TRAIT } from './lower-ty';
import type { Const, Field, Fn, Impl, Trait } from './model';
import type { Program } from './program';
import { SourceAdt } from './source-adt';
import { SourceItem } from './source-item';
import { SourceImpl, SourceTrait } from './source-traits';
import { BLANKET, type Head } from './ty';

const WORLDS = new WeakMap<Crate, World>();

export function worldOf(crate: Crate): World {
  return cached(WORLDS, crate, () => new World(crate));
}

/** The impls and methods that one crate can reach: its own, its dependencies' and std's. */
export class World {
  readonly program: Program;
  /** Without the external ones, which are read only as far as paths lead into them. */
  readonly crates: Crate[];
  private readonly members = new Map<Head, Map<string, readonly (Fn | Const)[]>>();
  private readonly impls = new Map<Trait, Map<Head, readonly Impl[]>>();
  private readonly methods = new Map<string, boolean>();
  private readonly pointerMethods = new Map<string, boolean>();

  constructor(crate: Crate) {
    this.program = crate.program;
    const reached = new Set([crate]);
    for (const next of reached) for (const dependency of next.ownDependencies()) reached.add(dependency);
    this.crates = [...reached];
  }

  inherentMembers(head: Head, name: string): readonly (Fn | Const)[] {
    if (head instanceof SourceItem) return indexOf(head.scope.crate).inherentMembers(name).get(head) ?? [];
    const byName = cached(this.members, head, () => new Map());
    return cached(byName, name, () =>
      this.program.std.inherentImpls(head).flatMap((impl) => impl.members(name)),
    );
  }

  /** The impls of the trait for types with this head, which may be `BLANKET`. */
  traitImpls(trait: Trait, head: Head): readonly Impl[] {
    const known = this.impls.get(trait)?.get(head);
    if (known) return known;
    const byHead = cached(this.impls, trait, () => new Map());
    return cached(byHead, head, () => {
      const definers = [trait, head].flatMap((item) => (item instanceof SourceItem ? item.scope.crate : []));
      const written = [...new Set([...this.crates, ...definers])].flatMap(
        (crate) => indexOf(crate).traitImpls(trait).get(head) ?? [],
      );
      const derived = head instanceof SourceAdt ? head.derivedImpl(trait) : undefined;
      return [...(derived ? [derived] : []), ...written, ...this.program.std.traitImpls(trait, head)];
    });
  }

  /** Whether an impl that cannot be seen, or cannot be filed under its trait and type, may be for a type with this head. */
  mayHideImpl(trait: Trait, head: Head): boolean {
    if (head instanceof SourceAdt && mayHaveHiddenImpls(head)) return true;
    if (trait instanceof SourceTrait && mayHaveHiddenImplementors(trait)) return true;
    // `impl Named for other::Alias` may be for any type. For a trait of std, only the project's types are left.
    const mayBeAnyType = trait instanceof SourceTrait || head instanceof SourceItem;
    if (mayBeAnyType && this.traitImpls(trait, 'unknown').length > 0) return true;
    // `impl other::Reexported for Job` may be of any trait that has its members.
    return [head, BLANKET].some((each) =>
      this.traitImpls(UNKNOWN_TRAIT, each).some((impl) => impl instanceof SourceImpl && impl.mayBeOf(trait)),
    );
  }

  /** Whether the project or std has a method of this name. */
  hasMethod(name: string): boolean {
    return cached(
      this.methods,
      name,
      () => this.crates.some((crate) => crate.methodNames.has(name)) || this.program.std.hasMethod(name),
    );
  }

  /** Whether lookup could find a method of this name, which an external crate may have too. */
  mayHaveMethod(name: string): boolean {
    return this.program.hasExternalCrates || this.hasMethod(name);
  }

  hasPointerMethod(name: string): boolean {
    const isKnown = (): boolean =>
      this.crates.some((crate) => crate.pointerMethodNames.has(name)) ||
      this.program.std.hasPointerMethod(name);
    return cached(this.pointerMethods, name, isKnown);
  }

  /** Whether any struct or union of the project has a field of this name. */
  hasField(name: string): boolean {
    return this.crates.some((crate) => indexOf(crate).structsByField().has(name));
  }

  fieldsNamed(name: string): Field[] {
    const structs = this.crates.flatMap((crate) => indexOf(crate).structsByField().get(name) ?? []);
    return structs.flatMap(({ variants }) => variants[0]!.fields.filter((field) => field.name === name));
  }
}
