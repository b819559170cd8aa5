import type { Bounds, Pattern } from '../syntax/ast';
import { unlessTooDeep } from '../syntax/fragment';
import { parseFnHeader, parseType, type FnHeader } from '../syntax/headers';
import type { Item } from '../syntax/outline';
import { Kind } from '../syntax/tokens';
import { GenericScope, NO_GENERICS } from './generics';
import { lowerBoundsOn, lowerTy, type BoundSink, type TypeContext } from './lower-ty';
import type { Const, Fn, Module, Signature, TypeParam } from './model';
import type { Scope } from './scope';
import type { SourceFile } from './source-file';
import { SourceItem } from './source-item';
import type { SourceImpl, SourceTrait } from './source-traits';
import { mayBorrow, paramTy, UNKNOWN, type Ty } from './ty';

type Owner = SourceImpl | SourceTrait;

/** A signature, with what the function's own body needs of it. */
export interface SourceSignature extends Signature {
  readonly generics: GenericScope;
  /** With `self`. */
  readonly bindings: readonly { pattern: Pattern; ty: Ty }[];
  /** The grammar rejected it, so nothing here holds. */
  readonly isUnreadable: boolean;
}

abstract class SourceValue extends SourceItem {
  constructor(
    file: SourceFile,
    item: Item,
    scope: Scope,
    readonly owner?: Owner,
  ) {
    super(file, item, scope);
  }

  get visibleIn(): Module | undefined {
    return this.owner?.kind === 'trait'
      ? undefined
      : this.scope.visibilityAt(this.file.tokens, this.item.first);
  }
}

export class SourceFn extends SourceValue implements Fn {
  readonly kind = 'fn';
  private lowered?: SourceSignature;

  get signature(): SourceSignature {
    return (this.lowered ??= this.lower(unlessTooDeep(() => parseFnHeader(this.file, this.item))));
  }

  private lower(header: FnHeader | undefined): SourceSignature {
    const generics = new GenericScope(header?.generics ?? NO_GENERICS, this.scope, this.owner?.generics);
    const inParameters: TypeContext = {
      ...generics.context,
      implTrait: (bounds) => syntheticParam(bounds, generics, inParameters),
    };
    const inResult: TypeContext = {
      ...generics.context,
      implTrait: (bounds) => opaqueType(bounds, generics, inResult),
    };
    const bindings = (header?.params ?? []).map(({ pattern, type }) => ({
      pattern,
      ty: lowerTy(type, inParameters),
    }));
    // The result of `gen fn name() -> u8` is an iterator.
    const result = header && !this.hasQualifier('gen') ? lowerTy(header.result, inResult) : UNKNOWN;
    const named = bindings.map(({ pattern, ty }, index) => ({
      name: pattern.kind === 'binding' ? pattern.name : undefined,
      ty,
      isRetained: ty.kind === 'ref' && this.retains(header!, index, result),
    }));

    return {
      generics,
      bindings,
      receiver: named[0]?.name === 'self' ? named.shift()!.ty : undefined,
      params: named,
      result,
      isAsync: this.hasQualifier('async') && !this.hasQualifier('gen'),
      lendsReceiver: mayBorrow(result) && this.elidesLifetime(),
      isUnreadable: !header,
    };
  }

  private hasQualifier(word: string): boolean {
    for (let index = this.item.first; index < this.item.header.first; index++)
      if (this.file.tokens.at(index) === word) return true;
    return false;
  }

  private elidesLifetime(): boolean {
    const { tokens } = this.file;
    const { nameAt, header } = this.item;
    const open = tokens.afterGenerics(nameAt + 1);
    // Parentheses are passed over, since the lifetimes in `Fn(&str)` are its own.
    for (let at = tokens.after(open); at < header.end && tokens.at(at) !== 'where'; at = tokens.after(at)) {
      if (tokens.at(at) === "'_" || (tokens.at(at) === '&' && tokens.kind(at + 1) !== Kind.Lifetime))
        return true;
    }
    return false;
  }

  private retains({ params, generics }: FnHeader, index: number, result: Ty): boolean {
    const { type } = params[index]!;
    const { tokens } = this.file;
    const lifetime = type.kind === 'ref' && type.lifetime !== "'_" ? type.lifetime : undefined;
    if (result.kind === 'opaque' && tokens.edition >= '2024') return true;
    // An elided lifetime in the result is that of `&self`, or else of the one parameter that has any.
    if (!lifetime) return params[0]!.type.kind !== 'ref' && mayBorrow(result);
    const header = tokens.textOf({ first: this.item.nameAt, end: this.item.header.end });
    return !generics.lifetimes.includes(lifetime) || header.split('->').slice(1).join().includes(lifetime);
  }
}

export class SourceConst extends SourceValue implements Const {
  readonly kind = 'const';
  private lowered?: Ty;

  constructor(
    file: SourceFile,
    item: Item,
    scope: Scope,
    owner?: Owner,
    private readonly isThreadLocal = false,
  ) {
    super(file, item, scope, owner);
  }

  get ty(): Ty {
    if (!this.isThreadLocal) return this.writtenTy;
    return { kind: 'adt', def: this.scope.crate.program.lang.adt('LocalKey'), args: [this.writtenTy] };
  }

  /** The type of the initializer. */
  get writtenTy(): Ty {
    if (this.lowered) return this.lowered;
    const node = unlessTooDeep(() =>
      parseType(this.file, { first: this.item.nameAt + 2, end: this.item.header.end }),
    );
    return (this.lowered = node
      ? lowerTy(node, { scope: this.scope, generics: this.owner?.generics })
      : UNKNOWN);
  }
}

function syntheticParam(bounds: Bounds, generics: GenericScope, context: TypeContext): Ty {
  const name = `impl ${bounds.traits.map(({ segments }) => segments.at(-1)?.name).join(' + ')}`;
  const param: TypeParam = { name, synthetic: true, maybeUnsized: bounds.maybeUnsized };
  generics.params.push(param);
  lowerBoundsOn(paramTy(param), bounds, context, generics.synthetic);
  return paramTy(param);
}

function opaqueType(bounds: Bounds, generics: GenericScope, context: TypeContext): Ty {
  const self: TypeParam = { name: 'Self', maybeUnsized: bounds.maybeUnsized };
  const sink: BoundSink = { predicates: [], outliveStatic: [] };
  lowerBoundsOn(paramTy(self), bounds, context, sink);
  const params = generics.allParams;
  return { kind: 'opaque', def: { params, self, bounds: sink.predicates }, args: params.map(paramTy) };
}
