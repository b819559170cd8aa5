// What a unit remembers of its last good build. A site is kept without a new proof only where nothing that it
// depends on has changed. Any other is a guess to start rustc on, and is found afresh as in a clean build.
import { join } from 'node:path';
import { contains, type FileAnalysis, type Site } from '@dotsugar/desugar';
import { shifted, type Settled } from '../../compiler';
import { hashOf } from '../../hash';
import { readIfPresent } from '../../project/paths';
import { ANY_NAME, digestOf, fingerprintOf, type Fingerprint } from './fingerprint';
import type { Upstream } from './records';
import { load, save } from './store';

/** All that a unit's sites depend on, apart from its files. */
export interface Surroundings {
  folder: string;
  edition: FileAnalysis['edition'];
  /** The options, and the flags that decide what names mean. */
  settings: unknown;
  upstream: Upstream;
  /** The static resolver reads the crates upstream, so its proposals depend on them too. */
  readsUpstream: boolean;
}

export interface Memory {
  /** Every file that rustc or the static resolver read. */
  files: RememberedFile[];
  /** The environment variables that the crate's code read. */
  variables: string[];
  routes: string[];
  /** Such a site depends on every function that expands the macro. */
  hasSitesInMacros: boolean;
  digests: Digests;
}

export interface RememberedFile {
  realPath: string;
  fingerprint: Fingerprint;
  /** The static resolver's. */
  proposals?: Omit<FileAnalysis, 'text'>;
  sites: Site[];
  /** Kept where there are sites. */
  text?: string;
}

/** What the static resolver's proposals depend on, and what else rustc's verdicts do. */
type Digests = Record<'own' | 'upstream', string>;

/** A remembered file as it is now. */
export interface RecalledFile {
  realPath: string;
  text: string;
  fingerprint: Fingerprint;
  /** Absent where the static resolver must look again. */
  proposals?: FileAnalysis;
  settled: Settled;
  /** The other sites of the last build, moved to where they probably are. */
  guesses: Site[];
}

export interface Recalled {
  files: RecalledFile[];
  routes: string[];
  /** Whether the crate's surface is as it was, so that it still has these very files. */
  hasSameSurface: boolean;
  /** How many of them the static resolver reaches. */
  analyzed: number;
}

export function recall(around: Surroundings): Recalled | undefined {
  const memory = load<Memory>(memoryPath(around.folder));
  if (!memory) return undefined;
  const current = memory.files.map((old) => {
    const text = readIfPresent(old.realPath) ?? '';
    const isSame = hashOf(text) === old.fingerprint.text;
    return {
      old,
      text,
      isSame,
      fingerprint: isSame ? old.fingerprint : fingerprintOf(old.realPath, text, around.edition),
    };
  });
  // A new function matters only to the code that named it before. Other code that names it has changed.
  const digests = digestsOf(around, memory.variables, current, namesUsedBy(memory.files));
  const hasSameSurface = digests.own === memory.digests.own;
  const keepsSites =
    hasSameSurface && digests.upstream === memory.digests.upstream && !memory.hasSitesInMacros;

  const files = current.map(({ old, text, isSame, fingerprint }): RecalledFile => {
    // A finding shows lines of other files, which may have moved.
    const isCurrent =
      isSame && hasSameSurface && old.proposals?.findings.every(({ code }) => code === 'unresolved');
    const { kept, guessed } = moveSites(old, text, fingerprint);
    const before = new Set(old.fingerprint.sections.map(({ hash }) => hash));
    const spans = fingerprint.sections.filter(({ hash }) => before.has(hash));
    return {
      ...{ realPath: old.realPath, text, fingerprint },
      proposals: isCurrent ? { ...old.proposals!, text } : undefined,
      settled: keepsSites ? { spans, sites: kept } : { spans: [], sites: [] },
      guesses: keepsSites ? guessed : [...kept, ...guessed],
    };
  });
  return {
    files,
    routes: memory.routes,
    hasSameSurface,
    analyzed: memory.files.filter(({ proposals }) => proposals).length,
  };
}

export function remember(around: Surroundings, memory: Omit<Memory, 'digests'>): void {
  const digests = digestsOf(around, memory.variables, memory.files, namesUsedBy(memory.files));
  save(memoryPath(around.folder), { ...memory, digests } satisfies Memory);
}

/** The names of the functions that the crate's sites can depend on. */
export function namesUsedBy(files: readonly RememberedFile[]): Set<string> {
  const isBesideMacro = ({ sites, fingerprint }: RememberedFile): boolean =>
    fingerprint.sections.some(
      (section) =>
        section.hasMacros && sites.some(({ kind, span }) => kind !== 'attribute' && contains(section, span)),
    );
  return new Set(
    files.some(isBesideMacro) ? [ANY_NAME] : files.flatMap(({ fingerprint }) => fingerprint.names),
  );
}

/** A hash of the crate's surface, with the signatures that the surface itself names, as `use a::f as g` does. */
export function surfaceDigestOf(
  around: Surroundings,
  { files, variables }: Pick<Memory, 'files' | 'variables'>,
): string {
  const { signatures, foreign } = around.upstream;
  const names = new Set(files.flatMap(({ fingerprint }) => fingerprint.sharedNames));
  return digestOf(
    [sharedOf(around, variables, files), foreign],
    [...signaturesOf(files), ...signatures],
    names,
  );
}

export function signaturesOf(files: readonly Pick<RememberedFile, 'fingerprint'>[]): string[] {
  return files.flatMap(({ fingerprint }) => fingerprint.signatures);
}

export function memoryPath(folder: string): string {
  return join(folder, 'memory.json');
}

function digestsOf(
  around: Surroundings,
  variables: readonly string[],
  files: readonly Pick<RememberedFile, 'fingerprint'>[],
  names: ReadonlySet<string>,
): Digests {
  const { units, foreign, signatures } = around.upstream;
  const upstream = digestOf([units.map(({ surface }) => surface), foreign], signatures, names);
  const own = digestOf(
    [sharedOf(around, variables, files), around.readsUpstream && upstream],
    signaturesOf(files),
    names,
  );
  return { own, upstream };
}

function sharedOf(
  { settings }: Surroundings,
  variables: readonly string[],
  files: readonly Pick<RememberedFile, 'fingerprint'>[],
): unknown {
  return [
    settings,
    variables.map((name) => process.env[name]),
    files.map(({ fingerprint }) => fingerprint.shared),
  ];
}

/** `kept` are in sections that have not changed. `guessed` lie before the first change or after the last. */
function moveSites(
  old: RememberedFile,
  text: string,
  { sections }: Fingerprint,
): Record<'kept' | 'guessed', Site[]> {
  const { sites, text: previous = '' } = old;
  if (previous === text || sites.length === 0) return { kept: sites, guessed: [] };
  const shorter = Math.min(previous.length, text.length);
  let [before, after] = [0, 0];
  while (before < shorter && previous[before] === text[before]) before++;
  while (before + after < shorter && previous.at(-1 - after) === text.at(-1 - after)) after++;

  const moved: Record<'kept' | 'guessed', Site[]> = { kept: [], guessed: [] };
  for (const site of sites) {
    const from = old.fingerprint.sections.find((section) => contains(section, site.span));
    const to = sections.find(({ hash }) => hash === from?.hash);
    if (from && to) moved.kept.push(shifted(site, to.start - from.start));
    else if (site.span.end <= before) moved.guessed.push(site);
    else if (site.span.start >= previous.length - after)
      moved.guessed.push(shifted(site, text.length - previous.length));
  }
  return moved;
}
