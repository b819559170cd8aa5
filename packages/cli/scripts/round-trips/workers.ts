import { fork, type ChildProcess } from 'node:child_process';
import type { CrateResult, RoundTrip, Pin } from '@dotsugar/corpus/round-trips';
import { installedPath } from '../../src/install';

export interface Job {
  pin: Pin;
  folder: string;
  measures: readonly RoundTrip[];
  readsDependencies: boolean;
}

/** Runs the jobs in `count` processes. One that dies costs only its own crate, which is reported as a crash. */
export async function runJobs(
  jobs: readonly Job[],
  count: number,
  onResult: (result: CrateResult) => void,
): Promise<CrateResult[]> {
  const results: CrateResult[] = [];
  const waiting = jobs.entries();
  const work = async (): Promise<void> => {
    let worker: ChildProcess | undefined;
    for (const [index, job] of waiting) {
      if (!worker?.connected) worker = fork(installedPath('.cache/round-trips/worker.cjs'));
      onResult((results[index] = await ask(worker, job)));
    }
    if (worker?.connected) worker.disconnect();
  };
  await Promise.all(Array.from({ length: count }, work));
  return results;
}

function ask(worker: ChildProcess, job: Job): Promise<CrateResult> {
  return new Promise((resolve) => {
    const onExit = (status: number | null, signal: string | null): void =>
      resolve({ ...job.pin, lines: 0, seconds: 0, crashes: [`the process ended with ${signal ?? status}`] });
    worker.once('close', onExit).once('message', (result) => {
      worker.off('close', onExit);
      resolve(result as CrateResult);
    });
    worker.send(job);
  });
}
