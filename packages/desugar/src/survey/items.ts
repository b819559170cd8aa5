// What a survey reads off a crate's items, without entering a body.
import type { Crate } from '../items/crate';
import { pointerOf, type LangItems } from '../items/lang-items';
import type { Const, Field, Fn } from '../items/model';
import type { SourceAdt } from '../items/source-adt';
import type { SourceImpl } from '../items/source-traits';
import { argAt, paramTy, type Ty } from '../items/ty';
import { worldOf } from '../items/world';
import { append } from '../memo';
import { autoderef } from '../types/autoderef';
import { showType } from '../types/display';
import { lookupMethod } from '../types/method-lookup';
import { Solver } from '../types/solver';
import { Table } from '../types/table';

/** `autobox` is `Box<Self>`. `otherPointers` is every other receiver that `--pointers` can allocate. */
export type ReceiverKind = 'autobox' | 'otherPointers';

/** The functions, in traits and in impls, that take `self` in an owning pointer. */
export function pointerMethodsOf(crate: Crate): { method: Fn; kind: ReceiverKind }[] {
  const members = [...crate.traits, ...crate.impls].flatMap(({ values }) => [...values.values()].flat());
  return members.flatMap((method) => {
    if (method.kind !== 'fn' || !crate.pointerMethodNames.has(method.name)) return [];
    const kind = receiverKindOf(method, crate.program.lang);
    return kind ? [{ method, kind }] : [];
  });
}

export function receiverKindOf({ owner, signature }: Fn, lang: LangItems): ReceiverKind | undefined {
  if (!owner || !signature.receiver || !pointerOf(lang, signature.receiver)) return undefined;
  const self = showType(owner.kind === 'impl' ? owner.selfTy : paramTy(owner.generics.params[0]!));
  const pointers: string[] = [];
  for (let ty = signature.receiver; showType(ty) !== self; ty = argAt(ty, 0)) {
    const pointer = pointerOf(lang, ty);
    if (!pointer) return undefined;
    pointers.push(pointer);
  }
  if (pointers.length === 0 || pointers.at(-1) === 'pin') return undefined;
  return pointers.join() === 'box' ? 'autobox' : 'otherPointers';
}

/** The fields whose name is also that of a method of their type. */
export function conflictingFieldsOf(crate: Crate): Field[] {
  const world = worldOf(crate);
  const impls = new Map<unknown, SourceImpl[]>();
  for (const impl of crate.impls) if (impl.selfTy.kind === 'adt') append(impls, impl.selfTy.def, impl);

  return crate.adts
    .filter((adt) => !adt.isEnum)
    .flatMap((adt) =>
      (adt.variants[0]?.fields ?? []).filter(
        ({ name }) =>
          world.hasMethod(name) &&
          (impls.get(adt)?.some((impl) => declaresMethod(impl, name)) || findsMethod(adt, name)),
      ),
    );
}

function declaresMethod(impl: SourceImpl, name: string): boolean {
  const isMethod = (member: Fn | Const | undefined): boolean =>
    member?.kind === 'fn' && member.signature.receiver !== undefined;
  return impl.members(name).some(isMethod) || isMethod(impl.trait?.trait.member(name));
}

/** Lookup also finds the methods of derives, of blanket impls and of what the type dereferences to. */
function findsMethod(adt: SourceAdt, name: string): boolean {
  const { scope, generics } = adt;
  const world = worldOf(scope.crate);
  const solver = new Solver(new Table(), world, [...generics.predicates]);
  const ty: Ty = { kind: 'adt', def: adt, args: generics.params.map(paramTy) };
  return typeof lookupMethod({ solver, world, scope }, autoderef(solver, ty), name) !== 'string';
}
