// rust-analyzer's settings, with `cargo dotsugar` wherever the user has named no command of their own.
import { dirname, resolve } from 'node:path';
import { installedPath } from '../install';
import type { ResolverSettings } from './resolver/protocol';

/** Editors send `null` for what is not set. */
type Nullable<Fields> = { [Key in keyof Fields]?: Fields[Key] | null };

interface CargoFlags {
  features: string[] | 'all';
  noDefaultFeatures: boolean;
  allTargets: boolean;
  extraArgs: string[];
  extraEnv: Record<string, string | null>;
}

interface Override {
  overrideCommand: string[];
}

/** The part of the settings that we read. */
export type AnalyzerSettings = Nullable<{
  cargo: Nullable<
    CargoFlags & {
      target: string;
      targetDir: string | boolean;
      buildScripts: Nullable<Override & { enable: boolean }>;
    }
  >;
  check: Nullable<CargoFlags & Override & { command: string; targets: string | string[] }>;
  checkOnSave: unknown;
  linkedProjects: unknown[];
  runnables: Nullable<{ command: string }>;
  rustfmt: Nullable<Override & { extraArgs: string[]; rangeFormatting: Nullable<{ enable: boolean }> }>;
}>;

export type CargoRole = 'diagnostics' | 'build-scripts' | 'sites';

const CARGO_DOTSUGAR = installedPath('dist/cargo-dotsugar.js');

export function cargoCommand(role: CargoRole, args: readonly string[]): string[] {
  return [process.execPath, installedPath('dist/cargo-dotsugar-for-lsp.js'), role, ...args];
}

/** A command replaces all that rust-analyzer would make of the other settings, so those are spelled out in it. */
export function withOurCommands(settings: AnalyzerSettings, hasColor: boolean): AnalyzerSettings {
  const { cargo, check, runnables, rustfmt } = settings;
  const folder = targetFolderOf(settings);
  const common = ['--workspace', '--keep-going', ...(folder ? ['--target-dir', folder] : [])];
  const targets = (check?.allTargets ?? cargo?.allTargets ?? true) ? ['--all-targets'] : [];
  const format = `--message-format=json${hasColor ? '-diagnostic-rendered-ansi' : ''}`;
  const checking = [
    check?.command ?? 'check',
    ...common,
    ...targets,
    format,
    ...cargoArguments(settings, check),
  ];
  const building = [
    'check',
    '--quiet',
    ...common,
    ...targets,
    '--message-format=json',
    ...cargoArguments(settings),
  ];
  return {
    ...settings,
    check: withDefault(check, cargoCommand('diagnostics', checking)),
    cargo: {
      ...cargo,
      buildScripts: withDefault(cargo?.buildScripts, cargoCommand('build-scripts', building)),
    },
    runnables: { ...runnables, command: runnables?.command ?? CARGO_DOTSUGAR },
    // With a command, rust-analyzer formats no ranges.
    ...(!rustfmt?.rangeFormatting?.enable && { rustfmt: withDefault(rustfmt, formatCommandOf(settings)) }),
  };
}

export function formatCommandOf({ rustfmt }: AnalyzerSettings): string[] {
  const ours = [process.execPath, CARGO_DOTSUGAR, 'fmt', '--stdin', ...(rustfmt?.extraArgs ?? [])];
  return withDefault(rustfmt, ours).overrideCommand;
}

/** `folders` are the editor's. */
export function resolverSettingsOf(settings: AnalyzerSettings, folders: readonly string[]): ResolverSettings {
  const { cargo, checkOnSave, linkedProjects } = settings;
  const linked = (linkedProjects ?? []).flatMap((project) =>
    typeof project === 'string' ? dirname(resolve(folders[0] ?? '.', project)) : [],
  );
  const variables = Object.entries({ ...cargo?.extraEnv }).map(([name, value]) => [name, value ?? undefined]);
  const folder = targetFolderOf(settings);
  const env = { ...Object.fromEntries(variables), ...(folder && { CARGO_TARGET_DIR: folder }) };
  const buildsNothing = checkOnSave === false && cargo?.buildScripts?.enable === false;
  return {
    folders: linked.length > 0 ? linked : [...folders],
    ...(!buildsNothing && { cargo: { args: cargoArguments(settings), env } }),
  };
}

function withDefault<Fields extends Nullable<Override>>(
  section: Fields | null | undefined,
  command: string[],
): Fields & Override {
  return {
    ...section!,
    overrideCommand: section?.overrideCommand?.length ? section.overrideCommand : command,
  };
}

/** The settings under `check` win over those under `cargo`. */
function cargoArguments({ cargo }: AnalyzerSettings, check?: AnalyzerSettings['check']): string[] {
  const features = check?.features ?? cargo?.features ?? [];
  return [
    ...(features === 'all' ? ['--all-features'] : features.map((feature) => `--features=${feature}`)),
    ...((check?.noDefaultFeatures ?? cargo?.noDefaultFeatures) ? ['--no-default-features'] : []),
    ...[check?.targets ?? cargo?.target ?? []].flat().map((target) => `--target=${target}`),
    ...(cargo?.extraArgs ?? []),
    ...(check?.extraArgs ?? []),
  ];
}

function targetFolderOf({ cargo }: AnalyzerSettings): string | undefined {
  if (cargo?.targetDir !== true) return cargo?.targetDir || undefined;
  return `${cargo.extraEnv?.CARGO_TARGET_DIR ?? process.env.CARGO_TARGET_DIR ?? 'target'}/rust-analyzer`;
}
