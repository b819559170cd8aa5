// Edits the copy's manifests where they would lean on something that is not in the copy.
import { basename, join, posix, relative, resolve } from 'node:path';
import { lineEndOf } from '@dotsugar/desugar';
import { stringify } from 'smol-toml';
import { Failure } from '../failure';
import { dependencyKeys, keysBelow, patchKeys } from '../project/dependencies';
import { foldersMatching } from '../project/globs';
import {
  isTable,
  MANIFEST,
  parseToml,
  stringAt,
  stringsAt,
  tablesAt,
  valueAt,
  type KeyPath,
  type Manifest,
  type TomlTable,
} from '../project/manifest';
import { isWorkspace, packageField, type Package, type Packages } from '../project/packages';
import { isFile, isInside, withRealFolder, realPathOf, withSlashes } from '../project/paths';
import { ignoredIn } from './git';
import type { Layout } from './layout';
import type { FileTree } from './tree';

export interface CopiedPackages {
  packages: Packages;
  /** The topmost manifests in the input. Cargo is run in their folders. */
  roots: readonly Manifest[];
  /** What those stand for: themselves, or their members. */
  chosen: readonly Package[];
  dependencies: readonly Package[];
  output: string;
}

/** Files that a package takes from its workspace's folder. */
const SHARED_FILES = ['Cargo.lock', 'rust-toolchain', 'rust-toolchain.toml'];

/** Returns the places of the manifests that it changed. The others stay as they are, byte for byte. */
export function adjustManifests(tree: FileTree, layout: Layout, copied: CopiedPackages): string[] {
  const { packages, roots, chosen, dependencies } = copied;
  const manifests = new Set([...roots, ...[...chosen, ...dependencies].map(({ manifest }) => manifest)]);
  return [...manifests].flatMap((original) => {
    const draft = { ...original, table: parseToml(original.text) };
    const workspace = packages.packageIn(original.folder)?.workspace;
    const losesWorkspace = workspace !== undefined && !isInside(workspace.folder, layout.top);
    if (losesWorkspace) inlineInherited(draft, workspace);

    if (roots.includes(original)) {
      if (losesWorkspace) takeOverWorkspace(draft, workspace, tree, layout);
      else if (!isWorkspace(draft) && liesInWorkspace(copied)) draft.table.workspace = {};
      if (isWorkspace(draft)) keepMembership(draft, original, layout, copied);
    }
    respellPaths(draft, tree, layout);
    excludeIgnored(draft, workspace, tree, layout);

    const text = textOf(draft, original);
    if (text === original.text) return [];
    const path = join(original.folder, MANIFEST);
    tree.set(layout.placeOf(path), { kind: 'text', text, modeOf: path });
    return [layout.placeOf(path)];
  });
}

/** Writes out what a package inherits, and cuts its tie to the workspace. */
function inlineInherited(draft: Manifest, workspace: Manifest): void {
  const own = draft.table.package as TomlTable;
  delete own.workspace;
  delete draft.table.workspace;
  for (const key of Object.keys(own).filter((name) => name !== 'metadata')) {
    const [holder, keys] = packageField(draft, workspace, key);
    if (holder === draft) continue;
    const value = valueAt(holder.table, keys);
    const isPath = (key === 'readme' || key === 'license-file') && typeof value === 'string';
    own[key] = isPath ? rebased(value, workspace, draft) : value;
  }
  if (valueAt(draft.table, ['lints', 'workspace']) === true) {
    draft.table.lints = valueAt(workspace.table, ['workspace', 'lints']) ?? {};
  }

  for (const { keys } of dependencyKeys(draft)) {
    if (valueAt(draft.table, [...keys, 'workspace']) !== true) continue;
    const shared = sharedDependency(workspace, ['workspace', 'dependencies', keys.at(-1)!], draft);
    const merged: TomlTable = { ...(valueAt(draft.table, keys) as TomlTable), ...shared };
    delete merged.workspace;
    const added = stringsAt(draft, [...keys, 'features']);
    if (added.length > 0)
      merged.features = [...new Set([...((shared.features as string[]) ?? []), ...added])];
    // A member can switch the default features on, and cannot switch them off.
    const keepsDefaults = (shared['default-features'] ?? shared.default_features) !== false;
    if (keepsDefaults || valueAt(draft.table, [...keys, 'default-features']) === true) {
      delete merged['default-features'];
      delete merged.default_features;
    }
    setAt(draft.table, keys, merged);
  }
}

/** Makes a member the root of a workspace of its own, which builds it as the old one did. */
function takeOverWorkspace(draft: Manifest, workspace: Manifest, tree: FileTree, layout: Layout): void {
  delete (draft.table.package as TomlTable).resolver;
  draft.table.workspace = { resolver: resolverOf(workspace) };
  const shared = parseToml(workspace.text);
  for (const key of ['profile', 'patch', 'replace']) {
    if (key in shared) draft.table[key] = shared[key];
    else delete draft.table[key];
  }
  for (const keys of patchKeys(workspace)) setAt(draft.table, keys, sharedDependency(workspace, keys, draft));

  for (const name of SHARED_FILES) {
    const [from, place] = [join(workspace.folder, name), layout.placeOf(join(draft.folder, name))];
    if (isFile(from) && (name === 'Cargo.lock' || !tree.has(place))) tree.set(place, { kind: 'copy', from });
  }
}

function resolverOf(workspace: Manifest): string {
  const named =
    stringAt(workspace, ['workspace', 'resolver']) ?? stringAt(workspace, ['package', 'resolver']);
  const edition = stringAt(...packageField(workspace, workspace, 'edition')) ?? '2015';
  return named ?? (edition >= '2024' ? '3' : edition >= '2021' ? '2' : '1');
}

