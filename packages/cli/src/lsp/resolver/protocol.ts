// What the server and its resolver's thread say to each other.
import type { Diagnostic, Respelling, Site } from '@dotsugar/desugar';

export interface ResolvedText {
  path: string;
  text: string;
  sites: Site[];
  /** Only for a file that the editor has open. */
  diagnostics: Diagnostic[];
}

export interface ResolverSettings {
  /** The editor's folders, and those of the manifests that the user has listed. */
  folders: string[];
  /** How to run cargo. Absent where the user has switched off all that builds. */
  cargo?: { args: string[]; env: Record<string, string | undefined> };
}

/** A site as it would stand after an edit. */
export interface EditedDot {
  path: string;
  /** Of the method's name. */
  offset: number;
  isBoxed: boolean;
}

/** Each is answered after the edits that were sent before it. */
export interface ResolverCalls {
  configure(settings: ResolverSettings): void;
  /** `text` is absent when the editor closes the file. */
  edit(path: string, text: string | undefined): void;
  changedOnDisk(path: string): void;
  /** Ends once the sites of the file, or of all files, are up to date and have been sent. */
  settle(path: string | undefined): void;
  /** The editor was given a rename of a method that has sites. */
  renamed(from: string, to: string): void;
  respelling(path: string, text: string, offset: number): Respelling | undefined;
  /** The first of the dots that would no longer be sugar if the files had these texts. */
  lostAmong(dots: EditedDot[], texts: Map<string, string>): EditedDot | undefined;
}

export interface ResolverCall {
  id: number;
  name: keyof ResolverCalls;
  args: unknown[];
}

export type ResolverReport =
  | { kind: 'answer'; id: number; result: unknown }
  | { kind: 'resolved'; file: ResolvedText }
  /** The process group of the check that runs, if one does. */
  | { kind: 'checking'; group: number | undefined }
  /** Every file has been resolved once, and rustc has had its word. */
  | { kind: 'ready' }
  /** `isShown` where the user can mend it. Anything else goes to the log. */
  | { kind: 'problem'; message: string; isShown: boolean };

/** What a check found in one file. */
export interface CheckedFile {
  hash: string;
  sites: Site[];
  /** Every compilation of the file succeeded, so a dot that is not among the sites is none. */
  isComplete: boolean;
}

export interface CheckResult {
  /** By real path. */
  files: Record<string, CheckedFile>;
  failures: string[];
}
