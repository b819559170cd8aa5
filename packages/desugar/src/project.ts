import type { Edition, LanguageOptions } from './options';
import type { Parser } from './syntax/parser';

/** What the core needs from its platform. Node and browsers each have one, under `hosts/`. */
export interface Host {
  parser: Parser;
  /** The text of the generated std index. Called at most once, when it is first needed. */
  stdIndex(): string;
}

/** The crates to analyze, and a way to read their files. Paths use `/`. */
export interface Project {
  crates: readonly CrateSpec[];
  /**
   * Returns the file at `path`, which may hold `..`, or nothing when it cannot be read as text.
   * The result's `path` names the file in all output, and is the same however the file was reached.
   */
  read(path: string): SourceText | undefined;
}

export interface SourceText {
  path: string;
  /** The file as stored, with its BOM and line ends. */
  text: string;
}

/** One Cargo target, or one standalone file. */
export interface CrateSpec {
  /** The name that other crates and doc tests use, with `_` for `-`. */
  name: string;
  /** The path of the root file. */
  root: string;
  edition: Edition;
  options: LanguageOptions;
  /**
   * Each dependency's name in this crate, with the `root` of its entry in `Project.crates`, or
   * `null` where its source is not given. Absent when the dependencies are not known.
   */
  dependencies?: Readonly<Record<string, string | null>>;
  /** Whether to look for sites. The other crates are read only for their items, on demand. */
  expand: boolean;
  /** The root is the only input, so it may be a snippet: statements, and not only items. */
  mayBeSnippet?: boolean;
  /** Look at every dot, and report each one that is not understood. Real crates have too many of those. */
  isThorough?: boolean;
  /** A published dependency. It is read only if a path leads into it. */
  isExternal?: boolean;
  /** Leave the doc tests alone, for a build that does not compile them. */
  skipsDocTests?: boolean;
}
