// What a unit remembers of its last good build. A site is kept without a new proof only where nothing that it
// depends on has changed. Any other is a guess to start rustc on, and is found afresh as in a clean build.
import { join } from 'node:path';
import {
  ANY_NAME,
  changeBetween,
  contains,
  shifted,
  type Edition,
  type Site,
  type Span,
} from '@dotsugar/desugar';
import { hashOf } from '../../hash';
import { readIfPresent } from '../../project/paths';
import { fingerprintOf, type Fingerprint } from './fingerprint';
import type { Upstream } from './records';
import { load, save } from './store';

/** All that a unit's sites depend on, apart from its files. */
export interface Surroundings {
  folder: string;
  edition: Edition;
  /** The options, and the flags that decide what names mean. */
  settings: unknown;
  upstream: Upstream;
  /** The static resolver reads the crates upstream. */
  readsUpstream: boolean;
}

export interface Memory {
  /** Every file that rustc read, or that the crate names. */
  files: RememberedFile[];
  /** The environment variables that the crate's code read. */
  variables: string[];
  routes: string[];
  /** Such a site depends on every function that expands the macro. */
  hasSitesInMacros: boolean;
  /** The static resolver's sites in each section that it was asked about, by its hash and counted from its start. */
  proposals: Record<string, Site[]>;
  digests: Digests;
}

/** Of all that the proposals depend on, and of all that the sites do, apart from their own sections. */
type Digests = Record<'proposals' | 'sites', string>;

interface RememberedFile {
  realPath: string;
  /** What messages call a Rust file. */
  name?: string;
  fingerprint: Fingerprint;
  hasWarnings: boolean;
  sites: Site[];
  /** Kept where there are sites. */
  text?: string;
}

/** A remembered file as it is now. */
interface RecalledFile extends RememberedFile {
  text: string;
  /** The parts where nothing has changed that a dot can depend on. `sites` holds only those in them. */
  settled: Span[];
  /** The other sites of the last build, moved to where they probably are. */
  guesses: Site[];
}

export interface Recalled {
  files: RecalledFile[];
  /** Absent where the crate's surface has changed, so that it may have other files too. */
  proposals?: Memory['proposals'];
  routes: string[];
}

export function recall(around: Surroundings): Recalled | undefined {
  const memory = load<Memory>(memoryPath(around.folder));
  if (!memory) return undefined;
  const current = memory.files.map((old) => {
    const text = readIfPresent(old.realPath) ?? '';
    const isSame = hashOf(text) === old.fingerprint.text;
    return {
      ...old,
      old,
      text,
      fingerprint: isSame ? old.fingerprint : fingerprintOf(old.realPath, text, around.edition),
    };
  });
  // A new item matters only to the code that named it before. Other code that names it has changed.
  const digests = digestsOf(around, { ...memory, files: current }, namesUsedBy(memory.files));
  const holds = digests.sites === memory.digests.sites && !memory.hasSitesInMacros;

  const files = current.map(({ old, ...file }): RecalledFile => {
    const { kept, guessed } = moveSites(old, file.text, file.fingerprint);
    if (!holds) return { ...file, settled: [], sites: [], guesses: [...kept, ...guessed] };
    const before = new Set(old.fingerprint.sections.map(({ hash }) => hash));
    const settled = file.fingerprint.sections.filter(({ hash }) => before.has(hash));
    return { ...file, settled, sites: kept, guesses: guessed };
  });
  const proposals = digests.proposals === memory.digests.proposals ? memory.proposals : undefined;
  return { files, proposals, routes: memory.routes };
}

export function remember(around: Surroundings, memory: Omit<Memory, 'digests'>): void {
  save(memoryPath(around.folder), {
    ...memory,
    digests: digestsOf(around, memory, namesUsedBy(memory.files)),
  });
}

