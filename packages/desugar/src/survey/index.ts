// Counts what the proposals would do for code as it is written today.
import { visitsByPath } from '../analysis';
import type { Group } from '../inverse/candidate';
import { candidatesIn, openerOf } from '../inverse/find';
import { prove } from '../inverse/prove';
import type { Crate } from '../items/crate';
import { DEFAULT_OPTIONS, type LanguageOptions } from '../options';
import type { Host, Project } from '../project';
import { readBody } from '../sites/body-sites';
import type { Visit } from '../sites/crate-sites';
import { spanOf, type Location, type Span } from '../span';
import type { Fault } from '../syntax/fault';
import { closuresIn, countClosures, countConflicts, countDots, countTraitCalls, type Count } from './bodies';
import { hiddenClosures } from './hidden-closures';
import { conflictingFieldsOf, pointerMethodsOf } from './items';
import type { Counts, Measure } from './measures';
import { Tally, type CountedPlace } from './tally';
import { countPlaceholders, countRespellings, type Prover } from './trials';

export interface Survey {
  counts: Counts;
  /** What each count stands for, except `files`, `lines`, `dots` and `closures`. */
  places: ReadonlyMap<Measure, readonly CountedPlace[]>;
  /** The files that were surveyed. */
  paths: string[];
  /** Those among them that could not be read as Rust. */
  faults: { path: string; fault: Fault }[];
}

/** Surveys the files of the crates to expand that `includes` accepts. The crates' own options play no part. */
export function surveyProject(
  host: Host,
  project: Project,
  includes: (path: string) => boolean = () => true,
): Survey {
  const visits = visitsByPath(host, withOptions(project, { conflicts: 'strict' }));
  const files = new Map([...visits].filter(([path]) => includes(path)));
  const tally = new Tally();
  const crates = new Set([...files.values()].flat().map(({ crate }) => crate));
  const conflictNames = countItems(crates, (path) => files.has(path), tally);

  const groups = [...files].map(([path, [visit]]) => countFile(path, visit!, conflictNames, tally));
  const prover: Prover = (chosen, options) => prove(host, withOptions(project, options), visits, chosen);
  countRespellings(
    groups.flatMap(({ respellings }) => respellings),
    prover,
    tally,
  );
  countPlaceholders(
    groups.flatMap(({ placeholders }) => placeholders),
    prover,
    tally,
  );

  const faults = [...files].flatMap(([path, [visit]]) =>
    visit!.file.fault ? [{ path, fault: visit!.file.fault }] : [],
  );
  for (const { path, fault } of faults) tally.add('unresolved.files', path, fault.span);
  return { counts: tally.counts, places: tally.places, paths: [...files.keys()], faults };
}

function withOptions(project: Project, changes: Partial<LanguageOptions>): Project {
  const options = { ...DEFAULT_OPTIONS, ...changes };
  return { read: (path) => project.read(path), crates: project.crates.map((spec) => ({ ...spec, options })) };
}

/** Returns the names that are both a field and a method. */
function countItems(crates: Iterable<Crate>, includes: (path: string) => boolean, tally: Tally): Set<string> {
  const names = new Set<string>();
  const count = (measure: Measure, location: Location | undefined): void => {
    if (location && includes(location.path)) tally.add(measure, location.path, location);
  };
  for (const crate of crates) {
    for (const { method, kind } of pointerMethodsOf(crate)) count(`${kind}.methods`, method.location);
    for (const { name, location } of conflictingFieldsOf(crate)) {
      names.add(name);
      count('conflicts.names', location);
    }
  }
  return names;
}

function countFile(
  path: string,
  { file, bodies }: Visit,
  conflictNames: ReadonlySet<string>,
  tally: Tally,
): { respellings: Group[]; placeholders: Group[] } {
  const count: Count = (measure, span) => tally.add(measure, path, span);
  const groups = { respellings: [] as Group[], placeholders: [] as Group[] };
  const parsed: Span[] = [];
  tally.counts.files++;
  tally.counts.lines += lineCount(file.origin!.text);

  for (const source of bodies) {
    const analysis = readBody(source);
    if (!analysis) {
      count('unresolved.bodies', file.tokens.span(source.body.first));
      continue;
    }
    const closures = closuresIn(analysis);
    for (const closure of closures) parsed.push(spanOf(closure));
    tally.counts.dots += countDots(analysis, conflictNames, count);
    countConflicts(analysis, count);
    countTraitCalls(analysis, count);
    const opener = openerOf(source);
    groups.respellings.push({ path, opener, candidates: candidatesIn(analysis) });
    groups.placeholders.push({ path, opener, candidates: countClosures(closures, analysis, count) });
  }
  tally.counts.closures += parsed.length;
  for (const span of hiddenClosures(file.tokens, parsed)) count('unresolved.hiddenClosures', span);
  return groups;
}

function lineCount(text: string): number {
  return text.split('\n').length - (text === '' || text.endsWith('\n') ? 1 : 0);
}
