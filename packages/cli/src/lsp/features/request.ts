import type { CancellationToken } from 'vscode-jsonrpc/node';
import type { Document, Snapshot } from '../documents';
import { toAnalyzer, toEditor, uriIn } from '../mapping/messages';
import type { Mirror } from '../mapping/mirror';
import type { EditorSession } from '../session';

/** The protocol's code for an error whose message is for the user. */
export const REQUEST_FAILED = -32803;

/** One attempt at a request, with the documents as they are at its start. */
export class Request<Params> {
  readonly snapshot: Snapshot;
  /** That of the file which the request is about, if it is open or has sugar. */
  readonly document: Document | undefined;
  readonly mirror: Mirror | undefined;

  constructor(
    readonly session: EditorSession,
    readonly method: string,
    readonly params: Params,
    private readonly token: CancellationToken,
  ) {
    this.snapshot = session.documents.snapshot();
    this.document = this.snapshot.get(uriIn(params));
    this.mirror = this.document?.mirror;
  }

  /** Asks rust-analyzer. Both the parameters and the answer are about the expansion. */
  ask<Result>(params: unknown = this.shownParams(), method = this.method): Promise<Result> {
    return this.session.analyzer.ask(method, params, this.token);
  }

  shownParams(): Params {
    return toAnalyzer(this.params, this.snapshot, this.mirror);
  }

  /** Throws `Withheld`. */
  toEditor<Value>(value: Value): Value | null {
    return toEditor(value, this.snapshot, this.mirror);
  }

  async passOn<Result>(): Promise<Result | null> {
    return this.toEditor(await this.ask<Result>());
  }
}
