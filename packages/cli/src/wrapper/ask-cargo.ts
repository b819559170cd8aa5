// Asks cargo about a workspace.
import { join, resolve } from 'node:path';
import { requireShadowTree } from '../compiler';
import { launch, type Exit, type Launch } from '../process';
import { realPathOf } from '../project/paths';
import { printError } from '../streams';
import { flagValues, withOnly } from './cargo-arguments';

export interface Workspace {
  root: string;
  members: PackageMetadata[];
  stateFolder: string;
  /** The workspace or a member has a `dotsugar` table. */
  hasSettings: boolean;
}

/** The part of `cargo metadata` that we read. */
interface Metadata extends HasSettings {
  workspace_root: string;
  workspace_default_members: string[];
  target_directory: string;
  build_directory?: string;
  packages: (HasSettings & {
    id: string;
    name: string;
    version: string;
    manifest_path: string;
    /** The registries that it may go to, or `null` for any. */
    publish: string[] | null;
  })[];
}

interface HasSettings {
  metadata: { dotsugar?: unknown } | null;
}

export type PackageMetadata = Metadata['packages'][number];

/** Cargo cannot load the workspace. Its own words say why. */
export class CargoRefusal extends Error {
  constructor(
    readonly exit: Exit,
    readonly lines: readonly string[],
  ) {
    super(lines.join('\n'));
  }
}

export function reportRefusal(error: unknown): number {
  if (!(error instanceof CargoRefusal)) throw error;
  printError(`${error.message}\n`);
  return error.exit.status;
}

export function cargoProgram(): string {
  return process.env.CARGO ?? 'cargo';
}

/** The lines that cargo prints. Its complaints are shown only if it fails. */
export async function askCargo(
  args: readonly string[],
  where: Pick<Launch, 'cwd' | 'env'> = {},
): Promise<string[]> {
  const [output, complaints]: [string[], string[]] = [[], []];
  const exit = await launch({
    ...where,
    command: [cargoProgram(), ...args],
    onStdout: (line) => output.push(line),
    onStderr: (line) => complaints.push(line),
  });
  if (exit.status !== 0) throw new CargoRefusal(exit, [...output, ...complaints]);
  return output;
}

/** `args` are those of the command that is to run. */
export async function readMetadata(args: readonly string[], cwd?: string): Promise<Metadata> {
  const passed = withOnly(args, ['--manifest-path', '--config', '-Z', '--color']);
  const targetFolder = flagValues(args, '--target-dir').at(-1);
  const env = { ...process.env, ...(targetFolder && { CARGO_TARGET_DIR: resolve(targetFolder) }) };
  const lines = await askCargo(['metadata', '--no-deps', '--format-version=1', ...passed], { cwd, env });
  return JSON.parse(lines.join('\n')) as Metadata;
}

export async function locateWorkspace(args: readonly string[], cwd?: string): Promise<Workspace> {
  requireShadowTree();
  const metadata = await readMetadata(args, cwd);
  const buildFolder = metadata.build_directory ?? metadata.target_directory;
  return {
    root: metadata.workspace_root,
    members: metadata.packages,
    stateFolder: join(realPathOf(buildFolder) ?? buildFolder, 'dotsugar'),
    hasSettings: [metadata, ...metadata.packages].some((owner) => owner.metadata?.dotsugar !== undefined),
  };
}
