import type { Edition } from '@dotsugar/desugar';
import { measureAutobox } from './autobox';
import { measureBuilt, testBoxed, type Built, type BuildStep } from './behaviour';
import { measureCalls } from './calls';
import { measureClosures } from './closures';
import { measureDecoys, type Decoys } from './decoys';
import type { Pin } from './pins';
import type { Restoring } from './restoring';
import { openSubject, type Remark, type Tool } from './subject';
import { EVERY_VARIANT, measureUntouched, type Untouched } from './untouched';

export const STATIC_ROUND_TRIPS = [
  'untouched',
  'variants',
  'decoys',
  'closures',
  'calls',
  'autobox',
] as const;
export const ROUND_TRIPS = [...STATIC_ROUND_TRIPS, 'auto', 'behaviour', 'autobox-behaviour'] as const;
export type RoundTrip = (typeof ROUND_TRIPS)[number];

export interface CrateResult extends Pin {
  edition?: Edition;
  lines: number;
  seconds: number;
  /** A measure that threw, with its error. */
  crashes: string[];
  untouched?: Untouched;
  /** `untouched`, with every spelling and pointer on. */
  variants?: Untouched;
  decoys?: Decoys;
  closures?: Restoring;
  calls?: Restoring;
  autobox?: Restoring;
  auto?: Built;
  behaviour?: Built;
  'autobox-behaviour'?: BuildStep[];
}

/** Takes the measures of the crate in `folder`. A crash in one is recorded, and the others go on. */
export async function measureCrate(
  pin: Pin,
  folder: string,
  measures: readonly RoundTrip[],
  tool: Tool,
): Promise<CrateResult> {
  const started = performance.now();
  const subject = openSubject(folder, tool);
  const lines = subject.files.reduce(
    (sum, { lines, text }) => sum + lines.lineCount - Number(text.endsWith('\n')),
    0,
  );
  const result: CrateResult = {
    ...pin,
    edition: subject.project.crates[0]?.edition,
    lines,
    seconds: 0,
    crashes: [],
  };
  const takers = {
    untouched: () => measureUntouched(subject),
    variants: () => measureUntouched(subject, EVERY_VARIANT),
    decoys: () => measureDecoys(subject),
    closures: () => measureClosures(subject),
    calls: () => measureCalls(subject),
    autobox: () => measureAutobox(subject),
    auto: () => measureBuilt(subject, tool),
    behaviour: () => pin.testArgs && measureBuilt(subject, tool, pin.testArgs),
    'autobox-behaviour': () => pin.testArgs && testBoxed(subject, tool, pin.testArgs),
  } satisfies Record<RoundTrip, () => unknown>;

  for (const measure of measures) {
    try {
      Object.assign(result, { [measure]: await takers[measure]() });
    } catch (error) {
      result.crashes.push(`${measure}: ${(error as Error).stack}`);
    }
  }
  return { ...result, seconds: Math.round((performance.now() - started) / 100) / 10 };
}

/** Each wrong rewrite, change to legal code, and error on legal code, with its measure. */
export function wrongIn(crate: CrateResult): [RoundTrip, Remark][] {
  return STATIC_ROUND_TRIPS.flatMap((measure) =>
    (crate[measure]?.wrong ?? []).map((remark): [RoundTrip, Remark] => [measure, remark]),
  );
}

export function stepsOf(crate: CrateResult): BuildStep[] {
  return [crate.auto?.steps, crate.behaviour?.steps, crate['autobox-behaviour']].flatMap(
    (steps) => steps ?? [],
  );
}

/** A miss is no failure. Anything wrong, a crash, and a build that the round trip broke are. */
export function hasFailed(crate: CrateResult): boolean {
  const steps = stepsOf(crate);
  return (
    wrongIn(crate).length > 0 || crate.crashes.length > 0 || steps.some(({ outcome }) => outcome === 'failed')
  );
}
