// The type of a chain such as `self.items.first().unwrap().name`, as far as declarations alone tell it.
// It reads tokens, solves no goal, and looks at no argument. Each function returns nothing where inference must decide.
import { countLeading } from '../binary-search';
import type { BodySource } from '../items/crate';
import type { GenericScope } from '../items/generics';
import { pointerOf, POINTERS } from '../items/lang-items';
import { lowerTy } from '../items/lower-ty';
import type { Def, Field, Fn, TypeParam } from '../items/model';
import type { Resolution } from '../items/scope';
import { SourceAdt } from '../items/source-adt';
import { bind, substitute } from '../items/substitution';
import { traitOf, traitsWithMember } from '../items/traits-in-scope';
import { argAt, headOf, paramTy, UNKNOWN, type Ty, type TyOf } from '../items/ty';
import { worldOf, type World } from '../items/world';
import { cached, once } from '../memo';
import { possibleBindings, type BoundName } from '../syntax/bindings';
import { unlessTooDeep } from '../syntax/fragment';
import { parseType } from '../syntax/headers';
import { isPathKeyword } from '../syntax/keywords';
import type { Range, Tokens } from '../syntax/tokens';
import { readPlainPath } from '../syntax/use-tree';

/** What a call or a struct literal gives, and the declared type of each argument by its position or name. */
interface Callee {
  result: Ty;
  param(key: number | string): Ty | undefined;
}

/** Stands for a type that is left to inference. */
const INFERRED = paramTy({ name: '_' });
const UNKNOWN_CALLEE: Callee = { result: UNKNOWN, param: () => UNKNOWN };
/** In calls along one chain, and in variables that are made from one another. */
const MAX_DEPTH = 24;

export class DeclaredTypes {
  readonly world: World;
  private readonly tokens: Tokens;
  private readonly locals = new Map<BoundName, Ty | undefined>();
  private readonly bindings = once(() => possibleBindings(this.tokens, this.source.body));
  /** An item or import of a block may give any name another meaning. */
  private readonly hasItems: boolean;
  private depth = 0;

  constructor(readonly source: BodySource) {
    this.world = worldOf(source.scope.crate);
    this.tokens = source.file.tokens;
    this.hasItems = source.body.blocks.some(({ items }) => items.some(({ kind }) => kind !== 'macro-call'));
  }

  /** The first token of the chain that ends before `end`. */
  startOf(end: number): number {
    const { tokens } = this;
    for (let last = end - 1; ;) {
      const word = tokens.at(last);
      if (word === '?') last--;
      else if ((word === ')' || word === ']') && this.endsChain(tokens.partner(last) - 1))
        last = tokens.partner(last) - 1;
      else if (word === '}' && tokens.isName(tokens.partner(last) - 1)) last = tokens.partner(last) - 1;
      else if (tokens.isDot(last - 1)) last -= 2;
      else if (tokens.isOperator(last - 2, '::') && this.endsChain(last - 3)) last -= 3;
      else return Math.min(last, tokens.partner(last));
    }
  }

  /** The type of the chain that ends before `end`. */
  typeBefore(end: number): Ty | undefined {
    if (this.depth >= MAX_DEPTH) return undefined;
    this.depth++;
    const ty = this.lastLink(end - 1);
    this.depth--;
    return ty;
  }

  /** The struct whose fields a value of the type has. */
  structBehind(type: Ty): TyOf<'adt'> | undefined {
    let ty = type;
    while (ty.kind === 'ref' || pointerOf(this.world.program.lang, ty)) ty = argAt(ty, 0);
    return ty.kind === 'adt' && !ty.def.isEnum ? ty : undefined;
  }

  /** Whether the name is a field of the type, or the type is one that inference would not know either. */
  hasField(receiver: Ty, name: string): boolean {
    const holder = this.structBehind(receiver);
    return holder ? this.fieldOf(holder, name) !== undefined : isUnknown(receiver);
  }

  /** What is called, or built, with the group that opens at the token. */
  calleeAt(open: number): Callee | undefined {
    const { tokens } = this;
    const nameAt = open - 1;
    if (this.hasItems || !this.endsChain(nameAt) || tokens.partner(nameAt) < nameAt) return undefined;
    if (tokens.isDot(nameAt - 1)) {
      const receiver = tokens.at(open) === '(' ? this.typeBefore(nameAt - 1) : undefined;
      return receiver && this.method(receiver, tokens.name(nameAt));
    }
    const first = this.startOf(open);
    const { path, end } = readPlainPath(tokens, { first, end: open });
    const [head, member, further] = path.segments;
    if (!head || end !== open || tokens.isOperator(first - 2, '::')) return undefined;
    if (!member && /^\P{Lu}/u.test(head.name) && this.isVariable(first)) return undefined;

    const { scope, owner } = this.source;
    if (head.name === 'Self') {
      const self = owner?.owner?.kind === 'impl' && !further ? owner.owner.selfTy : undefined;
      if (self?.kind !== 'adt') return undefined;
      return member ? this.associated(self, member.name) : this.calleeOf(self.def, self);
    }
    if (this.generics?.find(head.name)) return undefined;
    const resolved = this.world.program.names.resolve(
      scope,
      path,
      tokens.at(open) === '{' ? 'type' : 'value',
    );
    if (resolved?.rest === path.segments.length) return this.calleeOf(resolved.resolution);
    const type =
      resolved?.rest === path.segments.length - 1 ? declaredTypeOf(resolved.resolution) : undefined;
    return type && this.associated(type, tokens.name(nameAt));
  }

