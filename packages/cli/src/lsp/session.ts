// Passes each message between the editor and rust-analyzer, and keeps what both have said.
import { changeBetween, sizeOfChange } from '@dotsugar/desugar';
import type { CancellationToken } from 'vscode-jsonrpc/node';
import type {
  ClientCapabilities,
  ConfigurationParams,
  DidChangeTextDocumentParams,
  DidChangeWatchedFilesParams,
  DidChangeWorkspaceFoldersParams,
  DidOpenTextDocumentParams,
  InitializeParams,
  InitializeResult,
  PublishDiagnosticsParams,
} from 'vscode-languageserver-protocol';
import { printError } from '../streams';
import { Diagnostics } from './diagnostics';
import { Documents } from './documents';
import { isObject, toEditor, uriIn } from './mapping/messages';
import type { Peer } from './peer';
import { answer } from './requests';
import { ResolverClient } from './resolver/client';
import { manifestFoldersFor } from './resolver/crates';
import type { ResolverReport } from './resolver/protocol';
import { Saves, type ProgressReport } from './saves';
import { resolverSettingsOf, withOurCommands, type AnalyzerSettings } from './settings';
import { Status, type ServerStatus } from './status';
import type { Encoding } from './text/positions';
import { spelledPathOf, Uris } from './uris';

/** An editor may close a bracket as it is opened. A longer change is no keystroke, but a paste or a refactoring. */
const KEYSTROKE_LENGTH = 2;
const WARNING_MESSAGE = 2;

export class EditorSession {
  readonly documents = new Documents(new Uris(), (method, params) => {
    this.analyzer.notify(method, params);
    this.#saves.onChanged();
  });
  readonly resolver = new ResolverClient((report) => this.#hear(report));
  readonly diagnostics = new Diagnostics(this);
  /** The editor's own, without what we add. */
  capabilities: ClientCapabilities = {};
  settings: AnalyzerSettings = {};
  folders: string[] = [];
  /** Ends when the resolver has seen the last change that was more than a keystroke. */
  pasted: Promise<unknown> = Promise.resolve();
  readonly initializing: Promise<InitializeParams>;
  hasStarted = false;
  isShutDown = false;
  readonly #status = new Status(this);
  readonly #saves = new Saves(this);

  constructor(
    readonly editor: Peer,
    readonly analyzer: Peer,
  ) {
    this.initializing = new Promise((resolve) =>
      editor.connection.onRequest('initialize', (params: InitializeParams) => {
        resolve(params);
        return this.#initialize(params);
      }),
    );
    editor.connection.onRequest((method, params, token) => {
      this.isShutDown ||= method === 'shutdown';
      return answer(this, method, params, token);
    });
    editor.connection.onNotification((method, params) => this.#fromEditor(method, params));
    analyzer.connection.onRequest((method, params, token) => this.#answerAnalyzer(method, params, token));
    analyzer.connection.onNotification((method, params) => this.#fromAnalyzer(method, params));
    // The library would keep this for itself.
    analyzer.connection.onNotification('$/progress', (params: ProgressReport) => {
      this.#saves.onProgress(params);
      if (this.showsProgress) this.editor.notify('$/progress', params);
    });
  }

  get showsProgress(): boolean {
    return this.capabilities.window?.workDoneProgress === true;
  }

  async #initialize(params: InitializeParams): Promise<InitializeResult> {
    const { capabilities = {}, workspaceFolders, rootUri, initializationOptions } = params;
    this.capabilities = capabilities;
    const uris = workspaceFolders?.length ? workspaceFolders.map(({ uri }) => uri) : [rootUri ?? ''];
    const folders = uris.flatMap((uri) => spelledPathOf(uri) ?? []);
    this.folders = folders.length > 0 ? folders : [process.cwd()];
    const result = await this.analyzer.ask<InitializeResult>('initialize', {
      ...params,
      initializationOptions: this.#configured(initializationOptions),
      capabilities: Saves.withProgress(Diagnostics.withPulling(capabilities)),
    });
    this.hasStarted = true;
    this.documents.encoding = (result.capabilities.positionEncoding as Encoding | undefined) ?? 'utf-16';
    return result;
  }

  /** Notes the user's settings, and gives those that rust-analyzer is to have. */
  #configured(settings: unknown): AnalyzerSettings {
    if (isObject(settings)) this.settings = settings;
    const { folders } = resolverSettingsOf(this.settings, this.folders);
    // A project that another build system describes has its own commands.
    const isCargo = folders.some((folder) => manifestFoldersFor(folder).length > 0);
    const hasColor = (this.capabilities.experimental as { colorDiagnosticOutput?: boolean })
      ?.colorDiagnosticOutput;
    return isCargo ? withOurCommands(this.settings, hasColor === true) : this.settings;
  }

  #configureResolver(): void {
    this.documents.uris.setRoots(this.folders);
    void this.resolver.call('configure', resolverSettingsOf(this.settings, this.folders));
  }

  #fromEditor(method: string, params: unknown): void {
    const { documents } = this;
    const document = documents.get(uriIn(params));
    if (method === 'textDocument/didOpen') {
      const opened = documents.open((params as DidOpenTextDocumentParams).textDocument);
      if (opened) return this.#edited(opened.path, opened.mirror.user.content, true);
    } else if (method === 'textDocument/didChange' && document) {
      const before = document.mirror.user.content;
      const { content } = documents.change(document, params as DidChangeTextDocumentParams).mirror.user;
      const length = sizeOfChange(changeBetween(before, content));
      if (length === 1) return this.resolver.editSoon(document.path, content);
      return this.#edited(document.path, content, length > KEYSTROKE_LENGTH);
    } else if (method === 'textDocument/didClose' && document) {
      documents.close(document);
      this.diagnostics.publish(document.uri);
      return this.#edited(document.path, undefined, false);
    }

    this.analyzer.notify(method, params);
    if (method === 'initialized') {
      this.#status.begin();
      this.#configureResolver();
    } else if (method === 'workspace/didChangeWorkspaceFolders') {
      const { added, removed } = (params as DidChangeWorkspaceFoldersParams).event;
      const kept = this.folders.filter((folder) => !removed.some(({ uri }) => spelledPathOf(uri) === folder));
      this.folders = [...kept, ...added.flatMap(({ uri }) => spelledPathOf(uri) ?? [])];
      this.#configureResolver();
    } else if (method === 'textDocument/didSave') {
      if (document) this.#saves.onSaved(document.uri);
      this.#changedOnDisk(uriIn(params) ?? '');
    } else if (method === 'workspace/didChangeWatchedFiles')
      for (const { uri } of (params as DidChangeWatchedFilesParams).changes) this.#changedOnDisk(uri);
  }

