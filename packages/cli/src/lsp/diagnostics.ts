// Three kinds of diagnostics meet here. Those of `cargo dotsugar check` are on the user's text already, and
// rust-analyzer's own are on the expansion. Ours come from the static resolver, at each keystroke.
import { cached, overlaps, type Diagnostic as Ours, type SourceRange } from '@dotsugar/desugar';
import type {
  ClientCapabilities,
  Diagnostic,
  FullDocumentDiagnosticReport,
  PublishDiagnosticsParams,
  Range,
} from 'vscode-languageserver-protocol';
import { readIfPresent } from '../project/paths';
import type { Document, Documents } from './documents';
import type { EditorSession } from './session';
import { Text } from './text/positions';

const SOURCE = 'dotsugar';
const [ERROR, WARNING] = [1, 2] as const;
/** rust-analyzer's codes for a dot that names nothing. */
const ABOUT_A_DOT = ['E0559', 'E0599', 'E0616'];
/** A completion should not have to share the processor with diagnostics that the next keystroke makes stale. */
const PULL_DELAY_MS = 100;

interface FileDiagnostics {
  checked: Diagnostic[];
  /** Mapped already. */
  native: Diagnostic[];
  /** The check's that we gave too. They stay hidden, since ours follow the edits and these do not. */
  repeated: Set<string>;
  sent?: string;
}

export class Diagnostics {
  readonly #files = new Map<string, FileDiagnostics>();
  /** Until rustc has been asked, rust-analyzer would complain of the sites that only rustc finds. */
  #hasBegun = false;
  #isLoaded = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly session: EditorSession) {}

  /** If it pushed them, rust-analyzer would go through every file with sugar at each keystroke, open or not. */
  static withPulling(capabilities: ClientCapabilities): ClientCapabilities {
    const { textDocument, workspace } = capabilities;
    const refresh = { refreshSupport: true };
    return {
      ...capabilities,
      textDocument: {
        ...textDocument,
        diagnostic: { ...textDocument?.diagnostic, relatedDocumentSupport: false },
      },
      // rust-analyzer reads this under another name than the protocol's.
      workspace: { ...workspace, diagnostics: refresh, ...{ diagnostic: refresh } },
    };
  }

  async begin(): Promise<void> {
    this.#hasBegun = true;
    await this.#refresh();
  }

  /** rust-analyzer's own may have changed. */
  onStale(): null {
    this.#isLoaded = true;
    this.#refreshSoon();
    return null;
  }

