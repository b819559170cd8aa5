import { isatty } from 'node:tty';
import type { Disk } from './project';
import { printError, STDERR } from './streams';

/** One line on the terminal that says what a long run is at. */
export interface Progress {
  /** Cheap enough to call for every file. */
  show(activity: string, subject: string): void;
  /** Shows the line at once, before a wait that is known to be long. */
  announce(activity: string, subject: string): void;
  /** Wipes the line. Call it before printing anything else. */
  clear(): void;
}

const QUIET_START_MS = 300;
const REDRAW_MS = 80;
const WIPE_LINE = '\r\x1b[K';

/** Shows nothing on a pipe, in a file, or for work that is soon over. */
export function createProgress(isWanted = true): Progress {
  let due = Date.now() + QUIET_START_MS;
  let isEnabled: boolean | undefined;
  let isShown = false;

  const announce = (activity: string, subject: string): void => {
    due = Date.now() + REDRAW_MS;
    isEnabled ??= isWanted && process.env.TERM !== 'dumb' && isatty(STDERR);
    if (!isEnabled) return;
    const lead = `${activity.padStart(12)} `;
    // Wide characters take two columns, and a line that wraps cannot be wiped.
    const room = ((process.stderr.columns || 80) - lead.length - 1) / (/[^ -~]/.test(subject) ? 2 : 1);
    const tail = [...subject.replace(/\p{Cc}/gu, '?')].slice(-Math.max(Math.floor(room), 1));
    printError(WIPE_LINE + lead + tail.join(''));
    isShown = true;
  };
  return {
    announce,
    show: (activity, subject) => {
      if (Date.now() >= due) announce(activity, subject);
    },
    clear: () => {
      if (isShown) printError(WIPE_LINE);
      isShown = false;
    },
  };
}

/** Shows each file as the core reads it during `work`, and wipes the line afterwards. */
export async function withProgress<Result>(
  progress: Progress,
  { sources }: Disk,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  const seen = new Set<string>();
  sources.onRead = (name) => progress.show('Reading', `${name} (file ${seen.add(name).size})`);
  try {
    return await work();
  } finally {
    sources.onRead = undefined;
    progress.clear();
  }
}