/** Cargo refuses a package that lies in a workspace's folder without being its member. */
function liesInWorkspace({ packages, output }: CopiedPackages): boolean {
  try {
    return packages.workspaceAround(output) !== undefined;
  } catch (error) {
    // A broken manifest above the copy would stop cargo too.
    if (error instanceof Failure) return true;
    throw error;
  }
}

/** Path dependencies below a workspace's root become members unless they are excluded. */
function keepMembership(draft: Manifest, original: Manifest, layout: Layout, copied: CopiedPackages): void {
  const wayTo = ({ manifest }: Package): string =>
    posix.relative(`/${layout.placeOf(draft.folder)}`, `/${layout.placeOf(manifest.folder)}`);
  const hasMoved = ({ manifest }: Package): boolean => !isInside(manifest.folder, layout.top);
  const section = draft.table.workspace as TomlTable;

  const strangers = copied.dependencies.filter((owner) => hasMoved(owner) || !isWorkspace(original));
  const excluded = strangers.map(wayTo).filter((way) => !way.startsWith('../'));
  if (excluded.length > 0) section.exclude = [...stringsAt(draft, ['workspace', 'exclude']), ...excluded];

  const moved = copied.packages.packagesOf(original).filter(hasMoved);
  for (const key of moved.length > 0 ? ['members', 'default-members'] : []) {
    const patterns = stringsAt(draft, ['workspace', key]);
    const staying = patterns.filter((pattern) => isInside(resolve(draft.folder, pattern), layout.top));
    const leaving = new Set(
      patterns.flatMap((pattern) => foldersMatching(draft.folder, pattern)).map(realPathOf),
    );
    const listed = moved.filter(({ manifest }) => key === 'members' || leaving.has(manifest.folder));
    if (patterns.length > 0) section[key] = [...staying, ...listed.map(wayTo)];
  }
}

function respellPaths(draft: Manifest, tree: FileTree, layout: Layout): void {
  const respell = (keys: KeyPath, find: (path: string) => string | undefined): void => {
    const written = valueAt(draft.table, keys);
    const target = typeof written === 'string' && find(resolve(draft.folder, written));
    if (!target || (target !== layout.top && !tree.has(layout.placeOf(target)))) return;
    const spelled = layout.respell(draft.folder, written, target);
    if (spelled) setAt(draft.table, keys, spelled);
  };

  const dependencies = [
    ...dependencyKeys(draft).map(({ keys }) => keys),
    ...keysBelow(draft, ['workspace', 'dependencies']),
    ...patchKeys(draft),
  ];
  for (const keys of dependencies) respell([...keys, 'path'], realPathOf);
  respell(['package', 'workspace'], realPathOf);

  const targets = ['bin', 'example', 'test', 'bench'].flatMap((kind) =>
    tablesAt(draft, [kind]).map((_, index) => [kind, index, 'path']),
  );
  for (const keys of [['lib', 'path'], ['package', 'build'], ...targets]) respell(keys, withRealFolder);

  // These describe the package, so a copy of the file beside the manifest serves.
  for (const key of ['readme', 'license-file']) {
    const written = valueAt(draft.table, ['package', key]);
    const from = typeof written === 'string' && resolve(draft.folder, written);
    if (!from || !isFile(from) || isInside(from, layout.top) || isInside(from, draft.folder)) continue;
    const name = basename(from);
    const place = layout.placeOf(join(draft.folder, name));
    if (!tree.has(place)) tree.set(place, { kind: 'copy', from });
    setAt(draft.table, ['package', key], name);
  }
}

/** The build may need what git ignores, so the copy has it. But no git is there to keep `cargo publish` from it. */
function excludeIgnored(
  draft: Manifest,
  workspace: Manifest | undefined,
  tree: FileTree,
  layout: Layout,
): void {
  const listed = (key: string): string[] => stringsAt(...packageField(draft, workspace, key));
  // With `include`, cargo does not ask git.
  if (!isTable(draft.table.package) || listed('include').length > 0) return;
  const ignored = ignoredIn(draft.folder);
  // Nor does it for a package that is ignored as a whole.
  if (ignored.includes('./') || ignored.includes(MANIFEST)) return;
  const patterns = ignored
    .filter((path) => path !== 'Cargo.lock' && tree.has(layout.placeOf(resolve(draft.folder, path))))
    .map((path) => `/${path.replace(/[\\*?[\]{}]| $/g, '\\$&')}`);
  if (patterns.length > 0) draft.table.package.exclude = [...listed('exclude'), ...patterns];
}

/** Comments survive where nothing changed, or where only a `[workspace]` section is new. */
function textOf(draft: Manifest, original: Manifest): string {
  const before = stringify(original.table);
  if (stringify(draft.table) === before) return original.text;
  const { workspace, ...rest } = draft.table;
  if (stringify(rest) !== before) return stringify(draft.table);
  const section = `\n${stringify({ workspace })}`;
  return original.text + section.replaceAll('\n', lineEndOf(original.text));
}

/** A dependency of the workspace's manifest, as a table whose path starts at the package. */
function sharedDependency(workspace: Manifest, keys: KeyPath, draft: Manifest): TomlTable {
  const value = valueAt(workspace.table, keys);
  if (!isTable(value)) return { version: value };
  return typeof value.path === 'string'
    ? { ...value, path: rebased(value.path, workspace, draft) }
    : { ...value };
}

function rebased(path: string, from: Manifest, to: Manifest): string {
  return withSlashes(relative(to.folder, resolve(from.folder, path))) || '.';
}

function setAt(table: TomlTable, keys: KeyPath, value: unknown): void {
  (valueAt(table, keys.slice(0, -1)) as TomlTable)[keys.at(-1)!] = value;
}