  /** Whether a trait in scope, or a pointer such as `Pin`, may have a method of this name. */
  hasOtherMethod(name: string): boolean {
    const { world, source } = this;
    return (
      this.hasItems ||
      traitOf(source.owner?.owner)?.member(name) !== undefined ||
      traitsWithMember(source.scope, name).length > 0 ||
      POINTERS.some((pointer) => world.inherentMembers(world.program.lang.adt(pointer), name).length > 0)
    );
  }

  /** Whether the name may be a variable at the token. */
  isVariable(at: number): boolean {
    const name = this.tokens.name(at);
    return name === 'self' || this.isParameter(name) || this.bindingAt(at) !== undefined;
  }

  private get generics(): GenericScope | undefined {
    const { owner } = this.source;
    return owner?.kind === 'fn' ? owner.signature.generics : owner?.owner?.generics;
  }

  private lastLink(last: number): Ty | undefined {
    const { tokens } = this;
    const word = tokens.at(last);
    if (word === '?') return this.tried(this.typeBefore(last));
    if (word === ')' || word === '}') {
      const open = tokens.partner(last);
      const isGroup =
        word === ')'
          ? !this.endsChain(open - 1) && !/^[!>]$/.test(tokens.at(open - 1))
          : tokens.at(open - 1) === 'unsafe';
      // After `match x` or `if x`, braces are no struct literal.
      const mayBuild = word === ')' || /^\p{Lu}/u.test(tokens.at(open - 1));
      return isGroup ? this.typeOf(tokens.inside(open)) : mayBuild ? this.calleeAt(open)?.result : undefined;
    }
    if (tokens.isDot(last - 1)) {
      const receiver = this.typeBefore(last - 1);
      return receiver && this.fieldType(receiver, tokens.name(last) || tokens.source(last));
    }
    return tokens.isOperator(last - 2, '::') ? undefined : this.variable(last);
  }

  private fieldType(receiver: Ty, name: string): Ty | undefined {
    const holder = this.structBehind(receiver);
    if (!holder) return isUnknown(receiver) ? UNKNOWN : undefined;
    const field = this.fieldOf(holder, name);
    return !field || field.conditional
      ? undefined
      : substitute(field.ty, bind(holder.def.generics.params, holder.args));
  }

  private fieldOf({ def }: TyOf<'adt'>, name: string): Field | undefined {
    const field = def.variants[0]!.fields.find((candidate) => candidate.name === name);
    return field && this.source.scope.canSee(field.visibleIn) ? field : undefined;
  }

  /** The type of a whole expression that is a chain, or a reference to one. */
  private typeOf({ first, end }: Range): Ty | undefined {
    const { tokens } = this;
    let start = first;
    while (/^(?:&|mut|\*|unsafe)$/.test(tokens.at(start))) start++;
    if (start >= end || this.startOf(end) !== start) return undefined;
    let ty = this.typeBefore(end);
    for (let index = start - 1; ty && index >= first; index--) {
      if (tokens.at(index) === '&') ty = { kind: 'ref', mutable: tokens.at(index + 1) === 'mut', args: [ty] };
      if (tokens.at(index) === '*')
        ty = ty.kind === 'ref' || ty.kind === 'pointer' ? argAt(ty, 0) : undefined;
    }
    return ty;
  }

  private variable(at: number): Ty | undefined {
    const { tokens, source } = this;
    const { owner } = source;
    const name = tokens.name(at);
    if (owner?.kind !== 'fn') return undefined;
    if (name === 'self') {
      // Whatever pointers `self` stands behind, they have no fields that can be seen.
      const impl = owner.owner?.kind === 'impl' ? owner.owner : undefined;
      const head = impl?.head;
      // Without the arguments, the impl's header need not be parsed.
      const needsArguments = tokens.isDot(at + 3) || tokens.at(at + 3) === '(';
      if (head === 'unknown') return UNKNOWN;
      return head instanceof SourceAdt && !needsArguments ? declaredTypeOf(head) : impl?.selfTy;
    }
    if (this.hasItems || !tokens.isName(at)) return undefined;
    const binding = this.bindingAt(at);
    if (binding) return cached(this.locals, binding, () => this.local(binding));
    const [parameter, twin] = this.isParameter(name)
      ? owner.signature.params.filter((each) => each.name === name)
      : [];
    return twin ? undefined : parameter?.ty;
  }

