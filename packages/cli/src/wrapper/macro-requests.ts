// Keeps the requests about exported macros, which pass from one run of cargo to the next.
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  grantRequest,
  hasConflict,
  importFile,
  outdates,
  requestFor,
  type CrateState,
  type ExportedFile,
  type FileState,
  type MacroRequest,
} from '../compiler';
import { hashOf } from '../hash';
import { load, save } from './cache/store';
import { continueInNextRun, type Session } from './session';

export interface MacroExchange {
  /** The files that the requests about this crate's macros are kept in. Its build depends on them. */
  paths: string[];
  /** Whether a dependency must be built again before this crate can be. */
  needsRebuild(): boolean;
  /** Asks for that, if it is needed, and gives the words to tell the user so. */
  requestRebuild(): string | undefined;
}

/** Adds to the crate the dependencies' macros, and what was asked of the macros in its own `exporting` files. */
export function exchangeMacros(
  session: Session,
  crate: Pick<CrateState, 'imported'>,
  imports: readonly ExportedFile[],
  exporting: readonly FileState[] = [],
): MacroExchange {
  const pathOf = ({ realPath }: { realPath: string }): string =>
    join(session.stateFolder, 'macros', hashOf(realPath));
  const stored = (file: ExportedFile | FileState): MacroRequest | undefined => {
    const request = load<MacroRequest | null>(pathOf(file));
    return request?.textHash === hashOf(file.text) ? request : undefined;
  };
  for (const file of exporting) {
    if (!existsSync(pathOf(file))) save(pathOf(file), null);
    const request = stored(file);
    if (request) grantRequest(file, request);
  }
  // A file that two builds of one crate export counts once.
  const pairs = [...new Map(imports.map((exported) => [exported.realPath, exported])).values()].map(
    (exported) => {
      const request = stored(exported);
      const file = importFile(exported, request?.sessionId === session.id ? request : undefined);
      crate.imported.set(file.realPath, file);
      return { file, exported };
    },
  );

  /** An earlier run's request is withdrawn with `null`. What is still needed is then asked for again. */
  const changes = (own: readonly FileState[]): (readonly [FileState, MacroRequest | null])[] =>
    [...pairs, ...own.map((file) => ({ file, exported: undefined }))].flatMap(({ file, exported }) => {
      const earlier = stored(file);
      if (earlier && earlier.sessionId !== session.id && outdates(file, earlier))
        return [[file, null] as const];
      const request = exported && !hasConflict(file) && requestFor(file, exported, session.id);
      return request ? [[file, request] as readonly [FileState, MacroRequest | null]] : [];
    });
  return {
    paths: exporting.map(pathOf),
    needsRebuild: () => changes([]).length > 0,
    requestRebuild() {
      const all = changes(exporting);
      for (const [file, request] of all) save(pathOf(file), request, 'new');
      if (!all[0]) return undefined;
      if (session.retryFile) writeFileSync(session.retryFile, '');
      else continueInNextRun(session);
      const cure = session.retryFile
        ? ''
        : ': repeat the command, or use `cargo dotsugar`, which does so by itself';
      return `a macro in \`${all[0][0].realPath}\` has sugar, so its crate must be built again first${cure}`;
    },
  };
}

/** Tells whether a unit asked for another pass of cargo, and clears the mark. */
export function takeRetry(retryFile: string): boolean {
  const isAsked = existsSync(retryFile);
  if (isAsked) rmSync(retryFile);
  return isAsked;
}
