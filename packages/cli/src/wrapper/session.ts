// What the front end tells the wrapper, through cargo's environment. Under plain cargo there is no front end,
// and the wrapper goes by `Cargo.toml` alone.
import { mkdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { LanguageOptions, ResolverName } from '@dotsugar/desugar';
import { load, save } from './cache/store';

/** What flags set. They win over each package's `Cargo.toml`. */
export interface BuildSettings {
  options: Partial<LanguageOptions>;
  resolver?: ResolverName;
  denyWarnings?: boolean;
  /** The static resolver reads path dependencies however large they are, since the user will read its closures. */
  readsDependencies?: boolean;
}

export interface Session extends BuildSettings {
  /** Tells this run of cargo, with the repeats that exported macros ask for, from any other. */
  id: string;
  /** Our folder in cargo's build folder. */
  stateFolder: string;
  /** The compiler that cargo is set to use, for rustdoc's probes. */
  rustc?: string;
  /** Making this file has the front end run cargo again. */
  retryFile?: string;
  /** A unit that fails leaves its folder's name here, since cargo reports only those that succeed. */
  failureFolder?: string;
}

export const VARIABLES = {
  session: 'DOTSUGAR_SESSION',
  /** A hash of everything outside the sources that changes the rewrite. Each unit depends on it. */
  key: 'DOTSUGAR_KEY',
  /** Only the units that it makes a difference to depend on this one. */
  readsDependencies: 'DOTSUGAR_READS_DEPENDENCIES',
  /** The Node that the shims start, in place of the one on PATH. */
  node: 'DOTSUGAR_NODE',
} as const;

/** Under plain cargo it is the user who runs cargo again, and that run must go on with the session that asked. */
interface PlainRun {
  id: string;
  cargo: number;
  isUnfinished: boolean;
}

/** `folder` is the state folder as the shim found it, and `cargo` is the id of cargo's process. */
export function currentSession(folder: string, cargo: number): Session {
  mkdirSync(folder, { recursive: true });
  const stateFolder = realpathSync(folder);
  const given = process.env[VARIABLES.session];
  if (given) return { ...(JSON.parse(given) as Session), stateFolder };
  const path = join(stateFolder, 'plain-run');
  const last = load<PlainRun>(path);
  if (last?.cargo === cargo) return { id: last.id, options: {}, stateFolder };
  const id = last?.isUnfinished ? last.id : `${cargo}-${Date.now()}`;
  save(path, { id, cargo, isUnfinished: false } satisfies PlainRun);
  return { id, options: {}, stateFolder };
}

export function continueInNextRun({ id, stateFolder }: Session): void {
  const path = join(stateFolder, 'plain-run');
  save(path, { cargo: 0, ...load<PlainRun>(path), id, isUnfinished: true } satisfies PlainRun);
}
