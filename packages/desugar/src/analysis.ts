import { Program } from './items/program';
import { append } from './memo';
import type { Edition } from './options';
import type { Host, Project, SourceText } from './project';
import { readBody, type BodyAnalysis } from './sites/body-sites';
import { analyzeVisit, visitsOf, type Outcome, type Visit } from './sites/crate-sites';
import { docTestCrates } from './sites/doc-tests';
import type { Explanation } from './sites/explanation';
import type { Finding } from './sites/finding';
import { meaningOf, type Site } from './sites/site';
import type { BodySource } from './items/crate';
import { outerFirst, type Span } from './span';
import { describeSnippet, type Snippet } from './syntax/snippet';
import type { DotFacts } from './types/facts';

export interface FileAnalysis extends SourceText {
  edition: Edition;
  /** In order of their start. One may lie inside another's receiver or arguments. */
  sites: Site[];
  findings: Finding[];
  /** Present when the file is no list of items. */
  snippet?: Snippet;
}

export interface Analysis {
  /** Every file that the crates to expand reach, each once. */
  files: FileAnalysis[];
  /** Explains the innermost field access or method call whose text holds the offset. */
  explain(path: string, offset: number): Explanation | undefined;
}

export interface AnalyzeOptions {
  /** The other files are read for their items, and are left out of `files`. */
  isWanted?: (path: string) => boolean;
  /** Called before a file's bodies are looked into, to show progress. */
  onFile?: (path: string, index: number, count: number) => void;
}

/** The static resolver. It reads text and runs nothing. */
export function analyze(
  host: Host,
  project: Project,
  { isWanted = () => true, onFile }: AnalyzeOptions = {},
): Analysis {
  const visits = visitsByPath(host, project);
  const wanted = [...visits].filter(([path]) => isWanted(path));
  const files = wanted.map(([path, all], index) => {
    onFile?.(path, index, wanted.length);
    return analyzeFile(all);
  });
  return { files, explain: createExplainer(visits) };
}

/**
 * Collects the crates' items once, and then finds what one part of a file holds, as after an edit to it. The part
 * holds whole functions.
 */
export function openAnalysis(
  host: Host,
  project: Project,
): (path: string, part: Span) => FileAnalysis | undefined {
  const visits = visitsByPath(host, project);
  return (path, part) => {
    const all = visits.get(path);
    return all && analyzeParts(all, [part]);
  };
}

/** Analyzes the bodies that one file's visits list. */
export function analyzeFile(visits: readonly Visit[]): FileAnalysis {
  const { crate, file } = visits[0]!;
  // A site needs every visit's agreement, so the first one tells where the others have to look.
  const first = analyzeVisit(visits[0]!);
  const { sites, findings } = agreed([first, ...visits.slice(1).map((visit) => analyzeVisit(visit, first))]);
  const isSnippet = crate.isSnippet && file === crate.bodies[0]?.file;
  return {
    ...file.origin!,
    edition: crate.spec.edition,
    sites: sites.sort(outerFirst),
    findings,
    ...(isSnippet && { snippet: describeSnippet(file.tokens) }),
  };
}

/** Looks only into the bodies that start in the parts, and gives only what starts there. */
export function analyzeParts(visits: readonly Visit[], parts: readonly Span[]): FileAnalysis {
  const isThere = (offset: number): boolean =>
    parts.some(({ start, end }) => start <= offset && offset <= end);
  const { sites, findings, ...file } = analyzeFile(
    visits.map((visit) => ({
      ...visit,
      bodies: visit.bodies.filter(({ file: { tokens }, body }) => isThere(tokens.start(body.first))),
    })),
  );
  const startsThere = ({ span }: Site | Finding): boolean => isThere(span.start);
  return { ...file, sites: sites.filter(startsThere), findings: findings.filter(startsThere) };
}

/** Joins the results for separate crates of one project, which may share files. */
export function mergeAnalyses(files: readonly FileAnalysis[]): FileAnalysis[] {
  const byPath = new Map<string, FileAnalysis[]>();
  for (const file of files) append(byPath, file.path, file);
  return [...byPath.values()].map((all) => ({ ...all[0]!, ...agreed(all) }));
}

/** Collects the crates to expand, without looking into any body. */
export function visitsByPath(host: Host, project: Project): Map<string, Visit[]> {
  const program = new Program(host, project);
  const visits = new Map<string, Visit[]>();
  for (const spec of project.crates) {
    if (spec.expand)
      for (const visit of visitsOf(program.crate(spec))) append(visits, visit.file.origin!.path, visit);
  }
  return visits;
}

/** A file that several crates or modules share is rewritten only where it means the same to all of them. */
function agreed(outcomes: readonly Outcome[]): Outcome {
  if (outcomes.length === 1) return outcomes[0]!;

  const findingKey = ({ code, span }: Finding): string => `${code} ${span.start}`;
  const siteKeys = outcomes.map(({ sites }) => new Set(sites.map(meaningOf)));
  const findings = new Map(
    outcomes.flatMap((outcome) => outcome.findings).map((finding) => [findingKey(finding), finding]),
  );
  return {
    sites: outcomes[0]!.sites.filter((site) => siteKeys.every((keys) => keys.has(meaningOf(site)))),
    findings: [...findings.values()],
  };
}

export function createExplainer(visits: ReadonlyMap<string, readonly Visit[]>): Analysis['explain'] {
  let last: { source: BodySource; analysis: BodyAnalysis | undefined } | undefined;
  return (path, offset) => {
    const visit = visits.get(path)?.[0];
    const source = visit && bodyAt(visit, offset);
    if (!source) return undefined;
    if (last?.source !== source) last = { source, analysis: readBody(source) };
    const { analysis } = last;
    const facts = analysis && dotAt(analysis.inference.dots.values(), offset);
    return facts && analysis.explain(facts);
  };
}

/** The innermost body around the offset, which may be in a doc test. */
function bodyAt({ crate, file, bodies }: Visit, offset: number): BodySource | undefined {
  const isInComment = file.docComments.some(({ start, end }) => start <= offset && offset <= end);
  const all = isInComment ? docTestCrates(crate, file, () => true).flatMap((test) => test.bodies) : bodies;
  const around = all.filter(
    ({ file: { tokens }, body }) => tokens.start(body.first) <= offset && offset <= tokens.end(body.end - 1),
  );
  return around.sort((left, right) => right.body.first - left.body.first)[0];
}

/** The dot whose name is at the offset, or else the shortest whose receiver is. */
function dotAt(dots: Iterable<DotFacts>, offset: number): DotFacts | undefined {
  const around = [...dots].filter(
    ({ expr }) => expr.start <= offset && offset <= (expr.kind === 'field' ? expr.end : expr.selectorEnd),
  );
  const named = around.find(({ expr }) => expr.nameSpan.start <= offset && offset <= expr.nameSpan.end);
  return (
    named ??
    around.sort(
      (left, right) => left.expr.selectorEnd - left.expr.start - (right.expr.selectorEnd - right.expr.start),
    )[0]
  );
}
