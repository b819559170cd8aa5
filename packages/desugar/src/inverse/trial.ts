// Resolves one respelled body, and tells which of its candidates did not come back as they were.
import type { BodySource } from '../items/crate';
import { generatedOffset, originalOffset, type Edit } from '../rewrite/edits';
import { readBody } from '../sites/body-sites';
import type { Outcome } from '../sites/crate-sites';
import type { Finding } from '../sites/finding';
import type { Boxing, Site } from '../sites/site';
import { keepsType, type RespelledDot } from './annotations';
import type { BoxCandidate, SugarCandidate, ClosureCandidate, Refusal } from './candidate';

export type RefusedCandidate = readonly [SugarCandidate, Refusal];

/** `before` and `after` are the body in the original and in the respelled project, where those have it. */
export function failuresOf(
  candidates: readonly SugarCandidate[],
  before: BodySource | undefined,
  after: BodySource | undefined,
  edits: readonly Edit[],
): RefusedCandidate[] {
  const [original, outcome] = [before, after].map((body) => body && readBody(body, false));
  if (!original || !outcome) return candidates.map((candidate) => [candidate, 'unresolved']);
  const sites = new Map(outcome.sites.map((site) => [site.span.end, site]));
  const cx = outcome.inference;
  const dots = new Map([...cx.dots.values()].map((facts) => [facts.expr.end, { cx, facts }]));
  // A boxed call that is all of a respelled closure has no site of its own.
  const enclosed = new Set(candidates.map((candidate) => candidate.kind === 'closure' && candidate.box));

  const failures = candidates.flatMap((candidate): RefusedCandidate[] => {
    if (candidate.kind === 'box' && enclosed.has(candidate)) return [];
    const end = generatedOffset(edits, candidate.siteEnd, 'end');
    const site = sites.get(end);
    const dot = dots.get(end);
    const refusal = !site ? whyNoSite(dot) : differenceOf(candidate, site, dot);
    return refusal ? [[candidate, refusal]] : [];
  });
  if (failures.length > 0) return failures;

  const changed = firstSideEffect(candidates, original, outcome, edits);
  if (changed === undefined) return [];
  return [[candidates.findLast(({ span }) => span.start <= changed) ?? candidates[0]!, 'context']];
}

function differenceOf(
  candidate: SugarCandidate,
  site: Site,
  dot: RespelledDot | undefined,
): Refusal | undefined {
  if (candidate.kind !== 'box') return closureDifference(candidate, site, dot);
  return site.kind === 'autobox' && boxesAlike(candidate, site.boxing) ? undefined : 'context';
}

function closureDifference(
  candidate: ClosureCandidate,
  site: Site,
  dot: RespelledDot | undefined,
): Refusal | undefined {
  if (site.kind !== 'method-value' || site.qualified) return 'context';
  if (site.binding || !boxesAlike(candidate, site.boxing)) return 'receiver';
  const { parameters, isAsync, isMove } = site.closure;
  if (parameters.length !== candidate.annotations.length) return 'unresolved';
  if (isAsync !== candidate.isAsync) return 'context';
  if (isMove !== candidate.isMove) return 'move';
  if (site.closure.signature || site.closure.resultType) return 'annotation';
  const typed = candidate.kind === 'closure' ? dot : undefined;
  const keepsTypes = parameters.every((parameter, index) =>
    keepsType(candidate.annotations[index], parameter, index, typed),
  );
  return keepsTypes ? undefined : 'annotation';
}

function boxesAlike(candidate: ClosureCandidate | BoxCandidate, boxing: Boxing | undefined): boolean {
  const spelled = (constructors: readonly string[]): string => constructors.join().trim();
  const isWrittenOut = candidate.kind === 'box' || candidate.box !== undefined;
  if (isWrittenOut && boxing?.derefs !== 0) return false;
  return spelled(boxing?.constructors ?? []) === spelled(candidate.constructors);
}

function whyNoSite(dot: RespelledDot | undefined): Refusal {
  const kind = dot?.facts.meaning.kind;
  return kind === 'field' ? 'field' : kind === 'method' ? 'context' : 'unresolved';
}

/** Where, in the original, a diagnostic has appeared, or sugar that was there already has changed its meaning. */
function firstSideEffect(
  candidates: readonly SugarCandidate[],
  before: Outcome,
  after: Outcome,
  edits: readonly Edit[],
): number | undefined {
  const back = (end: number): number => originalOffset(edits, end, 'end');
  const findingKey = (finding: Finding, end: number): string => `${finding.code} ${end}`;
  const known = new Set(before.findings.map((finding) => findingKey(finding, finding.span.end)));
  const fresh = after.findings.find((finding) => !known.has(findingKey(finding, back(finding.span.end))));
  if (fresh) return back(fresh.span.end);

  const own = new Set(candidates.flatMap(({ siteEnd, callEnd }) => [siteEnd, callEnd]));
  const old = new Map(before.sites.map((site) => [site.span.end, withoutOffsets(site)]));
  const now = new Map(after.sites.map((site) => [back(site.span.end), withoutOffsets(site)]));
  return [...old.keys(), ...now.keys()].find((end) => !own.has(end) && old.get(end) !== now.get(end));
}

/** All that a site decides, without its offsets. */
function withoutOffsets(site: Site): string {
  return JSON.stringify(site, (key, value: unknown) => (/^(?:start|end|why)$/.test(key) ? undefined : value));
}