  private local({ type, value }: BoundName): Ty | undefined {
    if (value) return this.typeOf(value);
    const node = type && unlessTooDeep(() => parseType(this.source.file, type));
    return (
      node && lowerTy(node, { scope: this.source.scope, generics: this.generics, infer: () => INFERRED })
    );
  }

  private bindingAt(at: number): BoundName | undefined {
    const all = this.bindings().get(this.tokens.name(at)) ?? [];
    const count = countLeading(all, ({ at: declared }) => declared < at);
    // Beyond a few that are out of scope, the last one serves as a binding of unknown type.
    const recent = all.slice(Math.max(0, count - MAX_DEPTH), count);
    const found = recent.findLast(({ scope }) => scope.first <= at && at < scope.end);
    return found ?? (count > MAX_DEPTH ? { at, scope: this.source.body } : undefined);
  }

  private isParameter(name: string): boolean {
    const { tokens } = this;
    const { first, end } = this.source.owner?.item.header ?? { first: 0, end: 0 };
    for (let index = first + 2; index < end; index++)
      if (tokens.name(index) === name && !tokens.isOperator(index + 1, '::')) return true;
    return false;
  }

  private method(receiver: Ty, name: string): Callee | undefined {
    if (isUnknown(receiver)) return UNKNOWN_CALLEE;
    let ty = receiver;
    while (ty.kind === 'ref') ty = argAt(ty, 0);
    if (ty.kind !== 'adt') return undefined;
    if (!this.hasOtherMethod(name)) return this.associated(this.structBehind(ty) ?? ty, name, true);
    const isClone = name === 'clone' && this.world.inherentMembers(ty.def, name).length === 0;
    return isClone ? { result: ty, param: () => undefined } : undefined;
  }

  private associated(type: Ty, name: string, isMethod = false): Callee | undefined {
    const head = headOf(type);
    const [member, twin] = head ? this.world.inherentMembers(head, name) : [];
    if (member?.kind !== 'fn' || member.owner?.kind !== 'impl' || twin) return undefined;
    if (!this.source.scope.canSee(member.visibleIn) || isMethod !== !!member.signature.receiver)
      return undefined;
    const substitution = new Map<TypeParam, Ty>();
    member.owner.selfTy.args.forEach(
      (arg, index) => arg.kind === 'param' && substitution.set(arg.param, argAt(type, index)),
    );
    return calleeOfFn(member, substitution);
  }

  private calleeOf(item: Resolution, given?: Ty): Callee | undefined {
    if (item === 'unknown') return UNKNOWN_CALLEE;
    if (item.kind === 'fn') return calleeOfFn(item, new Map());
    const variant = item.kind === 'adt' && !item.isEnum ? item.variants[0] : item;
    if (variant?.kind !== 'variant') return undefined;
    return {
      result: given ?? declaredTypeOf(variant.adt)!,
      param: (key) => variant.fields.find(({ name }) => name === String(key))?.ty,
    };
  }

  private tried(ty: Ty | undefined): Ty | undefined {
    if (ty?.kind !== 'adt') return ty?.kind === 'unknown' ? ty : undefined;
    const { lang } = this.world.program;
    return lang.is(ty.def, 'Result') || lang.is(ty.def, 'Option') ? argAt(ty, 0) : undefined;
  }

  private endsChain(index: number): boolean {
    const word = this.tokens.at(index);
    return this.tokens.isName(index) || isPathKeyword(word) || word === ')' || word === ']' || word === '?';
  }
}

function isUnknown(ty: Ty): boolean {
  return ty.kind === 'ref' ? isUnknown(argAt(ty, 0)) : ty.kind === 'unknown';
}

function declaredTypeOf(item: Def | 'unknown'): Ty | undefined {
  if (item === 'unknown' || (item.kind !== 'adt' && item.kind !== 'alias')) return undefined;
  return item.kind === 'alias'
    ? item.ty
    : { kind: 'adt', def: item, args: item.generics.params.map(paramTy) };
}

function calleeOfFn({ signature, isUnstable }: Fn, substitution: Map<TypeParam, Ty>): Callee | undefined {
  if (signature.isAsync || isUnstable) return undefined;
  return {
    result: substitute(signature.result, substitution),
    param: (key) => signature.params[Number(key)]?.ty,
  };
}
