import { once } from '../memo';
import type { Location } from '../span';
import { derivesIn, mayInvokeMacro, isConditional, mayBeMacro, STANDARD_DERIVES } from '../syntax/attributes';
import { unlessTooDeep } from '../syntax/fragment';
import { parseAdtHeader, parseTypeHeader, type AdtHeader, type VariantNode } from '../syntax/headers';
import { bareNames } from '../syntax/lowering';
import { GenericScope, NO_GENERICS } from './generics';
import { lowerTy, withDefaults } from './lower-ty';
import type { Adt, Alias, Field, Impl, Module, Trait, Variant } from './model';
import { locationOf } from './source-file';
import { SourceItem } from './source-item';
import { predicateOf } from './substitution';
import { paramTy, UNKNOWN, type Predicate, type Ty } from './ty';

export class SourceAdt extends SourceItem implements Adt {
  readonly kind = 'adt';
  private parsed?: { header: AdtHeader | undefined };
  private genericScope?: GenericScope;
  private allVariants?: Variant[];
  private hasMacro?: boolean;

  get isEnum(): boolean {
    return this.item.kind === 'enum';
  }

  /** The grammar rejected its definition, so nothing is known of its fields. */
  get isUnreadable(): boolean {
    return !this.header();
  }

  get borrows(): boolean {
    return !!this.header()?.generics.lifetimes.length;
  }

  get generics(): GenericScope {
    return (this.genericScope ??= new GenericScope(
      this.header()?.generics ?? NO_GENERICS,
      this.scope,
      undefined,
      {
        ty: () => this.selfTy(),
      },
    ));
  }

  get variants(): readonly Variant[] {
    return (this.allVariants ??= this.isEnum
      ? (this.header()?.variants ?? []).map((node) => new SourceVariant(this, node.nameAt, node))
      : [new SourceVariant(this, this.item.nameAt)]);
  }

  /** Whether a derive or attribute from outside std may give it impls or fields. */
  get hasUnknownAttribute(): boolean {
    return (this.hasMacro ??= mayInvokeMacro(this.file.tokens, this.attributes));
  }

  /** The names that attributes from outside std are given. They may become fields, or the target of a `Deref`. */
  get attributeNames(): readonly string[] {
    const macros = this.hasUnknownAttribute ? this.attributes.filter(({ path }) => mayBeMacro(path)) : [];
    return macros.flatMap(({ input }) => bareNames(this.file.tokens, input));
  }

  /** Twins may differ in the defaults of their parameters. */
  override get shape(): string {
    const { tokens } = this.file;
    const { nameAt, end, kind } = this.item;
    const first = tokens.afterGenerics(nameAt + 1);
    const names = this.generics.params.map(({ name }) => name);
    return `${kind} ${names.join()} ${this.derives().toSorted().join()} ${this.wordsOf({ first, end })}`;
  }

  derivedImpl(trait: Trait): Impl | undefined {
    const name = STANDARD_DERIVES.find((known) => this.scope.crate.program.lang.is(trait, known));
    if (!name || !this.derives().includes(name)) return undefined;
    const { params, predicates } = this.generics;
    const bound = (ty: Ty): Predicate => predicateOf(trait, ...withDefaults(trait.generics.params, [ty]));
    const selfTy = this.selfTy();
    return {
      kind: 'impl',
      generics: {
        params,
        predicates: [...predicates, ...params.map((param) => bound(paramTy(param)))],
        outliveStatic: [],
      },
      selfTy,
      trait: bound(selfTy),
      members: () => [],
      associatedType: () => undefined,
    };
  }

  header(): AdtHeader | undefined {
    return (this.parsed ??= { header: unlessTooDeep(() => parseAdtHeader(this.file, this.item)) }).header;
  }

  private selfTy(): Ty {
    return { kind: 'adt', def: this, args: this.generics.params.map(paramTy) };
  }

  private derives(): string[] {
    return derivesIn(this.file.tokens, this.attributes);
  }
}

class SourceVariant implements Variant {
  readonly kind = 'variant';
  readonly name: string;
  private allFields?: Field[];

  /** A struct's one variant comes without its node, so that naming it parses nothing. */
  constructor(
    readonly adt: SourceAdt,
    nameAt: number,
    private readonly given?: VariantNode,
  ) {
    this.name = adt.file.tokens.name(nameAt);
  }

  get style(): Variant['style'] {
    return this.node?.style ?? 'record';
  }

  get fields(): readonly Field[] {
    if (this.allFields) return this.allFields;
    const all = this.node?.fields ?? [];
    // Once `cfg` may remove a positional field, the numbers of those from there on are not known.
    const firstRemovable =
      this.style === 'tuple' ? all.findIndex(({ first }) => isConditional(this.adt.file.tokens, first)) : -1;
    return (this.allFields = all.map(
      (node, index) =>
        new SourceField(this.adt, node, firstRemovable < 0 || index < firstRemovable ? undefined : UNKNOWN),
    ));
  }

  private get node(): VariantNode | undefined {
    return this.given ?? this.adt.header()?.variants[0];
  }
}

class SourceField implements Field {
  readonly name: string;
  readonly visibleIn?: Module;
  readonly conditional: boolean;

  constructor(
    private readonly adt: SourceAdt,
    private readonly node: VariantNode['fields'][number],
    private lowered: Ty | undefined,
  ) {
    const { tokens } = adt.file;
    this.name = node.name;
    this.visibleIn = adt.isEnum ? undefined : adt.scope.visibilityAt(tokens, node.first);
    this.conditional = isConditional(tokens, node.first);
  }

  get ty(): Ty {
    return (this.lowered ??= lowerTy(this.node.type, this.adt.generics.context));
  }

  get location(): Location | undefined {
    return locationOf(this.adt.file, this.node.nameAt);
  }
}

export class SourceAlias extends SourceItem implements Alias {
  readonly kind = 'alias';
  private readonly header = once(() => unlessTooDeep(() => parseTypeHeader(this.file, this.item)));
  private readonly genericScope = once(
    () => new GenericScope(this.header()?.generics ?? NO_GENERICS, this.scope),
  );
  private readonly lowered = once(
    (): Ty => lowerTy(this.header()?.type ?? { kind: 'unknown' }, this.generics.context),
    UNKNOWN,
  );

  get generics(): GenericScope {
    return this.genericScope();
  }

  get ty(): Ty {
    return this.lowered();
  }
}
