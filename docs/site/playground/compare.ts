// What differs between the results under two sets of options. Lines hold, so line N is compared with line N.
import { OPTION_NAMES, type Span } from '@dotsugar/desugar';
import { diffWordsWithSpace } from 'diff';
import type { Settings } from '../link';
import { MARKS_SHOWN } from './marks';
import type { Problem, Result } from './protocol';

export interface Differences {
  /** Counted from 1. */
  lines: number[];
  /** For each side, the text of its output that the other lacks. */
  spans: [Span[], Span[]];
}

/** A line that takes more steps than this to compare is marked only as a whole. */
const MOST_EDITS = 200;

/** A line differs if its output does, or if only one side has a problem there. */
export function differencesOf(first: Result, second: Result): Differences {
  const lines = new Set(
    mergeProblems([first.problems, second.problems])
      .filter(({ side }) => side !== undefined)
      .map(({ problem }) => problem.labels[0].line),
  );
  const spans: Differences['spans'] = [[], []];
  const [left = [], right = []] = first.output && second.output ? [first, second].map(linesOf) : [];
  let [leftStart, rightStart] = [0, 0];
  for (const [index, line] of left.entries()) {
    const other = right[index] ?? '';
    if (line !== other && lines.add(index + 1).size <= MARKS_SHOWN) {
      let [a, b] = [leftStart, rightStart];
      for (const { value, added, removed } of diffWordsWithSpace(line, other, {
        maxEditLength: MOST_EDITS,
      }) ?? []) {
        if (removed) spans[0].push({ start: a, end: a + value.length });
        if (added) spans[1].push({ start: b, end: b + value.length });
        if (!added) a += value.length;
        if (!removed) b += value.length;
      }
    }
    leftStart += line.length + 1;
    rightStart += other.length + 1;
  }
  return { lines: [...lines].sort((a, b) => a - b), spans };
}

function linesOf({ output }: Result): string[] {
  return output!.code.split('\n');
}

export interface SidedProblem {
  problem: Problem;
  /** Absent where every side has it. */
  side?: number;
}

/** The problems of all sides, each once: errors first, and then in the order of the text. */
export function mergeProblems(lists: readonly (readonly Problem[])[]): SidedProblem[] {
  const keyOf = ({ level, message, labels }: Problem): string => `${level} ${labels[0].start} ${message}`;
  const keys = lists.map((list) => new Set(list.map(keyOf)));
  const merged = lists.flatMap((list, side) =>
    list.flatMap((problem): SidedProblem[] => {
      if (!keys.every((each) => each.has(keyOf(problem)))) return [{ problem, side }];
      return side === 0 ? [{ problem }] : [];
    }),
  );
  const rank = ({ problem }: SidedProblem): number => Number(problem.level !== 'error');
  return merged.sort((a, b) => rank(a) - rank(b) || a.problem.labels[0].start - b.problem.labels[0].start);
}

/** The options in which one side differs from the other, as in `capture: move`. */
export function distinctOptions(own: Settings, other: Settings): string {
  const [mine, theirs] = [own, other].map(({ edition, options }) => [
    `edition: ${edition}`,
    ...OPTION_NAMES.map((name) => `${name}: ${[options[name]].flat().join(', ') || 'none'}`),
  ]);
  return mine!.filter((text) => !theirs!.includes(text)).join(' · ');
}
