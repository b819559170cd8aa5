// Where a unit's build starts from: the sites that it remembers, and the places that need a closer look.
import {
  forbidsLegalRust,
  hinter,
  memberNamesIn,
  shifted,
  type MemberNames,
  type SourceText,
} from '@dotsugar/desugar';
import {
  consult,
  emptyFile,
  openFile,
  proposerOf,
  showFile,
  tryProposals,
  type CrateState,
  type ShownFile,
} from '../compiler';
import { reachedFrom } from '../project';
import { realPathOf } from '../project/paths';
import { fingerprintOf, type Fingerprint } from './cache/fingerprint';
import type { Memory, Recalled } from './cache/memory';
import { loadRecord } from './cache/records';
import { emptyCrate, type Unit } from './unit';

export interface Start extends Pick<Memory, 'proposals'> {
  crate: CrateState;
  /** The real paths of the files that its root names. `crate` also gains those that rustc's errors point at. */
  reached: string[];
  names: MemberNames;
  /** Each text's is made once. */
  fingerprintOf(realPath: string, text: string): Fingerprint;
}

/** `guess` starts rustc on what is likely to be the result, so that the build need not wait for its proof. */
export function startUnit(
  unit: Unit,
  recalled: Recalled | undefined,
  guess: (files: ShownFile[]) => void,
): Start {
  const { spec, resolver, upstream } = unit;
  if (recalled) {
    for (const route of recalled.routes) unit.location.routes.add(route);
    const guessed = recalled.files.map((file) => showFile(file, { sites: [...file.sites, ...file.guesses] }));
    guess(guessed.filter(({ edits }) => edits.length > 0));
  }
  const texts = textsOf(unit, recalled);
  const names = memberNamesIn([...texts.values()].map(({ text }) => text));
  const hintsIn = hinter([
    names,
    ...upstream.units.flatMap(({ folder }) => loadRecord(folder, 'names') ?? []),
  ]);
  const hints = new Map([...texts].map(([realPath, { text }]) => [realPath, hintsIn(text)]));
  const expectsSugar = !recalled && [...hints.values()].some(({ likely }) => likely.length > 0);
  if (!recalled && !expectsSugar) guess([]);

  const start = openStart(unit, recalled);
  const known = new Map(recalled?.files.map((file) => [file.realPath, file]));
  // rustc cannot parse the spellings, and has nothing against what a strict policy forbids.
  const consultsAll =
    resolver === 'static' || spec.options.syntax.length > 0 || forbidsLegalRust(spec.options);
  for (const [realPath, source] of texts) {
    const before = known.get(realPath);
    // The user may have saved the file since it was first read.
    const {
      sites = [],
      guesses = [],
      settled = [],
      hasWarnings = false,
    } = before?.text === source.text ? before : {};
    const { sections } = start.fingerprintOf(realPath, source.text);
    const file = openFile({ ...emptyFile(source, realPath, spec), sections }, sites);
    start.crate.files.set(realPath, file);
    const { possible, conflicts } = hints.get(realPath)!;
    file.watched.push(...guesses.map(({ span }) => span.end), ...(expectsSugar ? possible : []));

    const consultsFile = consultsAll || source.text.includes('autobox');
    for (const section of sections) {
      const mayConflict = conflicts.some((at) => section.start <= at && at < section.end);
      // A warning quotes other files, whose lines may have moved.
      if (hasWarnings || ((consultsFile || mayConflict) && !settled.includes(section)))
        consult(start.crate, file, section.start);
    }
    tryProposals(file);
  }
  return { ...start, names, reached: [...texts.keys()] };
}

/** The crate's Rust files, by their real paths. */
function textsOf({ sources, spec }: Unit, recalled: Recalled | undefined): Map<string, SourceText> {
  // Only rustc knows of a module that a macro declares.
  const remembered = (recalled?.files ?? []).flatMap(({ realPath, text, name, sites, guesses }) => {
    const isKept = recalled?.proposals ? name !== undefined : sites.length + guesses.length > 0;
    return isKept ? [[realPath, { path: name ?? realPath, text }] as const] : [];
  });
  const reached = recalled?.proposals ? [] : [...reachedFrom(sources, spec.root).values()];
  return new Map([
    ...remembered,
    ...reached.map(({ source }) => [realPathOf(source.path) ?? source.path, source] as const),
  ]);
}

/** An empty crate, whose static resolver is not asked again what it has answered before. */
function openStart(unit: Unit, recalled: Recalled | undefined): Omit<Start, 'reached' | 'names'> {
  const made = new Map(
    recalled?.files.map(({ realPath, text, fingerprint }) => [realPath, { text, fingerprint }]),
  );
  const fingerprintOnce: Start['fingerprintOf'] = (realPath, text) => {
    if (made.get(realPath)?.text !== text)
      made.set(realPath, { text, fingerprint: fingerprintOf(realPath, text, unit.spec.edition) });
    return made.get(realPath)!.fingerprint;
  };

  const current = new Set(
    [...made.values()].flatMap(({ fingerprint }) => fingerprint.sections.map(({ hash }) => hash)),
  );
  const proposals = Object.fromEntries(
    Object.entries(recalled?.proposals ?? {}).filter(([hash]) => current.has(hash)),
  );
  const analyze = proposerOf(unit.projectToRead, unit.location, unit.resolver);
  const proposer: CrateState['proposer'] = (file, part) => {
    const { hash = '' } =
      fingerprintOnce(file.realPath, file.text).sections.find(({ start }) => start === part.start) ?? {};
    if (proposals[hash]) return { sites: shifted(proposals[hash], part.start), findings: [] };
    const found = analyze(file, part);
    const isSilent = found.findings.every(
      ({ code }) => code === 'unresolved' && unit.resolver === 'auto' && file.options.syntax.length === 0,
    );
    if (hash && isSilent) proposals[hash] = shifted(found.sites, -part.start);
    return found;
  };
  return { crate: { ...emptyCrate(unit), proposer }, proposals, fingerprintOf: fingerprintOnce };
}
