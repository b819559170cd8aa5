import { once } from '../memo';
import { loneName, pathOf, type GenericsNode, type Path } from '../syntax/ast';
import { unlessTooDeep } from '../syntax/fragment';
import {
  implementedTrait,
  implementingType,
  parseImplHeader,
  parseTypeHeader,
  UNKNOWN_BOUNDS,
} from '../syntax/headers';
import type { Item } from '../syntax/outline';
import { GenericScope, NO_GENERICS } from './generics';
import {
  isPrimitive,
  lowerBoundsOn,
  lowerTraitRef,
  lowerTy,
  UNKNOWN_TRAIT,
  type BoundSink,
} from './lower-ty';
import type { Impl, Trait, TypeParam } from './model';
import type { SourceFile } from './source-file';
import type { SourceConst, SourceFn } from './source-functions';
import { SourceItem } from './source-item';
import { predicateOf } from './substitution';
import { BLANKET, headOf, paramTy, UNKNOWN, type Head, type Predicate, type Ty } from './ty';

const NO_TYPES: readonly { file: SourceFile; item: Item }[] = [];

abstract class SourceOwner extends SourceItem {
  /** By name. Several of one name are `cfg` twins. */
  readonly values = new Map<string, (SourceFn | SourceConst)[]>();
  types = NO_TYPES;
  /** It may have members that cannot be seen, from a macro or from nightly syntax. */
  isIncomplete = false;

  protected typesNamed(name: string): SourceOwner['types'] {
    return this.types.filter(({ file, item }) => file.tokens.name(item.nameAt) === name);
  }
}

export class SourceTrait extends SourceOwner implements Trait {
  readonly kind = 'trait';
  readonly isAuto = false;
  private readonly typeBounds = new Map<string, readonly Predicate[]>();

  get generics(): GenericScope {
    return this.genericScope();
  }

  /** `Self: ThisTrait<…>`, which holds inside the trait. */
  get selfPredicate(): Predicate {
    return predicateOf(this, ...this.generics.params.map(paramTy));
  }

  member(name: string): SourceFn | SourceConst | undefined {
    return this.values.get(name)?.[0];
  }

  associatedType(name: string): readonly Predicate[] | undefined {
    const declared = this.typesNamed(name)[0];
    if (!declared || this.typeBounds.has(name)) return this.typeBounds.get(name);
    // A bound may mention the type itself, and then finds this list while it is being filled.
    const sink: BoundSink = { predicates: [], outliveStatic: [] };
    this.typeBounds.set(name, sink.predicates);
    const header = unlessTooDeep(() => parseTypeHeader(declared.file, declared.item));
    const subject: Ty = { kind: 'projection', trait: this, args: this.selfPredicate.args, name };
    if (header)
      lowerBoundsOn(
        subject,
        header.bounds,
        new GenericScope(header.generics, this.scope, this.generics).context,
        sink,
      );
    return sink.predicates;
  }

  private readonly genericScope = once((): GenericScope => {
    const header = unlessTooDeep(() => parseTypeHeader(this.file, this.item));
    const param: TypeParam = { name: 'Self', maybeUnsized: true };
    const node: GenericsNode = header?.generics ?? NO_GENERICS;
    const bounds = header?.bounds ?? UNKNOWN_BOUNDS;
    const clauses: GenericsNode['clauses'] = [
      { subject: { kind: 'path', path: pathOf('Self') }, bounds },
      ...node.clauses,
    ];
    return new GenericScope({ ...node, clauses }, this.scope, undefined, {
      param,
      ty: () => paramTy(param),
      trait: () => this.selfPredicate,
    });
  });
}

/** Macros make thousands of these, and few are ever looked into, so one holds nothing until it is. */
export class SourceImpl extends SourceOwner implements Impl {
  readonly kind = 'impl';
  private knownHead?: Head;
  private lowered?: LoweredImpl;

  /** Known without parsing the header. */
  get traitPath(): Path | 'inherent' | 'negative' {
    return implementedTrait(this.file.tokens, this.item);
  }

