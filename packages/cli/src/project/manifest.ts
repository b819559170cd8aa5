import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, TomlError } from 'smol-toml';
import { attempt, Failure } from '../failure';
import { isText, UnreadableFile } from './sources';

export const MANIFEST = 'Cargo.toml';

export type TomlTable = { [key: string]: unknown };

/** Table names and array indices, from the top of a manifest to one value. */
export type KeyPath = readonly (string | number)[];

export interface Manifest {
  /** The real, absolute path of the folder that holds it. */
  folder: string;
  /** Its path, for messages. */
  name: string;
  /** As stored. */
  text: string;
  table: TomlTable;
}

export function readManifest(folder: string, name: string): Manifest {
  const bytes = attempt(`read \`${name}\``, () => readFileSync(join(folder, MANIFEST)));
  if (!isText(bytes)) throw new UnreadableFile({ path: name, reason: 'encoding', bytes });
  const text = bytes.toString();
  try {
    const table = parseToml(text);
    // Before edition 2024, `[project]` is another name for `[package]`.
    if (table.project) table.package ??= table.project;
    return { folder, name, text, table };
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.split('\n')[0]!.replace('Invalid TOML document: ', '');
    const lines = withoutMark(text).split('\n');
    const before = lines.slice(0, error.line - 1).reduce((sum, line) => sum + line.length + 1, 0);
    const start = Math.min(before + error.column - 1, text.length);
    const at = { path: name, text, start, end: Math.min(start + 1, text.length) };
    throw new Failure('input', `\`${name}\` is not valid TOML: ${reason}`, { at });
  }
}

export function parseToml(text: string): TomlTable {
  return parse(withoutMark(text), { integersAsBigInt: 'asNeeded' });
}

export function valueAt(table: TomlTable, keys: KeyPath): unknown {
  return keys.reduce<unknown>(
    (value, key) => (value && Object.hasOwn(value, key) ? (value as TomlTable)[key] : undefined),
    table,
  );
}

export function isTable(value: unknown): value is TomlTable {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

export function tableAt(manifest: Manifest, keys: KeyPath): TomlTable | undefined {
  return checkedAt(manifest, keys, 'a table', isTable);
}

export function stringAt(manifest: Manifest, keys: KeyPath): string | undefined {
  return checkedAt(manifest, keys, 'a string', (value) => typeof value === 'string');
}

export function booleanAt(manifest: Manifest, keys: KeyPath): boolean | undefined {
  return checkedAt(manifest, keys, '`true` or `false`', (value) => typeof value === 'boolean');
}

export function stringsAt(manifest: Manifest, keys: KeyPath): string[] {
  const isStrings = (value: unknown): value is string[] =>
    Array.isArray(value) && value.every((item) => typeof item === 'string');
  return checkedAt(manifest, keys, 'an array of strings', isStrings) ?? [];
}

export function tablesAt(manifest: Manifest, keys: KeyPath): TomlTable[] {
  const isTables = (value: unknown): value is TomlTable[] => Array.isArray(value) && value.every(isTable);
  return checkedAt(manifest, keys, 'an array of tables', isTables) ?? [];
}

/** A failure that shows the manifest's line for a key. */
export function manifestFailure(manifest: Manifest, keys: KeyPath, message: string, help?: string): Failure {
  const span = findKey(manifest.text, keys);
  if (!span) return new Failure('input', `\`${manifest.name}\`: ${message}`, { help });
  return new Failure('input', message, { help, at: { path: manifest.name, text: manifest.text, ...span } });
}

function checkedAt<Value>(
  manifest: Manifest,
  keys: KeyPath,
  expected: string,
  isExpected: (value: unknown) => value is Value,
): Value | undefined {
  const value = valueAt(manifest.table, keys);
  if (value === undefined || isExpected(value)) return value;
  const name = keys.filter((key) => typeof key === 'string').join('.');
  throw manifestFailure(manifest, keys, `\`${name}\` must be ${expected}`);
}

/** The parser keeps no positions, so each mention of the key is renamed until the right one moves. */
function findKey(text: string, keys: KeyPath): { start: number; end: number } | undefined {
  const key = keys.at(-1);
  if (key === undefined) return undefined;
  const parent = keys.slice(0, -1);
  if (typeof key === 'number' || key === '') return findKey(text, parent);

  const renamed = 'dotsugar-renamed-key';
  for (let start = text.indexOf(key); start >= 0; start = text.indexOf(key, start + 1)) {
    const end = start + key.length;
    try {
      const table = parseToml(text.slice(0, start) + renamed + text.slice(end));
      if (valueAt(table, [...parent, renamed]) !== undefined) return { start, end };
    } catch (error) {
      if (!(error instanceof TomlError)) throw error;
    }
  }
  return findKey(text, parent);
}

/** A space takes the place of a byte-order mark, so that offsets hold. */
function withoutMark(text: string): string {
  return text.replace(/^\uFEFF/, ' ');
}