  onResolved({ uri, version }: Document): void {
    if (version === undefined) return;
    // Ours go out together with rust-analyzer's for the same text, unless it has none to give yet.
    if (this.#isPulled || !this.#hasBegun || !this.#isLoaded) this.publish(uri);
    else this.#refreshSoon();
  }

  /** One that cannot be asked for its own pushes them with the check's. */
  onPublished({ uri, diagnostics }: PublishDiagnosticsParams): void {
    const document = this.session.documents.get(uri);
    const file = this.#fileOf(uri);
    const native = diagnostics.filter(({ source }) => source === 'rust-analyzer');
    file.checked = diagnostics.filter((diagnostic) => !native.includes(diagnostic));
    file.repeated = new Set(file.checked.map(keyOf).filter((key) => file.repeated.has(key)));
    if (!this.#isLoaded) file.native = document ? this.fromNative(document, native) : native;
    this.publish(uri);
  }

  publish(uri: string): void {
    const { documents, editor } = this.session;
    const document = documents.get(uri);
    const file = this.#fileOf(uri);
    const isOpen = document?.version !== undefined;
    const ours = isOpen ? this.ours(document) : [];
    for (const key of ours.map(keyOf))
      if (file.checked.some((each) => keyOf(each) === key)) file.repeated.add(key);
    if (!isOpen) [file.native, file.repeated] = [[], new Set()];

    const checked = file.checked.filter((each) => !file.repeated.has(keyOf(each)));
    const diagnostics = this.#isPulled ? checked : [...file.native, ...ours, ...checked];
    const params = { uri: isOpen ? document.uri : uri, version: document?.version, diagnostics };
    const sent = JSON.stringify(diagnostics.length > 0 ? params : []);
    if (sent !== file.sent) editor.notify('textDocument/publishDiagnostics', params);
    file.sent = sent;
  }

  /** `unresolved` waits for rust-analyzer to reject the dot, since most such dots are fields. */
  ours({ diagnostics = [] }: Document): Diagnostic[] {
    return diagnostics
      .filter(({ code }) => code !== 'unresolved')
      .map((each) => toProtocol(each, this.session.documents));
  }

  fromNative({ mirror, diagnostics: ours = [] }: Document, native: readonly Diagnostic[]): Diagnostic[] {
    if (!this.#hasBegun) return [];
    return native.flatMap((diagnostic) => {
      const shown = mirror.shown.spanOf(diagnostic.range);
      // A lint about generated code is nothing that the user can act on.
      const span = diagnostic.severity === ERROR ? mirror.toUserOrSite(shown) : mirror.toUser(shown);
      if (!span) return [];
      const own = ours.find(({ labels }) => overlaps(labels[0], span));
      if (own?.level === 'error' && ABOUT_A_DOT.includes(String(diagnostic.code))) return [];
      if (own?.code !== 'unresolved' || !String(diagnostic.message).includes('but a method'))
        return { ...diagnostic, range: mirror.user.rangeOf(span) };
      const message = 'this may be a method value; rustc will tell when the file is saved';
      return { ...toProtocol(own, this.session.documents), message };
    });
  }

  get #isPulled(): boolean {
    return this.session.capabilities.textDocument?.diagnostic !== undefined;
  }

  #refreshSoon(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#refresh(), PULL_DELAY_MS);
  }

  async #refresh(): Promise<void> {
    const { documents, editor, capabilities, isShutDown } = this.session;
    if (!this.#hasBegun || !this.#isLoaded || isShutDown) return;
    if (!this.#isPulled) await Promise.all(documents.opened().map((document) => this.#pull(document)));
    else if (capabilities.workspace?.diagnostics?.refreshSupport)
      editor.ask('workspace/diagnostic/refresh').catch(() => {});
  }

  /** Where an edit comes between, that has us pull again. */
  async #pull({ uri, path }: Document): Promise<void> {
    const { analyzer, documents, resolver } = this.session;
    await resolver.call('settle', path);
    const { revision } = documents;
    const report = await analyzer
      .ask<FullDocumentDiagnosticReport>('textDocument/diagnostic', { textDocument: { uri } })
      .catch(() => undefined);
    const document = documents.get(uri);
    if (!report || !document || documents.revision !== revision) return;
    this.#fileOf(uri).native = this.fromNative(document, report.items);
    this.publish(uri);
  }

  #fileOf(uri: string): FileDiagnostics {
    const path = this.session.documents.uris.pathOf(uri) ?? uri;
    return cached(this.#files, path, () => ({ checked: [], native: [], repeated: new Set<string>() }));
  }
}

export function toProtocol(
  { code, level, message, labels: [primary, ...others], notes }: Ours,
  documents: Documents,
): Diagnostic {
  const locationOf = (at: SourceRange): { uri: string; range: Range } => {
    const uri = documents.uris.uriOf(at.path);
    const document = documents.get(uri);
    const text = document?.mirror.user ?? new Text(readIfPresent(at.path) ?? '', documents.encoding);
    return { uri: document?.uri ?? uri, range: text.rangeOf(at) };
  };
  const lines = [message, primary.message, ...notes.map((note) => `${note.level}: ${note.message}`)];
  return {
    range: locationOf(primary).range,
    severity: level === 'error' ? ERROR : WARNING,
    code,
    source: SOURCE,
    message: lines.filter(Boolean).join('\n'),
    relatedInformation: others.map((label) => ({ location: locationOf(label), message: label.message })),
  };
}

/** rust-analyzer adds a hint for each label and help of the check's, which points back at its diagnostic. */
function keyOf({ source, code, range, severity = ERROR, relatedInformation }: Diagnostic): string {
  const { start } = (severity > WARNING && relatedInformation?.[0]?.location.range) || range;
  return `${source} ${code} ${start.line}:${start.character}`;
}
