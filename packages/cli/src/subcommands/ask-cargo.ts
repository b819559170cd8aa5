// Reads a call of cargo, and asks cargo which packages it is about.
import { dirname } from 'node:path';
import picomatch from 'picomatch';
import { Failure } from '../failure';
import { launch } from '../process';
import { realPathOf } from '../project/paths';
import { cargoProgram, CargoRefusal, flagValues } from '../wrapper/cargo';

export interface Member {
  id: string;
  name: string;
  version: string;
  /** A real path. */
  folder: string;
  /** The registries that it may go to, or `null` for any. */
  publish: string[] | null;
}

export interface Selection {
  /** The workspace's real folder. */
  root: string;
  targetFolder: string;
  chosen: Member[];
}

interface Metadata {
  workspace_root: string;
  target_directory: string;
  workspace_default_members: string[];
  packages: (Omit<Member, 'folder'> & { manifest_path: string })[];
}

/** The lines that cargo prints. Its complaints are shown only if it fails. */
export async function askCargo(args: readonly string[], env?: NodeJS.ProcessEnv): Promise<string[]> {
  const [output, complaints]: [string[], string[]] = [[], []];
  const exit = await launch({
    command: [cargoProgram(), ...args],
    env,
    onStdout: (line) => output.push(line),
    onStderr: (line) => complaints.push(line),
  });
  if (exit.status !== 0) throw new CargoRefusal(exit, [...output, ...complaints]);
  return output;
}

/** The members that `--package`, `--workspace` and `--exclude` choose. */
export async function selectionOf(args: readonly string[]): Promise<Selection> {
  const passed = withOnly(args, ['--manifest-path', '--config', '-Z', '--color']);
  const lines = await askCargo(['metadata', '--no-deps', '--format-version=1', ...passed]);
  const metadata = JSON.parse(lines.join('\n')) as Metadata;
  const members = metadata.packages.map((found) => ({
    ...found,
    folder: realPathOf(dirname(found.manifest_path))!,
  }));
  const named = (spec: string): Member[] =>
    members.filter(({ id, name, version }) => {
      const [pattern, wanted = version] = spec.split(/[@:]/);
      const isNamed = !!pattern && picomatch.isMatch(name, pattern) && `${version}.`.startsWith(`${wanted}.`);
      return isNamed || spec === id;
    });

  const specs = [
    ...flagValues(args, '--package'),
    ...flagValues(args, '-p').map((spec) => spec.replace(/^=/, '')),
  ];
  const unknown = specs.find((spec) => named(spec).length === 0);
  if (unknown !== undefined) throw new Failure('usage', `\`${unknown}\` names no member of this workspace`);
  const excluded = flagValues(args, '--exclude').flatMap(named);
  const chosen = members.filter((member) => {
    if (args.includes('--workspace') || args.includes('--all')) return !excluded.includes(member);
    if (specs.length > 0) return specs.flatMap(named).includes(member);
    return metadata.workspace_default_members.includes(member.id);
  });
  const targetFolder = flagValues(args, '--target-dir').at(-1) ?? metadata.target_directory;
  return { root: realPathOf(metadata.workspace_root)!, targetFolder, chosen };
}

/** These flags, with their values. */
export function withOnly(args: readonly string[], flags: readonly string[]): string[] {
  return flags.flatMap((flag) => flagValues(args, flag).flatMap((value) => [flag, value]));
}

/** The arguments without a long flag and its value. */
export function without(args: readonly string[], flag: string): string[] {
  return args.filter(
    (word, index) => word !== flag && args[index - 1] !== flag && !word.startsWith(`${flag}=`),
  );
}
