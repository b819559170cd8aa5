// The resolver's thread. Edits come first, then the server's questions, and then all that an edit may have changed
// elsewhere, which waits for a pause in the typing.
import { spawn } from 'node:child_process';
import { text } from 'node:stream/consumers';
import type { MessagePort } from 'node:worker_threads';
import { asFailure } from '../../failure';
import { hashOf } from '../../hash';
import { isFile, readIfPresent } from '../../project/paths';
import { cargoCommand } from '../settings';
import { Crates, manifestFoldersFor } from './crates';
import type { ResolverCall, ResolverCalls, CheckResult, ResolverReport, ResolverSettings } from './protocol';
import { Watcher } from './watch';
import { LiveWorkspace } from './workspace';

const PAUSE_MS = 600;
/** rust-analyzer's own check after a save takes cargo's lock first, and ours then finds the work done. */
const CHECK_DELAY_MS = 300;

export class ResolverThread implements ResolverCalls {
  readonly #workspace = new LiveWorkspace((file) => this.#report({ kind: 'resolved', file }));
  readonly #watcher = new Watcher((path) => this.changedOnDisk(path));
  /** Of the files as they were last seen on disk. One save is reported several times. */
  readonly #hashes = new Map<string, string>();
  readonly #questions: ResolverCall[] = [];
  readonly #whenSettled: (() => void)[] = [];
  readonly #problems = new Set<string>();
  #settings: ResolverSettings = { folders: [] };
  #mustLoad = false;
  #pauseEnd = 0;
  #timer: NodeJS.Timeout | undefined;
  #isAwake = false;
  #checkTimer: NodeJS.Timeout | undefined;
  #checks: Promise<void> | undefined;
  #isCheckQueued = false;

  constructor(private readonly port: MessagePort) {
    port.on('message', (call: ResolverCall) => {
      if (['configure', 'edit', 'changedOnDisk'].includes(call.name)) this.#answer(call);
      else this.#questions.push(call);
      this.#wake();
    });
  }

  configure(settings: ResolverSettings): void {
    if (this.#checks && JSON.stringify(settings) === JSON.stringify(this.#settings)) return;
    this.#settings = settings;
    this.#load();
    this.#check();
  }

  edit(path: string, text: string | undefined): void {
    this.#workspace.edit(path, text);
    this.#pauseEnd = Date.now() + PAUSE_MS;
  }

  changedOnDisk(path: string): void {
    const hash = isFile(path) ? hashOf(readIfPresent(path) ?? '') : undefined;
    if (hash !== undefined && this.#hashes.get(path) === hash) return;
    this.#hashes.set(path, hash ?? '');
    // Besides a manifest, a new file may make a target, as in `tests/`, or be the module that a `mod` waits for.
    this.#mustLoad ||= hash === undefined || !this.#workspace.isListed(path);
    this.#workspace.changedOnDisk(path);
    clearTimeout(this.#checkTimer);
    this.#checkTimer = setTimeout(() => this.#check(), CHECK_DELAY_MS);
    this.#wake();
  }

  settle(path: string | undefined): void {
    if (path !== undefined) this.#workspace.settle(path);
  }

  renamed: ResolverCalls['renamed'] = (...args) => this.#workspace.renamed(...args);

  respelling: ResolverCalls['respelling'] = (...args) => this.#workspace.respelling(...args);

  lostAmong: ResolverCalls['lostAmong'] = (...args) => this.#workspace.lostAmong(...args);

  #load(): void {
    this.#mustLoad = false;
    for (const folder of this.#settings.folders.flatMap(manifestFoldersFor)) this.#watcher.add(folder);
    this.#attempt(() => {
      const crates = new Crates(this.#settings.folders);
      for (const folder of crates.folders) this.#watcher.add(folder);
      this.#workspace.load(crates);
    });
  }

  /** The messages that have come meanwhile are read before each step, so a run of keystrokes is resolved once. */
  #wake(): void {
    if (this.#isAwake) return;
    this.#isAwake = true;
    clearTimeout(this.#timer);
    setImmediate(() => {
      this.#isAwake = false;
      if (this.#attempt(() => this.#step()) !== false) this.#wake();
    });
  }

  /** False when there is nothing to do for now. */
  #step(): boolean {
    if (this.#mustLoad) this.#load();
    if (this.#workspace.stepEdited()) return true;
    const question = this.#questions.shift();
    if (question) {
      if (question.name === 'settle' && question.args[0] === undefined)
        this.#whenSettled.push(() => this.#answer(question));
      else this.#answer(question);
      return true;
    }
    const pause = this.#pauseEnd - Date.now();
    if (pause > 0 && this.#whenSettled.length === 0) {
      this.#timer = setTimeout(() => this.#wake(), pause);
      return false;
    }
    if (this.#workspace.stepStale()) return true;
    for (const go of this.#whenSettled.splice(0)) go();
    return false;
  }

  /** One check runs at a time, and at most one waits. */
  #check(): void {
    if (this.#isCheckQueued) return;
    this.#isCheckQueued = true;
    const isFirst = !this.#checks;
    this.#checks = (this.#checks ?? Promise.resolve()).then(async () => {
      this.#isCheckQueued = false;
      const { cargo } = this.#settings;
      const results: CheckResult[] = [];
      if (cargo)
        for (const root of this.#workspace.crates.workspaces)
          results.push(await check(root, cargo, (group) => this.#report({ kind: 'checking', group })));
      // rustc's word is noted beside the static resolver's, so that must be up to date.
      await new Promise<void>((resolve) => (this.#whenSettled.push(resolve), this.#wake()));
      for (const result of results) {
        this.#attempt(() => this.#workspace.adopt(result));
        for (const failure of result.failures)
          this.#complain(`cannot ask rustc for the sites: ${failure}`, false);
      }
      if (isFirst) this.#report({ kind: 'ready' });
    });
  }

  #answer({ id, name, args }: ResolverCall): void {
    const result = this.#attempt(() => (this[name] as (...given: unknown[]) => unknown)(...args));
    this.#report({ kind: 'answer', id, result });
  }

  /** A failure costs only the step that it happens in. */
  #attempt<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      const failure = asFailure(error);
      this.#complain(
        failure?.message ?? `internal error: ${(error as Error).message}`,
        failure !== undefined,
      );
      return undefined;
    }
  }

  #complain(message: string, isShown: boolean): void {
    if (!this.#problems.has(message)) this.#report({ kind: 'problem', message, isShown });
    this.#problems.add(message);
  }

  #report(report: ResolverReport): void {
    this.port.postMessage(report);
  }
}

function check(
  root: string,
  { args, env }: NonNullable<ResolverSettings['cargo']>,
  onGroup: (group: number | undefined) => void,
): Promise<CheckResult> {
  const [program, ...rest] = cargoCommand('sites', args);
  return new Promise((resolve) => {
    // In a process group of its own, which it ends itself if we are killed.
    const child = spawn(program!, rest, {
      cwd: root,
      env: { ...process.env, ...env },
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    onGroup(child.pid);
    child.on('exit', () => onGroup(undefined));
    const output = Promise.all([text(child.stdout), text(child.stderr)]);
    const fail = (reason: string): void => resolve({ files: {}, failures: [reason] });
    child.on('error', ({ message }) => fail(message));
    child.on('close', async (status) => {
      const [result, complaints] = await output;
      if (status === 0) resolve(JSON.parse(result) as CheckResult);
      else fail(complaints.trim());
    });
  });
}
