// Plans a copy of a folder that builds on its own: the sources, the data, and what they need from outside.
import { readFileSync, readlinkSync } from 'node:fs';
import { dirname, isAbsolute, join, posix, resolve } from 'node:path';
import { applyReplacements, cached, type Replacement, type Span } from '@dotsugar/desugar';
import type { Input } from '../project';
import { pathDependenciesOf } from '../project/crates';
import { findRust, isDerived } from '../project/folders';
import { MANIFEST } from '../project/manifest';
import { entriesOf, follow, isFile, isFolder, isInside, withRealFolder, realPathOf } from '../project/paths';
import { reachedFrom, referencesIn } from '../project/references';
import type { OutputFile } from '.';
import { isTemporary } from './files';
import { layOut, type Layout } from './layout';
import { adjustManifests } from './manifests';
import type { TreeEntry, FileTree } from './tree';

export interface Copy {
  tree: FileTree;
  /** The place in `tree` of an absolute path. */
  placeOf(path: string): string;
  notes: string[];
}

/** A file that a source names. `literal` is where its expanded text spells the path. */
interface Mention {
  source: string;
  text: string;
  base: string;
  written: string;
  target: string;
  literal: Span | undefined;
  /** The path is appended to `CARGO_MANIFEST_DIR`. */
  isAppended: boolean;
}

/** `files` are by absolute path, and `output` is the real path of the folder that the copy is for. */
export function planCopy(input: Input, files: ReadonlyMap<string, OutputFile>, output: string): Copy {
  const roots = findRust(input.folder).manifestFolders.map((folder) => input.packages.manifestIn(folder)!);
  const chosen = [...new Set(roots.flatMap((root) => input.packages.packagesOf(root)))];
  const dependencies = pathDependenciesOf(input.packages, chosen);
  const packageFolders = [...chosen, ...dependencies].map(({ manifest }) => manifest.folder);

  // A part of a package is not built alone, so it needs nothing from the rest.
  const isWhole = roots.length > 0 || input.targets.length === 0;
  const mentions = isWhole ? findMentions(input, files) : [];
  const neededFiles = new Set([...files.keys(), ...mentions.map(({ target }) => target)]);
  const needed = [...packageFolders, ...neededFiles];
  const layout = layOut(input.folder, needed);

  const tree: FileTree = new Map();
  const folders = new Set([input.folder, ...packageFolders]);
  for (const folder of folders) {
    if (folder === input.folder || !isInside(folder, input.folder))
      addFolder(tree, folder, { layout, output, needed, folders });
  }
  for (const path of neededFiles) {
    const file = files.get(path);
    const place = layout.placeOf(path);
    if (file && file.after !== file.before) tree.set(place, { kind: 'text', text: file.after, modeOf: path });
    else if (!tree.has(place)) tree.set(place, { kind: 'copy', from: path });
  }
  const unhooked = dropShims(tree);
  const respelled = respellMentions(tree, layout, mentions);
  const adjusted = adjustManifests(tree, layout, {
    packages: input.packages,
    roots,
    chosen,
    dependencies,
    output,
  });

  const notes = [];
  if (needed.some((path) => !isInside(path, input.folder))) {
    notes.push(`what the input needs from outside its folder is in the copy's \`${layout.outside}\` folder`);
  }
  const edited = [...adjusted, ...unhooked, ...respelled].map((place) => `\`${place}\``);
  if (edited.length > 0) notes.push(`adjusted so that the copy builds on its own: ${edited.join(', ')}`);
  return { tree, placeOf: layout.placeOf, notes };
}

/** Takes out the lines that `cargo dotsugar init` wrote, since the copy needs no dotsugar. Returns the files edited. */
function dropShims(tree: FileTree): string[] {
  return [...tree].flatMap(([place, entry]) => {
    if (entry.kind !== 'copy' || !/(?:^|\/)\.cargo\/config(?:\.toml)?$/.test(place)) return [];
    const before = readFileSync(entry.from, 'utf8');
    const text = before.replace(/(?<=^\uFEFF?)[\w.-]+ = "dotsugar-rust(?:do)?c"\r?\n/gm, '');
    if (text === before) return [];
    tree.set(place, { kind: 'text', text, modeOf: entry.from });
    return place;
  });
}

