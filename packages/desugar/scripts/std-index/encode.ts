import {
  HEADER,
  NAME_BUCKETS,
  NameFlag,
  OFFSET_WIDTH,
  ROOT_RECORD,
  nameBucket,
  tableRow,
  type TextTable,
} from '../../src/items/std/format';
import { Node, fingerprint } from './graph';
import { shapeOf, type LoweredDef, type LoweredImpl, type Members } from './lower-items';
import type { Ty } from './lower-types';
import type { Export } from './modules';
import { enumOf, type Selection } from './select';

/** The text of the index. Everything is sorted, so the same library always gives the same text. */
export function encode(selection: Selection, roots: readonly Node[]): string {
  const writer = createWriter([...selection.modules.keys(), ...selection.defs.keys()]);
  const { idOf, put, share } = writer;
  const membersTable = (members: Members): TextTable =>
    tableOf(members.map(([name, value]) => [name, share(value)]));

  const implRows = new Map<Node | undefined, Row[]>();
  for (const impl of sortedBy(selection.impls, fingerprint)) {
    const { generics, selfTy, head, trait } = impl;
    const rest = trait
      ? [trait[0], trait[1].slice(1), ...impl.associatedTypes]
      : [membersTable(impl.members)];
    const rows = implRows.get(trait?.[0]) ?? [];
    const key = typeof head === 'string' ? head : String(idOf(head));
    implRows.set(trait?.[0], [...rows, [key, share([generics, selfTy, ...rest])]]);
  }
  const implsTable = (trait?: Node): TextTable => tableOf(implRows.get(trait) ?? []);

  for (const [node, def] of sortedBy(selection.defs, ([{ path }]) => path)) {
    const rest = isTrait(def)
      ? [def[1], membersTable(def[2]), def[3], share(implsTable(node))]
      : def.slice(1);
    put(idOf(node), [def[0], node.name, ...rest]);
  }
  for (const [node, { parent, exports }] of sortedBy(selection.modules, ([{ path }]) => path)) {
    put(idOf(node), ['module', node.name, parent ?? null, ...namespaces(exports, selection, writer)]);
  }
  nameTables(selection, idOf).forEach((table, bucket) => put(bucket, table));
  put(ROOT_RECORD, [...roots, implsTable()]);
  return joinRecords(writer.lines);
}

type Row = [key: string, id: number];

interface Writer {
  lines: string[];
  idOf(node: Node): number;
  put(id: number, record: unknown): void;
  /** Adds a record, unless an equal one is there. */
  share(record: unknown): number;
}

function createWriter(nodes: readonly Node[]): Writer {
  const sorted = sortedBy(nodes, ({ path, item }) => `${path} ${Object.keys(item.inner).join()}`);
  const ids = new Map(sorted.map((node, index) => [node, ROOT_RECORD + 1 + index]));
  const lines = new Array<string>(ROOT_RECORD + 1 + ids.size).fill('');
  const shared = new Map<string, number>();
  const idOf = (node: Node): number => {
    const id = ids.get(node);
    if (id === undefined) throw new Error(`\`${node.path || node.name}\` is mentioned but was not selected`);
    return id;
  };
  const print = (record: unknown): string =>
    JSON.stringify(record, (_key, value: unknown) => (value instanceof Node ? idOf(value) : value));
  return {
    lines,
    idOf,
    put: (id, record) => void (lines[id] = print(record)),
    share(record) {
      const line = print(record);
      const id = shared.get(line) ?? lines.push(line) - 1;
      shared.set(line, id);
      return id;
    },
  };
}

