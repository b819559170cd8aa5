import {
  lstatSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  type Dirent,
  type Stats,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { attempt, isSystemError } from '../failure';

/** Whether `path` is `folder` or lies below it. Both are absolute. */
export function isInside(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** The folder, then each one above it. */
export function ancestorsOf(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestorsOf(parent)];
}

/** The deepest of `folder` and those above it that holds all the paths. */
export function commonFolder(folder: string, paths: readonly string[]): string {
  const ancestors = ancestorsOf(folder);
  return ancestors.find((ancestor) => paths.every((path) => isInside(path, ancestor))) ?? ancestors.at(-1)!;
}

export function withSlashes(path: string): string {
  return sep === '/' ? path : path.replaceAll(sep, '/');
}

/** Joins without normalising, since `..` after a symbolic link does not lead back. */
export function follow(folder: string, path: string): string {
  return isAbsolute(path) ? path : `${folder}${sep}${path}`;
}

/**
 * Where a file is: its folder's real path, and its own name. A file that is a symbolic link keeps
 * its name, because rustc looks for its modules beside the link.
 */
export function withRealFolder(absolute: string): string | undefined {
  const folder = realPathOf(dirname(absolute));
  return folder && join(folder, basename(absolute));
}

export function realPathOf(path: string): string | undefined {
  return unlessAbsent(() => realpathSync.native(path));
}

export function readIfPresent(path: string): string | undefined {
  return unlessAbsent(() => readFileSync(path, 'utf8'));
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

/** A folder's entries in order of name, or none when it is not a folder. */
export function entriesOf(folder: string): Dirent[] {
  if (!isFolder(folder)) return [];
  const entries = attempt(`read \`${folder}\``, () => readdirSync(folder, { withFileTypes: true }));
  return entries.sort((first, second) => (first.name < second.name ? -1 : 1));
}

/** What is at a path itself, without following a link there. */
export function entryAt(path: string): Stats | undefined {
  return unlessAbsent(() => lstatSync(path, { throwIfNoEntry: false }));
}

function statOf(path: string): Stats | undefined {
  return unlessAbsent(() => statSync(path, { throwIfNoEntry: false }));
}

function unlessAbsent<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch (error) {
    // Node refuses a path with a NUL before it asks the system.
    if (isSystemError(error) || (error as { code?: string }).code === 'ERR_INVALID_ARG_VALUE')
      return undefined;
    throw error;
  }
}
