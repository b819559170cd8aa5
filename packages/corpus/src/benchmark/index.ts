import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { join } from 'node:path';
import { markdownTable } from '@dotsugar/desugar';
import type { Tool } from '../round-trips/subject';
import { BENCHMARKS, type Benchmark, type BenchmarkName } from './cases';
import { median, ratiosOf, timeInTurn, type Timing } from './timing';

export type { BenchmarkName };
export const BENCHMARK_NAMES = Object.keys(BENCHMARKS) as BenchmarkName[];

export interface BenchmarkResult extends Pick<Benchmark, 'title' | 'goal'> {
  name: BenchmarkName;
  input: string;
  /** The work, its baseline, and then the tools that are there for scale. */
  timings: Timing[];
  /** What the goal is about: the median ratio or delay, or the work's peak memory. Absent where that is not measured. */
  figure: number | undefined;
}

export interface BenchmarkOptions {
  rounds?: number;
  /** Whether to run `cargo check` and `rustfmt --check` alongside. */
  forScale: boolean;
}

export async function runBenchmark(
  name: BenchmarkName,
  tool: Tool,
  scratch: string,
  options: BenchmarkOptions,
): Promise<BenchmarkResult> {
  const benchmark: Benchmark = BENCHMARKS[name];
  const { title, goal } = benchmark;
  const rounds = options.rounds ?? benchmark.rounds;
  const folder = join(scratch, name);
  const measure = async (): Promise<Pick<BenchmarkResult, 'input' | 'timings'>> => {
    if ('measure' in benchmark) return benchmark.measure(tool, scratch, rounds);
    const { input, work, baseline, forScale } = await benchmark.setUp(tool, folder, scratch);
    return {
      input,
      timings: timeInTurn([work, baseline, ...(options.forScale ? forScale : [])], rounds, scratch),
    };
  };
  try {
    const { input, timings } = await measure();
    const [work, baseline] = timings as [Timing, Timing];
    const figure = {
      ratio: median(ratiosOf(work, baseline)),
      megabytes: work.peakMegabytes,
      milliseconds: 1000 * median(work.seconds.map((seconds, round) => seconds - baseline.seconds[round]!)),
    }[goal.unit];
    return { name, title, goal, input, timings, figure };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Two Markdown tables: each figure against its goal, and every command's time and memory. */
export function renderBenchmarks(results: readonly BenchmarkResult[]): string {
  const goals = results.map(({ title, input, goal, figure, timings: [work, baseline] }) => {
    const shown = (value?: number, digits?: number): string => {
      if (goal.unit === 'megabytes' || value === undefined) return megabytes(value);
      if (goal.unit === 'milliseconds') return `${value < 0 ? '' : '+'}${Math.round(value)} ms`;
      return `${digits ? value.toFixed(digits) : value}×`;
    };
    const ratios = ratiosOf(work!, baseline!);
    const isRatio = goal.unit !== 'megabytes';
    const spread = isRatio ? `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}` : '';
    const result = shown(figure, 2) + (goal.unit === 'milliseconds' ? `, ${median(ratios).toFixed(2)}×` : '');
    const isMissed = figure !== undefined && goal.reach !== undefined && figure > goal.reach;
    const limit = `${shown(goal.reach)}${isMissed ? ', missed' : ''}`;
    return [title, input, isRatio ? baseline!.label : '', result, spread, limit, shown(goal.aim)];
  });
  const commands = results.flatMap(({ name, timings }) =>
    timings.map(({ label, seconds, peakMegabytes }) => [
      name,
      label,
      `${median(seconds).toFixed(3)} s`,
      megabytes(peakMegabytes),
    ]),
  );
  return [
    markdownTable([['Work', 'Input', 'Baseline', 'Result', 'Range', 'Limit', 'Aim'], ...goals]),
    markdownTable([['Benchmark', 'Command', 'Median time', 'Peak memory'], ...commands]),
    `${describeMachine()}\n`,
  ].join('\n\n');
}

export function describeMachine(): string {
  const rustc = spawnSync('rustc', ['--version'], { encoding: 'utf8' }).stdout?.split(' ', 2).join(' ');
  const hardware = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `${hardware}, ${process.platform}, Node ${process.versions.node}, ${rustc ?? 'no rustc'}`;
}

function megabytes(value: number | undefined): string {
  return value === undefined ? '' : `${Math.round(value)} MB`;
}
