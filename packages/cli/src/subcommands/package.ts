// `package` and `publish`. The real cargo runs on a shadow tree, in which the packages are plain Rust.
import { chmodSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { syncShadow } from '../compiler';
import { EXIT, Failure } from '../failure';
import { git, repositoryOf } from '../output/git';
import { launch } from '../process';
import { createProgress, withProgress } from '../progress';
import { loadInput } from '../project';
import { unreadableIn } from '../project/input';
import { MANIFEST } from '../project/manifest';
import { ancestorsOf, entryAt, isFile, realPathOf } from '../project/paths';
import { Reporter } from '../report';
import { expandInput } from '../resolve';
import { withScratch } from '../scratch';
import { askCargo, cargoProgram } from '../wrapper/ask-cargo';
import { flagValues, withOnly, without } from '../wrapper/cargo-arguments';
import type { BuildSettings } from '../wrapper/session';
import { selectionOf, type Member } from './selection';

interface Listed extends Member {
  /** As `cargo package --list` prints them, with the files that cargo makes up. */
  names: string[];
  /** The absolute paths of those that exist. */
  files: string[];
}

/** Cargo verifies the archive with rustc alone, even where the configuration names our wrapper. */
const NO_WRAPPERS = { RUSTC_WRAPPER: '', RUSTC_WORKSPACE_WRAPPER: '' };

export async function ship(
  subcommand: 'package' | 'publish',
  args: readonly string[],
  settings: BuildSettings,
): Promise<number> {
  const run = async (words: readonly string[]): Promise<number> => {
    const command = [cargoProgram(), subcommand, ...words];
    return (await launch({ command, env: { ...process.env, ...NO_WRAPPERS } })).status;
  };
  if (args.includes('--list') || args.includes('-l')) return run(args);

  const { root, targetFolder, chosen } = await selectionOf(args);
  const packages: Listed[] = [];
  for (const member of chosen) {
    if (subcommand === 'publish' && member.publish?.length === 0) continue;
    // This is also cargo's check that the user's own files are committed.
    const names = await list(member.name, member.folder, args);
    packages.push({ ...member, names, files: names.map((name) => join(member.folder, name)).filter(isFile) });
  }
  if (packages.length === 0) return run(args);
  // The compiler's run would leave a lock file, and with it a tree that is no longer clean.
  const lock = join(root, 'Cargo.lock');
  const hadLock = entryAt(lock) !== undefined;
  const expanded = await expand(root, packages, args, settings).finally(
    () => hadLock || rmSync(lock, { force: true }),
  );
  if (!expanded) return EXIT.input;
  if (expanded.size === 0) return run(args);

  const locate = ['locate-project', '--message-format=plain', ...withOnly(args, ['--manifest-path'])];
  const current = realPathOf(dirname((await askCargo(locate))[0]!))!;
  return withScratch(async (tree) => {
    mirror(tree, packages, expanded, current);
    for (const { name, folder, names } of packages) {
      const mirrored = await list(name, tree + folder, [...args, '--allow-dirty']);
      const stray =
        mirrored.find((file) => !names.includes(file)) ?? names.find((file) => !mirrored.includes(file));
      if (stray !== undefined) {
        throw new Failure(
          'io',
          `the expanded \`${name}\` would differ from cargo's own list in \`${stray}\``,
          {
            help: 'list the files to ship under `package.include`',
          },
        );
      }
    }
    // The working folder stays, so cargo reads the user's configuration and toolchain file.
    return run([
      ...without(without(args, '--manifest-path'), '--target-dir').filter((word) => word !== '--allow-dirty'),
      '--allow-dirty',
      '--manifest-path',
      join(tree, current, MANIFEST),
      '--target-dir',
      targetFolder,
    ]);
  });
}

function list(name: string, folder: string, args: readonly string[]): Promise<string[]> {
  const switches = ['--allow-dirty', '--offline', '--locked', '--frozen', '--exclude-lockfile'];
  return askCargo([
    'package',
    '--list',
    '--no-metadata',
    '--manifest-path',
    join(folder, MANIFEST),
    '--package',
    name,
    ...switches.filter((flag) => args.includes(flag)),
    ...withOnly(args, ['--config', '-Z', '--color', '--registry', '--index']),
  ]);
}

/** The plain text of each listed file that has sugar, by its real path. Nothing after an error. */
async function expand(
  root: string,
  packages: readonly Listed[],
  args: readonly string[],
  { options, resolver, denyWarnings }: BuildSettings,
): Promise<Map<string, string> | undefined> {
  const shipped = new Set(packages.flatMap(({ files }) => files.map(realPathOf)));
  const loaded = loadInput(relative('.', packages.length === 1 ? packages[0]!.folder : root) || '.', {
    options,
  });
  const input = { ...loaded, includes: (name: string) => shipped.has(realPathOf(name)) };
  const flags = {
    ...options,
    pointers: options.pointers?.slice(),
    syntax: options.syntax?.slice(),
    resolver,
    features: [...flagValues(args, '--features'), ...flagValues(args, '-F')],
    'all-features': args.includes('--all-features'),
    'no-default-features': args.includes('--no-default-features'),
    target: flagValues(args, '--target').at(-1),
    offline: args.includes('--offline') || args.includes('--frozen'),
    locked: args.includes('--locked') || args.includes('--frozen'),
  };
  const progress = createProgress();
  const { files, sources } = await withProgress(progress, input, () => expandInput(input, flags, progress));

  const reporter = new Reporter({ 'deny-warnings': denyWarnings || input.settings.denyWarnings });
  for (const file of unreadableIn(input)) reporter.unreadable(file);
  const diagnostics = files.flatMap((file) => file.diagnostics);
  for (const diagnostic of diagnostics) reporter.diagnostic(diagnostic, sources);
  if (reporter.errors > 0) return undefined;
  // Cargo's verification would not see it either: it may lie under a feature that is off.
  if (diagnostics.some(({ code }) => code === 'unresolved') && !args.includes('--no-verify')) {
    throw new Failure('input', 'the package may still hold sugar, in code that was not compiled', {
      help: 'pass the `--features` or `--target` that compile it, or write the closure out; `--no-verify` ships it as it is',
    });
  }
  const changed = files.filter(({ text, rewritten }) => rewritten!.code !== text);
  return new Map(changed.map(({ path, rewritten }) => [realPathOf(path)!, rewritten!.code]));
}

function mirror(
  tree: string,
  packages: readonly Listed[],
  expanded: ReadonlyMap<string, string>,
  current: string,
): void {
  // Cargo looks for a manifest's real path in the repository, so that one cannot be a link.
  const manifests = packages.map(({ folder }) => realPathOf(join(folder, MANIFEST))!);
  const files = new Map([
    ...manifests.map((path) => [path, readFileSync(path, 'utf8')] as const),
    ...expanded,
  ]);
  const routes = [join(current, MANIFEST), ...packages.flatMap((listed) => listed.files)];
  syncShadow(tree, { files, routes });
  for (const path of files.keys()) chmodSync(tree + path, statSync(path).mode & 0o777);

  // These are folders of the tree itself, so only links to the user's repositories are removed.
  for (const folder of new Set(routes.flatMap((route) => ancestorsOf(realPathOf(dirname(route))!))))
    rmSync(join(tree, folder, '.git'), { force: true });
  for (const repository of new Set(packages.flatMap(({ folder }) => repositoryOf(folder) ?? []))) {
    trackOnly(
      tree,
      repository,
      packages.filter(({ folder }) => repositoryOf(folder) === repository),
    );
  }
}

/** Gives the tree a repository at the user's commit, which tracks the listed files and ignores all else. */
function trackOnly(tree: string, repository: string, packages: readonly Listed[]): void {
  // A hook's `GIT_DIR` or `GIT_INDEX_FILE` would send these commands to the user's repository.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^GIT_(?!CONFIG|EXEC)/.test(name)),
  );
  const ask = (folder: string, args: readonly string[], input?: string): string => {
    const answer = git(folder, args, { input, env });
    if (typeof answer === 'string') throw new Failure('io', `\`git ${args[0]}\` failed: ${answer}`);
    return answer.join('').trim();
  };
  const top = tree + repository;
  const write = (name: string, text: string): void => {
    mkdirSync(dirname(join(top, '.git', name)), { recursive: true });
    writeFileSync(join(top, '.git', name), `${text}\n`);
  };
  ask(top, ['init', '--quiet', '--template=']);
  // Cargo takes a package whose manifest matches a pattern to be outside the repository, even if it is tracked.
  write('info/exclude', `*\n!*/\n!${MANIFEST}`);
  if (packages.some(({ names }) => names.includes('.cargo_vcs_info.json'))) {
    write(
      'objects/info/alternates',
      resolve(repository, ask(repository, ['rev-parse', '--git-path', 'objects'])),
    );
    ask(top, ['update-ref', '--no-deref', 'HEAD', ask(repository, ['rev-parse', 'HEAD'])]);
  }
  // git tracks a link to a folder, and not the files behind it.
  const paths = packages
    .flatMap(({ files }) => files)
    .map((file) => ancestorsOf(file).findLast((path) => entryAt(path)?.isSymbolicLink()) ?? file);
  const add = ['add', '--force', '--intent-to-add', '--pathspec-from-file=-', '--pathspec-file-nul'];
  ask(top, add, paths.map((path) => `:(literal)${relative(repository, path)}`).join('\0'));
}
