import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { ancestorsOf, isInside, withRealFolder, realPathOf, withSlashes } from '../project/paths';

/** The resolvers name a file by its real folder. The editor and rust-analyzer may reach it through a link. */
export class Uris {
  readonly #paths = new Map<string, string>();
  #roots: { spelled: string; real: string }[] = [];

  /** `folders` are the editor's, as it spells them. */
  setRoots(folders: readonly string[]): void {
    // rust-analyzer also loads the rest of the workspace that a folder is a member of.
    this.#roots = [...folders, ...folders.flatMap(ancestorsOf)].map((spelled) => ({
      spelled,
      real: realPathOf(spelled) ?? spelled,
    }));
  }

  /** Nothing for what is no local file. */
  pathOf(uri: string): string | undefined {
    const known = this.#paths.get(uri);
    const spelled = known === undefined ? spelledPathOf(uri) : undefined;
    if (spelled === undefined) return known;
    const path = withSlashes(withRealFolder(spelled) ?? spelled);
    this.#paths.set(uri, path);
    return path;
  }

  uriOf(path: string): string {
    const root = this.#roots.find(({ real }) => isInside(path, real));
    return pathToFileURL(root ? join(root.spelled, relative(root.real, path)) : path).href;
  }
}

export function spelledPathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}
