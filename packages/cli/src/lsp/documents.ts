// The Rust files that rust-analyzer takes from us and not from the disk: those that the editor has open, and those
// that have sugar.
import { append, applyReplacements, type Diagnostic, type DotSite, type Site } from '@dotsugar/desugar';
import type {
  DidChangeTextDocumentParams,
  OptionalVersionedTextDocumentIdentifier,
  TextDocumentItem,
} from 'vscode-languageserver-protocol';
import { Mirror, type ShownSite } from './mapping/mirror';
import type { ResolvedText } from './resolver/protocol';
import { Carrier } from './text/carry';
import { Text, type Encoding } from './text/positions';
import { spelledPathOf, type Uris } from './uris';

export interface Document {
  readonly path: string;
  readonly uri: string;
  readonly mirror: Mirror;
  /** The editor's. Absent while the file is not open there. */
  readonly version?: number;
  /** Ours. Absent until the resolver has seen this text. */
  readonly diagnostics?: readonly Diagnostic[];
}

export class Documents {
  encoding: Encoding = 'utf-16';
  /** Counts the changes that rust-analyzer was told of, and is the version that it knows each by. */
  revision = 0;
  readonly #all = new Map<string, Document>();
  #snapshot?: Snapshot;

  constructor(
    readonly uris: Uris,
    private readonly notifyAnalyzer: (method: string, params: object) => void,
  ) {}

  get(uri: string | undefined): Document | undefined {
    return uri === undefined ? undefined : this.#all.get(this.uris.pathOf(uri) ?? '');
  }

  opened(): Document[] {
    return [...this.#all.values()].filter(({ version }) => version !== undefined);
  }

  snapshot(): Snapshot {
    return (this.#snapshot ??= new Snapshot(new Map(this.#all), this.uris));
  }

  /** Nothing for what is no Rust file, which is none of our business. */
  open({ uri, text, version }: TextDocumentItem): Document | undefined {
    const path = this.uris.pathOf(uri);
    if (!path?.endsWith('.rs')) return undefined;
    const old = this.#all.get(path)?.mirror;
    return this.#set({
      path,
      uri,
      version,
      mirror: this.#carried(old?.user.content ?? '', sitesOf(old), text),
    });
  }

  change(document: Document, { textDocument, contentChanges }: DidChangeTextDocumentParams): Document {
    let { user } = document.mirror;
    for (const change of contentChanges) {
      const span =
        'range' in change && change.range ? user.spanOf(change.range) : { start: 0, end: Infinity };
      user = new Text(applyReplacements(user.content, [{ ...span, text: change.text }]), this.encoding);
    }
    const mirror = this.#carried(document.mirror.user.content, sitesOf(document.mirror), user.content);
    return this.#set({ ...document, mirror, version: textDocument.version, diagnostics: undefined });
  }

  close(document: Document): void {
    this.#set({ ...document, version: undefined, diagnostics: undefined });
  }

  /** The user may have typed on while the resolver worked. */
  accept({ path, text, sites, diagnostics }: ResolvedText): Document {
    const old = this.#all.get(path);
    const current = old?.version === undefined ? text : old.mirror.user.content;
    return this.#set({
      ...(old ?? { path, uri: this.uris.uriOf(path) }),
      mirror: this.#carried(text, sites, current),
      diagnostics: current === text ? diagnostics : undefined,
    });
  }

  #carried(before: string, sites: readonly Site[], text: string): Mirror {
    return new Mirror(text, new Carrier(before, text).sites(sites), this.encoding);
  }

  #set(document: Document): Document {
    const { path, uri, mirror } = document;
    const isKept = document.version !== undefined || mirror.sites.length > 0;
    let old = this.#all.get(path);
    if (old && (!isKept || spelledPathOf(old.uri) !== spelledPathOf(uri))) {
      this.revision++;
      this.notifyAnalyzer('textDocument/didClose', { textDocument: { uri: old.uri } });
      this.#all.delete(path);
      old = undefined;
    }
    this.#snapshot = undefined;
    if (!isKept) return document;

    this.#all.set(path, document);
    const text = mirror.shown.content;
    if (old?.mirror.shown.content === text) return document;
    const textDocument = { uri, version: ++this.revision };
    if (old) this.notifyAnalyzer('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
    else
      this.notifyAnalyzer('textDocument/didOpen', {
        textDocument: { ...textDocument, languageId: 'rust', text },
      });
    return document;
  }
}

/** The documents as they were when a request was sent, by which its answer is mapped. */
export class Snapshot {
  #byMethod?: Map<string, [Mirror, ShownSite<DotSite>][]>;

  constructor(
    readonly documents: ReadonlyMap<string, Document>,
    private readonly uris: Uris,
  ) {}

  get(uri: string | undefined): Document | undefined {
    return uri === undefined ? undefined : this.documents.get(this.uris.pathOf(uri) ?? '');
  }

  /** Nothing where rust-analyzer reads the file from the disk. */
  mirror(uri: string | undefined): Mirror | undefined {
    return this.get(uri)?.mirror;
  }

  /** With the editor's version in place of ours. */
  identify(identifier: OptionalVersionedTextDocumentIdentifier): OptionalVersionedTextDocumentIdentifier {
    const document = this.get(identifier.uri);
    return document ? { uri: identifier.uri, version: document.version ?? null } : identifier;
  }

  sitesNamed(method: string): [Mirror, ShownSite<DotSite>][] {
    if (!this.#byMethod) {
      this.#byMethod = new Map();
      for (const { mirror } of this.documents.values()) {
        for (const { site, shown } of mirror.sites) {
          if (site.kind !== 'attribute') append(this.#byMethod, site.method, [mirror, { site, shown }]);
        }
      }
    }
    return this.#byMethod.get(method) ?? [];
  }
}

function sitesOf(mirror: Mirror | undefined): Site[] {
  return mirror?.sites.map(({ site }) => site) ?? [];
}
