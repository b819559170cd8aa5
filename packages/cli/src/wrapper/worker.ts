// A cold Node takes longer over a small crate than rustc does. So the process that one unit starts stays for
// the next ones of the same run of cargo, whose jobserver it has inherited. It builds one unit at a time.
//
// A worker has a folder. The shim claims it by removing `idle`, writes its `request`, wakes it through the pipe
// `go`, copies the pipe `stderr` until that ends, and then finds `status` and `stdout` there.
import {
  closeSync,
  constants,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import type { Exit } from '../process';
import { isRunning } from '../signals';
import { STDERR, STDOUT } from '../streams';

/** `cargo run` becomes the user's program, so a worker cannot just wait for cargo to end. */
const IDLE_MS = 5000;
const POLL_MS = 100;

/** Builds the units that are handed over, with the folder, environment and streams that each shim had. */
export async function serveUnits(
  folder: string,
  cargo: number,
  build: (command: string[]) => Promise<Exit>,
): Promise<void> {
  const at = (name: string): string => join(folder, name);
  const go = new Socket({ fd: openSync(at('go'), constants.O_RDWR | constants.O_NONBLOCK), writable: false });
  try {
    for (let isCalled = true; isCalled;) {
      const [cwd = '/', count, ...words] = readFileSync(at('request'), 'utf8').split('\0').slice(0, -1);
      unlinkSync(at('request'));
      process.chdir(cwd);
      for (const name of Object.keys(process.env)) delete process.env[name];
      for (const [, name, value] of words.splice(Number(count)).map((pair) => /^([^=]*)=?(.*)$/s.exec(pair)!))
        process.env[name!] = value;
      reopen(STDOUT, at('stdout'), 'w');

      const { status, signal } = await build(words);
      writeFileSync(at('status'), `${status} ${signal?.slice('SIG'.length) ?? ''}\n`);
      // This shim must see its pipe end, so the next gets another, which is open before this one closes.
      for (const [from, to] of [
        ['stderr', 'used'],
        ['spare', 'stderr'],
        ['used', 'spare'],
      ])
        renameSync(at(from!), at(to!));
      const held = openSync(at('stderr'), 'r+');
      reopen(STDERR, at('stderr'), 'r+');
      closeSync(held);
      isCalled = await waitForCall(go, at('idle'), cargo);
    }
  } finally {
    go.destroy();
    rmSync(folder, { recursive: true, force: true });
  }
}

function waitForCall(go: Socket, idle: string, cargo: number): Promise<boolean> {
  const deadline = Date.now() + IDLE_MS;
  return new Promise((resolve) => {
    const end = (isCalled: boolean): void => {
      clearInterval(timer);
      resolve(isCalled);
    };
    const timer = setInterval(() => {
      // Whoever removes `idle` has the worker, and that may be the worker itself.
      if (!isRunning(cargo) || (Date.now() > deadline && succeeds(() => unlinkSync(idle)))) end(false);
    }, POLL_MS);
    go.once('data', () => end(true));
  });
}

/** Node has no `dup2`, but a new file gets the lowest free descriptor. */
function reopen(stream: number, path: string, mode: string): void {
  closeSync(stream);
  if (openSync(path, mode) !== stream) throw new Error(`cannot redirect descriptor ${stream}`);
}

function succeeds(attempt: () => unknown): boolean {
  try {
    attempt();
    return true;
  } catch {
    return false;
  }
}
