// Finds what there is to survey. It reads manifests, and leaves each project's sources until its turn.
import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Project } from '@dotsugar/desugar';
import { asFailure, attempt, Failure } from '../failure';
import { cratesOf, findRust, loadInput, standaloneCrate, openDisk, targetsOf } from '../project';
import type { Disk, Overrides, Package, Packages } from '../project';
import { pathDependenciesOf } from '../project/crates';
import { isDerived } from '../project/folders';
import { standaloneRoots } from '../project/input';
import { MANIFEST } from '../project/manifest';
import { isWorkspace } from '../project/packages';
import { entriesOf, isInside, realPathOf } from '../project/paths';

/** One row of the report: a package, or the standalone files of a folder. */
export interface Subject {
  name: string;
  version?: string;
  /** As the user would spell it. */
  path: string;
  /** The real path of its folder. */
  folder: string;
  /** Throws a `Failure` for a subject that is broken. */
  load(): LoadedSubject;
}

export interface LoadedSubject extends Disk {
  project: Project;
  includes(name: string): boolean;
}

/** In the order of the paths, each once. A path that does not exist or holds no Rust is a wrong call. */
export function findSubjects(paths: readonly string[], overrides: Overrides): Subject[] {
  const subjects = paths.flatMap((path) => {
    const stats = attempt(`read \`${path}\``, () => statSync(path));
    if (stats.isDirectory()) return subjectsIn(path, overrides);
    if (basename(path) === MANIFEST) return subjectsIn(dirname(path), overrides);
    return [partSubject(path, dirname(path), overrides)];
  });
  return [...new Map(subjects.map((each) => [`${each.folder}\0${each.name}`, each])).values()];
}

function subjectsIn(path: string, overrides: Overrides): Subject[] {
  const folder = realPathOf(path)!;
  const { sources, packages } = openDisk(path);
  const { manifestFolders, files } = findRust(folder);
  if (manifestFolders.length === 0) {
    if (files.length === 0) throw new Failure('usage', `there is no Rust file in \`${path}\``);
    return [partSubject(path, path, overrides)];
  }

  const subjects = manifestFolders
    .flatMap((root) => packagesUnder(root, packages, folder))
    .map((found): Subject => {
      const place = { path: sources.nameOf(found.folder), folder: found.folder };
      if ('failure' in found) return { ...place, name: basename(found.folder), load: thrower(found.failure) };
      return { ...place, ...found, load: () => loadPackage(path, found.folder, overrides) };
    });
  if (files.length === 0) return subjects;
  return [
    ...subjects,
    { name: basename(folder), path, folder, load: () => loadStandalone(path, files, overrides) },
  ];
}

type Found = { folder: string } & ({ name: string; version: string } | { failure: Failure });

/** The packages that a manifest stands for, with their path dependencies inside `within`. */
function packagesUnder(folder: string, packages: Packages, within: string): Found[] {
  const found = ({ name, version, manifest }: Package): Found => ({ name, version, folder: manifest.folder });
  const members = orFailure(() => packages.packagesOf(packages.manifestIn(folder)!));
  if (!(members instanceof Failure)) {
    // A broken dependency is reported with the package that needs it.
    const dependencies = orFailure(() => pathDependenciesOf(packages, members));
    const inside =
      dependencies instanceof Failure
        ? []
        : dependencies.filter(({ manifest }) => isInside(manifest.folder, within));
    return [...members, ...inside].map(found);
  }

  // One broken member must not hide the rest of its workspace.
  const own = orFailure(() => packages.packageIn(folder));
  if (own instanceof Failure || !isWorkspace(packages.manifestIn(folder)!))
    return [{ folder, failure: members }];
  const below = entriesOf(folder)
    .filter(
      (entry) => entry.isDirectory() && !entry.name.startsWith('.') && !isDerived(folder, entry.name, true),
    )
    .flatMap(({ name }) => findRust(join(folder, name)).manifestFolders)
    .flatMap((root) => packagesUnder(root, packages, within));
  const isTold = below.some((each) => 'failure' in each && each.failure.message === members.message);
  return [...(isTold ? [] : [{ folder, failure: members }]), ...(own ? [found(own)] : []), ...below];
}

function loadPackage(spelled: string, folder: string, overrides: Overrides): LoadedSubject {
  const disk = openDisk(spelled);
  const owner = disk.packages.packageIn(folder)!;
  const crates = cratesOf(disk, targetsOf([owner]), overrides);
  if (!crates.some(({ root }) => disk.sources.read(root) ?? disk.sources.unreadable.has(root)))
    throw new Failure('input', `\`${owner.manifest.name}\` has no target with a source file`);
  return { ...disk, project: { crates, read: disk.sources.read }, includes: () => true };
}

function loadStandalone(spelled: string, files: readonly string[], overrides: Overrides): LoadedSubject {
  const disk = openDisk(spelled);
  const crates = standaloneRoots(disk.sources, files, []).map((root) => standaloneCrate(root, overrides));
  return { ...disk, project: { crates, read: disk.sources.read }, includes: () => true };
}

/** A file, or a folder without a manifest. Either may be part of a package, and is then resolved with it. */
function partSubject(path: string, holder: string, overrides: Overrides): Subject {
  const name = basename(realPathOf(path) ?? path);
  return { name, path, folder: realPathOf(holder)!, load: () => loadInput(path, overrides) };
}

function orFailure<Result>(action: () => Result): Result | Failure {
  try {
    return action();
  } catch (error) {
    const failure = asFailure(error);
    if (!failure) throw error;
    return failure;
  }
}

function thrower(failure: Failure): () => never {
  return () => {
    throw failure;
  };
}
