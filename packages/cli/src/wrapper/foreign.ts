// Crates that are not the user's to edit. Their sugar is expanded only if their own manifest asks for it.
import { isError, mayBeSugar, parseMessage } from '../compiler';
import { launch } from '../process';
import type { Packages, Settings } from '../project';
import { valueAt } from '../project/manifest';
import { isWorkspace } from '../project/packages';
import { ancestorsOf } from '../project/paths';
import { mergeSettings, NO_SETTINGS, readSettings } from '../project/settings';
import { Reporter } from '../report';

/** Nothing for a crate with no `dotsugar` table. A workspace counts only within the same git checkout. */
export function settingsOfDownload(packages: Packages, folder: string): Settings | undefined {
  const manifests = ancestorsOf(folder)
    .filter((ancestor) => ancestor === folder || /\/git\/checkouts\/[^/]+\/./.test(ancestor))
    .flatMap((ancestor) => packages.manifestIn(ancestor) ?? []);
  const sections = [
    [manifests.find(isWorkspace), 'workspace'],
    [manifests[0], 'package'],
  ] as const;
  const tables = sections.flatMap(([manifest, section]) =>
    manifest && valueAt(manifest.table, [section, 'metadata', 'dotsugar'])
      ? readSettings(manifest, section)
      : [],
  );
  return tables.length > 0
    ? { ...tables.reduce(mergeSettings, NO_SETTINGS), denyWarnings: false }
    : undefined;
}

/** Repeats a command that has failed on a crate as it is written, to see whether sugar may be the cause. */
export async function hintAtSugar(origin: string, command: readonly string[]): Promise<void> {
  let isLikely = false;
  const onStderr = (line: string): void => {
    const message = parseMessage(line);
    isLikely ||=
      message.kind === 'diagnostic' && isError(message.diagnostic) && mayBeSugar(message.diagnostic);
  };
  await launch({ command, onStdout: () => {}, onStderr });
  if (!isLikely) return;
  const help =
    origin === 'git'
      ? 'a git dependency is expanded only if its Cargo.toml has a `[package.metadata.dotsugar]` table, which may be empty'
      : 'a package must be plain Rust: use `cargo dotsugar package` or `cargo dotsugar publish`';
  const note = `\`${process.env.CARGO_PKG_NAME}\` may use method values or autobox`;
  new Reporter({ 'message-format': 'json' }).message('note', note, { help });
}