function findMentions(
  { sources, project, targets }: Input,
  files: ReadonlyMap<string, OutputFile>,
): Mention[] {
  const packageFolders = new Map(
    targets.map((chosen) => [chosen.target.root, chosen.package.manifest.folder]),
  );
  const seen = new Set<string>();
  return project.crates
    .filter(({ expand }) => expand)
    .flatMap(({ root }) =>
      [...reachedFrom(sources, root)].flatMap(([name, { source: original, ownsFolder }]) => {
        if (seen.has(name)) return [];
        seen.add(name);
        const source = sources.pathOf(name);
        const text = files.get(source)?.after ?? original.text;
        return referencesIn({ path: source, text }, ownsFolder).flatMap(({ kind, from, path, literal }) => {
          const isAppended = from === 'package';
          const base = isAppended ? packageFolders.get(sources.pathOf(root)) : realPathOf(from.folder);
          const written = isAppended ? `.${path}` : path;
          const target = base && withRealFolder(follow(base, written));
          if (!target || !isFile(target) || (kind === 'data' && isAbsolute(written))) return [];
          return [{ source, text, base, written, target, literal, isAppended }];
        });
      }),
    );
}

/** Points each path that would lead out of the copy at its file's new place. Returns the files edited. */
function respellMentions(tree: FileTree, layout: Layout, mentions: readonly Mention[]): string[] {
  const changes = new Map<string, { text: string; literals: Replacement[] }>();
  for (const { source, text, base, written, target, literal, isAppended } of mentions) {
    const path = literal && layout.respell(base, written, target);
    if (!path) continue;

    const spelled = `"${isAppended ? '/' : ''}${path.replace(/["\\]/g, '\\$&')}"`;
    cached(changes, source, () => ({ text, literals: [] })).literals.push({ ...literal, text: spelled });
    // The way leads through this folder, even where it holds nothing that is needed.
    if (base !== layout.top) tree.set(layout.placeOf(base), { kind: 'folder' });
  }
  for (const [path, { text, literals }] of changes)
    tree.set(layout.placeOf(path), { kind: 'text', text: applyReplacements(text, literals), modeOf: path });
  return [...changes.keys()].map(layout.placeOf).sort();
}

interface Walk {
  layout: Layout;
  output: string;
  needed: readonly string[];
  /** The folders to copy whole. A link can add one. */
  folders: Set<string>;
}

function addFolder(tree: FileTree, folder: string, walk: Walk, isInVendored = false): void {
  const { layout, output } = walk;
  // Cargo checks every file of a vendored crate, be it named `target` or `.git`.
  const isVendored = isInVendored || (folder !== layout.top && isFile(join(folder, '.cargo-checksum.json')));
  if (folder !== layout.top) tree.set(layout.placeOf(folder), { kind: 'folder' });
  for (const entry of entriesOf(folder)) {
    const path = join(folder, entry.name);
    if (path === output || isTemporary(entry.name)) continue;
    if (!isVendored && isDerived(folder, entry.name, entry.isDirectory())) continue;
    if (entry.isSymbolicLink()) tree.set(layout.placeOf(path), linkEntry(path, walk));
    else if (entry.isFile()) tree.set(layout.placeOf(path), { kind: 'copy', from: path });
    else if (entry.isDirectory() && path !== layout.top) {
      // A dependency leaves out the packages inside it, as it does when it is published.
      if (isInside(path, layout.top) || !isFile(join(path, MANIFEST)))
        addFolder(tree, path, walk, isVendored);
    }
  }
}

/** A link stays one, and leads into the copy where its target is there. A link to another file is copied. */
function linkEntry(path: string, { layout, needed, folders }: Walk): TreeEntry {
  const written = readlinkSync(path);
  const target = realPathOf(path);
  if (!target) return { kind: 'link', to: written };

  if (!isInside(target, layout.top)) {
    if (isFile(target)) return { kind: 'copy', from: path };
    const isNeeded =
      isFolder(target) && !isInside(layout.top, target) && needed.some((file) => isInside(file, target));
    if (!isNeeded) return { kind: 'link', to: target };
    folders.add(target);
  }
  const folder = dirname(path);
  const direct = posix.relative(`/${layout.placeOf(folder)}`, `/${layout.placeOf(target)}`) || '.';
  const holds = isInside(resolve(folder, written), layout.top) && !layout.respell(folder, written, target);
  return { kind: 'link', to: holds ? written : direct };
}
