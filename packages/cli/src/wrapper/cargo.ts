// Runs a cargo command with our shims in place.
import { randomUUID } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hashOf } from '../hash';
import { buildId } from '../install';
import { launch, type Exit, type Launch } from '../process';
import { cargoProgram, type Workspace } from './ask-cargo';
import { flagValues } from './cargo-arguments';
import { configuredProgram, variableOf } from './cargo-config';
import { takeRetry } from './macro-requests';
import { VARIABLES, type BuildSettings, type Session } from './session';
import { isShim, shimPath, SHIMS } from './shims';

/** An exported macro takes a pass for each thing that is learned about it. */
const MAX_PASSES = 24;

export interface CargoCall extends Pick<Launch, 'cwd' | 'onStdout' | 'onStderr'> {
  subcommand: string;
  args: readonly string[];
  /** As in `FrontEndCall`. */
  leading?: readonly string[];
  /** A command such as `install` needs none. */
  workspace: Workspace | undefined;
  settings: BuildSettings;
  failureFolder?: string;
  /** Called before cargo runs again for the sake of an exported macro. */
  onRetry(): void;
}

export async function runCargo(call: CargoCall): Promise<Exit> {
  const { subcommand, args, leading, workspace, settings, failureFolder, cwd, onStdout, onStderr } = call;
  const overrides = flagValues(leading ?? args, '--config');
  const id = randomUUID();
  const retryFile = join(tmpdir(), `dotsugar-retry-${id}`);
  const rustc = configuredProgram('rustc', overrides, cwd);
  const session: Omit<Session, 'stateFolder'> = { ...settings, id, retryFile, failureFolder, rustc };
  // Unlike `--config`, variables reach the cargo that a subcommand, a test or the user's program starts.
  const env: NodeJS.ProcessEnv = {
    ...process.env,
    [VARIABLES.session]: JSON.stringify(session),
    [VARIABLES.key]: keyOf(settings, workspace?.root),
    [VARIABLES.readsDependencies]: settings.readsDependencies ? 'always' : undefined,
    [VARIABLES.node]: process.execPath,
  };
  for (const { setting, name, replaced } of SHIMS) {
    const program = configuredProgram(setting, overrides, cwd);
    if (program !== undefined && !isShim(program)) env[replaced] = program;
    env[variableOf(setting)] = shimPath(name);
  }
  const command = [cargoProgram(), ...(leading ?? []), subcommand, ...args];

  for (let pass = 1; ; pass++) {
    const exit = await launch({ command, cwd, env, onStdout, onStderr });
    if (!takeRetry(retryFile) || exit.status === 0 || exit.signal || pass === MAX_PASSES) return exit;
    call.onRetry();
  }
}

/** Cargo lets a moved workspace keep its artifacts, but our records name files by their real paths. So `root` counts. */
function keyOf({ options, resolver, denyWarnings = false }: BuildSettings, root = ''): string {
  return hashOf(buildId(), root, JSON.stringify([options, resolver, denyWarnings]));
}
