// Finds the sites of a crate, file by file.
import { countLeading } from '../binary-search';
import { findAutoboxAttributes } from '../items/autobox-attributes';
import type { BodySource, Crate } from '../items/crate';
import type { SourceFile } from '../items/source-file';
import { worldOf } from '../items/world';
import { append } from '../memo';
import type { Span } from '../span';
import { NestingError } from '../syntax/fragment';
import { analyzeBody } from './body-sites';
import { findCandidates } from './candidates';
import { docTestCrates } from './doc-tests';
import type { Finding } from './finding';
import type { Site } from './site';
import { undefinedPaths, unreadDots } from './unknown-dots';

export interface Outcome {
  sites: Site[];
  findings: Finding[];
}

/** A file as one module of one crate sees it. A file that several modules load has a visit for each. */
export interface Visit {
  crate: Crate;
  file: SourceFile;
  bodies: BodySource[];
}

export function visitsOf(crate: Crate): Visit[] {
  const bodies = new Map<SourceFile, BodySource[]>();
  for (const source of crate.bodies) append(bodies, source.file, source);
  return [...crate.files].flatMap((file) => {
    // The same body comes again when the file is loaded again.
    const rounds: BodySource[][] = [[]];
    const counts = new Map<number, number>();
    for (const source of bodies.get(file) ?? []) {
      const round = counts.get(source.body.first) ?? 0;
      counts.set(source.body.first, round + 1);
      (rounds[round] ??= []).push(source);
    }
    return rounds.map((round) => ({ crate, file, bodies: round }));
  });
}

/** With `earlier`, the outcome of another visit of the file, only code that gave a site or a finding there is looked at. */
export function analyzeVisit(visit: Visit, earlier?: Outcome): Outcome {
  const { crate, file } = visit;
  if (file.fault) return { sites: [], findings: [file.fault] };
  const starts =
    earlier && [...earlier.sites, ...earlier.findings].map(({ span }) => span.start).sort((a, b) => a - b);
  const matters = ({ start, end }: Span): boolean =>
    !starts || (starts[countLeading(starts, (offset) => offset < start)] ?? Infinity) <= end;
  const bodies = visit.bodies.filter(
    ({ body }) => !starts || matters(file.tokens.span(body.first, body.end - 1)),
  );
  const own = analyzeCode({ crate, file, bodies });
  if (crate.spec.skipsDocTests || starts?.length === 0) return own;
  const tests = docTestCrates(crate, file, (code) => mayHoldSugar(crate, code))
    .flatMap(visitsOf)
    .map(analyzeCode);
  // Whether rustdoc runs a block at all is not certain, and prose often writes `f(...)`.
  const findings = tests.flatMap((test) => test.findings).filter(({ code }) => code !== 'syntax');
  return {
    sites: [...own.sites, ...tests.flatMap(({ sites }) => sites)],
    findings: [...own.findings, ...findings],
  };
}

function analyzeCode({ crate, file, bodies }: Visit): Outcome {
  // A crate that imports the name has an attribute macro of its own.
  const isOurs = (): boolean =>
    ![crate.root, ...bodies.map(({ scope }) => scope.module)].some(({ imports }) => imports.has('autobox'));
  const attributes = findAutoboxAttributes(file);
  const outcome: Outcome = {
    sites: attributes.length > 0 && isOurs() ? attributes.map((span) => ({ kind: 'attribute', span })) : [],
    findings: [],
  };
  const met = crate.spec.isThorough ? new Set<number>() : undefined;
  for (const source of bodies) {
    const candidates = findCandidates(source);
    const seeksPaths = met !== undefined && crate.isSnippet;
    if (candidates.tokens.length === 0 && !seeksPaths) continue;
    try {
      const { sites, findings, inference } = analyzeBody(source, candidates);
      if (met) for (const { nameSpan } of inference.dots.keys()) met.add(nameSpan.start);
      if (seeksPaths) findings.push(...undefinedPaths(inference));
      for (const site of sites) outcome.sites.push(site);
      for (const finding of findings) outcome.findings.push(finding);
    } catch (error) {
      if (!(error instanceof NestingError)) throw error;
      outcome.findings.push({ code: 'limit', reason: 'nesting', span: error.span });
    }
  }
  if (met) outcome.findings = outcome.findings.concat(unreadDots(crate, file, met));
  const { tokens } = file;
  const tooDeep = tokens.emptied.find((open) => mayHoldSugar(crate, tokens.group(open)));
  if (tooDeep !== undefined && !outcome.findings.some(({ code }) => code === 'limit'))
    outcome.findings.push({ code: 'limit', reason: 'nesting', span: tokens.span(tooDeep) });
  return outcome;
}

/** A look at the text of a doc test, or of a group that is nested too deeply. It may only err towards yes. */
function mayHoldSugar(crate: Crate, code: string): boolean {
  // Code that defines a method may use it, and the crate does not know its name.
  if (/\bself\s*[,:)]/.test(code) && /\bfn\b/.test(code)) return true;
  if (crate.spec.options.syntax.length > 0 && /::|\.\.\.|\$/.test(code)) return true;
  const world = worldOf(crate);
  for (const [, name, call] of code
    .replace(/^\s*\/\/.*/gm, '')
    .matchAll(/(?<!\.)\.\s*(?:r#)?([_\p{XID_Start}]\p{XID_Continue}*|\/)(\(|::<[^;()]*>\()?/gu)) {
    if (name === '/' || (call ? world.hasPointerMethod(name!) : world.hasMethod(name!))) return true;
  }
  return false;
}
