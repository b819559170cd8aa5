import { accessSync, chownSync, constants, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { attempt, Failure, isSystemError } from '../failure';
import type { Input } from '../project';
import { entriesOf } from '../project/paths';
import type { OutputFile } from '.';
import { byRealPath, createFile, isAbandoned, sourceMapJsonOf, temporaryName, uninterrupted } from './files';
import { filesAtRisk } from './git';

export interface FileChange {
  path: string;
  name: string;
  /** Absent for a source map, which replaces no source. */
  before?: string;
  after: string;
}

export function writeInPlace(
  input: Input,
  changed: readonly OutputFile[],
  { allowDirty, sourceMap }: { allowDirty: boolean; sourceMap: boolean },
): void {
  const files = byRealPath(input, changed);
  if (!allowDirty) refuseFilesAtRisk(files);

  const replacements = [...files].flatMap(([path, file]): FileChange[] => {
    const source = { path, name: file.path, before: file.before, after: file.after };
    if (!sourceMap) return [source];
    const map = sourceMapJsonOf(file, basename(path));
    return [source, { path: `${path}.map`, name: `${file.path}.map`, after: map }];
  });
  replaceFiles(replacements);
}

/** Replaces all of the files or none. Even a killed process leaves each one whole, old or new. */
export function replaceFiles(replacements: readonly FileChange[]): void {
  uninterrupted(() => replaceAll(replacements));
}

function refuseFilesAtRisk(files: ReadonlyMap<string, OutputFile>): void {
  const risks = [...filesAtRisk([...files.keys()])].map(
    ([path, risk]) => `\`${files.get(path)!.path}\` (${risk})`,
  );
  if (risks.length === 0) return;
  const more = risks.length > 5 ? ` and ${risks.length - 5} more` : '';
  throw new Failure('usage', `\`--in-place\` would overwrite ${risks.slice(0, 5).join(', ')}${more}`, {
    help: 'commit first, or pass `--allow-dirty`; `--diff` shows the changes',
  });
}

function replaceAll(replacements: readonly FileChange[]): void {
  const temporaries = replacements.map(({ path }, index) => join(dirname(path), temporaryName(index)));
  for (const folder of new Set(temporaries.map(dirname))) removeAbandoned(folder);

  let replaced = 0;
  try {
    replacements.forEach((file, index) =>
      attempt(`write \`${file.name}\``, () => stage(file, temporaries[index]!)),
    );
    replacements.forEach(refuseIfEdited);
    for (const { path, name } of replacements) {
      attempt(`write \`${name}\``, () => renameSync(temporaries[replaced]!, path));
      replaced++;
    }
  } catch (error) {
    for (const temporary of temporaries) rmSync(temporary, { force: true });
    replacements.slice(0, replaced).forEach((file, index) => restore(file, temporaries[index]!));
    throw error;
  }
}

function stage({ path, before, after }: FileChange, temporary: string): void {
  if (before === undefined) return createFile(temporary, after, {});
  // Renaming would replace a read-only file without complaint.
  accessSync(path, constants.W_OK);
  const { mode, uid, gid } = statSync(path);
  createFile(temporary, after, { mode, durable: true });
  try {
    chownSync(temporary, uid, gid);
  } catch (error) {
    // Only root may give a file away.
    if (!isSystemError(error)) throw error;
  }
}

function refuseIfEdited({ path, name, before }: FileChange): void {
  if (before === undefined || attempt(`read \`${name}\``, () => readFileSync(path, 'utf8')) === before)
    return;
  throw new Failure('io', `\`${name}\` was edited while dotsugar ran, so nothing was written`);
}

function restore(file: FileChange, temporary: string): void {
  if (file.before === undefined) return rmSync(file.path);
  stage({ ...file, after: file.before }, temporary);
  renameSync(temporary, file.path);
}

function removeAbandoned(folder: string): void {
  for (const entry of entriesOf(folder)) {
    if (entry.isFile() && isAbandoned(entry.name)) rmSync(join(folder, entry.name), { force: true });
  }
}
