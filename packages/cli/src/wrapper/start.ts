// Where a unit's build starts from: what it remembers, and what the static resolver proposes for the rest.
import type { FileAnalysis } from '@dotsugar/desugar';
import { openFile, proposalsOf, showFile, type CrateState, type ShownFile } from '../compiler';
import { reachedFrom } from '../project';
import { realPathOf } from '../project/paths';
import type { Recalled } from './cache/memory';
import { loadRecord, saveRecords } from './cache/records';
import { hintsIn, memberNamesIn } from './hints';
import { analyzeCrate, emptyCrate, type Unit } from './unit';

export interface Start {
  crate: CrateState;
  /** The static resolver's result for each file that it reaches, by real path. */
  analyses: Map<string, FileAnalysis>;
}

/** `guess` starts rustc on what is likely to be the result, so that it need not wait for the static resolver. */
export function startUnit(
  unit: Unit,
  folder: string,
  recalled: Recalled | undefined,
  guess: (files: ShownFile[]) => void,
): Start {
  const known = new Map(recalled?.files.map((file) => [file.realPath, file]));
  for (const route of recalled?.routes ?? []) unit.location.routes.add(route);
  const hints = recalled ? undefined : findHints(unit, folder);
  if (!hints?.isLikely) {
    const guessed = [...known.values()].map((file) =>
      showFile(file, { sites: [...file.settled.sites, ...file.guesses] }),
    );
    guess(guessed.filter(({ edits }) => edits.length > 0));
  }

  const kept = [...known.values()].flatMap(({ proposals }) => proposals ?? []);
  const keptPaths = new Set(kept.map(({ path }) => path));
  const isComplete = recalled?.hasSameSurface && recalled.analyzed === kept.length;
  const project = { ...unit.project, crates: isComplete ? [] : unit.crates() };
  const fresh = isComplete
    ? []
    : analyzeCrate(project, unit.location, { isWanted: (path) => !keptPaths.has(path) });
  const analyses = new Map(
    [...kept, ...fresh].map((analysis) => [realPathOf(analysis.path) ?? analysis.path, analysis]),
  );

  // A module that a macro declares is reached by rustc alone.
  const unreached = [...known.values()]
    .filter(
      ({ realPath, settled, guesses }) =>
        !analyses.has(realPath) && settled.sites.length + guesses.length > 0,
    )
    .map(({ realPath: path, text }) => ({ path, text, edition: unit.spec.edition, sites: [], findings: [] }));
  const crate = emptyCrate(unit);
  for (const proposed of proposalsOf(unit.project, [...analyses.values(), ...unreached], unit.resolver)) {
    const recalledFile = known.get(proposed.realPath);
    // The user may have saved the file since it was first read.
    const { settled, guesses = [] } =
      recalledFile?.text === proposed.text ? recalledFile : { settled: undefined };
    const file = openFile(proposed, settled);
    file.watched.push(...guesses.map(({ span }) => span.end));
    crate.files.set(file.realPath, file);
  }
  const files = [...crate.files.values()];
  if (hints?.isLikely || files.some(({ questions }) => questions.length > 0))
    for (const file of files) file.watched.push(...(hints?.offsets.get(file.path) ?? []));
  return { crate, analyses };
}

function findHints(
  { sources, spec, upstream }: Unit,
  folder: string,
): { isLikely: boolean; offsets: Map<string, number[]> } {
  const files = [...reachedFrom(sources, spec.root).values()].map(({ source }) => source);
  const texts = files.map(({ text }) => text);
  const names = memberNamesIn(texts);
  saveRecords(folder, { names });
  const { isLikely, offsets } = hintsIn(texts, [
    names,
    ...upstream.units.flatMap((unit) => loadRecord(unit.folder, 'names') ?? []),
  ]);
  return { isLikely, offsets: new Map(files.map(({ path }, index) => [path, offsets[index]!])) };
}
