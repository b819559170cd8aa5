// Which packages a call of cargo is about.
import { dirname } from 'node:path';
import picomatch from 'picomatch';
import { Failure } from '../failure';
import { realPathOf } from '../project/paths';
import { readMetadata, type PackageMetadata } from '../wrapper/ask-cargo';
import { flagValues } from '../wrapper/cargo-arguments';

export interface Member extends PackageMetadata {
  /** A real path. */
  folder: string;
}

export interface Selection {
  /** The workspace's real folder. */
  root: string;
  targetFolder: string;
  chosen: Member[];
}

/** The members that `--package`, `--workspace` and `--exclude` choose. */
export async function selectionOf(args: readonly string[]): Promise<Selection> {
  const metadata = await readMetadata(args);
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
  return { root: realPathOf(metadata.workspace_root)!, targetFolder: metadata.target_directory, chosen };
}
