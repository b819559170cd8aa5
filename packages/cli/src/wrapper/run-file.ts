// `dotsugar run`: builds one file as a unit of its own, without cargo, and runs it.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { LanguageOptions, ResolverName, RustcDiagnostic } from '@dotsugar/desugar';
import type { MessageFlags } from '../arguments/flags';
import {
  analyzeCrate,
  builder,
  checker,
  isRefused,
  isSummary,
  openCrate,
  Overlay,
  ownDiagnostics,
  parseArguments,
  proposalsOf,
  reportedFiles,
  requireVerdict,
  rustcProgram,
  settle,
  shownDiagnostic,
  STREAM_ROOT,
} from '../compiler';
import { EXIT } from '../failure';
import { launch, type Exit } from '../process';
import { libraryOf, standaloneCrate, type Input, type PackageTarget } from '../project';
import { MANIFEST } from '../project/manifest';
import { failureOf } from '../project/sources';
import { renderOptionsOf } from '../report';
import { withScratch } from '../scratch';
import { endBySignal } from '../signals';
import { printError } from '../streams';
import { buildThroughCargo } from './front-end';

export interface RunSettings extends MessageFlags {
  options: Partial<LanguageOptions>;
  resolver: ResolverName | undefined;
  release: boolean;
  edition: string | undefined;
}

/** Gives the program's exit status. */
export async function runFile(input: Input, settings: RunSettings, args: readonly string[]): Promise<number> {
  const [unreadable] = input.sources.unreadable.values();
  if (unreadable) throw failureOf(unreadable);
  const owner = input.targets.find(({ target }) => target.root === input.sources.pathOf(input.name));
  if (owner && needsCargo(owner, settings)) return runTarget(owner, settings, args);

  const exit = await withScratch(async (folder): Promise<Exit> => {
    const program = await buildProgram(input, settings, folder);
    return program === undefined ? { status: EXIT.input } : launch({ command: [program, ...args] });
  });
  return exit.signal ? endBySignal(exit.signal) : exit.status;
}

/** Only cargo knows a package's features and variables, but it cannot change the edition. */
function needsCargo({ package: owner, target }: PackageTarget, { edition }: RunSettings): boolean {
  const hasOtherCrates =
    owner.dependencies.length > 0 ||
    libraryOf(owner) ||
    owner.targets.some(({ kind }) => kind === 'build-script');
  return (target.kind === 'bin' || target.kind === 'example') && (Boolean(hasOtherCrates) || !edition);
}

function runTarget(
  { package: owner, target }: PackageTarget,
  settings: RunSettings,
  args: readonly string[],
): Promise<number> {
  const {
    options,
    resolver,
    release,
    color,
    'message-format': format,
    'deny-warnings': denyWarnings,
  } = settings;
  const cargoArguments = [
    '--quiet',
    `--manifest-path=${join(owner.manifest.folder, MANIFEST)}`,
    `--${target.kind}=${target.name}`,
    `--color=${color}`,
    `--message-format=${format}`,
    ...(release ? ['--release'] : []),
  ];
  return withScratch(async (failureFolder) => {
    const status = await buildThroughCargo({
      subcommand: 'run',
      args: [...cargoArguments, '--', ...args],
      settings: { options, resolver, denyWarnings },
      failureFolder,
    });
    // Cargo gives 101 for a compile error, as a program does for a panic.
    return status === 101 && readdirSync(failureFolder).length > 0 ? EXIT.input : status;
  });
}

/** Prints the diagnostics, and gives the program's path unless there was an error. */
async function buildProgram(
  input: Input,
  settings: RunSettings,
  folder: string,
): Promise<string | undefined> {
  const format = settings['message-format'];
  const style = renderOptionsOf(settings);
  // The file is the root, even where a neighbour has it as a module.
  const spec = { ...standaloneCrate(input.name, input.project.crates[0] ?? {}), mayBeSnippet: true };
  const project = { ...input.project, crates: [spec] };
  const resolver = settings.resolver ?? input.settings.resolver ?? 'auto';
  const denyWarnings = settings['deny-warnings'] || (input.settings.denyWarnings ?? false);
  const reporting = { project, denyWarnings, style };
  const stream = input.kind === 'stream' ? input.name : undefined;
  const root = stream ? STREAM_ROOT : input.name.replace(/^[-@]/, './$&');
  const location = {
    cwd: process.cwd(),
    root,
    rootText: stream && project.read(stream)?.text,
    routes: new Set<string>(),
  };
  const overlay = new Overlay(folder, location);
  const proposed = proposalsOf(project, analyzeCrate(project, location), resolver, stream);
  const crate = openCrate(proposed, { confirmsOnly: resolver === 'static' });

  const name = spec.name.replace(/\W/g, '_').replace(/^_stdin_$|^$/, 'main');
  const flags = [
    `--edition=${spec.edition}`,
    `--crate-name=${name}`,
    '--crate-type=bin',
    ...(settings.release ? ['-O'] : []),
  ];
  const json = [
    ...(style.color ? ['diagnostic-rendered-ansi'] : []),
    ...(format === 'short' ? ['diagnostic-short'] : []),
  ];
  const program = join(folder, 'bin', name);
  const output = [
    `--out-dir=${join(folder, 'bin')}`,
    '--error-format=json',
    ...json.map((option) => `--json=${option}`),
  ];
  const rustc = rustcProgram();
  const invocation = {
    programs: [rustc],
    args: parseArguments([root, ...flags, ...output]),
    usesFile: false,
  };
  const compiler = { ...checker(overlay, { rustc, flags }), build: builder(overlay, invocation).build };
  const run = await settle(crate, compiler, { shouldStop: () => isRefused(reportedFiles(crate), reporting) });
  if (run) requireVerdict(run);

  const print = (diagnostic: RustcDiagnostic | undefined): void => {
    if (diagnostic)
      printError(format === 'json' ? `${JSON.stringify(diagnostic)}\n` : (diagnostic.rendered ?? ''));
  };
  ownDiagnostics(reportedFiles(crate), reporting).forEach(print);
  for (const message of run?.messages ?? []) {
    if (message.kind !== 'diagnostic') printError(`${message.line}\n`);
    // rustc's closing count would include what was left out.
    else if (!isSummary(message.diagnostic))
      print(shownDiagnostic({ crate, overlay }, message.diagnostic, style));
  }
  return run?.exit.status === 0 ? program : undefined;
}
