import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { installedPath } from '../../install';
import type { ResolverCall, ResolverCalls, ResolverReport } from './protocol';

const HOLD_MS = 80;

// A keystroke in a signature leaves a whole collection of items behind, and V8 would let several pile up.
setFlagsFromString('--heap-growing-percent=30');

/** The resolvers, in a thread of their own, so that no message of the editor's waits while a crate is collected. */
export class ResolverClient {
  readonly #worker = new Worker(installedPath('dist/lsp-resolver.js'), {
    resourceLimits: { maxYoungGenerationSizeMb: 24, stackSizeMb: 8 },
  });
  readonly #waiting = new Map<number, (result: unknown) => void>();
  #held: { path: string; text: string; timer: NodeJS.Timeout } | undefined;
  #nextId = 0;
  #hasStopped = false;
  /** The process group of the check that runs. */
  check: number | undefined;

  constructor(onReport: (report: Exclude<ResolverReport, { kind: 'answer' | 'checking' }>) => void) {
    this.#worker.on('message', (report: ResolverReport) => {
      if (report.kind === 'checking') return void (this.check = report.group);
      if (report.kind !== 'answer') return onReport(report);
      this.#waiting.get(report.id)?.(report.result);
      this.#waiting.delete(report.id);
    });
    this.#worker.on('error', ({ message }: Error) => {
      this.#hasStopped = true;
      for (const resolve of this.#waiting.values()) resolve(undefined);
      const problem = `new sugar is no longer expanded, since the resolver has stopped: ${message}`;
      onReport({ kind: 'problem', message: problem, isShown: true });
      onReport({ kind: 'ready' });
    });
  }

  get isHolding(): boolean {
    return this.#held !== undefined;
  }

  /**
   * One letter makes no site that its own completion depends on, so rust-analyzer has the processors first. The next
   * call, or a second letter, ends the wait.
   */
  editSoon(path: string, text: string): void {
    if (this.#held) void this.call('edit', path, text);
    else this.#held = { path, text, timer: setTimeout(() => this.#release(), HOLD_MS) };
  }

  /** Gives nothing where the resolver has failed. */
  call<Name extends keyof ResolverCalls>(
    name: Name,
    ...args: Parameters<ResolverCalls[Name]>
  ): Promise<ReturnType<ResolverCalls[Name]> | undefined> {
    this.#release();
    if (this.#hasStopped) return Promise.resolve(undefined);
    const id = this.#nextId++;
    this.#worker.postMessage({ id, name, args } satisfies ResolverCall);
    return new Promise((resolve) => this.#waiting.set(id, resolve as (result: unknown) => void));
  }

  #release(): void {
    const held = this.#held;
    if (!held) return;
    this.#held = undefined;
    clearTimeout(held.timer);
    void this.call('edit', held.path, held.text);
  }
}
