// Runs a cargo command with our shims in place.
import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { attempt } from '../failure';
import { hashOf } from '../hash';
import { buildId } from '../install';
import { launch, MissingProgram, type Exit, type Launch } from '../process';
import { configuredProgram, variablesOf, type ProgramSetting } from './cargo-config';
import { takeRetry } from './macro-requests';
import { VARIABLES, type BuildSettings, type Session } from './session';
import { installShim } from './shims';

export interface Workspace {
  root: string;
  members: { id: string; manifestPath: string }[];
  stateFolder: string;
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
const CACHE_TAG = `Signature: 8a477f597d28d172789f06886806bc55
# This folder is cargo's cache. See https://bford.info/cachedir/
`;

/** Asks cargo where things are. `args` are those of the command that is to run. */
export async function locateWorkspace(args: readonly string[], cwd?: string): Promise<Workspace> {
  if (process.platform === 'win32') {
    throw new MissingProgram('sh', 'building through cargo needs a Unix-like system, such as WSL');
  }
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
    packages: { id: string; manifest_path: string }[];
  };
  return {
    root: metadata.workspace_root,
    members: metadata.packages.map(({ id, manifest_path: manifestPath }) => ({ id, manifestPath })),
    stateFolder: makeStateFolder(metadata.build_directory ?? metadata.target_directory),
  };
}

export interface CargoCall extends Pick<Launch, 'cwd' | 'onStdout' | 'onStderr'> {
  subcommand: string;
  args: readonly string[];
  workspace: Workspace;
  settings: BuildSettings;
  failureFolder?: string;
  /** Called before cargo runs again for the sake of an exported macro. */
  onRetry(): void;
}

export async function runCargo(call: CargoCall): Promise<Exit> {
  const { subcommand, args, workspace, settings, failureFolder, cwd, onStdout, onStderr } = call;
  const { stateFolder } = workspace;
  const overrides = flagValues(args, '--config');
  const previous = (setting: ProgramSetting): string => {
    const program = configuredProgram(setting, overrides, cwd);
    // A build script that runs `cargo dotsugar` inherits our own shims.
    return program === undefined || /\/dotsugar\/rust(?:do)?c-shim$/.test(program) ? '' : program;
  };
  const id = `${process.pid}-${Date.now()}`;
  const session: Session = {
    ...settings,
    id,
    stateFolder,
    failureFolder,
    rustc: previous('rustc') || 'rustc',
  };
  const env: NodeJS.ProcessEnv = {
    ...process.env,
    [VARIABLES.session]: JSON.stringify(session),
    [VARIABLES.key]: keyOf(settings, workspace),
    [VARIABLES.readsDependencies]: settings.readsDependencies ? 'always' : undefined,
    [VARIABLES.rustcWrapper]: previous('rustc-wrapper'),
    [VARIABLES.workspaceWrapper]: previous('rustc-workspace-wrapper'),
    [VARIABLES.rustdoc]: previous('rustdoc'),
  };

  // Variables would reach the program under `cargo run`, and any cargo that it starts. `--config` does not.
  const rustcShim = installShim(stateFolder, 'rustc');
  const shims = {
    'rustc-wrapper': rustcShim,
    'rustc-workspace-wrapper': rustcShim,
    rustdoc: installShim(stateFolder, 'rustdoc'),
  };
  const config = Object.entries(shims).flatMap(([setting, shim]) => {
    delete env[variablesOf(setting as ProgramSetting)[0]];
    return ['--config', `build.${setting}=${JSON.stringify(shim)}`];
  });
  const command = [cargoProgram(), subcommand, ...config, ...withoutProgramOverrides(args)];

  for (let pass = 1; ; pass++) {
    const exit = await launch({ command, cwd, env, onStdout, onStderr });
    if (!takeRetry(session) || exit.status === 0 || exit.signal || pass === MAX_PASSES) return exit;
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

/** A later `--config` would win over ours. The shims call the programs that those name. */
function withoutProgramOverrides(args: readonly string[]): string[] {
  const setsProgram = (value = ''): boolean =>
    /^\s*build\.(?:rustc-(?:workspace-)?wrapper|rustdoc)\s*=/.test(value);
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  return args.filter((word, index) => {
    if (index >= end) return true;
    if (word.startsWith('--config'))
      return !setsProgram(word === '--config' ? args[index + 1] : word.slice(9));
    return args[index - 1] !== '--config' || !setsProgram(word);
  });
}

/**
 * The workspace's place is part of the key: cargo lets a moved workspace keep its artifacts, but our records name files by their real paths.
 */
function keyOf({ options, resolver, denyWarnings = false }: BuildSettings, { root }: Workspace): string {
  return hashOf(buildId(), root, JSON.stringify([options, resolver, denyWarnings]));
}

function makeStateFolder(buildFolder: string): string {
  return attempt(`write to \`${buildFolder}\``, () => {
    const isNew = !existsSync(buildFolder);
    mkdirSync(join(buildFolder, 'dotsugar'), { recursive: true });
    // Cargo tags the folder only when it makes it, and backup tools skip a tagged one.
    if (isNew) writeFileSync(join(buildFolder, 'CACHEDIR.TAG'), CACHE_TAG);
    return realpathSync(join(buildFolder, 'dotsugar'));
  });
}
