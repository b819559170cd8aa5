import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { dirname, join, relative } from 'node:path';
import { memoize } from '@dotsugar/desugar';
import { ancestorsOf, entryAt, withSlashes } from '../project/paths';

/** Why git could not bring a file back after it is overwritten. */
export type Risk =
  'not under version control' | 'not tracked by git' | 'has uncommitted changes' | `git failed: ${string}`;

/** The top of the nearest work tree. */
export function repositoryOf(folder: string): string | undefined {
  return ancestorsOf(folder).find((ancestor) => entryAt(join(ancestor, '.git')));
}

/** What git ignores in a folder, by its path from there. A whole folder is named once, with a last `/`. */
export function ignoredIn(folder: string): string[] {
  const args = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'];
  const listed = repositoryOf(folder) ? git(folder, args) : [];
  return typeof listed === 'string' ? [] : listed.filter(Boolean);
}

/** The files at risk, among the absolute paths. Each is judged by the repository nearest to it. */
export function filesAtRisk(paths: readonly string[], allowsStaged = false): Map<string, Risk> {
  const inspected = memoize((root: string) => inspect(root, allowsStaged));
  const risks = new Map<string, Risk>();
  for (const path of paths) {
    const root = repositoryOf(dirname(path));

    const risk = root ? inspected(root)(withSlashes(relative(root, path))) : 'not under version control';
    if (risk) risks.set(path, risk);
  }
  return risks;
}

function inspect(root: string, allowsStaged: boolean): (file: string) => Risk | undefined {
  const tracked = git(root, ['ls-files', '-z', '-v']);
  const status = git(root, ['status', '--porcelain', '-z', '--no-renames', '-uno', '--ignore-submodules']);
  if (typeof tracked === 'string') return () => `git failed: ${tracked}`;
  if (typeof status === 'string') return () => `git failed: ${status}`;

  const tags = new Map(tracked.map((line) => [line.slice(2), line[0]]));
  const changed = new Set(
    status.filter((line) => !allowsStaged || line[1] !== ' ').map((line) => line.slice(3)),
  );
  return (file) => {
    if (changed.has(file)) return 'has uncommitted changes';
    // Any other tag marks a file whose changes git was told to overlook.
    return tags.get(file) === 'H' ? undefined : 'not tracked by git';
  };
}

/** The entries that git prints, or the reason that it failed. */
export function git(
  root: string,
  args: readonly string[],
  options: Pick<SpawnSyncOptions, 'input' | 'env'> = {},
): string[] | string {
  const { status, stdout, stderr, error } = spawnSync(
    'git',
    ['--no-optional-locks', '-c', 'core.fsmonitor=false', ...args],
    { ...options, cwd: root, encoding: 'utf8', maxBuffer: Infinity },
  );
  if (error) return 'it is not installed, or not on PATH';
  return status === 0 ? stdout.split('\0') : stderr.split('\n')[0]!;
}
