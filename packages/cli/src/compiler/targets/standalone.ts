// Compiles a crate outside cargo, for its errors alone.
import { openFile } from '../loop/proposals';
import { settle, type Strategy } from '../loop/settle';
import type { CrateState, ResolvedFile } from '../loop/state';
import { checker, metadataOf, requireVerdict, type CheckCommand } from '../rustc/check';
import { parseArguments, valuesOf } from '../rustc/arguments';
import type { Overlay } from '../rustc/overlay';
import { resultOf, type Compilation } from './compilation';

/** The files are one crate's, and there is at least one. */
export function openCrate(files: readonly ResolvedFile[], rest: Partial<CrateState> = {}): CrateState {
  const { edition, options } = files[0]!;
  const opened = new Map(files.map((file) => [file.realPath, openFile(file)]));
  return {
    edition,
    options,
    confirmsOnly: false,
    files: opened,
    imported: new Map(),
    annotatedImpls: [],
    ...rest,
  };
}

export async function checkStandalone(
  crate: CrateState,
  overlay: Overlay,
  check: CheckCommand,
  strategy?: Strategy,
): Promise<Compilation> {
  const run = await settle(crate, checker(overlay, check), strategy);
  if (run) requireVerdict(run);
  const { cwd, root, rootText, routes } = overlay.location;
  return {
    cwd,
    root,
    rootText,
    routes: [...routes],
    check,
    read: [...crate.files.keys()],
    isTest: check.flags.includes('--test'),
    metadata: metadataOf(overlay, valuesOf(parseArguments(check.flags), '--crate-name')[0] ?? ''),
    ...resultOf(crate, run),
  };
}
