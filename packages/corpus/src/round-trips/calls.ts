import { rewrite, type Site } from '@dotsugar/desugar';
import type { RespellableCall } from './candidates';
import { respellCalls } from './respell';
import { measureRestoring, type SiteVerdict, type Restoring } from './restoring';
import type { Subject, SubjectFile } from './subject';

/** Respells every `x.m(a)` as `(x.m)(a)`, which must expand to the original text. */
export function measureCalls(subject: Subject): Restoring {
  return measureRestoring(subject, {
    candidatesOf: ({ candidates }) => candidates.calls,
    respell: ({ text }, calls) => respellCalls(text, calls),
    compare,
  });
}

type Pair = readonly [RespellableCall, Site];

/** The output must be, byte for byte, the original with only the missed calls respelled. */
function compare(file: SubjectFile, respelled: string, pairs: readonly Pair[]): SiteVerdict[] {
  const found = new Set(pairs.map(([candidate]) => candidate));
  const wanted = respellCalls(
    file.text,
    file.candidates.calls.filter((call) => !found.has(call)),
  ).text;
  const sites = pairs.map(([, site]) => site);
  const { code } = rewrite(respelled, sites);
  if (code === wanted) return pairs.map(() => ({}));

  // The sites at fault are found by halving. Sites that fail only together are all at fault.
  if (pairs.length > 1) {
    const half = pairs.length >> 1;
    const halves = [pairs.slice(0, half), pairs.slice(half)].flatMap((part) =>
      compare(file, respelled, part),
    );
    if (halves.some(({ wrong }) => wrong)) return halves;
  }
  const wantedLines = wanted.split('\n');
  const detail = code
    .split('\n')
    .find((line, index) => line !== wantedLines[index])
    ?.trim();
  return pairs.map(() => ({ wrong: 'the expansion is not the original text', detail }));
}
