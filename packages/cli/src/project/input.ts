import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { LIMITS, type CrateSpec, type Project } from '@dotsugar/desugar';
import { attempt, Failure, isSystemError } from '../failure';
import { waitForPipe } from '../streams';
import {
  cratesOf,
  isBuiltAsDependency,
  pathDependenciesOf,
  standaloneCrate,
  targetsOf,
  type Disk,
  type Overrides,
  type PackageTarget,
} from './crates';
import { findRust } from './folders';
import { MANIFEST, type Manifest } from './manifest';
import { Packages, type Package } from './packages';
import { ancestorsOf, isFile, isInside, realPathOf } from './paths';
import { reachedFrom } from './references';
import { NO_SETTINGS, readSettings, type Settings } from './settings';
import { failureOf, SourceFiles, type Unreadable } from './sources';
import { editionAt } from './targets';

/** What the user pointed a command at, ready for the core. */
export interface Input extends Disk {
  /** A `stream` is standard input or a pipe. A `package` is a manifest's folder, so maybe a workspace. */
  kind: 'stream' | 'file' | 'folder' | 'package';
  /** The name of the file, stream or folder. */
  name: string;
  /** The real, absolute path of the folder, or of the one that holds the file. */
  folder: string;
  project: Project;
  /** The Cargo targets among the crates to expand. The other crates to expand are standalone files. */
  targets: PackageTarget[];
  /** From the nearest manifest. Each crate has its language options already. */
  settings: Settings;
  /** Whether a file that those crates reach was asked for. The rest is read only to resolve it. */
  includes(name: string): boolean;
}

export interface LoadOptions extends Overrides {
  /** Expand the path dependencies outside the input too, as a copy that must build needs. */
  withDependencies?: boolean;
}

/** Loads a file, a folder, a package or a workspace; `-` is standard input. It runs nothing. */
export function loadInput(path: string, options: LoadOptions = {}): Input {
  if (path === '-')
    return loadStream(
      '<stdin>',
      attempt('read standard input', () => drain(0)),
      options,
    );
  const stats = attempt(`read \`${path}\``, () => statSync(path));
  if (stats.isDirectory()) return loadFolder(path, options);
  if (basename(path) === MANIFEST) return loadFolder(dirname(path), options);
  if (stats.isFile()) return loadFile(path, options);
  return loadStream(
    path,
    attempt(`read \`${path}\``, () => drainPath(path)),
    options,
  );
}

/** The files that were asked for, and cannot be taken as source text. */
export function unreadableIn({ sources, includes }: Input): Unreadable[] {
  return [...sources.unreadable.values()].filter(({ path }) => includes(path));
}

/** A fresh view of the disk. Names follow the way `folder` is spelled, and are absolute without it. */
export function openDisk(folder?: string): Disk {
  const sources = new SourceFiles(folder);
  return { sources, packages: new Packages((path) => sources.nameOf(path)) };
}

/**
 * The project for the target of the package in `folder` whose root file is `root`, with its path
 * dependencies as crates that are not expanded. The target is `crates[0]`.
 */
export function loadTarget(
  folder: string,
  root: string,
  overrides: Overrides = {},
  disk: Disk = openDisk(),
): (Disk & PackageTarget & { project: Project }) | undefined {
  const owner = disk.packages.packageIn(realPathOf(folder) ?? folder);
  const path = disk.sources.pathOf(root);
  const target = owner?.targets.find((candidate) => candidate.root === path);
  if (!owner || !target) return undefined;
  const crates = cratesOf(disk, [{ package: owner, target }], overrides);
  return { ...disk, package: owner, target, project: { crates, read: disk.sources.read } };
}

function loadStream(name: string, bytes: Buffer, options: LoadOptions): Input {
  const disk = openDisk('.');
  disk.sources.provide(name, bytes);
  requireReadable(disk.sources, name);
  const project = {
    crates: [{ ...standaloneCrate(name, options), name: 'main', mayBeSnippet: true }],
    read: disk.sources.read,
  };
  const place = { kind: 'stream', name, folder: process.cwd() } as const;
  return {
    ...disk,
    ...place,
    project,
    targets: [],
    settings: NO_SETTINGS,
    includes: (file) => file === name,
  };
}

function loadFile(path: string, options: LoadOptions): Input {
  const disk = openDisk(dirname(path));
  const { sources, packages } = disk;
  const absolute = sources.pathOf(path);
  const [name, folder] = [sources.nameOf(absolute), dirname(absolute)];
  requireReadable(sources, name);
  const reaches = (root: string): boolean => reachedFrom(sources, sources.nameOf(root)).has(name);

  const manifest = packages.manifestAround(folder);
  const candidates = targetsOf(manifest ? packagesAround(packages, manifest) : []);
  const owners = candidates.filter(({ target }) => reaches(target.root));
  const standaloneRoot = (): string =>
    ancestorsOf(folder)
      .flatMap((ancestor) => [join(ancestor, 'lib.rs'), join(ancestor, 'main.rs')])
      .find((root) => root === absolute || (isFile(root) && reaches(root))) ?? absolute;

  const crates =
    owners.length > 0
      ? cratesOf(disk, owners, options)
      : standaloneCrates(disk, [sources.nameOf(standaloneRoot())], manifest, options).map((spec) => ({
          ...spec,
          mayBeSnippet: spec.root === name,
        }));
  return {
    ...disk,
    kind: 'file',
    name,
    folder,
    project: { crates, read: sources.read },
    targets: owners,
    settings: owners[0]?.package.settings ?? settingsOf(packages, manifest),
    includes: (file) => file === name,
  };
}