  get generics(): GenericScope {
    return this.header.generics;
  }

  /** The head of `selfTy`, or `unknown`. It is mostly known without parsing the header. */
  get head(): Head {
    return (this.knownHead ??= this.writtenHead() ?? headOrBlanket(this.selfTy));
  }

  get isDoubtful(): boolean {
    return this.conditional || (this.header.hasErasedPart ??= this.hasErasedPart());
  }

  get selfTy(): Ty {
    return this.header.selfTy();
  }

  get trait(): Predicate | undefined {
    return this.header.trait();
  }

  /** For an impl whose trait does not resolve. One without members is told by the name alone. */
  mayBeOf(trait: Trait): boolean {
    const { traitPath, values } = this;
    if (values.size > 0) return [...values.keys()].every((name) => trait.member(name));
    return typeof traitPath === 'object' && (traitPath.segments.at(-1)?.name ?? trait.name) === trait.name;
  }

  members(name: string): readonly (SourceFn | SourceConst)[] {
    return this.values.get(name) ?? [];
  }

  associatedType(name: string): Ty | undefined {
    const types = (this.header.types ??= new Map<string, Ty>());
    if (types.has(name)) return types.get(name);
    const [declared, twin] = this.typesNamed(name);
    if (!declared) return undefined;
    types.set(name, UNKNOWN);
    const header = unlessTooDeep(() => parseTypeHeader(declared.file, declared.item));
    // A more special impl may replace a `default type`.
    const isFinal = !twin && declared.file.tokens.at(declared.item.first) !== 'default';
    if (header?.type && header.generics.params.length === 0 && isFinal)
      types.set(name, lowerTy(header.type, this.generics.context));
    return types.get(name);
  }

  private get header(): LoweredImpl {
    if (this.lowered) return this.lowered;
    const header = unlessTooDeep(() => parseImplHeader(this.file, this.item));
    const selfTy = once(
      (): Ty => lowerTy(header?.selfType ?? { kind: 'unknown' }, generics.context),
      UNKNOWN,
    );
    const trait = once((): Predicate | undefined => {
      if (header?.trait) return lowerTraitRef(header.trait, selfTy(), generics.context);
      return this.traitPath === 'inherent' ? undefined : predicateOf(UNKNOWN_TRAIT, UNKNOWN);
    });
    const generics = new GenericScope(header?.generics ?? NO_GENERICS, this.scope, undefined, {
      ty: selfTy,
      trait,
    });
    return (this.lowered = { generics, selfTy, trait });
  }

  private writtenHead(): Head | undefined {
    const written = implementingType(this.file.tokens, this.item);
    if (typeof written !== 'object') return written === 'parameter' ? BLANKET : written;
    const name = loneName(written) ?? '';
    const { names } = this.scope.crate.program;
    if (isPrimitive(name)) return names.lexical(this.scope, name, 'type') ? undefined : name;
    const def = names.resolveFully(this.scope, written, 'type');
    if (!def || def === 'unknown') return def;
    return def.kind === 'alias' && def.ty.kind === 'adt' ? def.ty.def : def.kind === 'adt' ? def : undefined;
  }

  /** Types here do not tell arrays apart by length, or function pointers from each other and from items. */
  private hasErasedPart(): boolean {
    const { tokens } = this.file;
    for (let index = this.item.header.first; index < this.item.header.end; index++) {
      if (tokens.at(index) === 'fn') return true;
      if (tokens.at(index) === ';' && !this.generics.find(tokens.name(index + 1))) return true;
    }
    return false;
  }
}

interface LoweredImpl {
  generics: GenericScope;
  selfTy(): Ty;
  trait(): Predicate | undefined;
  types?: Map<string, Ty>;
  hasErasedPart?: boolean;
}

function headOrBlanket(ty: Ty): Head {
  return ty.kind === 'unknown' ? 'unknown' : (headOf(ty) ?? BLANKET);
}
