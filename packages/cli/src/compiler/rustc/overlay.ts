// Shows rustc rewritten files in place of the user's, and finds what its spans point at.
import { isAbsolute, join } from 'node:path';
import { LineIndex, type RustcSpan, type Span } from '@dotsugar/desugar';
import { follow, isFile, readIfPresent, realPathOf } from '../../project/paths';
import { showFile, type ShownFile } from '../probes/shown-file';
import { originsOf } from './remap';
import { requireShadowTree, syncShadow } from './shadow';

/** A range of the code that rustc was shown. */
export interface ShownSpan {
  shown: ShownFile;
  span: Span;
}

/** Where one crate is. */
export interface CrateLocation {
  /** Where rustc runs. */
  cwd: string;
  /** The crate's root, as rustc is given it. */
  root: string;
  /** The root's text, where it is not on disk. */
  rootText?: string;
  /** The paths by which rustc reaches files through `..` or a link. It grows as they are found. */
  routes: Set<string>;
  /** The user's `--remap-path-prefix` rules, which also change the names in rustc's messages. */
  remaps?: readonly string[];
  /** The files that were last shown from another folder, for a crate that this one depends on. */
  shownIn?: (folder: string) => readonly ShownFile[];
  /** The folders of the crates upstream that were built with `hidesTree`. */
  hiddenTrees?: readonly string[];
}

const TREE = 'shadow-tree';
const IN_ANY_TREE = new RegExp(`^(/.*)/${TREE}(/.*)$`, 's');

export class Overlay {
  readonly tree: string;
  /** Those that differ from the user's text, by real path. */
  files = new Map<string, ShownFile>();
  /** rustc names the user's file in a span of the rewritten one, as it does before Rust 1.95. */
  hidesTree = false;

  readonly #byName = new Map<string, { shown: ShownFile; index: LineIndex } | undefined>();

  /** `folder` is a real, absolute folder of our own. */
  constructor(
    readonly folder: string,
    readonly location: CrateLocation,
  ) {
    requireShadowTree();
    this.tree = join(folder, TREE);
  }

  /** Puts the files in place, and gives the root to compile. With none, a crate is compiled where it is. */
  show(files: readonly ShownFile[]): string {
    const { cwd, root, rootText: text, routes } = this.location;
    const realPath = follow(cwd, root);
    this.adopt(text === undefined ? files : [showFile({ realPath, text }, { sites: [] }), ...files]);
    if (this.files.size === 0) return root;
    const codes = new Map([...this.files].map(([path, { code }]) => [path, code]));
    syncShadow(this.tree, { files: codes, routes: [realPath, ...routes] });
    return this.tree + realPath;
  }

  /** Takes files whose code is already in place. */
  adopt(files: readonly ShownFile[]): void {
    this.files = new Map(files.map((file) => [file.realPath, file]));
    this.#byName.clear();
  }

  /** Nothing for a file that cannot be read, such as the standard library without its source. */
  locate({ file_name: name, byte_start: start, byte_end: end }: RustcSpan): ShownSpan | undefined {
    if (!this.#byName.has(name)) {
      const shown = this.#find(name);
      this.#byName.set(name, shown && { shown, index: new LineIndex(shown.code) });
    }
    const { shown, index } = this.#byName.get(name) ?? {};
    return (
      shown && index && { shown, span: { start: index.offsetOfByte(start), end: index.offsetOfByte(end) } }
    );
  }

  /** Notes the route by which rustc left the tree and read the user's file, if it did. Tells whether it is new. */
  addMissedRoute(span: RustcSpan): boolean {
    const read = span.file_name.startsWith(`${this.tree}/`) ? this.locate(span)?.shown : undefined;
    if (!read || (this.files.get(read.realPath) ?? read) === read) return false;
    const { routes } = this.location;
    return routes.size < routes.add(span.file_name.slice(this.tree.length)).size;
  }

  /** The path that rustc would have given without any shadow tree. */
  readonly restorePath = (path: string): string => {
    const { cwd, root } = this.location;
    const inWorkspace = `${this.tree}${follow(cwd, '')}`;
    if (!isAbsolute(root) && path.startsWith(inWorkspace)) return path.slice(inWorkspace.length);
    return IN_ANY_TREE.exec(path)?.[2] ?? path;
  };

  /** Likewise for each path in a text. */
  restorePaths(text: string): string {
    if (!text.includes(TREE)) return text;
    const { cwd, root } = this.location;
    const relative = isAbsolute(root) ? text : text.replaceAll(`${this.tree}${follow(cwd, '')}`, '');
    const siblings = join(this.folder, '..').replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    return relative.replace(new RegExp(`${siblings}/[^/]+/${TREE}(?=/)`, 'g'), '');
  }

  #find(name: string): ShownFile | undefined {
    const { cwd, root, rootText, shownIn, remaps = [], hiddenTrees = [] } = this.location;
    const origin = originsOf(name, remaps).find((path) => isFile(follow(cwd, path)));
    const written = follow(cwd, origin ?? name);
    if (rootText !== undefined && name === root) return this.files.get(written);
    // Another crate's tree keeps only some of its links.
    const reached = realPathOf(written) ?? realPathOf(IN_ANY_TREE.exec(written)?.[2] ?? written);
    if (reached === undefined) return undefined;
    const [, folder, realPath = reached] = IN_ANY_TREE.exec(reached) ?? [];
    if (folder === this.folder) return this.files.get(realPath);
    if (folder !== undefined) return shownIn?.(folder).find((file) => file.realPath === realPath);
    const own = this.hidesTree ? [...this.files.values()] : [];
    const hidden = [...own, ...hiddenTrees.flatMap((other) => shownIn?.(other) ?? [])];
    return hidden.find((file) => file.realPath === realPath) ?? untouched(realPath);
  }
}

function untouched(realPath: string): ShownFile | undefined {
  const text = readIfPresent(realPath);
  return text === undefined ? undefined : showFile({ realPath, text }, { sites: [] });
}