  #edited(path: string, text: string | undefined, isPaste: boolean): void {
    void this.resolver.call('edit', path, text);
    if (isPaste) this.pasted = this.resolver.call('settle', path);
  }

  #changedOnDisk(uri: string): void {
    const path = this.documents.uris.pathOf(uri);
    if (path && /\.rs$|\/Cargo\.toml$/.test(path)) void this.resolver.call('changedOnDisk', path);
  }

  #hear(report: Exclude<ResolverReport, { kind: 'answer' | 'checking' }>): void {
    if (this.isShutDown) return;
    if (report.kind === 'resolved') this.diagnostics.onResolved(this.documents.accept(report.file));
    else if (report.kind === 'ready') void this.diagnostics.begin().then(() => this.#status.end());
    else if (report.isShown)
      this.editor.notify('window/showMessage', {
        type: WARNING_MESSAGE,
        message: `dotsugar: ${report.message}`,
      });
    else printError(`dotsugar: ${report.message}\n`);
  }

  #fromAnalyzer(method: string, params: unknown): void {
    if (method === 'textDocument/publishDiagnostics')
      this.diagnostics.onPublished(params as PublishDiagnosticsParams);
    else if (method === 'experimental/serverStatus') this.#status.update(params as ServerStatus);
    else this.editor.notify(method, params && toEditor(params, this.documents.snapshot(), undefined));
  }

  async #answerAnalyzer(method: string, params: unknown, token: CancellationToken): Promise<unknown> {
    if (method === 'workspace/diagnostic/refresh') return this.diagnostics.onStale();
    if (method === 'window/workDoneProgress/create' && !this.showsProgress) return null;
    const result = await this.editor.ask(
      method,
      params && toEditor(params, this.documents.snapshot(), undefined),
      token,
    );
    if (method !== 'workspace/configuration' || !Array.isArray(result)) return result;
    return (params as ConfigurationParams).items.map(({ section }, index): unknown => {
      if (section !== 'rust-analyzer') return result[index];
      const settings = this.#configured(result[index]);
      this.#configureResolver();
      return settings;
    });
  }
}
