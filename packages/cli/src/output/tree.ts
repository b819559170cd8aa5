// Makes a folder hold a given tree. It touches only what it wrote itself, and never writes through a link.
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  symlinkSync,
  unlinkSync,
  utimesSync,
} from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { attempt, Failure } from '../failure';
import { OUTPUT_MARKER } from '../project/folders';
import { ancestorsOf, entriesOf, entryAt, isInside, realPathOf } from '../project/paths';
import { createFile, isAbandoned, temporaryName } from './files';

export type TreeEntry =
  | { kind: 'folder' }
  | { kind: 'copy'; from: string }
  | { kind: 'text'; text: string; modeOf?: string }
  | { kind: 'link'; to: string };

/** By path from the top of the tree, with `/`. */
export type FileTree = Map<string, TreeEntry>;

const MARKER_VERSION = 1;
const LARGEST_COMPARED = 64 * 1024 * 1024;

/**
 * Everything is written aside first, so a full disk leaves the folder as it was. Files that are up to
 * date keep their times, so cargo does not rebuild them. `name` is the folder as the user gave it.
 */
export function writeTree(folder: string, name: string, given: FileTree): void {
  const tree = withParents(given);
  const previous = writtenPaths(folder) ?? [];
  const toCreate = ancestorsOf(folder).filter((ancestor) => !entryAt(ancestor));
  const staging = join(folder, temporaryName('staging'));
  const write = (operation: () => void): void => attempt(`write to \`${name}\``, operation);

  try {
    write(() => {
      mkdirSync(folder, { recursive: true });
      const abandoned = entriesOf(folder).filter((entry) => isAbandoned(entry.name));
      for (const entry of abandoned) rmSync(join(folder, entry.name), { recursive: true });
      mkdirSync(staging);
    });
    const pending = [...tree].filter(([path, entry]) => !isUpToDate(folder, path, entry));
    const known = new Set(previous);
    for (const [path] of pending) refuseForeignFolder(folder, name, path, known);
    pending.forEach(([path, entry], index) =>
      attempt(actionOf(join(name, path), entry), () => stage(entry, join(staging, String(index)))),
    );

    write(() => {
      // Until the end the marker lists old and new, so that a killed run strands no file.
      createFile(join(staging, 'during'), markerOf([...new Set([...previous, ...tree.keys()])]), {});
      createFile(join(staging, 'after'), markerOf([...tree.keys()]), {});
      renameSync(join(staging, 'during'), join(folder, OUTPUT_MARKER));
      const stale = previous.filter((path) => !tree.has(path)).sort();
      for (const path of stale.reverse()) remove(folder, path);
      pending.forEach(([path, entry], index) => {
        if (entry.kind === 'folder' || entryAt(join(folder, path))?.isDirectory()) remove(folder, path);
        renameSync(join(staging, String(index)), join(folder, path));
      });
      renameSync(join(staging, 'after'), join(folder, OUTPUT_MARKER));
      rmdirSync(staging);
    });
  } catch (error) {
    if (entryAt(staging)) rmSync(staging, { recursive: true });
    for (const created of toCreate) removeIfEmpty(created);
    throw error;
  }
}

/** What earlier runs wrote to the folder, or nothing when it is not one of ours. */
export function writtenPaths(folder: string): string[] | undefined {
  try {
    const { version, paths } = JSON.parse(readFileSync(join(folder, OUTPUT_MARKER), 'utf8'));
    const isValid = version === MARKER_VERSION && paths.every((path: unknown) => typeof path === 'string');
    return isValid ? paths : undefined;
  } catch {
    return undefined;
  }
}

function markerOf(paths: readonly string[]): string {
  return `${JSON.stringify({ version: MARKER_VERSION, paths }, null, 2)}\n`;
}

/** Adds the folders above each entry, in an order that has every folder before its contents. */
function withParents(tree: FileTree): FileTree {
  const complete = new Map(tree);
  for (const path of complete.keys()) {
    if (path.includes('/')) complete.set(posix.dirname(path), { kind: 'folder' });
  }
  return new Map([...complete].sort(([first], [second]) => (first < second ? -1 : 1)));
}

function isUpToDate(folder: string, path: string, entry: TreeEntry): boolean {
  const target = join(folder, path);
  const found = isPlainlyInside(folder, target) && entryAt(target);
  if (!found) return false;
  if (entry.kind === 'folder') return found.isDirectory();
  if (entry.kind === 'link') return found.isSymbolicLink() && readlinkSync(target) === entry.to;

  const original = entry.kind === 'copy' ? entry.from : entry.modeOf;
  if (!found.isFile() || found.size > LARGEST_COMPARED) return false;
  if (original && statSync(original).mode !== found.mode) return false;
  if (entry.kind === 'copy' && statSync(entry.from).size !== found.size) return false;
  return readFileSync(target).equals(
    entry.kind === 'copy' ? readFileSync(entry.from) : Buffer.from(entry.text),
  );
}

/** A file cannot take the place of a folder in which the user has put something. */
function refuseForeignFolder(folder: string, name: string, path: string, known: ReadonlySet<string>): void {
  const target = join(folder, path);
  if (!isPlainlyInside(folder, target) || !entryAt(target)?.isDirectory()) return;
  for (const entry of entriesOf(target)) {
    const inner = `${path}/${entry.name}`;
    if (!known.has(inner)) throw new Failure('io', `\`${join(name, inner)}\` is in the way of the output`);
    refuseForeignFolder(folder, name, inner, known);
  }
}

function actionOf(name: string, entry: TreeEntry): string {
  return entry.kind === 'copy' ? `copy \`${entry.from}\` to \`${name}\`` : `write \`${name}\``;
}

function stage(entry: TreeEntry, path: string): void {
  switch (entry.kind) {
    case 'folder':
      return void mkdirSync(path);
    case 'link':
      return symlinkSync(entry.to, path);
    case 'text':
      return createFile(path, entry.text, { mode: entry.modeOf ? statSync(entry.modeOf).mode : undefined });
    case 'copy':
      copyFileSync(entry.from, path);
      // Some systems keep the original's time, and cargo would then miss the change.
      utimesSync(path, new Date(), new Date());
      return chmodSync(path, statSync(entry.from).mode & 0o7777);
  }
}

function remove(folder: string, path: string): void {
  const target = join(folder, path);
  const found = isPlainlyInside(folder, target) && entryAt(target);
  if (!found) return;
  if (found.isDirectory()) removeIfEmpty(target);
  else unlinkSync(target);
}

function removeIfEmpty(folder: string): void {
  if (entryAt(folder)?.isDirectory() && entriesOf(folder).length === 0) rmdirSync(folder);
}

/** Whether a path lies below the folder with no symbolic link on the way. */
function isPlainlyInside(folder: string, path: string): boolean {
  return isInside(dirname(path), folder) && realPathOf(dirname(path)) === dirname(path);
}
