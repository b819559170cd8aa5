import { analyze, type FileAnalysis, type Project } from '@dotsugar/desugar';
import { nodeHost } from '@dotsugar/desugar/node';
import { installedPath } from '../install';
import type { Input } from '../project';
import type { Share } from './shares';

export interface Work {
  crates: Project['crates'];
  shares: Share[];
  /** How many shares have been taken, in memory that all threads see. */
  taken: Int32Array;
  /** For `SourceFiles`, so that files get the names that they have in the main thread. */
  spelledFolder: string | undefined;
}

/** Analyzes shares until none is left. */
export function takeShares(
  { crates, shares, taken }: Work,
  read: Project['read'],
  { isWanted = () => true, onFile }: NonNullable<Parameters<typeof analyze>[2]> = {},
): FileAnalysis[] {
  const files: FileAnalysis[][] = [];
  for (let share; (share = shares[Atomics.add(taken, 0, 1)]);) {
    const { half } = share;
    const roots = new Set(share.roots);
    const project = {
      read,
      crates: crates.map((crate) => ({ ...crate, expand: crate.expand && roots.has(crate.root) })),
    };
    const isOurs = (path: string): boolean =>
      isWanted(path) &&
      (half === undefined || Buffer.from(path).reduce((sum, byte) => sum + byte) % 2 === half);
    files.push(analyze(nodeHost, project, { isWanted: isOurs, onFile }).files);
  }
  return files.flat();
}

export function startWorker({ sources }: Input, workerData: Work): Promise<FileAnalysis[]> {
  // The module is loaded only here, to keep it out of a small input's start-up.
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  return new Promise((resolve, reject) => {
    const worker = new Worker(installedPath('dist/worker.js'), { workerData });
    worker.once('error', reject).once('message', ([files, unreadable]: [FileAnalysis[], string[]]) => {
      // Reading them here too puts them on the list that is reported.
      for (const path of unreadable) sources.read(path);
      resolve(files);
      void worker.terminate();
    });
  });
}
