// Real inputs: pinned crates with their closures respelled, each beside its legal twin.
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { Edition } from '@dotsugar/desugar';
import { chooseClosures } from '../round-trips/behaviour';
import { fetchCrate } from '../round-trips/download';
import { PINS } from '../round-trips/pins';
import { respellClosures } from '../round-trips/respell';
import { openSubject, type Tool } from '../round-trips/subject';

export interface Twins {
  /** Two workspaces with the same members. */
  sugared: string;
  legal: string;
  /** Paths within either: the files that the targets reach, and the targets' roots. */
  files: string[];
  roots: { path: string; edition: Edition }[];
  /** The files that hold sugar, the one with the most first. */
  sugaredFiles: string[];
  /** Such as `28,458 lines, 52 sites`. */
  size: string;
}

/** Each member is a pinned crate's name, or `name@version`. */
export async function layOutTwins(members: readonly string[], tool: Tool, folder: string): Promise<Twins> {
  const crates = members.map((member) => {
    const [name = '', version = PINS.find((pin) => pin.name === name)!.version] = member.split('@');
    return { name, version };
  });
  const names = crates.map(({ name }) => name);
  const [sugared, legal] = [join(folder, 'sugared'), join(folder, 'legal')];
  for (const workspace of [sugared, legal]) {
    mkdirSync(workspace, { recursive: true });
    writeFileSync(
      join(workspace, 'Cargo.toml'),
      `[workspace]\nresolver = "3"\nmembers = ${JSON.stringify(names)}\n`,
    );
  }

  const files: string[] = [];
  const roots: Twins['roots'] = [];
  const siteCounts: [string, number][] = [];
  let lines = 0;
  for (const { name, version } of crates) {
    const subject = openSubject(await fetchCrate({ name, version }), tool);
    for (const workspace of [sugared, legal])
      cpSync(subject.folder, join(workspace, name), { recursive: true });
    for (const [file, closures] of chooseClosures(subject)) {
      writeFileSync(join(sugared, name, file.name), respellClosures(file.text, closures).text);
      siteCounts.push([join(name, file.name), closures.length]);
    }
    for (const file of subject.files) {
      files.push(join(name, file.name));
      lines += file.lines.lineCount - 1;
    }
    for (const { root, edition, expand } of subject.project.crates) {
      if (expand) roots.push({ path: join(name, relative(subject.folder, root)), edition });
    }
  }

  const sites = siteCounts.reduce((sum, [, count]) => sum + count, 0);
  const sugaredFiles = siteCounts.sort(([, first], [, second]) => second - first).map(([path]) => path);
  return {
    sugared,
    legal,
    files,
    roots,
    sugaredFiles,
    size: `${lines.toLocaleString('en')} lines, ${sites} sites`,
  };
}
