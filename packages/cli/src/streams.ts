// Node's own streams report a closed pipe as a crash.
import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { attempt, isSystemError } from './failure';

export const STDOUT = 1;
export const STDERR = 2;
export type Stream = typeof STDOUT | typeof STDERR;

/** Prints to stdout. What a reader no longer wants, as with `| head`, is dropped. */
export function print(data: string | Uint8Array): void {
  attempt('write to standard output', () => writeAll(STDOUT, data));
}

/** Prints to stderr. There is nowhere to report a failure to do so. */
export function printError(data: string | Uint8Array): void {
  try {
    writeAll(STDERR, data);
  } catch (error) {
    if (!isSystemError(error)) throw error;
  }
}

/** Whether to colour what goes to the stream, by `--color` and the usual environment variables. */
export function usesColor(choice: 'auto' | 'always' | 'never', stream: Stream = STDERR): boolean {
  if (choice !== 'auto') return choice === 'always';
  const { NO_COLOR, CLICOLOR_FORCE, TERM } = process.env;
  if (NO_COLOR) return false;
  if (CLICOLOR_FORCE && CLICOLOR_FORCE !== '0') return true;
  return TERM !== 'dumb' && isatty(stream);
}

/** Blocks for a moment, while a non-blocking pipe is not ready. */
export function waitForPipe(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
}

function writeAll(stream: Stream, data: string | Uint8Array): void {
  // A Windows console takes Unicode only through Node's stream.
  if (process.platform === 'win32' && isatty(stream)) {
    (stream === STDOUT ? process.stdout : process.stderr).write(data);
    return;
  }
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(stream, bytes, written);
    } catch (error) {
      const code = isSystemError(error) ? error.code : undefined;
      if (code === 'EPIPE' || code === 'ECONNRESET') return;
      if (code !== 'EAGAIN') throw error;
      waitForPipe();
    }
  }
}
