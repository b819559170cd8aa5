import type { BuildStep } from './behaviour';
import { stepsOf, wrongIn, type CrateResult, type RoundTrip } from './measure';
import type { Remark } from './subject';
import { summarize, type Summary } from './summary';

export interface Report {
  crates: CrateRow[];
  totals: { open: Summary; setAside: Summary; all: Summary };
}

export interface CrateRow extends Pick<
  CrateResult,
  'name' | 'version' | 'kind' | 'edition' | 'seconds' | 'crashes'
> {
  isSetAside: boolean;
  summary: Summary;
  steps: BuildStep[];
  /** Always given, also for a crate that is set aside. */
  wrong: Listed[];
  /** Misses, differences and warnings, when they are asked for. */
  listed: Listed[];
}

export interface Listed extends Remark {
  measure: RoundTrip;
}

export interface ReportOptions {
  /** List the remarks whose cause matches. */
  list?: RegExp;
  /** Give the causes and remarks of the crates that are set aside too. */
  reveal?: boolean;
}

export function buildReport(
  results: readonly CrateResult[],
  { list, reveal = false }: ReportOptions,
): Report {
  const isShown = ({ isSetAside }: CrateResult): boolean => reveal || !isSetAside;
  const crates = results.map((result): CrateRow => {
    const { name, version, kind, edition, seconds, crashes, isSetAside = false } = result;
    return {
      name,
      version,
      kind,
      edition,
      isSetAside,
      seconds,
      crashes,
      summary: summarize([result], isShown),
      steps: stepsOf(result),
      wrong: wrongIn(result).map(([measure, remark]) => ({ measure, ...remark })),
      listed: list && isShown(result) ? remarksOf(result).filter(({ cause }) => list.test(cause)) : [],
    };
  });
  const total = (keep: (result: CrateResult) => boolean): Summary => summarize(results.filter(keep), isShown);
  return {
    crates,
    totals: {
      open: total(({ isSetAside }) => !isSetAside),
      setAside: total(({ isSetAside }) => isSetAside === true),
      all: total(() => true),
    },
  };
}

function remarksOf({
  untouched,
  variants,
  closures,
  calls,
  autobox,
  auto,
  behaviour,
}: CrateResult): Listed[] {
  const notRead = (untouched?.filesNotRead ?? []).map((file): Remark => ({
    cause: 'the resolver did not read the file',
    file,
    line: 1,
    column: 1,
    source: '',
  }));
  const groups: [RoundTrip, readonly Remark[] | undefined][] = [
    ['untouched', untouched?.warnings],
    ['untouched', notRead],
    ['variants', variants?.warnings],
    ['closures', closures?.misses],
    ['closures', closures?.differences],
    ['calls', calls?.misses],
    ['autobox', autobox?.misses],
    ['auto', auto?.notCompiled],
    ['behaviour', behaviour?.notCompiled],
  ];
  return groups.flatMap(([measure, remarks = []]) => remarks.map((remark) => ({ measure, ...remark })));
}
