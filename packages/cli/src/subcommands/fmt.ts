// `fmt`. The real rustfmt formats a shadow tree, in which plain Rust stands in for the sugar that it cannot parse.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { createStandIns, lineEndOf } from '@dotsugar/desugar';
import { syncShadow } from '../compiler';
import { EXIT, Failure } from '../failure';
import { replaceFiles } from '../output/in-place';
import { loadInput, openDisk, reachedFrom } from '../project';
import { ancestorsOf, follow, isFile, readIfPresent, realPathOf } from '../project/paths';
import { withScratch } from '../scratch';
import { print, printError } from '../streams';
import { askCargo } from '../wrapper/ask-cargo';
import { flagValues, withOnly } from '../wrapper/cargo-arguments';

const BOM = '\ufeff';
const CONFIGURATION = ['rustfmt.toml', '.rustfmt.toml'];
/** Takes rustfmt's place, to note how `cargo fmt` calls it: once for each edition. */
const RECORDER = `#!/bin/sh\nprintf '%s\\0' "$@" '' >>"$0.calls"\n`;

export async function format(args: readonly string[]): Promise<number> {
  const version = rustfmt(['--version']);
  if (version.status !== 0) {
    throw new Failure('io', `cannot run \`${rustfmtProgram()}\`: it is not installed, or not on PATH`, {
      help: 'install it with `rustup component add rustfmt`',
    });
  }
  if (args.includes('--backup'))
    throw new Failure('usage', '`--backup` is not supported', { help: 'commit first, or use `--check`' });
  const isStdin = (word: string): boolean => word === '--stdin' || word === '-';
  if (args.some(isStdin)) return formatStdin(args.filter((word) => !isStdin(word) && word !== '--'));

  return withScratch(async (folder) => {
    const recorder = join(folder, 'rustfmt');
    writeFileSync(recorder, RECORDER, { mode: 0o755 });
    for (const line of await askCargo(['fmt', ...args], { env: { ...process.env, RUSTFMT: recorder } }))
      print(`${line}\n`);
    const calls = (readIfPresent(`${recorder}.calls`) ?? '').split('\0\0').filter(Boolean);
    return formatFiles(
      join(folder, 'tree'),
      calls.map((call) => call.split('\0')),
    );
  });
}

function formatFiles(tree: string, calls: readonly string[][]): number {
  // `cargo fmt` puts the targets' roots first, and the user may name more files after `--`.
  const isRoot = (word: string, index: number, call: readonly string[]): boolean =>
    (index < call.findIndex((other) => other.startsWith('-')) || word.endsWith('.rs')) && isFile(word);
  const { sources } = openDisk('.');
  const roots = calls.flatMap((call) => call.filter(isRoot).map((root) => resolve(root)));
  const reached = roots.flatMap((root) => [...reachedFrom(sources, root).values()]);
  const originals = new Map(reached.map(({ source }) => [realPathOf(source.path)!, source]));
  const routes = reached
    .flatMap(({ references }) => references)
    .flatMap(({ kind, from, path }) =>
      kind === 'module' && from !== 'package' ? follow(follow(process.cwd(), from.folder), path) : [],
    );

  const standIns = createStandIns([...originals].flatMap(([path, { text }]) => [path, text]));
  const shown = new Map([...originals].map(([path, { text }]) => [path, standIns.hide(withoutBom(text))]));
  // The paths under `ignore` start where the configuration really is, so that cannot be a link.
  const configuration = [...new Set(roots.flatMap((root) => ancestorsOf(dirname(root))))]
    .flatMap((folder) => CONFIGURATION.flatMap((name) => realPathOf(join(folder, name)) ?? []))
    .filter(isFile)
    .map((path) => [path, readFileSync(path, 'utf8')] as const);
  syncShadow(tree, { files: new Map([...shown, ...configuration]), routes: [...roots, ...routes] });

  const restore = (text: string): string => standIns.restore(text.replaceAll(tree, ''));
  let worst: number = EXIT.success;
  for (const call of calls) {
    const { status, stdout, stderr } = rustfmt(
      call.map((word, index) => (isRoot(word, index, call) ? tree + resolve(word) : word)),
    );
    print(restore(stdout));
    printError(restore(stderr));
    worst ||= status;
  }
  if (worst !== EXIT.success) return worst;

  replaceFiles(
    [...originals].flatMap(([path, { path: name, text: before }]) => {
      const formatted = readFileSync(tree + path, 'utf8');
      if (formatted === shown.get(path)) return [];
      return { path, name, before, after: framedLike(before, standIns.restore(formatted), path, calls[0]!) };
    }),
  );
  return EXIT.success;
}

/** For editors. The edition is that of the package around the working folder, as under `cargo fmt`. */
function formatStdin(args: readonly string[]): number {
  const { sources, packages, name, folder } = loadInput('-');
  const { text } = sources.read(name)!;
  const manifest = flagValues(args, '--edition').length === 0 && packages.manifestAround(folder);
  const [owner] = manifest
    ? [packages.packageIn(manifest.folder) ?? packages.packagesOf(manifest)].flat()
    : [];
  const standIns = createStandIns([text]);
  const { status, stdout, stderr } = rustfmt(
    [...(owner ? ['--edition', owner.edition] : []), ...args],
    standIns.hide(withoutBom(text)),
  );
  printError(standIns.restore(stderr));
  if (args.includes('--check')) {
    print(standIns.restore(stdout));
    // On standard input, rustfmt's own status does not tell of a difference.
    return status || (stdout === '' ? EXIT.success : EXIT.input);
  }
  // rustfmt prints nothing for a text that starts with `#![rustfmt::skip]`.
  if (status === 0)
    print(stdout === '' ? text : framedLike(text, standIns.restore(stdout), join(folder, name), args));
  return status;
}

/** rustfmt drops a byte-order mark, and writes LF for CRLF even where its `newline_style` is to keep them. */
function framedLike(original: string, formatted: string, path: string, args: readonly string[]): string {
  const settings = withOnly(args, ['--config', '--config-path']);
  const keepsCrlf =
    lineEndOf(original) === '\r\n' &&
    !/^newline_style = "(?:Unix|Native)"/m.test(
      rustfmt([...settings, '--print-config', 'current', path]).stdout,
    );
  return (
    (original.startsWith(BOM) ? BOM : '') + (keepsCrlf ? formatted.replace(/\r?\n/g, '\r\n') : formatted)
  );
}

function withoutBom(text: string): string {
  return text.startsWith(BOM) ? text.slice(1) : text;
}

function rustfmt(args: readonly string[], input = ''): { status: number; stdout: string; stderr: string } {
  const { status, stdout, stderr } = spawnSync(rustfmtProgram(), args, {
    input,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  return { status: status ?? EXIT.io, stdout, stderr };
}

function rustfmtProgram(): string {
  return process.env.RUSTFMT || 'rustfmt';
}