/** The names of the items that the crate's sites can depend on. */
export function namesUsedBy(files: readonly RememberedFile[]): Set<string> {
  const isForeign = foreignMacroTest(files.map(({ fingerprint }) => fingerprint));
  // With `impl<T: Send> Ext for T`, whether `job.end()` needs a box depends on whether the job is `Send`.
  const dependsOnAll = ({ sites, fingerprint: { sections } }: RememberedFile): boolean =>
    sites.some(
      (site) =>
        site.kind !== 'attribute' &&
        (site.boxing || sections.find((section) => contains(section, site.span))?.calls.some(isForeign)),
    );
  return new Set(
    files.some(dependsOnAll) ? [ANY_NAME] : files.flatMap(({ fingerprint }) => fingerprint.names),
  );
}

/** The crate's text has every name that its own `macro_rules!` can use, unless they call a macro from elsewhere. */
function foreignMacroTest(files: readonly Fingerprint[]): (name: string) => boolean {
  if (files.some(({ imports }) => imports.hasMacroUse)) return () => true;
  const macros = files.flatMap((file) => file.macros);
  const own = new Set(macros.map(({ name }) => name));
  for (const name of files.flatMap(({ imports }) => imports.names)) own.delete(name);
  const isForeign = (name: string): boolean => !own.has(name);
  while (macros.some(({ name, calls }) => calls.some(isForeign) && own.delete(name)));
  return isForeign;
}

/** For the crates downstream: a hash of the surface, with the signatures that it names, as `use a::f as g` does. */
export function surfaceDigestOf(around: Surroundings, memory: Pick<Memory, 'files' | 'variables'>): string {
  const names = new Set(memory.files.flatMap(({ fingerprint }) => fingerprint.references));
  return digestsOf({ ...around, upstream: { ...around.upstream, units: [] } }, memory, names).sites;
}

export function signaturesOf(files: readonly Pick<RememberedFile, 'fingerprint'>[]): string[] {
  return files.flatMap(({ fingerprint }) => fingerprint.signatures);
}

export function memoryPath(folder: string): string {
  // Two checkouts that share a target folder share their units' folders too.
  return join(folder, `memory-${hashOf(process.cwd())}.json`);
}

function digestsOf(
  { settings, upstream, readsUpstream }: Surroundings,
  { files, variables }: Pick<Memory, 'files' | 'variables'>,
  names: ReadonlySet<string>,
): Digests {
  const isNamed = (line: string): boolean =>
    names.has(ANY_NAME) || names.has(line.slice(0, line.indexOf(' ')));
  const shared = files.map(({ fingerprint }) => fingerprint.shared);
  const own = hashOf(
    JSON.stringify([
      settings,
      variables.map((name) => process.env[name]),
      shared,
      signaturesOf(files).filter(isNamed),
    ]),
  );
  const surfaces = upstream.units.map(({ surface }) => surface);
  const sites = hashOf(
    JSON.stringify([own, surfaces, upstream.foreign, upstream.signatures.filter(isNamed)]),
  );
  return { sites, proposals: readsUpstream ? sites : own };
}

/** `kept` are in sections that have not changed. `guessed` lie before the first change or after the last. */
function moveSites(
  old: RememberedFile,
  text: string,
  { sections }: Fingerprint,
): Record<'kept' | 'guessed', Site[]> {
  const { sites, text: previous = '' } = old;
  if (previous === text || sites.length === 0) return { kept: sites, guessed: [] };
  const change = changeBetween(previous, text);

  const moved: Record<'kept' | 'guessed', Site[]> = { kept: [], guessed: [] };
  for (const site of sites) {
    const from = old.fingerprint.sections.find((section) => contains(section, site.span));
    const to = sections.find(({ hash }) => hash === from?.hash);
    if (from && to) moved.kept.push(shifted(site, to.start - from.start));
    else if (site.span.end <= change.start) moved.guessed.push(site);
    else if (site.span.start >= change.end) moved.guessed.push(shifted(site, text.length - previous.length));
  }
  return moved;
}
