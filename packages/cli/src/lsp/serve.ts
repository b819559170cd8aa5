// The life of the two processes: ours ends with the editor's, and rust-analyzer's with ours.
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { ErrorCodes, ResponseError } from 'vscode-jsonrpc/node';
import { EXIT, Failure } from '../failure';
import { whyNotStarted } from '../process';
import { reportThrown } from '../program';
import { isRunning, STOP_SIGNALS } from '../signals';
import { printError } from '../streams';
import { Peer } from './peer';
import { EditorSession } from './session';

/** Set for rust-analyzer, in case that name has been made a link to us. */
const INSIDE = 'DOTSUGAR_INSIDE_LSP';
/** How long rust-analyzer has to end by itself, and the editor to ask for the answer that says what went wrong. */
const GRACE_MS = 1500;
const POLL_MS = 1000;
const ERROR_MESSAGE = 1;
const INSTALL =
  'install it with `rustup component add rust-analyzer`, or name one with `--server` or `DOTSUGAR_RUST_ANALYZER`';

export async function serve(program: string): Promise<never> {
  if (process.env[INSIDE]) throw new Failure('usage', 'that is `dotsugar lsp` itself, and not rust-analyzer');
  // In a process group of its own, which also holds the cargo that it starts.
  const child = spawn(program, [], { detached: true, env: { ...process.env, [INSIDE]: '1' } });
  const editor = new Peer(process.stdin, process.stdout);
  const analyzer = new Peer(child.stdout, child.stdin);
  const session = new EditorSession(editor, analyzer);

  // Until it has answered, what it prints is the reason for a failure, and may end in a backtrace.
  let complaints = '';
  child.stderr.setEncoding('utf8').on('data', (chunk: string) => {
    complaints += chunk;
    if (!session.hasStarted) return;
    printError(complaints);
    complaints = '';
  });
  const ended = endOf(child);
  const left = new Promise<void>((resolve) => {
    // What the editor sent before it closed the pipe is still to be read.
    const leaveSoon = (): void => void delay(50).then(resolve);
    editor.connection.onClose(leaveSoon);
    // A file, as in `dotsugar lsp </dev/null`, ends and never closes.
    process.stdin.once('end', leaveSoon);
    editor.connection.onNotification('exit', resolve);
    for (const signal of STOP_SIGNALS) process.on(signal, () => resolve());
    void session.initializing.then(({ processId }) => {
      // An editor outside our container names a process that we never see.
      if (processId && isRunning(processId)) setInterval(() => isRunning(processId) || resolve(), POLL_MS);
    });
  });
  editor.connection.listen();
  analyzer.connection.listen();

  let reason = await Promise.race([ended, left]);
  // `dotsugar lsp </dev/null` should still say that rust-analyzer is not there.
  if (reason === undefined && !session.hasStarted) reason = await Promise.race([ended, delay(GRACE_MS)]);
  else if (reason === undefined) {
    analyzer.notify('exit');
    await Promise.race([ended, delay(GRACE_MS)]);
  }
  for (const group of [child.pid, session.resolver.check]) if (group !== undefined) killGroup(group);
  await Promise.race([ended, delay(GRACE_MS)]);
  if (reason === undefined || session.isShutDown)
    process.exit(session.isShutDown ? EXIT.success : EXIT.input);

  const [said] = complaints
    .trim()
    .replace(/^error: /, '')
    .split('\n');
  const failure = session.hasStarted
    ? new Failure('io', `rust-analyzer has stopped: ${reason}`, {
        help: 'restart the language server; its log may say why',
      })
    : new Failure('io', `cannot start \`${program}\`: ${said?.replace(/\.$/, '') || reason}`, {
        help: INSTALL,
      });
  const status = reportThrown(failure);
  const message = `dotsugar: ${failure.message}; ${failure.details.help}`;
  const isAsked = !isatty(0) && (await Promise.race([session.initializing, left, delay(GRACE_MS)]));
  if (isAsked) editor.notify('window/showMessage', { type: ERROR_MESSAGE, message });
  analyzer.fail(new ResponseError(ErrorCodes.InternalError, message, { retry: false }));
  await delay(100);
  process.exit(status);
}

/** Says how the process ended, once what it printed has been read. */
function endOf(child: ChildProcessWithoutNullStreams): Promise<string> {
  return new Promise((resolve) => {
    child.on('error', (error) => resolve(whyNotStarted(error)));
    child.on('exit', (status, signal) => {
      const reason = signal ? `it was killed by ${signal}` : `it ended with status ${status}`;
      // A process that it has started may hold its pipes open.
      void Promise.race([once(child, 'close'), delay(100)]).then(() => resolve(reason));
    });
  });
}

function killGroup(leader: number): void {
  try {
    process.kill(process.platform === 'win32' ? leader : -leader, 'SIGKILL');
  } catch {
    // All of it has ended already.
  }
}
