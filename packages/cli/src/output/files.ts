import { closeSync, fchmodSync, fsyncSync, openSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Failure } from '../failure';
import type { Input } from '../project';
import { realPathOf } from '../project/paths';
import { isRunning, STOP_SIGNALS } from '../signals';
import type { OutputFile } from '.';

/** The files by the place that holds their bytes. Symbolic links can give one file several names. */
export function byRealPath({ sources }: Input, files: readonly OutputFile[]): Map<string, OutputFile> {
  const found = new Map<string, OutputFile>();
  for (const file of files) {
    const path = realPathOf(file.path) ?? sources.pathOf(file.path);
    const twin = found.get(path);
    if (twin && twin.after !== file.after) {
      const message = `\`${twin.path}\` and \`${file.path}\` are one file, and need different changes`;
      throw new Failure('input', message, { help: 'use `--out-dir`' });
    }
    found.set(path, file);
  }
  return found;
}

/** The JSON of a file's source map. `source` is the way from the map to the original, which the format takes as a URL. */
export function sourceMapJsonOf(file: OutputFile, source: string): string {
  const url = source.replace(/[%#?\\\t\n\r]|:(?!\/)/g, encodeURIComponent);
  return JSON.stringify(file.map({ source: url, file: basename(source) }));
}

/** Writes a file that does not exist yet. A `durable` one is on the disk before this returns. */
export function createFile(
  path: string,
  text: string,
  { mode, durable }: { mode?: number; durable?: boolean },
): void {
  const descriptor = openSync(path, 'wx', mode);
  try {
    writeFileSync(descriptor, text);
    if (mode !== undefined) fchmodSync(descriptor, mode & 0o7777);
    if (durable) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Runs synchronous writes to their end, or to their own clean-up, although the user presses Ctrl-C.
 * Node calls a listener only between tasks, so the signal waits, and is then raised again.
 */
export function uninterrupted(write: () => void): void {
  const release = (): void => STOP_SIGNALS.forEach((signal) => process.off(signal, raise));
  const raise = (signal: NodeJS.Signals): void => {
    release();
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, raise);
  try {
    write();
  } finally {
    // A turn of the event loop lies between these two, and delivers a waiting signal.
    setImmediate(() => setImmediate(release));
  }
}

/** A name for this process's temporary files. */
export function temporaryName(suffix: string | number): string {
  return `.dotsugar-${process.pid}-${suffix}.tmp`;
}

export function isTemporary(name: string): boolean {
  return ownerOf(name) !== undefined;
}

/** Whether the name is that of a temporary file whose process was killed. */
export function isAbandoned(name: string): boolean {
  const owner = ownerOf(name);
  return owner !== undefined && (owner === process.pid || !isRunning(owner));
}

function ownerOf(name: string): number | undefined {
  const digits = /^\.dotsugar-(\d+)-\w+\.tmp$/.exec(name)?.[1];
  return digits === undefined ? undefined : Number(digits);
}
