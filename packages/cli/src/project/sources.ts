import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { isAbsolute, join, normalize, relative } from 'node:path';
import { cached, LIMITS, type SourceText } from '@dotsugar/desugar';
import { attempt, Failure } from '../failure';
import { follow, isInside, withRealFolder, realPathOf, withSlashes } from './paths';

/** A file that exists and cannot be taken as source text. */
export type Unreadable = { path: string } & (
  { reason: 'encoding'; bytes: Uint8Array } | { reason: 'size' } | { reason: 'io'; failure: Failure }
);

/** Ends a command on a file that it cannot do without. It is reported as that file's diagnostic. */
export class UnreadableFile extends Failure {
  constructor(readonly file: Unreadable & { reason: 'encoding' | 'size' }) {
    super('input', `\`${file.path}\` ${file.reason === 'size' ? 'is too large' : 'is not UTF-8'}`);
  }
}

export function failureOf(file: Unreadable): Failure {
  return file.reason === 'io' ? file.failure : new UnreadableFile(file);
}

/** The source files of one run. Each is read once, and has one name however it is reached. */
export class SourceFiles {
  /** By name. The core takes these files as absent, so whoever runs it reports them. */
  readonly unreadable = new Map<string, Unreadable>();
  /** Told of each file that is asked for, to show progress. */
  onRead: ((name: string) => void) | undefined;

  readonly #texts = new Map<string, SourceText | undefined>();
  readonly #base = process.cwd();
  readonly #spelled: { folder: string; as: string } | undefined;
  readonly #prefersRelative: boolean;

  /** Names follow the way the user spelled the folder. Without one, they are absolute. */
  constructor(readonly spelledFolder?: string) {
    const folder = spelledFolder;
    this.#prefersRelative = folder !== undefined && !isAbsolute(folder);
    const real = folder && realPathOf(normalize(folder));
    if (real) this.#spelled = { folder: real, as: normalize(folder) };
  }

  /** The core's `Project.read`. */
  readonly read = (path: string): SourceText | undefined => {
    const name = this.#texts.has(path) ? path : this.#canonical(path);
    if (name === undefined) return undefined;
    const source = cached(this.#texts, name, () => this.#load(name));
    if (source) this.onRead?.(name);
    return source;
  };

  /** Gives a name contents that are not on disk, as for standard input. */
  provide(name: string, bytes: Buffer): void {
    this.#texts.set(name, this.#decode(name, bytes));
  }

  /** The name of the file or folder at an absolute path. It is a valid path from the working folder. */
  nameOf(absolute: string): string {
    const spelled = this.#spelled;
    if (spelled && isInside(absolute, spelled.folder)) {
      return withSlashes(join(spelled.as, relative(spelled.folder, absolute)));
    }
    return withSlashes(this.#prefersRelative ? relative(this.#base, absolute) || '.' : absolute);
  }

  /** The absolute path of a named file, with the links in its folder's path resolved. */
  pathOf(name: string): string {
    const absolute = follow(this.#base, name);
    return withRealFolder(absolute) ?? normalize(absolute);
  }

  #canonical(path: string): string | undefined {
    const located = withRealFolder(follow(this.#base, path));
    return located && this.nameOf(located);
  }

  #load(name: string): SourceText | undefined {
    if (name.includes('\0')) return undefined;
    try {
      return attempt(`read \`${name}\``, () => {
        const stats = statSync(name, { throwIfNoEntry: false });
        if (!stats?.isFile()) return undefined;
        if (stats.size > LIMITS.fileSize) return this.#refuse({ path: name, reason: 'size' });
        return this.#decode(name, readFileSync(name));
      });
    } catch (failure) {
      if (!(failure instanceof Failure)) throw failure;
      return this.#refuse({ path: name, reason: 'io', failure });
    }
  }

  #decode(path: string, bytes: Buffer): SourceText | undefined {
    if (bytes.length > LIMITS.fileSize) return this.#refuse({ path, reason: 'size' });
    return isText(bytes)
      ? { path, text: bytes.toString() }
      : this.#refuse({ path, reason: 'encoding', bytes });
  }

  #refuse(file: Unreadable): undefined {
    this.unreadable.set(file.path, file);
  }
}

/** UTF-16 without a byte-order mark can be valid UTF-8, but no source file starts with its NULs. */
export function isText(bytes: Uint8Array): boolean {
  return isUtf8(bytes) && bytes[0] !== 0 && bytes[1] !== 0;
}
