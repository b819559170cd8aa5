// Runs a cargo command with our shims in place.
import { randomUUID } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { requireShadowTree } from '../compiler';
import { hashOf } from '../hash';
import { buildId } from '../install';
import { launch, type Exit, type Launch } from '../process';
import { realPathOf } from '../project/paths';
import { configuredProgram, variableOf } from './cargo-config';
import { takeRetry } from './macro-requests';
import { VARIABLES, type BuildSettings, type Session } from './session';
import { isShim, shimPath, SHIMS } from './shims';

export interface Workspace {
  root: string;
  members: { id: string; manifestPath: string }[];
  stateFolder: string;
  /** The workspace or a member has a `dotsugar` table. */
  hasSettings: boolean;
}

/** Cargo cannot load the workspace. Its own words say why. */
export class CargoRefusal extends Error {
  constructor(
    readonly exit: Exit,
    readonly lines: readonly string[],
  ) {
    super(lines.join('\n'));
  }
}

/** An exported macro takes a pass for each thing that is learned about it. */
const MAX_PASSES = 24;

/** Asks cargo where things are. `args` are those of the command that is to run. */
export async function locateWorkspace(args: readonly string[], cwd?: string): Promise<Workspace> {
  requireShadowTree();
  const passed = ['--manifest-path', '--config', '-Z', '--color'].flatMap((flag) =>
    flagValues(args, flag).flatMap((value) => [flag, value]),
  );
  const targetFolder = flagValues(args, '--target-dir').at(-1);
  const [output, complaints]: [string[], string[]] = [[], []];
  const exit = await launch({
    command: [cargoProgram(), 'metadata', '--no-deps', '--format-version=1', ...passed],
    cwd,
    env: { ...process.env, ...(targetFolder && { CARGO_TARGET_DIR: resolve(targetFolder) }) },
    onStdout: (line) => output.push(line),
    onStderr: (line) => complaints.push(line),
  });
  if (exit.status !== 0) throw new CargoRefusal(exit, complaints);

  const metadata = JSON.parse(output.join('\n')) as {
    workspace_root: string;
    target_directory: string;
    build_directory?: string;
    metadata: { dotsugar?: unknown } | null;
    packages: { id: string; manifest_path: string; metadata: { dotsugar?: unknown } | null }[];
  };
  const buildFolder = metadata.build_directory ?? metadata.target_directory;
  return {
    root: metadata.workspace_root,
    members: metadata.packages.map(({ id, manifest_path: manifestPath }) => ({ id, manifestPath })),
    stateFolder: join(realPathOf(buildFolder) ?? buildFolder, 'dotsugar'),
    hasSettings: [metadata, ...metadata.packages].some((owner) => owner.metadata?.dotsugar !== undefined),
  };
}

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

export function cargoProgram(): string {
  return process.env.CARGO ?? 'cargo';
}

/** The values of a flag, up to the `--` after which arguments are another program's. */
export function flagValues(args: readonly string[], flag: string): string[] {
  const own = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  const joiner = flag.startsWith('--') ? '=' : '';
  return own.flatMap((word, index) => {
    if (word === flag) return own[index + 1] ?? [];
    return word.startsWith(flag + joiner) ? word.slice(flag.length + joiner.length) : [];
  });
}

/**
 * The workspace's place is part of the key: cargo lets a moved workspace keep its artifacts, but our records name files by their real paths.
 */
function keyOf({ options, resolver, denyWarnings = false }: BuildSettings, root = ''): string {
  return hashOf(buildId(), root, JSON.stringify([options, resolver, denyWarnings]));
}
