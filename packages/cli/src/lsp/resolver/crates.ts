// The crates that rust-analyzer loads for the editor's folders.
import { dirname, join } from 'node:path';
import type { CrateSpec } from '@dotsugar/desugar';
import { cratesOf, openDisk, standaloneCrate, targetsOf, type Package } from '../../project';
import { isBuiltAsDependency, pathDependenciesOf } from '../../project/crates';
import { MANIFEST } from '../../project/manifest';
import { ancestorsOf, entriesOf, isFile, isInside, realPathOf } from '../../project/paths';

export class Crates {
  /** The root folders of the workspaces. */
  readonly workspaces: string[];
  readonly specs: CrateSpec[];
  readonly #packages: Package[];

  /** Throws for a manifest that cannot be read. */
  constructor(folders: readonly string[]) {
    const disk = openDisk();
    const { packages } = disk;
    const roots = new Set(
      folders
        .flatMap(manifestFoldersFor)
        .map((folder) => packages.packageIn(folder)?.workspace ?? packages.manifestIn(folder)!),
    );
    const members = [...roots].flatMap((root) => packages.packagesOf(root));
    const outside = pathDependenciesOf(packages, members);
    const libraries = targetsOf(outside).filter(isBuiltAsDependency);
    this.workspaces = [...roots].map(({ folder }) => folder);
    this.#packages = [...members, ...outside];
    // rust-analyzer does not look into doc tests.
    this.specs = cratesOf(disk, [...targetsOf(members), ...libraries], {}).map((spec) => ({
      ...spec,
      skipsDocTests: true,
    }));
  }

  /** Those that hold the workspaces' manifests and sources. */
  get folders(): string[] {
    const own = this.#packages.map(({ manifest }) => manifest.folder);
    return [...this.workspaces, ...own, ...this.specs.map(({ root }) => dirname(root))];
  }

  /** The crates of the innermost package around a path, one of which is likely to reach it. */
  near(path: string): CrateSpec[] {
    const roots = new Set(this.#packageAround(path)?.targets.map(({ root }) => root));
    return this.specs.filter(({ root }) => roots.has(root));
  }

  /** The crate of a file that no other reaches. */
  standalone(path: string): CrateSpec {
    const owner = this.#packageAround(path);
    const spec = standaloneCrate(path, { edition: owner?.edition, options: owner?.settings.options });
    return { ...spec, skipsDocTests: true };
  }

  /** The crates, and all that depend on one of them. */
  withDependents(changed: readonly CrateSpec[]): Set<CrateSpec> {
    const reached = new Set(changed);
    for (const { root } of reached) {
      for (const spec of this.specs)
        if (Object.values(spec.dependencies ?? {}).includes(root)) reached.add(spec);
    }
    return reached;
  }

  #packageAround(path: string): Package | undefined {
    return this.#packages
      .filter(({ manifest }) => isInside(path, manifest.folder))
      .sort((first, second) => second.manifest.folder.length - first.manifest.folder.length)[0];
  }
}

/** As rust-analyzer finds them: the nearest manifest at or above the folder, or else those one level below. */
export function manifestFoldersFor(spelled: string): string[] {
  const folder = realPathOf(spelled);
  if (!folder) return [];
  const hasManifest = (each: string): boolean => isFile(join(each, MANIFEST));
  const above = ancestorsOf(folder).find(hasManifest);
  return above
    ? [above]
    : entriesOf(folder)
        .map(({ name }) => join(folder, name))
        .filter(hasManifest);
}