function loadFolder(path: string, options: LoadOptions): Input {
  const disk = openDisk(path);
  const { sources, packages } = disk;
  const folder = realPathOf(path)!;
  const manifest = packages.manifestAround(folder);
  const isPackage = manifest?.folder === folder;
  const isBelow = (name: string): boolean => isInside(sources.pathOf(name), folder);

  const { manifestFolders, files } = findRust(folder);
  const chosen = [
    ...new Set(manifestFolders.flatMap((root) => packages.packagesOf(packages.manifestIn(root)!))),
  ];
  const dependencies = pathDependenciesOf(packages, chosen).filter(
    (dependency) => options.withDependencies || isInside(dependency.manifest.folder, folder),
  );

  const held = [
    ...targetsOf(chosen),
    ...targetsOf(dependencies).filter(
      (candidate) => isInside(candidate.package.manifest.folder, folder) || isBuiltAsDependency(candidate),
    ),
  ];

  // A part of a package, such as `src`, is resolved with the targets that reach into it.
  const reaching = targetsOf(manifest && !isPackage ? packagesAround(packages, manifest) : []).filter(
    ({ package: owner, target }) =>
      !chosen.includes(owner) && [...reachedFrom(sources, sources.nameOf(target.root)).keys()].some(isBelow),
  );
  const targets = [...held, ...reaching];
  const roots = reaching.length > 0 ? [] : standaloneRoots(sources, files, held);
  const crates = uniqueByRoot([
    ...cratesOf(disk, targets, options),
    ...standaloneCrates(disk, roots, manifest, options),
  ]);

  const name = sources.nameOf(folder);
  if (crates.length === 0) {
    if (!isPackage) throw new Failure('usage', `there is no Rust file in \`${name}\``);
    const help = 'a package needs `src/lib.rs`, `src/main.rs`, or a target in its manifest';
    throw new Failure('input', `\`${manifest.name}\` has no targets`, { help });
  }
  return {
    ...disk,
    kind: isPackage ? 'package' : 'folder',
    name,
    folder,
    project: { crates, read: sources.read },
    targets,
    settings: settingsOf(packages, manifest),
    includes: reaching.length > 0 ? isBelow : () => true,
  };
}

function requireReadable(sources: SourceFiles, name: string): void {
  const problem = sources.read(name) ? undefined : sources.unreadable.get(name);
  if (problem) throw failureOf(problem);
}

/** The package of a manifest, or the members of one that is only a workspace's. */
function packagesAround(packages: Packages, manifest: Manifest): Package[] {
  const owner = packages.packageIn(manifest.folder);
  return owner ? [owner] : packages.packagesOf(manifest);
}

function settingsOf(packages: Packages, manifest: Manifest | undefined): Settings {
  if (!manifest) return NO_SETTINGS;
  return packages.packageIn(manifest.folder)?.settings ?? readSettings(manifest, 'workspace');
}

/** The files that no other file has as a module. Of files that reach each other, the first counts. */
export function standaloneRoots(
  sources: SourceFiles,
  files: readonly string[],
  targets: readonly PackageTarget[],
): string[] {
  if (files.length === 0) return [];
  const reach = (root: string): string[] => [...reachedFrom(sources, root).keys()];
  const covered = new Set(targets.flatMap(({ target }) => reach(sources.nameOf(target.root))));
  const names = files.map((file) => sources.nameOf(file));
  const isUsualRoot = (name: string): boolean => /^(lib|main)\.rs$/.test(basename(name));
  const roots = new Set<string>();
  for (const name of [...names.filter(isUsualRoot), ...names]) {
    if (covered.has(name)) continue;
    for (const reached of reach(name)) {
      covered.add(reached);
      roots.delete(reached);
    }
    roots.add(name);
  }
  return [...roots];
}

/** Files that no target reaches still take the edition and settings of the manifest above them. */
function standaloneCrates(
  { packages }: Disk,
  roots: readonly string[],
  manifest: Manifest | undefined,
  overrides: Overrides,
): CrateSpec[] {
  const shared = ['workspace', 'package', 'edition'];
  const edition = manifest && (packages.packageIn(manifest.folder)?.edition ?? editionAt(manifest, shared));
  const options = { ...settingsOf(packages, manifest).options, ...overrides.options };
  return roots.map((root) => standaloneCrate(root, { edition: overrides.edition ?? edition, options }));
}

function uniqueByRoot(crates: readonly CrateSpec[]): CrateSpec[] {
  return [...new Map(crates.map((crate) => [crate.root, crate])).values()];
}

function drainPath(path: string): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    return drain(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Reads to the end, or to just past the size limit. */
function drain(descriptor: number): Buffer {
  const chunks: Buffer[] = [];
  const buffer = Buffer.allocUnsafe(64 * 1024);
  for (let size = 0; size <= LIMITS.fileSize;) {
    try {
      const count = readSync(descriptor, buffer);
      if (count === 0) break;
      chunks.push(Buffer.from(buffer.subarray(0, count)));
      size += count;
    } catch (error) {
      const code = isSystemError(error) ? error.code : undefined;
      if (code === 'EOF') break;
      if (code !== 'EAGAIN') throw error;
      waitForPipe();
    }
  }
  return Buffer.concat(chunks);
}
