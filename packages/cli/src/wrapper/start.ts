// Where a unit's build starts from: the sites that it remembers, and the places that need a closer look.
import { contains, forbidsLegalRust, type SourceText, type Span } from '@dotsugar/desugar';
import {
  consult,
  openFile,
  proposerOf,
  sectionsOf,
  showFile,
  tryProposals,
  type CrateState,
  type ShownFile,
} from '../compiler';
import { reachedFrom } from '../project';
import { realPathOf } from '../project/paths';
import type { Recalled } from './cache/memory';
import { loadRecord, saveRecords } from './cache/records';
import { hinter, memberNamesIn } from './hints';
import { emptyCrate, type Unit } from './unit';

/** `guess` starts rustc on what is likely to be the result, so that the build need not wait for its proof. */
export function startUnit(
  unit: Unit,
  folder: string,
  recalled: Recalled | undefined,
  guess: (files: ShownFile[]) => void,
): CrateState {
  const { sources, spec, location, resolver, upstream } = unit;
  const known = new Map(recalled?.files.map((file) => [file.realPath, file]));
  if (recalled) {
    for (const route of recalled.routes) location.routes.add(route);
    const guessed = recalled.files.map((file) => showFile(file, { sites: [...file.sites, ...file.guesses] }));
    guess(guessed.filter(({ edits }) => edits.length > 0));
  }

  // Only rustc knows of a module that a macro declares.
  const remembered = [...known.values()].filter(({ sites, guesses }) => sites.length + guesses.length > 0);
  const texts = new Map<string, SourceText>([
    ...remembered.map(({ realPath, text }) => [realPath, { path: realPath, text }] as const),
    ...[...reachedFrom(sources, spec.root).values()].map(
      ({ source }) => [realPathOf(source.path) ?? source.path, source] as const,
    ),
  ]);
  const names = memberNamesIn([...texts.values()].map(({ text }) => text));
  saveRecords(folder, { names });
  const hintsIn = hinter([
    names,
    ...upstream.units.flatMap((other) => loadRecord(other.folder, 'names') ?? []),
  ]);
  const hints = new Map([...texts].map(([realPath, { text }]) => [realPath, hintsIn(text)]));
  const expectsSugar = !recalled && [...hints.values()].some(({ likely }) => likely.length > 0);
  if (!recalled && !expectsSugar) guess([]);

  const crate = { ...emptyCrate(unit), proposer: proposerOf(unit.projectToRead, location, resolver) };
  // rustc cannot parse the spellings, and has nothing against what a strict policy forbids.
  const consultsAll =
    resolver === 'static' || spec.options.syntax.length > 0 || forbidsLegalRust(spec.options);
  for (const [realPath, source] of texts) {
    const before = known.get(realPath);
    // The user may have saved the file since it was first read.
    const { sites = [], guesses = [], settled = [] } = before?.text === source.text ? before : {};
    const file = openFile(
      { ...source, realPath, edition: spec.edition, options: spec.options, sites: [], findings: [] },
      sites,
    );
    crate.files.set(realPath, file);
    const { possible, conflicts } = hints.get(realPath)!;
    file.watched.push(...guesses.map(({ span }) => span.end), ...(expectsSugar ? possible : []));

    // A warning quotes other files, whose lines may have moved.
    const isOpen = (section: Span): boolean =>
      before?.hasWarnings || !settled.some((done) => contains(done, section));
    const consultsFile = consultsAll || before?.hasWarnings || source.text.includes('autobox');
    if (!consultsFile && conflicts.length === 0) continue;
    for (const section of sectionsOf(file).filter(isOpen)) {
      if (consultsFile || conflicts.some((at) => section.start <= at && at < section.end))
        consult(crate, file, section.end - 1);
    }
    tryProposals(file);
  }
  return crate;
}
