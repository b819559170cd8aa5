// Plays the editor for a language server, in tests and benchmarks.
import { spawn, spawnSync, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createMessageConnection, type MessageConnection } from 'vscode-jsonrpc/node';

export interface RustAnalyzer {
  program: string;
  env: Record<string, string>;
}

/** Where Debian's `rust-web-src` puts the standard library. */
const DEBIAN_SOURCES = '/usr/lib/rustlib/src/rust/library';

/** The first that runs. rustup puts a `rust-analyzer` on PATH even where the component is not installed. */
export function findRustAnalyzer(): RustAnalyzer | undefined {
  const { DOTSUGAR_RUST_ANALYZER: named, PATH = '', RUST_SRC_PATH: sources } = process.env;
  const candidates = named ? [named] : PATH.split(delimiter).map((folder) => join(folder, 'rust-analyzer'));
  const program = candidates.find((each) => spawnSync(each, ['--version']).status === 0);
  if (!program) return undefined;
  return { program, env: !sources && existsSync(DEBIAN_SOURCES) ? { RUST_SRC_PATH: DEBIAN_SOURCES } : {} };
}

export class Editor {
  readonly process: ChildProcessWithoutNullStreams;
  /** The server's notifications, in order. */
  readonly heard: { method: string; params: unknown }[] = [];
  readonly ended: Promise<unknown>;
  log = '';
  readonly #connection: MessageConnection;
  readonly #events = new EventEmitter();
  #settings: object = {};
  #version = 0;

  constructor(
    [program = '', ...args]: readonly string[],
    readonly folder: string,
    env: Record<string, string> = {},
  ) {
    this.process = spawn(program, args, { cwd: folder, env: { ...process.env, ...env } });
    this.process.stdin.on('error', () => {});
    this.process.stderr.on('data', (chunk) => (this.log += String(chunk)));
    this.#connection = createMessageConnection(this.process.stdout, this.process.stdin);
    this.ended = once(this.process, 'close').then(([status]: unknown[]) => {
      // The last messages are still in the connection's queue.
      setTimeout(() => this.#connection.dispose(), 50);
      return status;
    });
    this.#connection.onRequest((method) => (method === 'workspace/configuration' ? [this.#settings] : null));
    this.#connection.onNotification((method, params) => {
      this.heard.push({ method, params });
      this.#events.emit('heard');
    });
    this.#connection.listen();
  }

  /** Gives the server's answer to `initialize`. */
  async start(capabilities: { experimental?: object } = {}, settings: object = {}): Promise<unknown> {
    this.#settings = settings;
    const result = await this.ask('initialize', {
      processId: process.pid,
      rootUri: this.uriOf(''),
      capabilities: {
        ...capabilities,
        experimental: { ...capabilities.experimental, serverStatusNotification: true },
      },
      initializationOptions: settings,
    });
    this.notify('initialized', {});
    return result;
  }

  /** Waits until the last notification of its kind that is `about` the matter passes the test. */
  async until<Params>(
    method: string,
    test: (params: Params) => boolean,
    about: (params: Params) => boolean = () => true,
  ): Promise<Params> {
    for (;;) {
      const last = this.heard.findLast((each) => each.method === method && about(each.params as Params));
      if (last && test(last.params as Params)) return last.params as Params;
      const hasEnded = await Promise.race([
        once(this.#events, 'heard').then(() => false),
        this.ended.then(() => true),
      ]);
      if (hasEnded) throw new Error(`the server ended:\n${this.log}`);
    }
  }

  async untilQuiescent(): Promise<void> {
    await this.until<{ quiescent: boolean }>('experimental/serverStatus', ({ quiescent }) => quiescent);
  }

  ask<Result>(method: string, ...params: [object?]): Promise<Result> {
    return this.#connection.sendRequest(method, ...params);
  }

  notify(method: string, ...params: [object?]): void {
    void this.#connection.sendNotification(method, ...params).catch(() => {});
  }

  open(path: string, text: string): void {
    const textDocument = { uri: this.uriOf(path), languageId: 'rust', version: ++this.#version, text };
    this.notify('textDocument/didOpen', { textDocument });
  }

  /** Gives the file's new version. */
  change(path: string, change: { text: string; range?: object }): number {
    const textDocument = { uri: this.uriOf(path), version: ++this.#version };
    this.notify('textDocument/didChange', { textDocument, contentChanges: [change] });
    return this.#version;
  }

  uriOf(path: string): string {
    return pathToFileURL(join(this.folder, path)).href;
  }

  /** Gives the server's exit status. */
  async stop(): Promise<unknown> {
    await this.ask('shutdown');
    this.notify('exit');
    return this.ended;
  }
}
