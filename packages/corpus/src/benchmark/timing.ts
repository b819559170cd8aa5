import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CorpusError } from '../corpus-error';

/** One side of a comparison: whole processes, run one after another and timed together. */
export interface TimedCommand {
  label: string;
  commands: readonly (readonly string[])[];
  cwd: string;
  env?: Record<string, string>;
  /** Runs before each timing, and is not timed. */
  prepare?(): void;
  /** Exit statuses that count as success. The default is 0 alone. */
  statuses?: readonly number[];
  /** What its output must hold, to show that it did the work. */
  expected?: RegExp;
}

export interface Timing {
  label: string;
  /** One for each round. */
  seconds: number[];
  /** The largest resident set of any one process. Absent where `time` is not installed. */
  peakMegabytes?: number;
}

/**
 * Runs each side once unmeasured, for warm caches and its peak memory, and then once a round.
 * The order turns round each time, so that neither side always follows the other.
 */
export function timeInTurn(sides: readonly TimedCommand[], rounds: number, scratch: string): Timing[] {
  const timings = sides.map((side): Timing => ({
    label: side.label,
    seconds: [],
    peakMegabytes: warmUp(side, scratch),
  }));
  for (let round = 0; round < rounds; round++) {
    const order = round % 2 === 0 ? [...sides.entries()] : [...sides.entries()].reverse();
    for (const [index, side] of order) {
      side.prepare?.();
      const start = performance.now();
      for (const command of side.commands) run(side, command);
      timings[index]!.seconds.push((performance.now() - start) / 1000);
    }
  }
  return timings;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((first, second) => first - second);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)]! + sorted[Math.ceil(middle)]!) / 2;
}

/** Each round's own ratio, which a slow moment of the machine disturbs least. */
export function ratiosOf(work: Timing, baseline: Timing): number[] {
  return work.seconds.map((seconds, round) => seconds / baseline.seconds[round]!);
}

function warmUp(side: TimedCommand, scratch: string): number | undefined {
  const record = join(scratch, 'peak-memory.txt');
  const isBsd = process.platform !== 'linux';
  const time = ['/usr/bin/time', '-o', record, ...(isBsd ? ['-l'] : ['-f', '%M maximum resident'])];
  const hasTime = spawnSync(time[0]!, [...time.slice(1), 'true']).status === 0;

  side.prepare?.();
  const peaks = side.commands.map((command) => {
    run(side, hasTime ? [...time, ...command] : command);
    const peak = hasTime ? Number(/(\d+)\s+maximum resident/.exec(readFileSync(record, 'utf8'))?.[1]) : NaN;
    return (peak * (isBsd ? 1 : 1024)) / 1e6;
  });
  return hasTime ? Math.max(...peaks) : undefined;
}

function run(side: TimedCommand, [program, ...args]: readonly string[]): void {
  const { cwd, env, statuses = [0], expected } = side;
  // Node reads extra certificates at every start. That time, on both sides, would flatter a ratio.
  const environment = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env };
  const result = spawnSync(program!, args, { cwd, env: environment, maxBuffer: Infinity });
  if (!statuses.includes(result.status ?? -1)) throw failure(side, 'failed', result);
  if (expected && !expected.test(`${result.stdout}${result.stderr}`)) {
    throw failure(side, `did not print ${expected}`, result);
  }
}

function failure(
  { label }: TimedCommand,
  what: string,
  { error, stderr }: SpawnSyncReturns<Buffer>,
): CorpusError {
  return new CorpusError(`${label} ${what}:\n${error?.message ?? String(stderr).slice(-2000).trim()}`);
}
