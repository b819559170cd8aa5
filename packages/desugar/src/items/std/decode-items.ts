import { memoize } from '../../memo';
import type { Adt, Const, Def, Fn, Impl, Module, Signature, Trait, Variant } from '../model';
import type { Predicate, Ty } from '../ty';
import {
  decodeGenerics,
  decodePredicates,
  decodeSignature,
  decodeTy,
  decodeTys,
  type Generic,
  type RecordScope,
} from './decode-types';
import {
  findRow,
  type DefRecord,
  type ImplRecord,
  type TextTable,
  type TraitImplRecord,
  type ValueRecord,
} from './format';

export interface Records {
  /** The scope with no parameters. */
  top: RecordScope;
  read(id: number): unknown;
}

/** Decodes no more than the name, and no other definition but a parent, so that cycles are harmless. */
export function decodeDef(record: DefRecord, records: Records): Def {
  const { top } = records;
  switch (record[0]) {
    case 'module':
      return { kind: 'module', name: record[1], parent: parentModule(record[2], top) };
    case 'struct':
    case 'enum':
      return decodeAdt(record, top);
    case 'variant':
      return (top.def(record[2]) as Adt).variants.find(({ name }) => name === record[1]) as Variant;
    case 'trait':
    case 'auto':
      return decodeTrait(record, records);
    case 'alias': {
      const { generics, scope } = decodeGenerics(record[2], top);
      return { kind: 'alias', name: record[1], generics, ty: decodeTy(record[3], scope) };
    }
    case 'value':
      return decodeValue(record[1], record[2], top, undefined);
  }
}

export function decodeImpl(record: ImplRecord, records: Records): Impl {
  const { generics, scope } = decodeGenerics(record[0], records.top);
  const selfTy = decodeTy(record[1], scope);
  // The predicates are read later, from this same scope.
  scope.implTy = selfTy;

  if (typeof record[2] === 'string') {
    const table = record[2];
    const members = memoize((name) => decodeMembers(table, name, records, scope, impl));
    const impl: Impl = { kind: 'impl', generics, selfTy, members, associatedType: () => undefined };
    return impl;
  }
  const [, , trait, args, ...associatedTypes] = record as TraitImplRecord;
  return {
    kind: 'impl',
    generics,
    selfTy,
    trait: { trait: scope.def(trait) as Trait, args: [selfTy, ...decodeTys(args, scope)], bindings: [] },
    members: () => [],
    associatedType: memoize((name): Ty | undefined => {
      const found = associatedTypes.find((entry) => entry[0] === name);
      return found && decodeTy(found[1], scope);
    }),
  };
}

function parentModule(id: number | null, top: RecordScope): Module | undefined {
  return id === null ? undefined : (top.def(id) as Module);
}

function decodeAdt(record: DefRecord & { 0: 'struct' | 'enum' }, top: RecordScope): Adt {
  let generic: Generic | undefined;
  let variants: Variant[] | undefined;
  const open = (): Generic => (generic ??= decodeGenerics(record[3], top));
  const adt: Adt = {
    kind: 'adt',
    name: record[1],
    isEnum: record[0] === 'enum',
    borrows: record[2],
    get generics() {
      return open().generics;
    },
    get variants() {
      return (variants ??= record[4].map(([name, style, ...fields]) => ({
        kind: 'variant',
        name,
        adt,
        style,
        fields: fields.map(([field, ty]) => ({ name: field, ty: decodeTy(ty, open().scope) })),
      })));
    },
  };
  return adt;
}

function decodeTrait(record: DefRecord & { 0: 'trait' | 'auto' }, records: Records): Trait {
  let generic: Generic | undefined;
  const open = (): Generic => (generic ??= decodeGenerics(record[2], records.top));
  const trait: Trait = {
    kind: 'trait',
    name: record[1],
    isAuto: record[0] === 'auto',
    get generics() {
      return open().generics;
    },
    member: memoize((name) => decodeMembers(record[3], name, records, open().scope, trait)[0]),
    associatedType: memoize((name): Predicate[] | undefined => {
      const found = record[4].find((entry) => entry[0] === name);
      return found && decodePredicates(found[1], open().scope);
    }),
  };
  return trait;
}

function decodeMembers(
  table: TextTable,
  name: string,
  records: Records,
  scope: RecordScope,
  owner: Impl | Trait,
): (Fn | Const)[] {
  return findRow(table, name).map((id) => decodeValue(name, records.read(id) as ValueRecord, scope, owner));
}

function decodeValue(
  name: string,
  record: ValueRecord,
  scope: RecordScope,
  owner?: Impl | Trait,
): Fn | Const {
  if (record[0] === 'const') return { kind: 'const', name, owner, ty: decodeTy(record[1], scope) };
  let signature: Signature | undefined;
  return {
    kind: 'fn',
    name,
    owner,
    isUnstable: record[0] === 'unstable',
    get signature() {
      return (signature ??= decodeSignature(record, scope));
    },
  };
}
