// What a unit leaves in its folder for the crates that depend on it, and for `expand`.
import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { AnnotatedImpl, MemberNames } from '@dotsugar/desugar';
import type { Compilation, ExportedFile, ShownFile } from '../../compiler';
import { readIfPresent } from '../../project/paths';
import { load, save } from './store';

interface Records {
  compilation: Compilation;
  shown: ShownFile[];
  /** It seldom changes with an edit. */
  exports: {
    /** The units of ours that it depends on directly. */
    dependencies: string[];
    depInfo: string;
    hidesTree: boolean;
    macros: ExportedFile[];
    annotatedImpls: AnnotatedImpl[];
    /** Whether a dependent can meet a field that holds a function. */
    functionFields: string[];
    /** Of its source, rounded up. */
    bytes: number;
  };
  /** A hash of all that a dependent's sites can depend on, apart from the signatures. */
  surface: string;
  /** Only ever used to choose what to check first. */
  names: MemberNames;
}

/** What a unit depends on. */
export interface Upstream {
  /** The folders of the units of ours that it depends on directly, and of all that it can reach. */
  direct: string[];
  units: (Records['exports'] & { folder: string; surface: string })[];
  /** The lines of their `signatures` files. */
  signatures: string[];
  /** The artifacts of its other dependencies, with the time when each was built. */
  foreign: [path: string, time: number | undefined][];
}

/** A unit's own folder. Cargo's suffix tells apart its features and kind. `replay.ts` has this rule too. */
export function unitFolder(stateFolder: string, outFolder: string, suffixOrName: string): string {
  return join(stateFolder, 'units', `${basename(dirname(outFolder))}-${suffixOrName.replace(/^-/, '')}`);
}

/** The folder of the unit that wrote an artifact, such as `deps/libapp-0123456789abcdef.rmeta`. */
export function unitFolderOfArtifact(stateFolder: string, artifact: string): string {
  const name = basename(artifact);
  // A build script's copy has its suffix in the name of its folder.
  const suffix = /-[0-9a-f]{16}(?=\.|$)/.exec(
    name.startsWith('build-script-') ? basename(dirname(artifact)) : name,
  );
  return unitFolder(stateFolder, dirname(artifact), suffix?.[0] ?? name.replace(/^lib|\..*/g, ''));
}

export function recordPath(folder: string, name: keyof Records): string {
  return join(folder, `${name}.json`);
}

/** One line for each function, which starts with its name, so that the shim can filter them. */
export function signaturesPath(folder: string): string {
  return join(folder, 'signatures');
}

export function loadRecord<Name extends keyof Records>(
  folder: string,
  name: Name,
): Records[Name] | undefined {
  return load(recordPath(folder, name));
}

export function saveRecords(folder: string, records: Partial<Records>): void {
  for (const [name, record] of Object.entries(records))
    save(recordPath(folder, name as keyof Records), record);
}

export function upstreamOf(stateFolder: string, artifacts: readonly string[]): Upstream {
  const units = new Map<string, Upstream['units'][number]>();
  const add = (folder: string): boolean => {
    if (units.has(folder)) return true;
    const [exported, surface] = [loadRecord(folder, 'exports'), loadRecord(folder, 'surface')];
    // Plain cargo may have built a path dependency since, and left our records behind.
    if (!exported || !surface || !readIfPresent(exported.depInfo)?.includes(`${basename(folder)}/`))
      return false;
    units.set(folder, { ...exported, folder, surface });
    return exported.dependencies.every(add) || !units.delete(folder);
  };
  const ours = artifacts.filter((artifact) => add(unitFolderOfArtifact(stateFolder, artifact)));
  const foreign = artifacts.filter((artifact) => !ours.includes(artifact));
  return {
    direct: ours.map((artifact) => unitFolderOfArtifact(stateFolder, artifact)),
    units: [...units.values()],
    signatures: [...units.keys()].flatMap(
      (folder) => readIfPresent(signaturesPath(folder))?.split('\n') ?? [],
    ),
    foreign: foreign.map((path) => [path, statSync(path, { throwIfNoEntry: false })?.mtimeMs]),
  };
}
