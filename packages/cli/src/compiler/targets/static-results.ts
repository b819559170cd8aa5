// Runs the static resolver for the loop, and takes from its results what the chosen resolver may use.
import { join } from 'node:path';
import {
  analyze,
  DEFAULT_OPTIONS,
  isWarning,
  openAnalysis,
  type CrateSpec,
  type FileAnalysis,
  type Finding,
  type Project,
  type ResolverName,
  type Site,
} from '@dotsugar/desugar';
import { nodeHost } from '@dotsugar/desugar/node';
import { follow, realPathOf } from '../../project/paths';
import { dotAt, dotOf, type FileDot } from '../loop/dots';
import { hasHoles, refusesLegalRust } from '../loop/proposals';
import type { CrateState, ResolvedFile } from '../loop/state';
import type { CrateLocation } from '../rustc/overlay';

/** The name under which rustc is shown a file that was read from standard input or a pipe. */
export const STREAM_ROOT = '<stdin>';

/** `stream` names the file that is not on disk. */
export function proposalsOf(
  { crates }: Project,
  analyzed: readonly FileAnalysis[],
  resolver: ResolverName,
  stream?: string,
): ResolvedFile[] {
  const expanded = crates.filter(({ expand }) => expand);
  return analyzed.map((analysis) => {
    const { path } = analysis;
    const realPath = path === stream ? join(process.cwd(), STREAM_ROOT) : (realPathOf(path) ?? path);
    const file = { ...analysis, realPath, options: nearestCrate(expanded, path)?.options ?? DEFAULT_OPTIONS };
    return resolver === 'compiler' ? withoutTypes(file) : file;
  });
}

/** Analyzes the whole of one crate, for a build of its code or of its doc tests. */
export function analyzeCrate(
  project: Project,
  location: CrateLocation,
  withDocTests = false,
): FileAnalysis[] {
  return analyze(nodeHost, forBuild(project, location, withDocTests)).files;
}

/** Analyzes only the parts that it is asked about, and loads nothing before the first. */
export function proposerOf(
  load: () => Project,
  location: CrateLocation,
  resolver: ResolverName,
): NonNullable<CrateState['proposer']> {
  let opened: { project: Project; analyzePart: ReturnType<typeof openAnalysis> } | undefined;
  return (file, part) => {
    if (!opened) {
      const project = forBuild(load(), location, false);
      opened = { project, analyzePart: openAnalysis(nodeHost, project) };
    }
    const found = opened.analyzePart(opened.project.read(file.path)?.path ?? file.path, part);
    return found?.text === file.text
      ? proposalsOf(opened.project, [found], resolver)[0]!
      : { sites: [], findings: [] };
  };
}

/** Reading it notes the routes through `..`, which the shadow tree must have. */
function forBuild({ crates, read }: Project, { cwd, routes }: CrateLocation, withDocTests: boolean): Project {
  return {
    crates: crates.map((spec) => ({ ...spec, skipsDocTests: !withDocTests })),
    read(path) {
      const source = read(path);
      if (source && path.includes('/../')) routes.add(follow(cwd, path));
      return source;
    },
  };
}

/** What is left of the static resolver's result under `--resolver compiler`: the part that rustc cannot report. */
function withoutTypes(file: ResolvedFile): ResolvedFile {
  const isSpelled = (dot: FileDot | undefined): dot is FileDot => dot?.spelling === 'other';
  const needsTypes = (site: Site): boolean => site.kind !== 'attribute' && !hasHoles(site);
  const hasSpellings = file.options.syntax.length > 0;
  const spelled = hasSpellings ? file.sites.filter(needsTypes).map((site) => dotOf(file, site)) : [];
  const doubts = spelled.filter(isSpelled).map(({ span, name, expression, receiver }): Finding => {
    return { code: 'unresolved', span, name, expression, receiver, doubt: 'unknown-type' };
  });
  const kept = file.findings.filter((finding) => {
    if (finding.code === 'unresolved') return hasSpellings && isSpelled(dotAt(file, finding.span.start));
    if (finding.code === 'ambiguous') return isWarning(finding) || refusesLegalRust(finding, file);
    return finding.code === 'syntax' || finding.code === 'limit';
  });
  return { ...file, sites: file.sites.filter((site) => !needsTypes(site)), findings: [...kept, ...doubts] };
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