function namespaces(
  exports: readonly Export[],
  selection: Selection,
  { idOf, share }: Writer,
): [TextTable, TextTable] {
  const types = new Map<string, number>();
  const values = new Map<string, number>();
  const add = (namespace: Map<string, number>, name: string, id: number): void => {
    if (!namespace.has(name)) namespace.set(name, id);
  };
  for (const { name, target } of sortedBy(exports, (entry) => entry.name)) {
    if (typeof target === 'string') {
      add(types, name, share(['alias', target, [], target]));
    } else if (target.item.inner.variant) {
      const id = share(['variant', target.name, enumOf(target, selection.defs)]);
      add(types, name, id);
      add(values, name, id);
    } else {
      add(selection.defs.get(target)?.[0] === 'value' ? values : types, name, idOf(target));
      if (hasPublicConstructor(target)) add(values, name, share(['variant', target.name, target]));
    }
  }
  return [tableOf([...types]), tableOf([...values])];
}

function hasPublicConstructor(node: Node): boolean {
  const shape = shapeOf(node);
  return typeof shape === 'string' || (shape.tuple?.every((field) => field !== null) ?? false);
}

function nameTables({ defs, impls, features }: Selection, idOf: Writer['idOf']): TextTable[] {
  const names = new Map<string, { flags: number; traits: number[] }>(
    features.map((name) => [name, { flags: NameFlag.feature, traits: [] }]),
  );
  const note = (members: Members, trait?: Node): void => {
    for (const [name, value] of members) {
      const entry = names.get(name) ?? { flags: 0, traits: [] };
      const first = value[0] === 'const' ? undefined : value[3];
      if (first?.[0] === 'self' && value[0] !== 'unstable')
        entry.flags |= NameFlag.method | (isOwning(first[1]) ? NameFlag.pointerMethod : 0);
      if (trait) entry.traits.push(idOf(trait));
      if (entry.flags || trait) names.set(name, entry);
    }
  };
  impls.forEach(({ members }: LoweredImpl) => note(members));
  defs.forEach((def, node) => isTrait(def) && note(def[2], node));

  const tables = new Array<TextTable>(NAME_BUCKETS).fill('');
  for (const [name, { flags, traits }] of sortedBy(names, ([key]) => key)) {
    tables[nameBucket(name)] += tableRow(name, [flags, ...traits.sort((left, right) => left - right)]);
  }
  return tables;
}

function isOwning(receiver: Ty | undefined): boolean {
  if (!Array.isArray(receiver) || receiver[0] !== 'adt') return false;
  const { name } = receiver[1];
  return name === 'Pin' ? isOwning(receiver[2]) : ['Box', 'Rc', 'Arc'].includes(name);
}

function isTrait(def: LoweredDef): def is LoweredDef & { 0: 'trait' | 'auto' } {
  return def[0] === 'trait' || def[0] === 'auto';
}

function tableOf(rows: readonly Row[]): TextTable {
  const grouped = new Map<string, Set<number>>();
  for (const [key, id] of rows) grouped.set(key, (grouped.get(key) ?? new Set<number>()).add(id));
  return sortedBy(grouped, ([key]) => key)
    .map(([key, ids]) => tableRow(key, [...ids]))
    .join('');
}

function joinRecords(lines: readonly string[]): string {
  let offset = 0;
  const offsets = lines.map((line) => {
    const digits = offset.toString(36).padStart(OFFSET_WIDTH, '0');
    offset += line.length + 1;
    return digits;
  });
  const text = `${HEADER}${offsets.join('')}\n${lines.join('\n')}\n`;
  if (offset >= 36 ** OFFSET_WIDTH) throw new Error('the index has outgrown the width of its offsets');
  if (/[^\n -~]/.test(text)) throw new Error('the index holds a character that is not ASCII');
  return text;
}

/** A stable sort by code unit, which no locale affects. */
function sortedBy<Entry>(entries: Iterable<Entry>, keyOf: (entry: Entry) => string): Entry[] {
  return [...entries]
    .map((entry) => ({ entry, key: keyOf(entry) }))
    .sort((left, right) => Number(left.key > right.key) - Number(left.key < right.key))
    .map(({ entry }) => entry);
}
