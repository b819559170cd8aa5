// Starts cargo, rustc and users' programs. No shell is ever involved.
import { spawn, type ChildProcess, type StdioOptions } from 'node:child_process';
import { fstatSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { isatty } from 'node:tty';
import { Failure } from './failure';
import { Interrupted, statusOf, STOP_SIGNALS } from './signals';

export interface Launch {
  /** The program, then its arguments. */
  command: readonly string[];
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  /** Each takes a stream's lines, without their ends. A stream that has no taker is inherited. */
  onStdout?: (line: string) => void;
  onStderr?: (line: string) => void;
  /** Ends the program when its result is no longer wanted. */
  abort?: AbortSignal;
}

export interface Exit {
  /** As a shell gives it: 128 and the signal's number for a program that was killed. */
  status: number;
  signal?: NodeJS.Signals;
}

/** A program of the Rust toolchain is not installed, or cannot be started. */
export class MissingProgram extends Failure {
  constructor(program: string, reason: string) {
    super('io', `cannot run \`${program}\`: ${reason}`, {
      help: 'install Rust from https://rustup.rs, or check that the program is on PATH',
    });
  }
}

/** Runs a program to its end. A signal that asks this process to stop is passed on to it. */
export function launch({ command, cwd, env, onStdout, onStderr, abort }: Launch): Promise<Exit> {
  const [program = '', ...args] = command;
  const stdio = withJobserver(['inherit', onStdout ? 'pipe' : 'inherit', onStderr ? 'pipe' : 'inherit']);
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { cwd, env, stdio });
    const stopForwarding = forwardSignals(child);
    abort?.addEventListener('abort', () => child.kill('SIGKILL'), { once: true });
    if (onStdout) readLines(child.stdout, onStdout);
    if (onStderr) readLines(child.stderr, onStderr);
    child.on('error', (error: NodeJS.ErrnoException) => {
      stopForwarding();
      reject(new MissingProgram(program, whyNotStarted(error)));
    });
    child.on('close', (status, signal) => {
      const received = stopForwarding();
      if (received && signal) reject(new Interrupted(received));
      else resolve(signal ? { status: statusOf(signal), signal } : { status: status ?? 1 });
    });
  });
}

export function whyNotStarted({ code = '', message }: NodeJS.ErrnoException): string {
  return { ENOENT: 'it was not found', EACCES: 'permission denied' }[code] ?? message;
}

/** The function returned stops the forwarding, and tells which signal came. */
function forwardSignals(child: ChildProcess): () => NodeJS.Signals | undefined {
  let received: NodeJS.Signals | undefined;
  const forward = (signal: NodeJS.Signals): void => {
    received = signal;
    // A terminal sends Ctrl-C to the child too, and a program may take a second one as impatience.
    if (signal !== 'SIGINT' || ![0, 1, 2].some((stream) => isatty(stream))) child.kill(signal);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, forward);
  return () => {
    for (const signal of STOP_SIGNALS) process.off(signal, forward);
    return received;
  };
}

/** Node closes the descriptors that it is not told about, and rustc would lose cargo's jobserver. */
function withJobserver(standard: ('inherit' | 'pipe')[]): StdioOptions {
  const { CARGO_MAKEFLAGS, MAKEFLAGS } = process.env;
  const match = /.*--jobserver-(?:auth|fds)=(\d+),(\d+)/.exec(CARGO_MAKEFLAGS ?? MAKEFLAGS ?? '');
  const descriptors = (match?.slice(1) ?? []).map(Number).filter(isPipe);
  return Array.from(
    { length: Math.max(2, ...descriptors) + 1 },
    (_, index) => standard[index] ?? (descriptors.includes(index) ? index : 'ignore'),
  );
}

function isPipe(descriptor: number): boolean {
  try {
    // Without `bigint`, Node 20 keeps this result, and its next `require` takes a folder for a pipe.
    return fstatSync(descriptor, { bigint: true }).isFIFO();
  } catch {
    return false;
  }
}

function readLines(stream: Readable | null, take: (line: string) => void): void {
  let rest = '';
  stream?.setEncoding('utf8');
  stream?.on('data', (chunk: string) => {
    const lines = chunk.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? '';
    for (const line of lines) take(line);
  });
  stream?.on('end', () => rest && take(rest));
}
