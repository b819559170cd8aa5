// The server is not quiescent until rustc has been asked for the sites, whatever rust-analyzer says.
import type { EditorSession } from './session';

export interface ServerStatus {
  health: 'ok' | 'warning' | 'error';
  quiescent: boolean;
  message?: string | null;
}

const TOKEN = 'dotsugar/sites';

export class Status {
  #last: ServerStatus | undefined;
  #isReady = false;
  #progress: Promise<boolean> | undefined;

  constructor(private readonly session: EditorSession) {}

  begin(): void {
    const { editor, showsProgress } = this.session;
    if (!showsProgress) return;
    const value = { kind: 'begin', title: 'Finding sugar' };
    this.#progress = editor.ask('window/workDoneProgress/create', { token: TOKEN }).then(
      () => (editor.notify('$/progress', { token: TOKEN, value }), true),
      () => false,
    );
  }

  end(): void {
    if (this.#isReady) return;
    this.#isReady = true;
    const value = { kind: 'end' };
    void this.#progress?.then(
      (isShown) => isShown && this.session.editor.notify('$/progress', { token: TOKEN, value }),
    );
    if (this.#last?.quiescent) this.update(this.#last);
  }

  update(status: ServerStatus): void {
    this.#last = status;
    this.session.editor.notify('experimental/serverStatus', {
      ...status,
      quiescent: status.quiescent && this.#isReady,
    });
  }
}
