import { basename, dirname, join, relative, resolve } from 'node:path';
import { Failure } from '../failure';
import type { Input } from '../project';
import {
  ancestorsOf,
  entriesOf,
  entryAt,
  isFolder,
  isInside,
  realPathOf,
  withSlashes,
} from '../project/paths';
import type { OutputFile } from '.';
import { planCopy, type Copy } from './copy';
import { isTemporary, sourceMapJsonOf, uninterrupted } from './files';
import { writeTree, writtenPaths } from './tree';

/** Refuses a folder where the output would cover the input or someone's files. Returns its real path. */
export function checkOutDir(name: string, input: Input): string {
  const folder = realPlaceOf(name);
  const refuse = (reason: string): never => {
    throw new Failure('usage', `cannot use \`${name}\` as the output folder: ${reason}`, {
      help: 'name a new or empty folder, or use `--in-place` to change the input',
    });
  };
  if (folder === input.folder) refuse("it is the input's own folder");
  if (isInside(input.folder, folder)) refuse('it holds the input');
  if (entryAt(folder) && !isFolder(folder)) refuse('it is not a folder');
  const isEmpty = entriesOf(folder).every((entry) => isTemporary(entry.name));
  if (!isEmpty && !writtenPaths(folder)) refuse('it is not empty, and dotsugar did not make it');
  return folder;
}

/** Writes a file under its own name, or a folder's complete copy. Returns notes for the user. */
export function writeOutDir(
  input: Input,
  files: readonly OutputFile[],
  { folder: name, sourceMap }: { folder: string; sourceMap: boolean },
): string[] {
  const folder = checkOutDir(name, input);
  const byPath = new Map(files.map((file) => [input.sources.pathOf(file.path), file]));
  const covered = [...byPath].find(([path]) => isInside(realPathOf(path) ?? path, folder));
  if (covered) {
    throw new Failure(
      'usage',
      `cannot use \`${name}\` as the output folder: it holds \`${covered[1].path}\``,
    );
  }

  const { tree, placeOf, notes } = input.kind === 'file' ? planFile(byPath) : planCopy(input, byPath, folder);
  for (const [path, file] of sourceMap ? byPath : []) {
    const place = placeOf(path);
    const source = withSlashes(relative(dirname(join(folder, place)), path));
    tree.set(`${place}.map`, { kind: 'text', text: sourceMapJsonOf(file, source) });
  }
  uninterrupted(() => writeTree(folder, name, tree));
  return notes;
}

function planFile(files: ReadonlyMap<string, OutputFile>): Copy {
  const tree: Copy['tree'] = new Map();
  for (const [path, { after }] of files)
    tree.set(basename(path), { kind: 'text', text: after, modeOf: path });
  return { tree, placeOf: basename, notes: [] };
}

/** The real path that a folder has, or will have once it is made. */
function realPlaceOf(name: string): string {
  const existing = realPathOf(name);
  if (existing) return existing;
  const absolute = resolve(name);
  const nearest = ancestorsOf(absolute).find(realPathOf) ?? absolute;
  return join(realPathOf(nearest) ?? nearest, relative(nearest, absolute));
}
