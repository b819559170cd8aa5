// Runs the static resolver on an input, in several threads if it is large.
import { analyze, mergeAnalyses, type FileAnalysis } from '@dotsugar/desugar';
import { nodeHost } from '@dotsugar/desugar/node';
import type { Progress } from '../progress';
import type { Input } from '../project';
import { BYTES_PER_THREAD, planShares } from './shares';
import { startWorker, takeShares } from './threads';

/**
 * Most of the resolver runs a few thousand times, and by default Node 20 spends more on optimizing it than that gains.
 * The last flag has it free a finished share sooner.
 */
const V8_FLAGS = [
  '--no-turbo-inlining --interrupt-budget=400000 --always-sparkplug --semi-space-growth-factor=16',
  '--heap-growing-percent=60',
].join(' ');

/** `isWanted` picks the files whose bodies are looked into. */
export async function analyzeInput(
  input: Input,
  isWanted: Input['includes'],
  progress: Progress,
): Promise<FileAnalysis[]> {
  const { project, sources, kind } = input;
  const onFile = (path: string, index: number, count: number): void =>
    progress.show('Resolving', `${path} (${index + 1}/${count})`);
  const plan = kind === 'file' || kind === 'stream' ? undefined : planShares(input);
  if (!plan || plan.bytes < BYTES_PER_THREAD / 4)
    return analyze(nodeHost, project, { isWanted, onFile }).files;

  if (process.versions.v8.startsWith('11.')) process.getBuiltinModule('node:v8').setFlagsFromString(V8_FLAGS);
  const taken = new Int32Array(new SharedArrayBuffer(4));
  const work = { crates: project.crates, shares: plan.shares, taken, spelledFolder: sources.spelledFolder };
  const working = Promise.all(plan.shares.slice(1, plan.threads).map(() => startWorker(input, work)));
  const own = takeShares(work, project.read, { isWanted, onFile });
  const others = (await working).flat().filter(({ path }) => isWanted(path));
  // The order must not depend on the number of threads.
  return mergeAnalyses([...own, ...others]).sort((left, right) => (left.path < right.path ? -1 : 1));
}
