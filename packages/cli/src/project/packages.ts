import { dirname, join, resolve } from 'node:path';
import { cached, type Edition } from '@dotsugar/desugar';
import {
  dependencyAt,
  inheritedFrom,
  meetsRequirement,
  patchKeys,
  readDependencies,
  type Dependency,
} from './dependencies';
import { foldersMatching } from './globs';
import {
  MANIFEST,
  manifestFailure,
  readManifest,
  stringAt,
  stringsAt,
  tableAt,
  valueAt,
  type KeyPath,
  type Manifest,
} from './manifest';
import { ancestorsOf, isFile, isInside, realPathOf } from './paths';
import { mergeSettings, NO_SETTINGS, readSettings, type Settings } from './settings';
import { editionAt, findTargets, type Target } from './targets';

export interface Package {
  name: string;
  version: string;
  manifest: Manifest;
  /** The root manifest of its workspace, which may be its own. */
  workspace: Manifest | undefined;
  edition: Edition;
  /** Its own, over its workspace's. */
  settings: Settings;
  targets: Target[];
  dependencies: Dependency[];
}

/** Reads manifests as cargo does, each once, and runs nothing. Folders are real, absolute paths. */
export class Packages {
  readonly #manifests = new Map<string, Manifest | undefined>();
  readonly #packages = new Map<string, Package | undefined>();

  /** `nameOf` words a manifest's path for messages. */
  constructor(private readonly nameOf: (absolute: string) => string = (path) => path) {}

  manifestIn(folder: string): Manifest | undefined {
    return cached(this.#manifests, folder, () => {
      const path = join(folder, MANIFEST);
      return isFile(path) ? readManifest(folder, this.nameOf(path)) : undefined;
    });
  }

  /** The manifest in the folder, or the nearest above it. */
  manifestAround(folder: string): Manifest | undefined {
    const holder = ancestorsOf(folder).find((ancestor) => isFile(join(ancestor, MANIFEST)));
    return holder === undefined ? undefined : this.manifestIn(holder);
  }

  /** Nothing where there is no manifest, or only a workspace's. */
  packageIn(folder: string): Package | undefined {
    return cached(this.#packages, folder, () => {
      const manifest = this.manifestIn(folder);
      return manifest && this.#readPackage(manifest);
    });
  }

  /** What a manifest stands for: its package, and all members if it is a workspace's root. */
  packagesOf(root: Manifest): Package[] {
    const own = this.packageIn(root.folder);
    const members = new Set([...(own ? [own] : []), ...this.#listedMembers(root)]);
    if (!isWorkspace(root)) return [...members];
    for (const member of members) {
      for (const { folder } of member.dependencies) {
        const dependency = folder === undefined ? undefined : this.packageIn(folder);
        if (dependency?.workspace === root) members.add(dependency);
      }
    }
    return [...members];
  }

  /** The root manifest of the workspace that a package in the folder would be taken to belong to. */
  workspaceAround(folder: string): Manifest | undefined {
    for (const ancestor of ancestorsOf(dirname(folder))) {
      // `cargo package` unpacks crates here, and they stand alone.
      if (/[\\/]target[\\/]package$/.test(ancestor)) return undefined;
      const manifest = this.manifestIn(ancestor);
      const root = manifest && (isWorkspace(manifest) ? manifest : this.#namedWorkspace(manifest));
      if (root && !excludes(root, folder)) return root;
    }
    return undefined;
  }

  /** The package on disk behind a dependency, in a build whose `[patch]` comes from `root`. */
  resolve(dependency: Dependency, root: Manifest): Package | undefined {
    if (dependency.folder !== undefined) return this.packageIn(dependency.folder);
    const name = dependency.renames ?? dependency.key;
    return this.patchesOf(root).find(
      ({ source, patch }) =>
        source === dependency.source &&
        patch.name === name &&
        (dependency.version === undefined || meetsRequirement(patch.version, dependency.version)),
    )?.patch;
  }

  /** The packages on disk that `[patch]` and `[replace]` put in the place of others. */
  patchesOf(root: Manifest): { source: string; patch: Package }[] {
    return patchKeys(root).flatMap((keys) => {
      const { folder } = dependencyAt(root, keys, 'normal');
      const patch = folder === undefined ? undefined : this.packageIn(folder);
      return patch ? [{ source: keys[0] === 'patch' ? String(keys[1]) : 'crates-io', patch }] : [];
    });
  }

  #readPackage(manifest: Manifest): Package | undefined {
    if (!tableAt(manifest, ['package'])) {
      if (isWorkspace(manifest)) return undefined;
      throw manifestFailure(manifest, [], 'it has neither a `[package]` nor a `[workspace]` section');
    }
    const name = stringAt(manifest, ['package', 'name']);
    if (name === undefined) throw manifestFailure(manifest, ['package'], 'the package has no `name`');

    const workspace = isWorkspace(manifest)
      ? manifest
      : (this.#namedWorkspace(manifest) ?? this.workspaceAround(manifest.folder));
    const edition = editionAt(...packageField(manifest, workspace, 'edition')) ?? '2015';
    const shared = workspace ? readSettings(workspace, 'workspace') : NO_SETTINGS;
    return {
      name,
      version: stringAt(...packageField(manifest, workspace, 'version')) ?? '0.0.0',
      manifest,
      workspace,
      edition,
      settings: mergeSettings(shared, readSettings(manifest, 'package')),
      targets: findTargets({ manifest, name, edition }),
      dependencies: readDependencies(manifest, workspace),
    };
  }

  #namedWorkspace(manifest: Manifest): Manifest | undefined {
    const keys = ['package', 'workspace'];
    const path = stringAt(manifest, keys);
    if (path === undefined) return undefined;
    const folder = realPathOf(resolve(manifest.folder, path));
    const root = folder === undefined ? undefined : this.manifestIn(folder);
    if (root && isWorkspace(root)) return root;
    throw manifestFailure(manifest, keys, `\`${path}\` is not the root of a workspace`);
  }

  #listedMembers(root: Manifest): Package[] {
    const keys = ['workspace', 'members'];
    return stringsAt(root, keys).flatMap((pattern) => {
      const isGlob = /[*?[]/.test(pattern);
      const folders = isGlob ? foldersMatching(root.folder, pattern) : [resolve(root.folder, pattern)];
      return folders.flatMap((folder) => {
        if (excludes(root, folder)) return [];
        const member = this.packageIn(realPathOf(folder) ?? folder);
        if (member || isGlob) return member ?? [];
        throw manifestFailure(root, keys, `the workspace member \`${pattern}\` has no package`);
      });
    });
  }
}

export function isWorkspace(manifest: Manifest): boolean {
  return tableAt(manifest, ['workspace']) !== undefined;
}

export function libraryOf({ targets }: Package): Target | undefined {
  return targets.find(({ kind }) => kind === 'lib' || kind === 'proc-macro');
}

/** Where the value of a key of `[package]` stands: in the package's manifest, or in its workspace's. */
export function packageField(
  manifest: Manifest,
  workspace: Manifest | undefined,
  key: string,
): [Manifest, KeyPath] {
  const keys = ['package', key];
  if (valueAt(manifest.table, [...keys, 'workspace']) !== true) return [manifest, keys];
  const inherited = ['workspace', ...keys];
  return [inheritedFrom(workspace, inherited, { manifest, keys }), inherited];
}

function excludes(root: Manifest, folder: string): boolean {
  const lists = (key: string): boolean =>
    stringsAt(root, ['workspace', key]).some((path) => isInside(folder, resolve(root.folder, path)));
  return lists('exclude') && !lists('members');
}
