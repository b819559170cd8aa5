// rust-analyzer drops the check after a save if a text changes before that check has begun. Our expansion of what was
// typed last is often such a change, so we tell it of the save again.
import type { ClientCapabilities } from 'vscode-languageserver-protocol';
import type { EditorSession } from './session';

export interface ProgressReport {
  token: string | number;
  value: { kind?: string };
}

/** One edit may change the expansion of many files in a row. */
const QUIET_MS = 250;
/** No check ever begins where it is switched off, and `rust-analyzer.toml` can do that without our knowing. */
const MAX_REPEATS = 5;

export class Saves {
  readonly #unchecked = new Set<string>();
  #repeats = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly session: EditorSession) {}

  /** Only a report of progress tells that a check has begun. */
  static withProgress(capabilities: ClientCapabilities): ClientCapabilities {
    return { ...capabilities, window: { ...capabilities.window, workDoneProgress: true } };
  }

  onSaved(uri: string): void {
    this.#unchecked.add(uri);
    this.#repeats = 0;
  }

  onChanged(): void {
    if (this.#unchecked.size === 0) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#repeat(), QUIET_MS);
  }

  onProgress({ token, value }: ProgressReport): void {
    if (value.kind === 'begin' && String(token).startsWith('rust-analyzer/flycheck/'))
      this.#unchecked.clear();
  }

  #repeat(): void {
    if (this.session.isShutDown) return;
    for (const uri of this.#unchecked)
      this.session.analyzer.notify('textDocument/didSave', { textDocument: { uri } });
    if (++this.#repeats === MAX_REPEATS) this.#unchecked.clear();
  }
}
