// For `expand`: builds the input's packages as `cargo dotsugar check --all-targets` would, and collects
// what each unit learned. Units that are fresh cost nothing.
import { readdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { Compilation } from '../compiler';
import { Failure } from '../failure';
import { MissingProgram } from '../process';
import type { Progress } from '../progress';
import type { Input, Package } from '../project';
import { MANIFEST } from '../project/manifest';
import { isInside } from '../project/paths';
import { withScratch } from '../scratch';
import { CargoRefusal, locateWorkspace, type Workspace } from './ask-cargo';
import { loadRecord, unitFolderOfArtifact } from './cache/records';
import { runCargo } from './cargo';
import type { BuildSettings } from './session';

export interface PackageCheck {
  compilations: Compilation[];
  /** Why cargo stopped, where no crate of the user's is to blame. */
  failures: string[];
}

interface CargoMessage {
  reason?: string;
  package_id?: string;
  filenames?: string[];
}

export async function checkPackages(
  input: Input,
  settings: BuildSettings,
  cargoArguments: readonly string[],
  progress: Progress,
): Promise<PackageCheck> {
  const result: PackageCheck = { compilations: [], failures: [] };
  for (const [root, packages] of workspacesOf(input)) {
    progress.announce('Checking', input.name);
    try {
      // Cargo finds its configuration, and rustup the toolchain, from the folder that it runs in.
      const cwd = [process.cwd(), input.folder].find((folder) => isInside(folder, root)) ?? root;
      const workspace = {
        ...(await locateWorkspace([`--manifest-path=${join(root, MANIFEST)}`], cwd)),
        cwd,
      };
      const { compilations, failures } = await checkWorkspace(
        workspace,
        packages,
        settings,
        cargoArguments,
        progress,
      );
      result.compilations.push(...compilations);
      result.failures.push(...failures);
    } catch (error) {
      if (!(error instanceof CargoRefusal)) throw error;
      result.failures.push(reasonIn(error.lines));
    }
  }
  return result;
}

async function checkWorkspace(
  workspace: Workspace & { cwd: string },
  packages: readonly Package[],
  settings: BuildSettings,
  cargoArguments: readonly string[],
  progress: Progress,
): Promise<PackageCheck> {
  const manifests = new Set(packages.map(({ manifest }) => join(manifest.folder, MANIFEST)));
  const chosen = workspace.members.filter((member) => manifests.has(realpathSync(member.manifest_path)));
  const args = [
    '--all-targets',
    '--keep-going',
    '--message-format=json',
    '--color=never',
    `--manifest-path=${join(workspace.root, MANIFEST)}`,
    ...chosen.map(({ id }) => `--package=${id}`),
    ...cargoArguments,
  ];
  const folders = new Set<string>();
  let complaints: string[] = [];

  const onStdout = (line: string): void => {
    const message: CargoMessage = line.startsWith('{"reason":"compiler-artifact"') ? JSON.parse(line) : {};
    if (!message.package_id?.includes('path+file://')) return;
    for (const artifact of message.filenames ?? [])
      folders.add(unitFolderOfArtifact(workspace.stateFolder, artifact));
  };
  const onStderr = (line: string): void => {
    const [, activity, subject] =
      /^\s+(Checking|Compiling|Downloading|Updating|Blocking) (.*)/.exec(line) ?? [];
    if (activity && subject) progress.announce(activity, subject);
    else complaints.push(line);
  };
  const { status, failed } = await withScratch(async (failureFolder) => {
    const onRetry = (): void => {
      for (const folder of readdirSync(failureFolder))
        folders.add(join(workspace.stateFolder, 'units', folder));
      complaints = [];
    };
    const call = { subcommand: 'check', args, workspace, settings, failureFolder, cwd: workspace.cwd };
    const exit = await runCargo({ ...call, onStdout, onStderr, onRetry });
    return {
      ...exit,
      failed: readdirSync(failureFolder).map((name) => join(workspace.stateFolder, 'units', name)),
    };
  });

  const compilations = [...new Set([...folders, ...failed])].flatMap(
    (folder) => loadRecord(folder, 'compilation') ?? [],
  );
  const isExplained = failed.some((folder) => {
    const { errors = [], files = [] } = loadRecord(folder, 'compilation') ?? {};
    return errors.length > 0 || files.some(({ findings }) => findings.length > 0);
  });
  if (status === 0 || isExplained) return { compilations, failures: [] };
  const reason = reasonIn(complaints);
  const isWrongCall = cargoArguments.length > 0 && compilations.length === 0 && /\bfeatures?\b/.test(reason);
  if (isWrongCall) throw new Failure('usage', reason);
  return { compilations, failures: [reason] };
}

/**
 * Cargo runs only in the workspace that the input belongs to, or in the outermost ones of a plain folder.
 * It checks the path dependencies as it needs them.
 */
function workspacesOf({ targets, folder, packages: disk }: Input): Map<string, Package[]> {
  const rootOf = ({ workspace, manifest }: Package): string => (workspace ?? manifest).folder;
  const around = disk.manifestAround(folder);
  const owner = around && disk.packageIn(around.folder);
  const home = owner ? rootOf(owner) : around?.folder;
  const all = [...new Set(targets.map((target) => target.package))];
  const roots = [...new Set(all.map(rootOf))];
  const outermost = roots.filter(
    (root) => isInside(root, folder) && !roots.some((other) => other !== root && isInside(root, other)),
  );
  const chosen = home !== undefined && roots.includes(home) ? [home] : outermost;
  return new Map(chosen.map((root) => [root, all.filter((candidate) => rootOf(candidate) === root)]));
}

/** Cargo's first error, with its causes. */
function reasonIn(lines: readonly string[]): string {
  const start = lines.findIndex((line) => line.startsWith('error'));
  const [first = 'cargo failed', ...rest] = lines.slice(Math.max(0, start));
  if (
    /^error: rustup could not choose|toolchain .* is not installed|could not execute process `.*rustc/.test(
      first,
    ) ||
    /rustc.*not found/.test(first)
  ) {
    throw new MissingProgram('rustc', first.replace(/^error: /, ''));
  }
  const causes = rest.filter((_, index) => rest[index - 1] === 'Caused by:').map((line) => line.trim());
  return [first.replace(/^error: /, ''), ...causes].join(': ');
}
