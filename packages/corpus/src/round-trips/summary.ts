import type { Built } from './behaviour';
import type { Decoys } from './decoys';
import type { CrateResult } from './measure';
import { FIELD_CAUSE, type Restoring } from './restoring';
import type { Remark } from './subject';
import type { Untouched } from './untouched';

/** How many remarks have each cause, the largest first. */
export type Causes = Record<string, number>;

/** The figures of one crate or of several. A measure that was not taken is absent. */
export interface Summary {
  crates: number;
  lines: number;
  untouched?: UntouchedSummary;
  variants?: UntouchedSummary;
  decoys?: { dots: number; wrong: number };
  closures?: RestoringSummary;
  calls?: RestoringSummary;
  autobox?: RestoringSummary;
  auto?: BuiltSummary;
  behaviour?: BuiltSummary;
}

export interface UntouchedSummary {
  wrong: number;
  unresolved: number;
  ambiguous: number;
  filesNotRead: number;
}

export interface RestoringSummary {
  sites: number;
  restored: number;
  /** The misses where a field has the name, so that the respelled text does not mean the method. */
  fields: number;
  wrong: number;
  differences: Causes;
  /** Of the crates whose misses are shown. */
  causes: Causes;
}

export interface BuiltSummary {
  crates: number;
  cratesPassed: number;
  sites: number;
  restored: number;
  notCompiled: number;
}

export function summarize(crates: readonly CrateResult[], isShown: (crate: CrateResult) => boolean): Summary {
  const taken = <Result>(pick: (crate: CrateResult) => Result | undefined, from = crates): Result[] =>
    from.flatMap((crate) => pick(crate) ?? []);
  const restoring = (measure: 'closures' | 'calls' | 'autobox'): RestoringSummary | undefined =>
    sumRestoring(
      taken((crate) => crate[measure]),
      taken((crate) => crate[measure], crates.filter(isShown)),
    );
  return {
    crates: crates.length,
    lines: sum(crates, ({ lines }) => lines),
    untouched: sumUntouched(taken(({ untouched }) => untouched)),
    variants: sumUntouched(taken(({ variants }) => variants)),
    decoys: sumDecoys(taken(({ decoys }) => decoys)),
    closures: restoring('closures'),
    calls: restoring('calls'),
    autobox: restoring('autobox'),
    auto: sumBuilt(taken(({ auto }) => auto)),
    behaviour: sumBuilt(taken(({ behaviour }) => behaviour)),
  };
}

function sumUntouched(results: readonly Untouched[]): UntouchedSummary | undefined {
  if (results.length === 0) return undefined;
  const { unresolved = 0, ambiguous = 0 } = causesOf(results.flatMap(({ warnings }) => warnings));
  const filesNotRead = sum(results, (result) => result.filesNotRead.length);
  return { wrong: sum(results, ({ wrong }) => wrong.length), unresolved, ambiguous, filesNotRead };
}

function sumDecoys(results: readonly Decoys[]): Summary['decoys'] {
  if (results.length === 0) return undefined;
  return { dots: sum(results, ({ dots }) => dots), wrong: sum(results, ({ wrong }) => wrong.length) };
}

function sumRestoring(
  results: readonly Restoring[],
  shown: readonly Restoring[],
): RestoringSummary | undefined {
  if (results.length === 0) return undefined;
  return {
    sites: sum(results, ({ sites }) => sites),
    restored: sum(results, ({ restored }) => restored),
    fields: causesOf(results.flatMap(({ misses }) => misses))[FIELD_CAUSE] ?? 0,
    wrong: sum(results, ({ wrong }) => wrong.length),
    differences: causesOf(results.flatMap(({ differences }) => differences)),
    causes: causesOf(shown.flatMap(({ misses }) => misses)),
  };
}

function sumBuilt(results: readonly Built[]): BuiltSummary | undefined {
  if (results.length === 0) return undefined;
  return {
    crates: results.length,
    cratesPassed: results.filter(({ steps }) => steps.every(({ outcome }) => outcome === 'passed')).length,
    sites: sum(results, ({ sites }) => sites),
    restored: sum(results, ({ restored }) => restored),
    notCompiled: sum(results, ({ notCompiled }) => notCompiled.length),
  };
}

function causesOf(remarks: readonly Remark[]): Causes {
  const counts = new Map<string, number>();
  for (const { cause } of remarks) counts.set(cause, (counts.get(cause) ?? 0) + 1);
  return Object.fromEntries([...counts].sort((left, right) => right[1] - left[1]));
}

function sum<Item>(items: readonly Item[], count: (item: Item) => number): number {
  return items.reduce((total, item) => total + count(item), 0);
}
