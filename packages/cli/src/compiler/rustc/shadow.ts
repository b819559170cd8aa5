// The shadow tree shows the compiler rewritten files in place of the user's. It mirrors absolute paths:
// `/a/b.rs` is `ROOT/a/b.rs`. Folders on the way to a rewritten file are real, and all else is a link.
//
// A write through one of those links would destroy the user's file. So every change starts at the root
// and enters only entries that were just seen to be real folders, and files are created exclusively.
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  unlinkSync,
  writeFileSync,
  type Dirent,
} from 'node:fs';
import { dirname, isAbsolute, join, sep } from 'node:path';
import { Failure } from '../../failure';

export interface ShadowContents {
  /** Each rewritten file's text, by the real path of its original. */
  files: ReadonlyMap<string, string>;
  /** Absolute paths by which the compiler reaches files, as written: with their `..` and through links. */
  routes: Iterable<string>;
}

type Entry = Folder | { kind: 'file'; text: string } | { kind: 'link'; target: string };
interface Folder {
  kind: 'folder';
  entries: Map<string, Entry>;
}

/** The kernel's own bound on links in one path. */
const MAX_LINKS = 40;

/** A path with a drive, such as `C:\a`, cannot be put below another, and making a link there takes a privilege. */
export function hasShadowTree(paths: { sep: string } = { sep }): boolean {
  return paths.sep === '/';
}

export function requireShadowTree(paths?: { sep: string }): void {
  if (hasShadowTree(paths)) return;
  throw new Failure('io', 'dotsugar can run the compiler only on a Unix-like system', {
    help: 'use WSL, or build the copy that `dotsugar --resolver static --out-dir` writes',
  });
}

/** Makes the tree at `root` hold exactly these contents, whatever it held before. */
export function syncShadow(root: string, { files, routes }: ShadowContents): void {
  const top: Folder = { kind: 'folder', entries: new Map() };
  for (const route of new Set([...files.keys(), ...routes])) planRoute(top, root, route, files);
  mkdirSync(root, { recursive: true });
  syncFolder(root, '/', top);
}

/**
 * Removes the links that lead to none of the `needed` paths of the tree. Later crates' diagnostics quote
 * those, while links to the rest of the disk would trap any tool that follows them.
 */
export function trimShadow(root: string, needed: readonly string[]): void {
  const kept = new Set<string>();
  for (const path of needed) {
    let reached = '/';
    for (const name of path.split('/')) kept.add((reached = join(reached, name)));
  }
  const trim = (folder: string): void => {
    for (const entry of list(folder)) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) trim(path);
      else if (entry.isSymbolicLink() && !kept.has(path)) unlinkSync(path);
    }
  };
  trim(root);
}

/** Walks a route as the kernel would. A `..` after a linked folder would leave the tree, so each is made real. */
function planRoute(top: Folder, root: string, route: string, files: ShadowContents['files']): void {
  const ahead = route.split('/');
  let folders = [top];
  let here = '/';
  for (let links = 0; ahead.length > 0 && links < MAX_LINKS;) {
    const name = ahead.shift()!;
    if (name === '' || name === '.') continue;
    if (name === '..') {
      if (folders.length > 1) folders.pop();
      here = dirname(here);
      continue;
    }
    const path = join(here, name);
    const { entries } = folders.at(-1)!;
    const known = entries.get(name);
    const target = known && known.kind !== 'link' ? undefined : linkTarget(path);
    if (target !== undefined) {
      // The user's own link is repeated, but within the tree.
      links++;
      entries.set(name, { kind: 'link', target: isAbsolute(target) ? root + target : target });
      ahead.unshift(...target.split('/'));
      if (isAbsolute(target)) [folders, here] = [[top], '/'];
    } else if (ahead.length === 0) {
      const text = files.get(path);
      if (text !== undefined) entries.set(name, { kind: 'file', text });
    } else {
      const folder: Folder = known?.kind === 'folder' ? known : { kind: 'folder', entries: new Map() };
      entries.set(name, folder);
      folders.push(folder);
      here = path;
    }
  }
}

function syncFolder(shadow: string, original: string, folder: Folder): void {
  const wanted = new Map(folder.entries);
  for (const { name } of list(original)) {
    if (!wanted.has(name)) wanted.set(name, { kind: 'link', target: join(original, name) });
  }

  const present = new Set<string>();
  for (const found of list(shadow)) {
    const path = join(shadow, found.name);
    if (matches(path, found, wanted.get(found.name))) present.add(found.name);
    else if (found.isDirectory()) rmSync(path, { recursive: true });
    else unlinkSync(path);
  }

  for (const [name, entry] of wanted) {
    const path = join(shadow, name);
    if (!present.has(name)) create(path, entry);
    if (entry.kind === 'folder') syncFolder(path, join(original, name), entry);
  }
}

function matches(path: string, found: Dirent, wanted: Entry | undefined): boolean {
  switch (wanted?.kind) {
    case 'folder':
      return found.isDirectory();
    case 'file':
      return found.isFile() && readFileSync(path, 'utf8') === wanted.text;
    case 'link':
      return found.isSymbolicLink() && linkTarget(path) === wanted.target;
    case undefined:
      return false;
  }
}

/** Each of these fails on an existing entry, and so never follows one. */
function create(path: string, entry: Entry): void {
  switch (entry.kind) {
    case 'folder':
      return mkdirSync(path);
    case 'file':
      return writeFileSync(path, entry.text, { flag: 'wx' });
    case 'link':
      return symlinkSync(entry.target, path);
  }
}

function linkTarget(path: string): string | undefined {
  try {
    return readlinkSync(path);
  } catch {
    return undefined;
  }
}

/** A folder that may be entered but not listed, as `/home` often is, has no entries to mirror. */
function list(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
