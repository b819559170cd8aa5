// The cargo commands that read or write the sources themselves, so that standing in front of rustc is not enough.
import { installedPath } from '../install';
import { launch } from '../process';
import { endBySignal } from '../signals';
import type { BuildSettings } from './session';

/** `flags` are the arguments before any `--`. */
export function handlesSources(name: string, flags: readonly string[]): boolean {
  return (
    ['fmt', 'fix', 'package', 'publish'].includes(name) || (name === 'clippy' && flags.includes('--fix'))
  );
}

/** They are a program of their own, since they bring the resolver, and every build would wait for it to load. */
export async function runSubcommand(
  name: string,
  args: readonly string[],
  settings: BuildSettings,
): Promise<number> {
  const command = [
    process.execPath,
    installedPath('dist/subcommand.js'),
    name,
    JSON.stringify(settings),
    ...args,
  ];
  const { status, signal } = await launch({ command });
  return signal ? endBySignal(signal) : status;
}
