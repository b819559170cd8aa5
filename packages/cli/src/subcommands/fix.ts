// `fix` and `clippy --fix`. Cargo's own would call the compiler past our wrapper, and write files one by one.
import { resolve } from 'node:path';
import { CODE_PREFIX, type RustcDiagnostic } from '@dotsugar/desugar';
import { isLint } from '../compiler';
import { Failure } from '../failure';
import { filesAtRisk } from '../output/git';
import { replaceFiles } from '../output/in-place';
import { ancestorsOf, isInside, realPathOf } from '../project/paths';
import { printError } from '../streams';
import { locateWorkspace } from '../wrapper/ask-cargo';
import { runCargo, type CargoCall } from '../wrapper/cargo';
import { ownArguments, without } from '../wrapper/cargo-arguments';
import type { BuildSettings } from '../wrapper/session';
import { isDownloaded } from '../wrapper/shims';
import { selectionOf } from './selection';
import { applySuggestions, type Fixed } from './suggestions';

/** As in cargo. One fix may uncover the next, or overlap it. */
const MAX_PASSES = 4;
const OWN_FLAGS = ['--fix', '--allow-no-vcs', '--allow-dirty', '--allow-staged', '--broken-code'];
const CHOOSES_TARGETS = /^--(?:lib|all-targets|(?:bin|example|test)s?|bench(?:es)?)(?:=|$)/;

interface Check {
  /** Those of the chosen packages. */
  diagnostics: RustcDiagnostic[];
  /** It failed for more than a denied lint. */
  isBroken: boolean;
  /** What cargo would have shown of the errors. */
  errors: string;
}

export async function fix(
  subcommand: 'check' | 'clippy',
  given: readonly string[],
  settings: BuildSettings,
): Promise<number> {
  const flags = ownArguments(given);
  const lints = given.slice(flags.length);
  const migration = flags.find((flag) => flag === '--edition' || flag === '--edition-idioms');
  if (migration) {
    throw new Failure('usage', `\`fix ${migration}\` is not supported`, {
      help: 'turn the lints on instead, as in `#![warn(rust_2024_compatibility)]`, and run `fix`',
    });
  }
  const args = [
    ...flags.filter((flag) => !OWN_FLAGS.includes(flag)),
    ...(flags.some((flag) => CHOOSES_TARGETS.test(flag)) ? [] : ['--all-targets']),
  ];
  const { root, targetFolder, chosen } = await selectionOf(args);
  const workspace = await locateWorkspace(args);
  const call = { subcommand, workspace, settings, onRetry: () => {} };
  const json = [
    ...without(args, '--message-format').filter((flag) => flag !== '--keep-going'),
    '--message-format=json',
  ];
  const check = (): Promise<Check> =>
    runCheck(
      { ...call, args: [...json, '--keep-going', ...lints] },
      chosen.map(({ id }) => id),
    );

  const built = [realPathOf(targetFolder) ?? targetFolder, resolve(workspace.stateFolder, '..')];
  const pathOf = (name: string): string | undefined => {
    const path = realPathOf(resolve(root, name));
    const isIn = (folders: readonly string[]): boolean => folders.some((folder) => isInside(path!, folder));
    const isOwn = path && isIn([root, ...chosen.map(({ folder }) => folder)]) && !isIn(built);
    return isOwn && !isVendored(path) ? path : undefined;
  };
  const fixed = await applyFixes(check, pathOf, flags);
  const isQuiet = flags.includes('-q') || flags.includes('--quiet');
  for (const { name, count } of isQuiet ? [] : fixed)
    printError(`       Fixed ${name} (${count} ${count === 1 ? 'fix' : 'fixes'})\n`);
  // Cargo replays what is left, in the format that the user chose.
  return (await runCargo({ ...call, args: [...args, ...lints] })).status;
}

/** Fixes until nothing is left to fix. Whatever goes wrong on the way puts every file back. */
async function applyFixes(
  check: () => Promise<Check>,
  pathOf: (name: string) => string | undefined,
  flags: readonly string[],
): Promise<Fixed[]> {
  const fixed = new Map<string, Fixed>();
  const undo = (): void =>
    replaceFiles([...fixed.values()].map((file) => ({ ...file, before: file.after, after: file.before })));
  for (let pass = 0; ; pass++) {
    try {
      const { diagnostics, isBroken, errors } = await check();
      if (isBroken && !flags.includes('--broken-code')) {
        printError(errors);
        const reason = pass === 0 ? 'the code does not compile' : 'the fixed code does not compile';
        throw new Failure('input', `${reason}, so no file was changed`, {
          help: 'pass `--broken-code` to apply the fixes all the same',
        });
      }
      const files = pass < MAX_PASSES ? applySuggestions(diagnostics, pathOf) : [];
      if (files.length === 0) return [...fixed.values()];
      refuseFilesAtRisk(
        files.filter(({ path }) => !fixed.has(path)),
        flags,
      );
      replaceFiles(files);
      for (const file of files) {
        const { before = file.before, count = 0 } = fixed.get(file.path) ?? {};
        fixed.set(file.path, { ...file, before, count: count + file.count });
      }
    } catch (error) {
      undo();
      throw error;
    }
  }
}

async function runCheck(call: CargoCall, chosen: readonly string[]): Promise<Check> {
  let messages: { package_id: string; message: RustcDiagnostic }[] = [];
  let complaints = '';
  const { status } = await runCargo({
    ...call,
    onStdout: (line) => line.startsWith('{"reason":"compiler-message"') && messages.push(JSON.parse(line)),
    onStderr: (line) => {
      // A first build may be long, so its progress is shown.
      if (/^\s+(?:Compiling|Checking|Downloading|Updating|Blocking) /.test(line)) printError(`${line}\n`);
      else complaints += `${line}\n`;
    },
    onRetry: () => ([messages, complaints] = [[], '']),
  });
  const errors = messages.map(({ message }) => message).filter(({ level }) => level === 'error');
  const isOurs = ({ code }: RustcDiagnostic): boolean => code?.code.startsWith(CODE_PREFIX) ?? false;
  return {
    diagnostics: messages
      .filter(({ package_id: id, message }) => chosen.includes(id) && !isOurs(message))
      .map(({ message }) => message),
    isBroken:
      status !== 0 && (errors.length === 0 || !errors.every((error) => isLint(error) && !isOurs(error))),
    errors: [...new Set(errors.map(({ rendered }) => rendered)), complaints].join(''),
  };
}

function refuseFilesAtRisk(files: readonly Fixed[], flags: readonly string[]): void {
  if (flags.includes('--allow-no-vcs')) return;
  const risks = filesAtRisk(
    files.map(({ path }) => path),
    flags.includes('--allow-staged'),
  );
  for (const { path, name } of files) {
    const risk = risks.get(path);
    const flag = risk === 'not under version control' ? '--allow-no-vcs' : '--allow-dirty';
    if (risk && !flags.includes(flag))
      throw new Failure('usage', `a fix would overwrite \`${name}\` (${risk})`, {
        help: `commit first, or pass \`${flag}\``,
      });
  }
}

/** A suggestion can point into a dependency's macro. */
function isVendored(path: string): boolean {
  return ancestorsOf(path).some((folder) => isDownloaded(folder, true));
}
