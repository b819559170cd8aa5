// Cargo calls these scripts in place of rustc and rustdoc. They keep Node's start-up off every call that does
// not need it: version probes, crates from registries and git, and builds that can be replayed.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { WRAPPER } from '../install';
import { readIfPresent } from '../project/paths';
import { REPLAY_SCRIPT } from './cache/replay';
import { replaceFile } from './cache/store';
import { VARIABLES } from './session';
import { handOverScript } from './worker';

/** Cargo caps the lints of others' crates. Users can too, so the marks of a download are required as well. */
const isOurs = (markOfUnit: string): string => `is_ours() {
  unit= capped=
  for word; do
    case $word in
      @*) return 0 ;;
      ${markOfUnit}) unit=1 ;;
      --cap-lints) capped=1 ;;
    esac
  done
  [ "$unit" ] && [ "$CARGO_MANIFEST_DIR" ] || return 1
  [ "$capped" ] || return 0
  case $CARGO_MANIFEST_DIR in */git/checkouts/*) return 1 ;; esac
  [ ! -e "$CARGO_MANIFEST_DIR/.cargo-ok" ] && [ ! -e "$CARGO_MANIFEST_DIR/.cargo-checksum.json" ]
}`;

const START = [process.execPath, WRAPPER].map(quoted).join(' ');

const SCRIPTS = {
  rustc: `${isOurs('--json=*')}
${REPLAY_SCRIPT}
${handOverScript(`${START} "$state" serve`)}
if [ "$1" = "$0" ]; then
  shift
  [ "$${VARIABLES.workspaceWrapper}" ] && set -- "$${VARIABLES.workspaceWrapper}" "$@"
fi
[ "$${VARIABLES.rustcWrapper}" ] && set -- "$${VARIABLES.rustcWrapper}" "$@"
is_ours "$@" || exec "$@"
replay "$@" && exit
hand_over "$@"`,
  rustdoc: `${isOurs('--crate-name')}
set -- "\${${VARIABLES.rustdoc}:-rustdoc}" "$@"
is_ours "$@" || exec "$@"`,
};

/** The shim's path is part of each member's artifact hash, so it never moves. */
export function installShim(stateFolder: string, program: keyof typeof SCRIPTS): string {
  const path = join(stateFolder, `${program}-shim`);
  const text = `#!/bin/sh\nstate=${quoted(stateFolder)}\n${SCRIPTS[program]}\nexec ${START} "$state" ${program} "$@"\n`;
  if (readIfPresent(path) !== text) replaceFile(path, text, { mode: 0o755 });
  return path;
}

/** The shims' test, for a command line that reached them in a file. */
export function isDownloaded(manifestFolder: string, hasCappedLints: boolean): boolean {
  const isMarked = ['.cargo-ok', '.cargo-checksum.json'].some((mark) =>
    existsSync(join(manifestFolder, mark)),
  );
  return hasCappedLints && (isMarked || manifestFolder.includes('/git/checkouts/'));
}

function quoted(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}
