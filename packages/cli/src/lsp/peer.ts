import {
  createMessageConnection,
  ErrorCodes,
  ResponseError,
  type CancellationToken,
  type MessageConnection,
} from 'vscode-jsonrpc/node';

/** The editor or rust-analyzer. Either may go at any time, and nothing here throws for that. */
export class Peer {
  readonly connection: MessageConnection;
  readonly #waiting = new Set<(error: ResponseError<unknown>) => void>();
  #failure: ResponseError<unknown> | undefined;

  constructor(input: NodeJS.ReadableStream, output: NodeJS.WritableStream) {
    output.on('error', () => {});
    this.connection = createMessageConnection(input, output);
  }

  /** Where the pipe has closed, it waits for `fail` to say why. */
  async ask<Result>(method: string, params?: unknown, token?: CancellationToken): Promise<Result> {
    if (this.#failure) throw this.#failure;
    let onFailure!: (error: ResponseError<unknown>) => void;
    const failed = new Promise<never>((_, reject) => this.#waiting.add((onFailure = reject)));
    const asking = async (): Promise<Result> => {
      try {
        return await this.connection.sendRequest<Result>(method, ...present(params, token));
      } catch (error) {
        if (error instanceof ResponseError && error.code !== ErrorCodes.MessageWriteError) throw error;
        return failed;
      }
    };
    return Promise.race([asking(), failed]).finally(() => this.#waiting.delete(onFailure));
  }

  notify(method: string, params?: unknown): void {
    const sending = async (): Promise<void> => this.connection.sendNotification(method, ...present(params));
    sending().catch(() => {});
  }

  /** Ends every request to it, now and later. */
  fail(failure: ResponseError<unknown>): void {
    this.#failure = failure;
    for (const reject of this.#waiting) reject(failure);
  }
}

/** The library would send `[null]` for parameters that are absent. */
function present(...values: unknown[]): unknown[] {
  return values.filter((value) => value !== undefined && value !== null);
}
