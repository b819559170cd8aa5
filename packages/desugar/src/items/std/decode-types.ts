import type { Adt, Def, Generics, Signature, Trait, TypeParam } from '../model';
import { NEVER, NO_ARGS, UNKNOWN, paramTy, primitive, type Predicate, type Ty } from '../ty';
import { ParamFlag, type GenericsRecord, type PredicateRecord, type TyRecord, type FnRecord } from './format';

/** What the numbers and keywords in a record stand for. */
export interface RecordScope {
  def(id: number): Def;
  params: readonly TypeParam[];
  implTy?: Ty;
  opaqueSelf?: TypeParam;
}

export function decodeTy(record: TyRecord, scope: RecordScope): Ty {
  if (typeof record === 'number') return paramOrUnknown(scope.params[record]);
  if (typeof record === 'string') return decodeWord(record, scope);
  const argsFrom = (start: number): readonly Ty[] => decodeTys(record.slice(start) as TyRecord[], scope);
  switch (record[0]) {
    case 'adt':
      return { kind: 'adt', def: scope.def(record[1]) as Adt, args: argsFrom(2) };
    case '&':
    case '&mut':
      return { kind: 'ref', mutable: record[0] === '&mut', args: argsFrom(1) };
    case '*const':
    case '*mut':
      return { kind: 'pointer', mutable: record[0] === '*mut', args: argsFrom(1) };
    case 'slice':
    case 'array':
    case 'tuple':
    case 'fn':
      return { kind: record[0], args: argsFrom(1) };
    case 'as':
      return { kind: 'projection', trait: scope.def(record[1]) as Trait, name: record[2], args: argsFrom(3) };
    case 'dyn': {
      const traits = record[1].map((id) => scope.def(id) as Trait);
      return { kind: 'dyn', traits, bindings: record[2], isStatic: record[3], args: argsFrom(4) };
    }
    case 'opaque': {
      const self: TypeParam = { name: 'Self' };
      const bounds = decodePredicates(record[1], { ...scope, opaqueSelf: self });
      return { kind: 'opaque', def: { params: scope.params, self, bounds }, args: scope.params.map(paramTy) };
    }
  }
}

export function decodeTys(records: readonly TyRecord[], scope: RecordScope): readonly Ty[] {
  return records.length === 0 ? NO_ARGS : records.map((record) => decodeTy(record, scope));
}

export function decodePredicates(records: readonly PredicateRecord[], scope: RecordScope): Predicate[] {
  return records.map(([trait, args, ...bindings]) => ({
    trait: scope.def(trait) as Trait,
    args: decodeTys(args, scope),
    bindings: bindings.map(([name, ty]) => ({ name, ty: decodeTy(ty, scope) })),
  }));
}

/** An item's generics, and the scope in which its other types are read. */
export interface Generic {
  generics: Generics;
  scope: RecordScope;
}

export function decodeGenerics(record: GenericsRecord, outer: RecordScope): Generic {
  const paramRecords = record[0] ?? [];
  const params = paramRecords.map(([name, flags = 0]) => ({
    name,
    default: undefined as Ty | undefined,
    synthetic: (flags & ParamFlag.synthetic) !== 0,
    maybeUnsized: (flags & ParamFlag.maybeUnsized) !== 0,
  }));
  const scope = { ...outer, params: outer.params.concat(params) };
  params.forEach((param, index) => {
    const fallback = paramRecords[index]?.[2];
    if (fallback !== undefined) param.default = decodeTy(fallback, scope);
  });

  let predicates: Predicate[] | undefined;
  let outliveStatic: readonly Ty[] | undefined;
  const generics: Generics = {
    params,
    get predicates() {
      return (predicates ??= decodePredicates(record[1] ?? [], scope));
    },
    get outliveStatic() {
      return (outliveStatic ??= decodeTys(record[2] ?? [], scope));
    },
    get outliveNamed() {
      return record[3] && decodeTys(record[3], scope);
    },
  };
  return { generics, scope };
}

export function decodeSignature(record: FnRecord, outer: RecordScope): Signature {
  const [kind, genericsRecord, result, ...inputs] = record;
  const { generics, scope } = decodeGenerics(genericsRecord, outer);
  const params = inputs.map(([name, ty]) => ({ name: name || undefined, ty: decodeTy(ty, scope) }));
  const receiver = params[0]?.name === 'self' ? params.shift()?.ty : undefined;
  return { generics, receiver, params, result: decodeTy(result, scope), isAsync: kind === 'async' };
}

function decodeWord(word: string, scope: RecordScope): Ty {
  switch (word) {
    case '_':
      return UNKNOWN;
    case '!':
      return NEVER;
    case 'Self':
      return scope.implTy ?? UNKNOWN;
    case 'impl':
      return paramOrUnknown(scope.opaqueSelf);
    default:
      return primitive(word);
  }
}

function paramOrUnknown(param: TypeParam | undefined): Ty {
  return param ? paramTy(param) : UNKNOWN;
}
