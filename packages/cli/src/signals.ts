import { constants } from 'node:os';

export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** This process was told to stop while a child ran. It is thrown so that temporary files are removed. */
export class Interrupted extends Error {
  constructor(readonly signal: NodeJS.Signals) {
    super(`stopped by ${signal}`);
  }
}

/** Dies of the signal, so that the parent learns of it. Returns a status for a signal that Node survives. */
export function endBySignal(signal: NodeJS.Signals): number {
  // This one would start Node's debugger.
  if (signal !== 'SIGUSR1') process.kill(process.pid, signal);
  return statusOf(signal);
}

/** The status that a shell gives a program that the signal killed. */
export function statusOf(signal: NodeJS.Signals): number {
  return 128 + constants.signals[signal];
}

/** Another user's process counts too. */
export function isRunning(id: number): boolean {
  try {
    return process.kill(id, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}
