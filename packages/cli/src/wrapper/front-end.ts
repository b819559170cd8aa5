// `cargo dotsugar <command>`.
import { realpathSync } from 'node:fs';
import { oneOf, OPTION_NAMES, parseOptions } from '@dotsugar/desugar';
import { LANGUAGE_FLAGS, RESOLVER_FLAG } from '../arguments/flags';
import { EXIT, Failure } from '../failure';
import { VERSION } from '../install';
import { launch } from '../process';
import { openDisk, RESOLVERS } from '../project';
import { Reporter } from '../report';
import { endBySignal } from '../signals';
import { print, printError } from '../streams';
import { cargoProgram, CargoRefusal, locateWorkspace, runCargo } from './cargo';
import type { BuildSettings } from './session';
import { handlesSources, runSubcommand } from './subcommands';

const COMMANDS = ['build', 'check', 'run', 'test', 'bench', 'clippy', 'doc'];
const SHORT_NAMES: Readonly<Record<string, string>> = {
  b: 'build',
  c: 'check',
  r: 'run',
  t: 'test',
  d: 'doc',
};
const VALUE_FLAGS = { ...RESOLVER_FLAG, ...LANGUAGE_FLAGS };
/** Cargo's flags that may stand before its command and take a value. */
const CARGO_VALUE_FLAGS = ['--color', '--config', '-Z', '--manifest-path'];

export async function cargoDotsugar(given: readonly string[]): Promise<number> {
  // Cargo passes a subcommand its own name first.
  const { settings, name, args } = readCall(given[0] === 'dotsugar' ? given.slice(1) : given);
  const own = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  const wantsHelp = own.includes('--help') || own.includes('-h');
  if (name === undefined || name === 'help') {
    const wantsVersion = own.includes('--version') || own.includes('-V');
    if (!wantsHelp && !wantsVersion && name === undefined) {
      throw new Failure('usage', `expected ${oneOf(COMMANDS)}`, { help: 'see `cargo dotsugar --help`' });
    }
    print(wantsVersion ? `cargo-dotsugar ${VERSION}\n` : usage());
    return EXIT.success;
  }

  const subcommand = Object.hasOwn(SHORT_NAMES, name) ? SHORT_NAMES[name]! : name;
  if (handlesSources(subcommand, own)) return runSubcommand(subcommand, args, settings);
  if (!COMMANDS.includes(subcommand)) {
    throw new Failure('usage', `unknown command \`${name}\`; expected ${oneOf(COMMANDS)}`, {
      help: 'a command that compiles nothing works as plain `cargo`',
    });
  }
  if (wantsHelp) return (await launch({ command: [cargoProgram(), subcommand, '--help'] })).status;
  return buildThroughCargo(subcommand, args, settings);
}

/** Gives cargo's exit status. */
export async function buildThroughCargo(
  subcommand: string,
  args: readonly string[],
  settings: BuildSettings,
): Promise<number> {
  try {
    const workspace = await locateWorkspace(args);
    checkSettings(workspace.root);
    const onRetry = (): void =>
      new Reporter().message('note', 'running cargo again, to rewrite the sugar in an exported macro');
    const { status, signal } = await runCargo({ subcommand, args, workspace, settings, onRetry });
    return signal ? endBySignal(signal) : status;
  } catch (error) {
    if (!(error instanceof CargoRefusal)) throw error;
    printError(`${error.message}\n`);
    return error.exit.status;
  }
}

/** Reading the packages throws for a wrong setting, before anything is built. */
function checkSettings(root: string): void {
  const { packages } = openDisk('.');
  const manifest = packages.manifestIn(realpathSync(root));
  if (manifest) packages.packagesOf(manifest);
}

/** Takes our own flags and the command's name out. All else is cargo's. */
function readCall(words: readonly string[]): { settings: BuildSettings; name?: string; args: string[] } {
  const values: Record<string, string[]> = {};
  const args: string[] = [];
  let [name, denyWarnings]: [string | undefined, boolean] = [undefined, false];
  for (let index = 0; index < words.length; index++) {
    const word = words[index]!;
    if (word === '--') {
      args.push(...words.slice(index));
      break;
    }
    const [, flag = '', attached] = /^--([a-z-]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (Object.hasOwn(VALUE_FLAGS, flag)) {
      const value = attached ?? words[++index];
      if (value === undefined) throw new Failure('usage', `\`--${flag}\` needs a value`);
      (values[flag] ??= []).push(value);
    } else if (word === '--deny-warnings') denyWarnings = true;
    else if (name === undefined && !word.startsWith('-') && !CARGO_VALUE_FLAGS.includes(args.at(-1) ?? ''))
      name = word;
    else args.push(word);
  }

  const resolver = RESOLVERS.find((known) => known === values.resolver?.at(-1));
  if (values.resolver && !resolver) {
    throw new Failure(
      'usage',
      `unknown value \`${values.resolver.at(-1)}\` for \`--resolver\`; expected ${oneOf(RESOLVERS)}`,
    );
  }
  const options = OPTION_NAMES.map((option) => {
    return [option, LANGUAGE_FLAGS[option].type === 'list' ? values[option] : values[option]?.at(-1)];
  });
  return {
    settings: { options: parseOptions(Object.fromEntries(options)), resolver, denyWarnings },
    name,
    args,
  };
}

function usage(): string {
  const rows = Object.entries(VALUE_FLAGS).map(([name, { choices, describe }]) => {
    return `  --${name} <${choices?.join('|') ?? 'list'}>\n      ${describe}\n`;
  });
  return `Build a crate that uses method values and autobox

Usage: cargo dotsugar <${COMMANDS.join('|')}> [options] [cargo's arguments]

Options, which win over [package.metadata.dotsugar]:
${rows.join('')}  --deny-warnings
      Treat dotsugar's warnings as errors

See \`cargo <command> --help\` for cargo's arguments.
`;
}
