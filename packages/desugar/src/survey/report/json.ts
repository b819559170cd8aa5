import { MEASURES, sumOf, type Counts } from '../measures';
import { surveyed, type CrateReport } from './crate-report';
import { GROUPS, valueOf } from './tables';

type Nested = Record<string, number | Record<string, number>>;

/** A crate that could not be surveyed has an `error` and counts of zero. */
export function renderJson(all: readonly CrateReport[]): string {
  const crates = all.map(({ name, version = null, path, error = null, problems, counts }) => {
    return { name, version, path, error, problems, ...nested(counts) };
  });
  const { length } = surveyed(all);
  const totals = {
    crates: length,
    skipped: all.length - length,
    ...nested(sumOf(all.map(({ counts }) => counts))),
  };
  return `${JSON.stringify({ crates, totals }, undefined, 2)}\n`;
}

function nested(counts: Counts): Nested {
  const sums = Object.entries(GROUPS).map(
    ([name, measures]) => [`${name}.total`, valueOf(counts, measures)] as const,
  );
  const result: Nested = {};
  for (const [name, value] of [...MEASURES.map((measure) => [measure, counts[measure]] as const), ...sums]) {
    const [key = '', inner] = name.split('.');
    result[key] = inner === undefined ? value : { ...(result[key] as object), [inner]: value };
  }
  return result;
}
