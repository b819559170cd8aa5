import type { Counts, Measure } from '../measures';

/** All that is kept of a crate once it has been surveyed. */
export interface CrateReport {
  name: string;
  version?: string;
  path: string;
  counts: Counts;
  /** Why nothing could be counted. */
  error?: string;
  /** Why some of its files could not. */
  problems: string[];
  /** The first source lines behind each count. Only the HTML page asks for them. */
  excerpts: Partial<Record<Measure, Excerpt[]>>;
}

export interface Excerpt {
  /** From the crate's folder. */
  path: string;
  line: number;
  /** What was counted, on one line, and the text on each side of it. */
  before: string;
  text: string;
  after: string;
  /** `text` as it would read with the sugar. */
  sugared?: string;
}

export function titleOf({ name, version }: Pick<CrateReport, 'name' | 'version'>): string {
  return version === undefined ? name : `${name} ${version}`;
}

/** Each thing that went wrong, after the name of its crate. */
export function troublesOf(crates: readonly CrateReport[]): { crate: string; message: string }[] {
  return crates.flatMap((crate) =>
    [...(crate.error === undefined ? [] : [crate.error]), ...crate.problems].map((message) => ({
      crate: titleOf(crate),
      message,
    })),
  );
}

export function surveyed(crates: readonly CrateReport[]): CrateReport[] {
  return crates.filter(({ error }) => error === undefined);
}
