// `cargo dotsugar <command>`.
import { realpathSync } from 'node:fs';
import { EXIT, Failure } from '../failure';
import { VERSION } from '../install';
import { launch } from '../process';
import { openDisk } from '../project';
import { Reporter } from '../report';
import { endBySignal } from '../signals';
import { print } from '../streams';
import { cargoProgram, CargoRefusal, locateWorkspace, reportRefusal } from './ask-cargo';
import { FRONT_END_FLAGS, readCall } from './call';
import { runCargo, type CargoCall } from './cargo';
import { ownArguments } from './cargo-arguments';
import { init } from './init';
import { handlesSources, runSubcommand } from './subcommands';

export async function cargoDotsugar(given: readonly string[]): Promise<number> {
  // Cargo passes a subcommand its own name first.
  const { settings, name, args, leading } = readCall(given[0] === 'dotsugar' ? given.slice(1) : given);
  const own = leading ?? ownArguments(args);
  const wantsHelp = own.includes('--help') || own.includes('-h');
  if (name === undefined || name === 'help' || (name === 'init' && wantsHelp)) {
    const wantsVersion = own.includes('--version') || own.includes('-V');
    if (!wantsHelp && !wantsVersion && name === undefined)
      throw new Failure('usage', 'expected `init` or a cargo command', {
        help: 'see `cargo dotsugar --help`',
      });
    print(wantsVersion ? `cargo-dotsugar ${VERSION}\n` : usage());
    return EXIT.success;
  }

  if (name === 'init') return init(args).catch(reportRefusal);
  if (handlesSources(name, own)) return runSubcommand(name, args, settings);
  if (wantsHelp) return (await launch({ command: [cargoProgram(), name, '--help'] })).status;
  return buildThroughCargo({ subcommand: name, args, leading, settings });
}

/** Gives cargo's exit status. */
export async function buildThroughCargo(call: Omit<CargoCall, 'workspace' | 'onRetry'>): Promise<number> {
  // If the command needs a workspace, cargo says itself what is wrong.
  const workspace = await locateWorkspace(call.leading ?? call.args).catch((error: unknown) => {
    if (error instanceof CargoRefusal) return undefined;
    throw error;
  });
  if (workspace?.hasSettings) checkSettings(workspace.root);
  const onRetry = (): void =>
    new Reporter().message('note', 'running cargo again, to rewrite the sugar in an exported macro');
  const { status, signal } = await runCargo({ ...call, workspace, onRetry });
  return signal ? endBySignal(signal) : status;
}

/** Reading the packages throws for a wrong setting, before anything is built. */
function checkSettings(root: string): void {
  const { packages } = openDisk('.');
  const manifest = packages.manifestIn(realpathSync(root));
  if (manifest) packages.packagesOf(manifest);
}

function usage(): string {
  const rows = Object.entries(FRONT_END_FLAGS).map(([name, { type, choices, describe }]) => {
    const value = type === 'boolean' ? '' : ` <${choices?.join('|') ?? 'list'}>`;
    return `  --${name}${value}\n      ${describe}\n`;
  });
  return `Build a crate that uses method values and autobox

Usage: cargo dotsugar init
           Set up .cargo/config.toml, so that plain cargo builds the crate
       cargo dotsugar [options] <command> [its arguments]
           Run any cargo command, alias or third-party subcommand with the sugar
       cargo dotsugar fmt | fix
           Format sugared sources, or apply the compiler's fixes to them
       cargo dotsugar package | publish
           Ship the crate as plain Rust

Options, which win over [package.metadata.dotsugar]:
${rows.join('')}
See \`cargo <command> --help\` for cargo's arguments.
`;
}
