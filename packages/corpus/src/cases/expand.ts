import type { Edition, LanguageOptions, ResolverName, Span } from '@dotsugar/desugar';

/** The tool under test. It must not write to the input. */
export type Expand = (request: ExpandRequest) => Promise<CaseExpansion>;

export interface ExpandRequest {
  /** The real, absolute path of a root file or of a package's folder. */
  path: string;
  edition?: Edition;
  options: Partial<LanguageOptions>;
  resolver: ResolverName;
}

/** Paths are absolute. */
export interface CaseExpansion {
  /** Files that do not change may be left out. `sites` are where the input holds sugar. */
  files: { path: string; code: string; sites: readonly Span[] }[];
  diagnostics: { path: string; line: number; level: 'error' | 'warning'; code: string; rendered: string }[];
}
