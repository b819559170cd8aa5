// The run of rustc that counts: the user's own command on the shadow tree, with its messages held back until
// it is known to be the last.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { RustcDiagnostic } from '@dotsugar/desugar';
import { launch } from '../../process';
import { codeOf, diagnosticsIn, parseMessage, type Message } from '../errors/json';
import { lintsGeneratedCode } from '../errors/restore';
import { isError, rejectsRemapScope } from '../errors/wording';
import type { ShownFile } from '../probes/shown-file';
import { rootOf, type Argument } from './arguments';
import type { Compiler, Run } from './check';
import type { Overlay } from './overlay';
import { remapFlags } from './remap';

export interface Invocation {
  /** The compiler, after any wrappers of the user's and clippy's driver. */
  programs: string[];
  args: Argument[];
  /** The command line came in a file, and may be too long to pass on. */
  usesFile: boolean;
}

export interface BuildHooks {
  /** The types are sound, and cargo is about to be told so. */
  onCommit?(): void;
  /** Takes the messages from then on, the held ones first. */
  onMessage?(message: Message): void;
}

export interface Builder extends Required<Omit<Compiler, 'probe'>> {
  /** Starts on a guess. The first build takes that run over if it is to compile the very same code. */
  guess(files: ShownFile[]): void;
  /** Ends a run that was started on a guess and not taken over. */
  cancel(): Promise<void>;
}

/** A running rustc. Its messages are kept until someone listens. */
type Started = (listener: (message: Message) => void) => Promise<Omit<Run, 'messages'>>;

export function builder(overlay: Overlay, invocation: Invocation, hooks: BuildHooks = {}): Builder {
  const { routes } = overlay.location;
  let canLimitRemapping = true;
  let early: { root: string; routes: number; started: Started; stop: AbortController } | undefined;

  const start = (root: string, demoted: readonly string[], abort?: AbortSignal): Started => {
    const isShadowed = overlay.files.size > 0;
    overlay.hidesTree = isShadowed && !canLimitRemapping;
    const args = invocation.args.filter(({ flag }) => !isShadowed || flag !== '--remap-path-scope');
    const command = commandFor(overlay, { ...invocation, args }, root, [
      ...(isShadowed ? remapFlags(overlay.tree, overlay.location, invocation.args) : []),
      ...(isShadowed && canLimitRemapping ? ['--remap-path-scope=object'] : []),
      ...demoted.map((lint) => `--force-warn=${lint}`),
    ]);
    const kept: Message[] = [];
    let take = (message: Message): unknown => kept.push(message);
    const exit = launch({ command, onStderr: (line) => take(parseMessage(line)), abort });
    // Whoever listens is told of a failure to start.
    exit.catch(() => {});
    return async (listener) => {
      kept.forEach((take = listener));
      return { command, overlay, exit: await exit };
    };
  };

  const hear = async (
    started: Started,
    isWanted: (message: Message) => boolean = () => true,
  ): Promise<Run> => {
    const messages: Message[] = [];
    let isCommitted = false;
    const ended = await started((message) => {
      if (!isWanted(message)) return;
      messages.push(message);
      if (isCommitted) return hooks.onMessage?.(message);
      // Sites are found only from errors, and no metadata follows one. Passing it on keeps cargo's pipelining.
      if (message.kind !== 'artifact' || message.emit !== 'metadata') return;
      isCommitted = true;
      hooks.onCommit?.();
      for (const held of messages) hooks.onMessage?.(held);
    });
    return { ...ended, messages, isCommitted };
  };

  const guess = (files: ShownFile[]): void => {
    const [root, stop] = [overlay.show(files), new AbortController()];
    early = { root, routes: routes.size, started: start(root, [], stop.signal), stop };
  };

  const hasGuessed = (files: ShownFile[]): boolean =>
    early?.routes === routes.size &&
    files.length === overlay.files.size &&
    files.every(({ realPath, code }) => overlay.files.get(realPath)?.code === code);

  const cancel = async (): Promise<void> => {
    const { stop, started } = early ?? {};
    early = undefined;
    stop?.abort();
    await started?.(() => {});
  };

  const build = async (files: ShownFile[]): Promise<Run> => {
    const taken = hasGuessed(files) ? early : undefined;
    if (taken) overlay.adopt(files);
    else await cancel();
    early = undefined;
    const root = taken?.root ?? overlay.show(files);
    let run = await hear(taken?.started ?? start(root, []));
    if (
      canLimitRemapping &&
      !run.isCommitted &&
      run.exit.status !== 0 &&
      run.messages.some(rejectsRemapScope)
    ) {
      canLimitRemapping = false;
      run = await hear(start(root, []));
    }

    // A denied lint must not fail the build for code that the user did not write.
    const demoted = new Set<string>();
    const reported = new Set<string>();
    const isOurFault = (error: RustcDiagnostic): boolean =>
      lintsGeneratedCode(overlay, error) && !demoted.has(codeOf(error));
    // Forcing a warning also overrides the user's `allow`.
    const isWanted = (message: Message): boolean =>
      message.kind !== 'diagnostic' ||
      !demoted.has(codeOf(message.diagnostic)) ||
      reported.has(keyOf(message.diagnostic));
    while (!run.isCommitted) {
      const diagnostics = diagnosticsIn(run.messages);
      const errors = diagnostics.filter(isError);
      if (errors.length === 0 || !errors.every(isOurFault)) break;
      for (const error of errors) demoted.add(codeOf(error));
      for (const diagnostic of diagnostics) reported.add(keyOf(diagnostic));
      run = await hear(start(root, [...demoted]), isWanted);
    }
    return run;
  };
  return { build, guess, isGuessing: () => early !== undefined, hasGuessed, cancel };
}

/** The invocation with another root and further flags. */
export function commandFor(
  { folder }: Overlay,
  { programs, args, usesFile }: Invocation,
  root: string,
  flags: readonly string[],
): string[] {
  const written = rootOf(args);
  const words = [...args.flatMap((argument) => (argument === written ? root : argument.words)), ...flags];
  if (!usesFile) return [...programs, ...words];
  const file = join(folder, 'arguments');
  writeFileSync(file, words.join('\n'));
  return [...programs, `@${file}`];
}

function keyOf(diagnostic: RustcDiagnostic): string {
  return [
    codeOf(diagnostic),
    ...diagnostic.spans.map((span) => `${span.file_name}:${span.byte_start}`),
  ].join();
}
