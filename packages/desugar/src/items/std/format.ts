// The layout of the std index, shared by its generator and its decoder.
//
// Line 1 is `HEADER`. Line 2 holds each record's offset from the start of line 3, as `OFFSET_WIDTH` base-36 digits.
// Every further line is one record, in JSON. Records refer to each other by number, which is what `Ref` stands for.
// The first `NAME_BUCKETS` records are the table of member names, and the next is the `RootRecord`.

export const HEADER = 'dotsugar std index 2\n';
export const OFFSET_WIDTH = 4;
export const NAME_BUCKETS = 64;
export const ROOT_RECORD = NAME_BUCKETS;

/** Rows such as ` name=12,34;`, which a text search finds without parsing the others. */
export type TextTable = string;

export function tableRow(key: string, numbers: readonly number[]): TextTable {
  return ` ${key}=${numbers.join(',')};`;
}

export function findRow(table: TextTable, key: string): number[] {
  const start = table.indexOf(` ${key}=`);
  if (start < 0) return [];
  return table
    .slice(start + key.length + 2, table.indexOf(';', start))
    .split(',')
    .map(Number);
}

/** The first number of every row. */
export function rowsOf(table: TextTable): Map<string, number> {
  return new Map([...table.matchAll(/ ([^=]+)=(\d+)/g)].map(([, key, id]) => [key!, Number(id)]));
}

/** The record whose table has the member name's row: its `NameFlag`s, then the traits that declare it. */
export function nameBucket(name: string): number {
  return (name.charCodeAt(0) + name.charCodeAt(name.length - 1) * 7 + name.length * 13) % NAME_BUCKETS || 0;
}

/** The same table holds the names of the library's features. */
export const NameFlag = { method: 1, pointerMethod: 2, feature: 4 } as const;
export const ParamFlag = { maybeUnsized: 1, synthetic: 2 } as const;

/** Impl tables are keyed by head: a definition's number, or the text that `headOf` gives. */
export type RootRecord = [core: number, alloc: number, std: number, inherentImpls: TextTable];

export type TyRecord<Ref = number> =
  /** A parameter, counted through the owner's and then the item's own. */
  | number
  /** A primitive, `_`, `!`, `Self` for an impl's type, or `impl` for the opaque type whose bounds these are. */
  | string
  | ['adt', Ref, ...TyRecord<Ref>[]]
  | ['&' | '&mut' | '*const' | '*mut' | 'slice' | 'array' | 'tuple' | 'fn', ...TyRecord<Ref>[]]
  /** A projection: the trait, the name, then the trait's arguments. */
  | ['as', Ref, string, ...TyRecord<Ref>[]]
  /** The traits, the names of the bindings, whether it is `'static`, then the arguments. */
  | ['dyn', Ref[], string[], boolean, ...TyRecord<Ref>[]]
  | ['opaque', PredicateRecord<Ref>[]];

export type Named<Value> = [name: string, value: Value];

export type PredicateRecord<Ref = number> = [
  trait: Ref,
  args: TyRecord<Ref>[],
  ...bindings: Named<TyRecord<Ref>>[],
];

export type ParamRecord<Ref = number> = [name: string, flags?: number, fallback?: TyRecord<Ref>];

export type GenericsRecord<Ref = number> = [
  params?: ParamRecord<Ref>[],
  predicates?: PredicateRecord<Ref>[],
  outliveStatic?: TyRecord<Ref>[],
  outliveNamed?: TyRecord<Ref>[],
];

export type VariantRecord<Ref = number> = [
  name: string,
  style: 'unit' | 'tuple' | 'record',
  ...fields: Named<TyRecord<Ref>>[],
];

/** A function or constant without its name and owner, so that equal ones share a record. */
export type ValueRecord<Ref = number> = [kind: 'const', ty: TyRecord<Ref>] | FnRecord<Ref>;

/** A receiver is a first parameter named `self`. A pattern's name is empty. An unstable method has only its receiver. */
export type FnRecord<Ref = number> = [
  kind: 'fn' | 'async' | 'unstable',
  GenericsRecord<Ref>,
  result: TyRecord<Ref>,
  ...params: Named<TyRecord<Ref>>[],
];

export type DefRecord =
  | [kind: 'module', name: string, parent: number | null, types: TextTable, values: TextTable]
  | [kind: 'struct' | 'enum', name: string, borrows: boolean, GenericsRecord, VariantRecord[]]
  | [kind: 'variant', name: string, adt: number]
  | [
      kind: 'trait' | 'auto',
      name: string,
      GenericsRecord,
      members: TextTable,
      associatedTypes: Named<PredicateRecord[]>[],
      /** A record that holds the table of its impls. */
      impls: number,
    ]
  | [kind: 'alias', name: string, GenericsRecord, TyRecord]
  | [kind: 'value', name: string, ValueRecord];

export type ImplRecord = [GenericsRecord, selfTy: TyRecord, members: TextTable] | TraitImplRecord;

/** The trait's arguments come without `Self`. */
export type TraitImplRecord = [
  GenericsRecord,
  selfTy: TyRecord,
  trait: number,
  args: TyRecord[],
  ...associatedTypes: Named<TyRecord>[],
];
