// Runs the static resolver on an input, in several threads if it is large.
import { analyze, mergeAnalyses, type FileAnalysis } from '@dotsugar/desugar';
import { nodeHost } from '@dotsugar/desugar/node';
import type { Progress } from '../progress';
import type { Input } from '../project';
import { BYTES_PER_THREAD, holdsFile, planShares, type Share } from './shares';
import { startWorker } from './threads';
import { tuneForOnePass } from './tuning';

/** `isWanted` picks the files whose bodies are looked into. */
export async function analyzeInput(
  input: Input,
  isWanted: Input['includes'],
  progress: Progress,
): Promise<FileAnalysis[]> {
  const { crates, read } = input.project;
  const analyzeHere = (share: Share): FileAnalysis[] =>
    analyze(
      nodeHost,
      { crates: share.crates, read },
      {
        isWanted: (path) => isWanted(path) && holdsFile(share, path),
        onFile: (path, index, count) => progress.show('Resolving', `${path} (${index + 1}/${count})`),
      },
    ).files;
  if (input.kind === 'file' || input.kind === 'stream') return analyzeHere({ crates });

  const { shares, bytes } = planShares(input);
  if (bytes < BYTES_PER_THREAD / 4) return analyzeHere({ crates });
  tuneForOnePass();
  const working = Promise.all(shares.slice(1).map((share) => startWorker(input, share)));
  const own = analyzeHere(shares[0]!);
  const others = (await working).flat().filter(({ path }) => isWanted(path));
  // The order must not depend on the number of threads.
  return mergeAnalyses([...own, ...others]).sort((left, right) => (left.path < right.path ? -1 : 1));
}
