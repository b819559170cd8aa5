// What the front end tells the wrapper, through cargo's environment. Under plain cargo there is no front end,
// and the wrapper goes by `Cargo.toml` alone.
import type { LanguageOptions } from '@dotsugar/desugar';
import { rustcProgram } from '../compiler';
import type { ResolverName } from '../project';

/** What flags set. They win over each package's `Cargo.toml`. */
export interface BuildSettings {
  options: Partial<LanguageOptions>;
  resolver?: ResolverName;
  denyWarnings?: boolean;
  /** The static resolver reads path dependencies however large they are, since the user will read its closures. */
  readsDependencies?: boolean;
}

export interface Session extends BuildSettings {
  /** Tells this run of cargo from any other. */
  id: string;
  /** Our folder in cargo's build folder. */
  stateFolder: string;
  /** The compiler, for rustdoc's probes. */
  rustc: string;
  /** A unit that fails leaves its folder's name here, since cargo reports only those that succeed. */
  failureFolder?: string;
}

export const VARIABLES = {
  session: 'DOTSUGAR_SESSION',
  /** A hash of everything outside the sources that changes the rewrite. Each unit depends on it. */
  key: 'DOTSUGAR_KEY',
  /** Only the units that it makes a difference to depend on this one. */
  readsDependencies: 'DOTSUGAR_READS_DEPENDENCIES',
  /** The programs that the user had set, and that our shims replace. */
  rustcWrapper: 'DOTSUGAR_RUSTC_WRAPPER',
  workspaceWrapper: 'DOTSUGAR_WORKSPACE_WRAPPER',
  rustdoc: 'DOTSUGAR_RUSTDOC',
} as const;

/** `stateFolder` holds the shim that started this process, and `cargo` is the id of cargo's process. */
export function currentSession(stateFolder: string, cargo: number): Session {
  const given = JSON.parse(process.env[VARIABLES.session] ?? '{}') as Partial<Session>;
  return { id: String(cargo), options: {}, rustc: rustcProgram(), ...given, stateFolder };
}
