import { memoize, once } from '../../memo';
import type { Def, Impl, Module, StdLibrary, Trait } from '../model';
import type { Head } from '../ty';
import { decodeDef, decodeImpl, type Records } from './decode-items';
import {
  HEADER,
  NAME_BUCKETS,
  NameFlag,
  OFFSET_WIDTH,
  ROOT_RECORD,
  findRow,
  rowsOf,
  nameBucket,
  type DefRecord,
  type ImplRecord,
  type RootRecord,
  type TextTable,
} from './format';

const NO_IMPLS: readonly Impl[] = [];

/** Opens the generated index. Each record is parsed when it is first needed, and each item is made once. */
export function openStdLibrary(text: string): StdLibrary {
  const read = recordReader(text);
  const origins = new Map<Def, { id: number; record: DefRecord }>();
  const def = memoize((id: number): Def => {
    const record = read(id) as DefRecord;
    const decoded = decodeDef(record, records);
    origins.set(decoded, { id, record });
    return decoded;
  });
  const records: Records = { read, top: { def, params: [] } };
  const [core, alloc, std, inherentTable] = read(ROOT_RECORD) as RootRecord;

  const table = memoize((id: number) => read(id) as TextTable);
  const nameRow = memoize((name) => findRow(table(nameBucket(name)), name));
  const hasFlag = (name: string, flag: number): boolean => ((nameRow(name)[0] ?? 0) & flag) !== 0;

  // The library outlives each analysis, so a cache that had a crate's own item as a key would keep that crate alive.
  const implsIn = (impls: TextTable): ((head: Head) => readonly Impl[]) => {
    const row = memoize((key: string | number) =>
      findRow(impls, String(key)).map((id) => decodeImpl(read(id) as ImplRecord, records)),
    );
    return (head) => {
      const key = typeof head === 'string' ? head : origins.get(head)?.id;
      return key === undefined ? NO_IMPLS : row(key);
    };
  };
  const implsOf = memoize((trait: Trait) => {
    const record = origins.get(trait)?.record;
    return record?.[0] === 'trait' || record?.[0] === 'auto' ? implsIn(table(record[5])) : undefined;
  });

  const namesOf = (module: Module, namespace: 'type' | 'value'): TextTable => {
    const record = origins.get(module)?.record;
    if (record?.[0] !== 'module') return '';
    return namespace === 'type' ? record[3] : record[4];
  };

  const exported = memoize((module: Module) => {
    const inNamespace = (namespace: 'type' | 'value'): ((name: string) => Def | undefined) => {
      const ids = rowsOf(namesOf(module, namespace));
      return (name) => (ids.has(name) ? def(ids.get(name)!) : undefined);
    };
    return { type: inNamespace('type'), value: inNamespace('value') };
  });

  return {
    root: (crate) => def({ std, core, alloc }[crate]) as Module,
    owns: (module) => origins.has(module),
    lookup: (module, name, namespace) =>
      origins.has(module) ? exported(module)[namespace](name) : undefined,
    submodules: memoize((module: Module) =>
      [...rowsOf(namesOf(module, 'type'))].flatMap(([name, id]): [string, Module][] => {
        const inner = /^[a-z]/.test(name) ? def(id) : undefined;
        return inner?.kind === 'module' ? [[name, inner]] : [];
      }),
    ),
    methodNames: once(() =>
      Array.from({ length: NAME_BUCKETS }, (_, bucket) => [...rowsOf(table(bucket))])
        .flat()
        .flatMap(([name, flags]) => (flags & NameFlag.method ? name : [])),
    ),
    exportsTrait(module, trait) {
      const id = origins.get(trait)?.id;
      return id !== undefined && namesOf(module, 'type').includes(`=${id};`);
    },
    inherentImpls: implsIn(inherentTable),
    traitImpls: (trait, head) => (origins.has(trait) && implsOf(trait)?.(head)) || NO_IMPLS,
    traitsWithMember: memoize((name) => nameRow(name).slice(1).map(def) as Trait[]),
    hasMethod: (name) => hasFlag(name, NameFlag.method),
    hasFeature: (name) => hasFlag(name, NameFlag.feature),
    hasPointerMethod: (name) => hasFlag(name, NameFlag.pointerMethod),
  };
}

function recordReader(text: string): (id: number) => unknown {
  if (!text.startsWith(HEADER)) throw new Error('the std index is damaged, or is from another version');
  const firstRecord = text.indexOf('\n', HEADER.length) + 1;
  return (id) => {
    const entry = HEADER.length + id * OFFSET_WIDTH;
    const start = firstRecord + parseInt(text.slice(entry, entry + OFFSET_WIDTH), 36);
    return JSON.parse(text.slice(start, text.indexOf('\n', start)));
  };
}
