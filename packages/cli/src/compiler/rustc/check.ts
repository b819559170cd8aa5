// Runs rustc for its errors alone.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Failure } from '../../failure';
import { launch, MissingProgram, type Exit } from '../../process';
import { diagnosticsIn, parseMessage, type Message } from '../errors/json';
import { isError } from '../errors/wording';
import { PROBE_CFG, type ShownFile } from '../probes/shown-file';
import type { Overlay } from './overlay';

/** One run of rustc. */
export interface Run {
  command: string[];
  /** What it was shown. */
  overlay: Overlay;
  exit: Exit;
  messages: Message[];
  /** The crate's types were found sound, and its messages are already on their way. */
  isCommitted?: boolean;
}

/** rustc, for one crate. */
export interface Compiler {
  /** Checks the files' types. It writes nothing that lasts. */
  probe(files: ShownFile[]): Promise<Run>;
  /** The run that counts. */
  build(files: ShownFile[]): Promise<Run>;
  /** A build that was started on a guess is still there to be taken. */
  isGuessing?(): boolean;
  /** That guess was these files. */
  hasGuessed?(files: ShownFile[]): boolean;
}

/** How to check one crate's types. */
export interface CheckCommand {
  rustc: string;
  /** Without the root, and without any flag about output. */
  flags: string[];
  /** Variables to add, for a run outside cargo. */
  env?: Record<string, string>;
}

export function rustcProgram(): string {
  return process.env.RUSTC || 'rustc';
}

/**
 * A check leaves its metadata in the overlay's folder. It shares no incremental cache with the real build:
 * one that succeeded with other outputs would make that cache useless.
 */
export function checker(overlay: Overlay, { rustc, flags, env }: CheckCommand): Compiler {
  const check = async (files: ShownFile[], extra: string[]): Promise<Run> => {
    mkdirSync(overlay.folder, { recursive: true });
    overlay.hidesTree = false;
    const output = ['--emit=metadata', '--out-dir', overlay.folder, '--cap-lints=allow'];
    const format = ['--error-format=json', '--json=diagnostic-short'];
    const command = [rustc, overlay.show(files), ...flags, ...extra, ...output, ...format];
    const messages: Message[] = [];
    const exit = await launch({
      command,
      cwd: overlay.location.cwd,
      env: { ...process.env, ...env },
      onStdout: () => {},
      onStderr: (line) => messages.push(parseMessage(line)),
    });
    return { command, overlay, exit, messages };
  };
  return { probe: (files) => check(files, ['--cfg', PROBE_CFG]), build: (files) => check(files, []) };
}

export function metadataOf({ folder }: Overlay, crateName: string): string {
  return join(folder, `lib${crateName}.rmeta`);
}

/** Throws for a run that failed without a word about the code, as rustup's does where there is no toolchain. */
export function requireVerdict({ command: [rustc = ''], exit, messages }: Run): void {
  if (exit.signal) throw new Failure('io', `\`${rustc}\` was killed by ${exit.signal}`);
  if (exit.status === 0 || diagnosticsIn(messages).some(isError)) return;
  const said = messages.find(({ kind, line }) => kind === 'other' && line)?.line;
  throw new MissingProgram(rustc, said?.replace(/^error: /, '') ?? `it ended with status ${exit.status}`);
}
