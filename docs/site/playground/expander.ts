import type { Program } from '../link';
import type { Explained, Question, Reply, Request, Result } from './protocol';

/** Each is only for the latest program. */
export interface ExpanderEvents {
  onResults(results: Result[], program: Program, milliseconds: number): void;
  onExplained(explained: Explained | undefined): void;
  onDefined(source: string | undefined): void;
  onFailure(message: string): void;
}

/** After this long, work that a newer edit has overtaken is not worth the wait. */
const OVERTAKEN_MS = 1000;
const STUCK_MS = 5000;
const STUCK_MS_PER_CHARACTER = 0.03;

/** Runs the resolver in a worker, one request at a time, and replaces a worker that is stuck or has failed. */
export class Expander {
  private worker: Worker | undefined;
  private isReady = false;
  private running: { since: number; patience: number; timer: number } | undefined;
  private waitingProgram: Program | undefined;
  /** The latest question of each kind. */
  private readonly waitingQuestions = new Map<Question['kind'], Question>();
  private program: Program | undefined;

  constructor(private readonly events: ExpanderEvents) {
    this.start();
  }

  expand(program: Program): void {
    this.waitingProgram = this.program = program;
    this.waitingQuestions.clear();
    if (!this.worker) this.start();
    this.pump();
  }

  ask(question: Question): void {
    this.waitingQuestions.set(question.kind, question);
    this.pump();
  }

  private start(): void {
    this.worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
    this.worker.onerror = ({ message }) => this.fail(message || 'its script could not be loaded');
  }

  private pump(): void {
    if (!this.isReady || this.running) return;
    const { waitingProgram: program } = this;
    const [question] = this.waitingQuestions.values();
    if (program) {
      this.waitingProgram = undefined;
      this.send({ kind: 'expand', program });
    } else if (question) {
      this.waitingQuestions.delete(question.kind);
      this.send(question);
    }
  }

  private send(request: Request): void {
    const patience = STUCK_MS + (this.program?.source.length ?? 0) * STUCK_MS_PER_CHARACTER;
    this.running = {
      since: performance.now(),
      patience,
      timer: window.setInterval(() => this.watch(), OVERTAKEN_MS),
    };
    this.worker?.postMessage(request);
  }

  private watch(): void {
    if (!this.running) return;
    const { since, patience } = this.running;
    if (this.waitingProgram || performance.now() - since > patience) {
      this.fail(`it gave no answer in ${Math.round(patience / 1000)} seconds`);
    }
  }

  private receive(reply: Reply): void {
    if (reply.kind === 'failed') return this.fail(reply.message);
    const elapsed = this.finish();
    this.isReady = true;
    if (!this.waitingProgram) {
      if (reply.kind === 'expanded') this.events.onResults(reply.results, this.program!, elapsed);
      if (reply.kind === 'defined') this.events.onDefined(reply.source);
      if (reply.kind === 'explained' && !this.waitingQuestions.has('explain'))
        this.events.onExplained(reply.explained);
    }
    this.pump();
  }

  /** A worker that never loaded is tried again at the next edit, and not in a loop. */
  private fail(cause: string): void {
    const hadLoaded = this.isReady;
    this.finish();
    this.worker?.terminate();
    this.worker = undefined;
    this.isReady = false;
    if (!hadLoaded)
      return this.events.onFailure(`The expander could not start: ${cause}. Edit the code to try again.`);
    this.start();
    if (!this.waitingProgram)
      this.events.onFailure(`The expander was restarted: ${cause}. Edit the code to try again.`);
  }

  private finish(): number {
    const { since = 0, timer } = this.running ?? {};
    clearInterval(timer);
    this.running = undefined;
    return performance.now() - since;
  }
}
