// Where the compiler resolver starts from: the static resolver's result, or under `--resolver compiler` only
// the part of it that the compiler cannot see.
import { join } from 'node:path';
import {
  analyze,
  contains,
  DEFAULT_EDITION,
  DEFAULT_OPTIONS,
  type CrateSpec,
  type FileAnalysis,
  type Finding,
  type Project,
  type Site,
  type SourceText,
} from '@dotsugar/desugar';
import { nodeHost } from '@dotsugar/desugar/node';
import type { ResolverName } from '../arguments/flags';
import { follow, realPathOf } from '../project/paths';
import type { Crate } from './crate';
import { docTestsOf, dotAt, dotOf } from './dots';
import type { Strategy } from './settle';
import { sourceFile, type SourceFile } from './source-file';
import { guessSite, needsGuess } from './spellings';
import type { Stage } from './stage';

/** Below this many characters, starting rustc costs more than the function bodies that a probe leaves out. */
const LARGE_CRATE = 100_000;

export interface StartOptions {
  part?: 'code' | 'doc-tests';
  /** Offsets at which an earlier build found sites that are easily missed. */
  hintsFor?: (source: SourceText) => readonly number[];
}

/** The first crate of the project, for a build of its code or of its doc tests. */
export function analyzeCrate(
  stage: Stage,
  project: Project,
  resolver: ResolverName,
  { part = 'code' }: StartOptions = {},
): Crate {
  const { cwd, root, rootText } = stage.options;
  const read: Project['read'] = (path) => {
    const source = project.read(path);
    if (source && path.includes('/../')) stage.addRoute(follow(cwd, path));
    return source;
  };
  const { crates } = project;
  const { edition = DEFAULT_EDITION, options = DEFAULT_OPTIONS, root: name = root } = crates[0] ?? {};
  const convert = (analyzed: readonly FileAnalysis[]): SourceFile[] =>
    filesOf(project, analyzed, resolver, rootText === undefined ? undefined : name);
  const crateOf = (files: readonly SourceFile[]): Crate => {
    return {
      stage,
      edition,
      options,
      files: new Map(files.map((file) => [file.realPath, file])),
      imported: new Map(),
    };
  };

  if (part === 'doc-tests') {
    const files = convert(analyze(nodeHost, { crates, read }).files);
    for (const file of files) {
      file.findings = file.findings.filter(({ span }) =>
        docTestsOf(file).some((test) => contains(test, span)),
      );
    }
    return crateOf(files);
  }
  return crateOf(
    convert(
      analyze(nodeHost, { crates: crates.map((spec) => ({ ...spec, skipsDocTests: true })), read }).files,
    ),
  );
}

/** `stream` names the file that was read from standard input or a pipe. */
export function filesOf(
  project: Project,
  analyzed: readonly FileAnalysis[],
  resolver: ResolverName,
  stream?: string,
): SourceFile[] {
  const expanded = project.crates.filter(({ expand }) => expand);
  return analyzed.map((analysis) => {
    const { path, sites, findings } = analysis;
    const realPath = path === stream ? join(process.cwd(), '<stdin>') : (realPathOf(path) ?? path);
    const identity = {
      ...analysis,
      realPath,
      options: nearestCrate(expanded, path)?.options ?? DEFAULT_OPTIONS,
    };
    const file =
      resolver === 'compiler'
        ? sourceFile(
            identity,
            sites.filter(needsNoTypes),
            findings.filter((finding) => isHiddenFromRustc(finding, identity)),
          )
        : sourceFile(identity, sites, findings);
    if (resolver === 'static') return file;

    const doubts = findings.filter(({ code }) => code === 'unresolved');
    const dropped = resolver === 'compiler' ? sites.filter((site) => !needsNoTypes(site)) : [];
    if (resolver === 'auto') file.watched.push(...doubts.map(({ span }) => span.start));
    if (file.options.syntax.length === 0) return file;
    const dots = [
      ...doubts.map(({ span }) => dotAt(file, span.start)),
      ...dropped.map((site) => site.kind !== 'attribute' && dotOf(file, site)),
    ];
    for (const dot of dots) if (dot && needsGuess(dot)) guessSite(file, dot);
    return file;
  });
}

export function isLarge({ files }: Crate): boolean {
  return [...files.values()].reduce((size, { text }) => size + text.length, 0) > LARGE_CRATE;
}

/** `mustProbe` is for a crate that has to check the sites in other crates' macros. */
export function strategyFor(crate: Crate, mustProbe = false): Strategy {
  const large = isLarge(crate);
  const hasDoubts = [...crate.files.values()].some(({ watched }) => watched.length > 0);
  return {
    expectsSites: mustProbe || (large && hasDoubts),
    probesUntilQuiet: mustProbe || large,
    omitsBodies: large && !mustProbe,
  };
}

function needsNoTypes(site: Site): boolean {
  return site.kind === 'attribute' || (site.kind === 'method-value' && site.closure.hasArguments === true);
}

/** A conflict policy can forbid legal Rust, about which rustc has nothing to say. */
function isHiddenFromRustc(finding: Finding, { options }: Pick<SourceFile, 'options'>): boolean {
  if (finding.code === 'ambiguous') return options.conflicts !== 'field';
  return finding.code === 'syntax' || finding.code === 'limit';
}

function nearestCrate(crates: readonly CrateSpec[], path: string): CrateSpec | undefined {
  const shared = ({ root }: CrateSpec): number => {
    let length = 0;
    while (length < root.length && root[length] === path[length]) length++;
    return length;
  };
  return crates.reduce<CrateSpec | undefined>(
    (best, spec) => (!best || shared(spec) > shared(best) ? spec : best),
    undefined,
  );
}
