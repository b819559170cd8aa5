// rust-analyzer ignores the disk for a file that we have given it, and not every editor reports changes there.
import { watch, type FSWatcher } from 'node:fs';
import { join } from 'node:path';
import { isDerived } from '../../project/folders';
import { MANIFEST } from '../../project/manifest';
import { entriesOf, entryAt } from '../../project/paths';

/** Watches folder by folder, since Node's own recursion would watch every file under `target/` too. */
export class Watcher {
  readonly #watchers = new Map<string, FSWatcher>();

  /** `onChange` is told of Rust files, manifests, and folders that come or go. */
  constructor(private readonly onChange: (path: string) => void) {}

  add(folder: string): void {
    if (this.#watchers.has(folder)) return;
    try {
      const watcher = watch(folder, (_, name) => name && this.#noticed(folder, name));
      this.#watchers.set(
        folder,
        watcher.on('error', () => this.#remove(folder)),
      );
      for (const entry of entriesOf(folder))
        if (entry.isDirectory() && isSource(folder, entry.name)) this.add(join(folder, entry.name));
    } catch {
      // The folder has gone, or the system has no more watches. The editor's own reports still count.
    }
  }

  #noticed(folder: string, name: string): void {
    const path = join(folder, name);
    if (name.endsWith('.rs') || name === MANIFEST) return this.onChange(path);
    const isFolder = entryAt(path)?.isDirectory() && isSource(folder, name);
    if (!isFolder && !this.#watchers.has(path)) return;
    this.#remove(path);
    if (isFolder) this.add(path);
    this.onChange(path);
  }

  #remove(folder: string): void {
    for (const [path, watcher] of this.#watchers) {
      if (path !== folder && !path.startsWith(join(folder, '/'))) continue;
      watcher.close();
      this.#watchers.delete(path);
    }
  }
}

/** Cargo makes its build folder under a temporary name that starts with `target`. */
function isSource(folder: string, name: string): boolean {
  return (
    !/^(?:\.|node_modules$)/.test(name) && !isDerived(folder, name.replace(/^target\w{6}$/, 'target'), true)
  );
}
