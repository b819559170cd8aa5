import type { Location } from '../../span';
import { applyReplacements } from '../../text';
import type { Survey } from '..';
import type { LineIndex, Sources } from '../../diagnostics/lines';
import type { Measure } from '../measures';
import type { CountedPlace } from '../tally';
import type { CrateReport, Excerpt } from './crate-report';

/** These run into tens of thousands, and a sample of each crate's shows what they are. */
const SAMPLED: readonly Measure[] = ['otherClosures', 'unresolved.dots'];
const SAMPLE_SIZE = 50;
const MAX_EXCERPTS = 2000;

const CONTEXT_LENGTH = 60;
const MAX_INDENTATION = 100;
const TEXT_LENGTH = 140;

/** `shorten` words a file's path for the page. */
export function excerptsOf(
  { places }: Survey,
  sources: Sources,
  shorten: (path: string) => string,
): CrateReport['excerpts'] {
  const entries = [...places].map(([measure, locations]) => {
    const kept = locations
      .toSorted(inFileOrder)
      .slice(0, SAMPLED.includes(measure) ? SAMPLE_SIZE : MAX_EXCERPTS);
    return [measure, kept.map((at) => excerptOf(at, sources(at.path)!, shorten(at.path)))] as const;
  });
  // A slice of a string keeps the whole file alive, and a copy does not.
  return structuredClone(Object.fromEntries(entries));
}

function inFileOrder(left: Location, right: Location): number {
  return left.path === right.path ? left.start - right.start : left.path < right.path ? -1 : 1;
}

function excerptOf({ start, end, patches }: CountedPlace, lines: LineIndex, path: string): Excerpt {
  const { text } = lines;
  const window = text.slice(Math.max(0, start - CONTEXT_LENGTH - MAX_INDENTATION), start);
  const before = window.split('\n').at(-1)!.trimStart();
  const after = text.slice(end, end + CONTEXT_LENGTH).split(/\r?\n/);
  const written = text.slice(start, end);
  const counted = onOneLine(written);
  // A patch may also take the blanks before the closure.
  const own = patches?.map((patch) => ({
    ...patch,
    start: Math.max(0, patch.start - start),
    end: patch.end - start,
  }));
  const sugared = own && applyReplacements(written, own);
  return {
    path,
    line: lines.position(start).line,
    before: before.length > CONTEXT_LENGTH ? `…${before.slice(-CONTEXT_LENGTH)}` : before,
    text: counted,
    ...(sugared !== undefined && { sugared: onOneLine(sugared.trim()) }),
    after: counted.endsWith('…')
      ? ''
      : after[0]! + (after.length === 1 && end + CONTEXT_LENGTH < text.length ? '…' : ''),
  };
}

function onOneLine(code: string): string {
  const line = code.slice(0, 8 * TEXT_LENGTH).replace(/\s*\n\s*/g, ' ');
  return line.length > TEXT_LENGTH || code.length > 8 * TEXT_LENGTH ? `${line.slice(0, TEXT_LENGTH)}…` : line;
}
