import { basename } from 'node:path';
import {
  DEFAULT_EDITION,
  DEFAULT_OPTIONS,
  type CrateSpec,
  type Edition,
  type LanguageOptions,
} from '@dotsugar/desugar';
import { createDownloadFinder } from './downloads';
import { libraryOf, type Package, type Packages } from './packages';
import type { SourceFiles } from './sources';
import { crateNameOf, type Target } from './targets';

/** What flags set. They win over `Cargo.toml`. */
export interface Overrides {
  options?: Partial<LanguageOptions>;
  /** For the crates to expand. Their dependencies keep their own. */
  edition?: Edition;
  /** Also read the registry dependencies that cargo has unpacked. */
  readsDependencies?: boolean;
}

export interface PackageTarget {
  package: Package;
  target: Target;
}

export interface Disk {
  sources: SourceFiles;
  packages: Packages;
}

/** The core's crates for the targets, then the libraries on disk that they need, with `expand: false`. */
export function cratesOf(
  { sources, packages }: Disk,
  targets: readonly PackageTarget[],
  overrides: Overrides,
): CrateSpec[] {
  const crates = new Map<string, CrateSpec>();
  const findDownload = overrides.readsDependencies ? createDownloadFinder(packages) : undefined;
  const queue = targets.map((chosen) => {
    const { workspace, manifest } = chosen.package;
    return { ...chosen, expand: true, isExternal: false, buildRoot: workspace ?? manifest };
  });

  for (const { package: owner, target, expand, isExternal, buildRoot } of queue) {
    const root = sources.nameOf(target.root);
    if (crates.has(root)) continue;

    const dependencies = new Map<string, string | null>();
    const depend = (
      name: string,
      library: Target | undefined,
      from: Package | undefined,
      isDownload = isExternal,
    ): void => {
      // A procedural macro's functions are not items of the crates that use it.
      const source = library?.kind === 'lib' ? sources.nameOf(library.root) : null;
      // Two platforms may give one name to different packages.
      dependencies.set(name, dependencies.has(name) && dependencies.get(name) !== source ? null : source);
      if (from && library && source)
        queue.push({ package: from, target: library, expand: false, isExternal: isDownload, buildRoot });
    };

    const isBuildScript = target.kind === 'build-script';
    for (const dependency of owner.dependencies) {
      if ((dependency.kind === 'build') !== isBuildScript || (dependency.kind === 'dev' && !expand)) continue;
      const own = packages.resolve(dependency, buildRoot);
      const found = own ?? findDownload?.(dependency, buildRoot);
      const library = found && libraryOf(found);
      const name = dependency.renames === undefined && library ? library.name : crateNameOf(dependency.key);
      depend(name, library, found, !own);
    }
    const own = libraryOf(owner);
    if (own && own !== target && !isBuildScript) depend(own.name, own, owner);
    if (target.kind === 'proc-macro') dependencies.set('proc_macro', null);

    crates.set(root, {
      name: crateNameOf(target.name),
      root,
      edition: (expand && overrides.edition) || target.edition,
      options: { ...DEFAULT_OPTIONS, ...owner.settings.options, ...overrides.options },
      dependencies: Object.fromEntries(dependencies),
      expand,
      ...(isExternal && { isExternal }),
    });
  }
  return [...crates.values()];
}

/** The crate of a root file that belongs to no target. Its dependencies are not known. */
export function standaloneCrate(root: string, { edition, options }: Overrides): CrateSpec {
  return {
    name: basename(root, '.rs').replace(/[^\p{ID_Continue}]/gu, '_'),
    root,
    edition: edition ?? DEFAULT_EDITION,
    options: { ...DEFAULT_OPTIONS, ...options },
    expand: true,
  };
}

/** Every target of the packages. Libraries come first, so a file that several reach is read as theirs. */
export function targetsOf(packages: readonly Package[]): PackageTarget[] {
  const all = packages.flatMap((owner) => owner.targets.map((target) => ({ package: owner, target })));
  const isLibrary = ({ package: owner, target }: PackageTarget): boolean => libraryOf(owner) === target;
  return [...all.filter(isLibrary), ...all.filter((chosen) => !isLibrary(chosen))];
}

/** The other packages on disk that building and testing `chosen` needs. */
export function pathDependenciesOf(packages: Packages, chosen: readonly Package[]): Package[] {
  const needed = new Set(chosen);
  for (const { workspace, manifest } of chosen) {
    for (const { patch } of packages.patchesOf(workspace ?? manifest)) needed.add(patch);
  }
  for (const owner of needed) {
    for (const { kind, folder } of owner.dependencies) {
      const isBuilt = folder !== undefined && (kind !== 'dev' || chosen.includes(owner));
      const dependency = isBuilt ? packages.packageIn(folder) : undefined;
      if (dependency) needed.add(dependency);
    }
  }
  return [...needed].filter((owner) => !chosen.includes(owner));
}

export function isBuiltAsDependency({ target }: PackageTarget): boolean {
  return target.kind === 'lib' || target.kind === 'proc-macro' || target.kind === 'build-script';
}
