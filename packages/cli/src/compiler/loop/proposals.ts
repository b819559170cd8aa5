// The static resolver's sites and errors are proposals. One counts only once rustc has rejected its dot as
// written, either in answer to a question, or with an error of its own.
import {
  conflictVerdict,
  contains,
  forbidsLegalRust,
  isWarning,
  touches,
  type Finding,
  type RustcDiagnostic,
  type Site,
  type Span,
} from '@dotsugar/desugar';
import { hasCode, primarySpanOf } from '../errors/json';
import { expectsFunction, isSyntaxError, namesMethod, namesNothing } from '../errors/wording';
import { verdictsIn } from '../probes/answers';
import type { ErrorsByKey, Question } from '../probes/questions';
import { asWritten, dotAt, dotOf, sectionsOf, type FileDot } from './dots';
import { guessSite } from './spellings';
import {
  addFinding,
  addRewrite,
  fileState,
  keyOf,
  locate,
  rewriteAt,
  takeStep,
  type CrateState,
  type FileState,
  type ResolvedFile,
  type Round,
} from './state';
import { warningOn } from './warnings';

/** The state that the loop starts from. `settled` are the sites that an earlier build confirmed, and that still hold. */
export function openFile(proposed: ResolvedFile, settled: readonly Site[] = []): FileState {
  const file = fileState(proposed);
  for (const site of settled) addRewrite(file, site);
  tryProposals(file);
  return file;
}

/** Has the static resolver look at the function around an offset, if it has not yet. */
export function consult({ proposer }: CrateState, file: FileState, offset: number): void {
  const part = sectionsOf(file).find(({ end }) => offset < end) ?? { start: 0, end: file.text.length };
  const step = `consult@${part.start}-${part.end}`;
  if (!proposer || file.steps.has(step)) return;
  file.steps.add(step);
  const { sites, findings } = proposer(file, part);
  file.proposals.sites.push(...sites);
  file.proposals.findings.push(...findings);
}

/** Whether the static resolver could have something to add to the error. It has not to `(bar.zoo)(1)`. */
export function callsForProposals(file: FileState, at: Span, error: RustcDiagnostic): boolean {
  if (namesMethod(error)) return dotAt(file, at.start)?.use !== 'callee';
  return namesNothing(error) || expectsFunction(error) || isSyntaxError(error) || hasCode(error, 'E0433');
}

/** Expands each proposed site that was not tried before, with a question beside it. Tells whether there was one. */
export function tryProposals(file: FileState): boolean {
  const before = file.rewrites.size;
  for (const site of file.proposals.sites) {
    if (file.rewrites.has(keyOf(site)) || !takeStep(file, 'try', Math.abs(keyOf(site)))) continue;
    const question = questionFor(file, site);
    if (question === 'none') continue;
    addRewrite(file, site, question ? 'proposed' : 'confirmed');
    if (question) file.questions.push(question);
  }
  for (const finding of file.proposals.findings) {
    if (refusesLegalRust(finding, file)) addFinding(file, finding);
    const dot =
      finding.code === 'unresolved' && file.options.syntax.length > 0 && dotAt(file, finding.span.start);
    if (dot && dot.spelling === 'other' && !rewriteAt(file, dot) && takeStep(file, 'try', keyOf(dot)))
      guessSite(file, dot);
  }
  return file.rewrites.size > before;
}

/** `--conflicts strict` refuses `self.size` on purpose, so rustc has no say in that. */
export function refusesLegalRust(finding: Finding, { options }: Pick<ResolvedFile, 'options'>): boolean {
  return finding.code === 'ambiguous' && forbidsLegalRust(options);
}

/** Nothing for a spelling that rustc cannot parse, and so rejects wherever it stands. `none` where there is no dot. */
export function questionFor(file: Parameters<typeof dotOf>[0], site: Site): Question | 'none' | undefined {
  if (site.kind === 'attribute') return { kind: 'attribute', span: site.span };
  if (hasHoles(site)) return undefined;
  const dot = dotOf(file, site);
  if (!dot) return 'none';
  return dot.spelling === 'other' ? undefined : { ...asWritten(dot), ...(dot.spelling && { form: 'path' }) };
}

/**
 * Takes back each proposed site that the probe did not confirm. Tells whether one of them was legal Rust:
 * then its expansion may have changed the types of the code after it, and the probe proves nothing else.
 */
export function judgeProposals(
  file: FileState,
  asked: readonly Question[],
  answers: Map<Question, ErrorsByKey>,
): boolean {
  let isMisled = false;
  for (const question of asked) {
    const rewrite = file.rewrites.get(keyOf(question));
    if (rewrite?.status !== 'proposed') continue;
    const { accepted, rejected } = verdictsIn(question, answers.get(question) ?? (() => []));
    if (rejected.length > 0) continue;
    isMisled ||= accepted.length > 0;
    // In an exported macro, `#[autobox]` may be compiled only by other crates.
    if (accepted.length > 0 || question.kind !== 'attribute') file.rewrites.delete(keyOf(question));
  }
  return isMisled;
}

export function confirmProposals(file: FileState): void {
  for (const [key, rewrite] of file.rewrites) {
    if (rewrite.status !== 'proposed') continue;
    rewrite.status = 'confirmed';
    takeStep(file, 'proposal', key);
  }
}

/** Acts on an error at the name after a dot that has a proposal. Tells whether it had one. */
export function takeUpAtName(
  file: FileState,
  dot: FileDot,
  error: RustcDiagnostic,
): 'site' | 'finding' | undefined {
  if (!namesMethod(error) && !namesNothing(error)) return undefined;
  const site = file.proposals.sites.find((candidate) => keyOf(candidate) === keyOf(dot));
  if (site && takeUp(file, site)) return 'site';
  const finding = file.proposals.findings.find(
    (found) => found.span.start === dot.span.start && !isWarning(found) && found.code !== 'ambiguous',
  );
  if (finding) addFinding(file, finding);
  return finding && 'finding';
}

/** Acts on an error that rejects a proposal's dot from afar. Tells whether a site was added. */
export function takeUpAround(round: Round, error: RustcDiagnostic): boolean {
  const primary = locate(round, primarySpanOf(error));
  if (primary) takeUpFaults(primary.file, primary, error);

  // `fn size(&self) -> impl Fn() -> usize { self.size }` is marked at the type, and at the field only second.
  const marks = expectsFunction(error) ? error.spans.flatMap((span) => locate(round, span) ?? []) : [];
  const added = marks.flatMap((mark) => {
    const { file } = mark;
    for (const finding of file.proposals.findings) {
      if (finding.code === 'ambiguous' && !isWarning(finding) && contains(mark, finding.expression))
        addFinding(file, finding);
    }
    if (conflictVerdict(file.options, { expectsFunction: true, isData: true }) !== 'method') return [];
    return file.proposals.sites.filter(
      (site) => site.kind === 'method-value' && contains(mark, site.span) && takeUp(file, site),
    );
  });
  return added.length > 0;
}

/** A warning about a site stands only with that site, and one about a field only where the dot stays one. */
export function standingWarnings(proposals: FileState['proposals'], sites: readonly Site[]): Finding[] {
  const hasSite = (among: readonly Site[], { span }: Finding): boolean =>
    among.some((site) => 'receiver' in site && site.receiver.end <= span.start && contains(site.span, span));
  const findings = proposals.findings.filter(
    (finding) => isWarning(finding) && hasSite(sites, finding) === hasSite(proposals.sites, finding),
  );
  const own = sites.flatMap((site) => warningOn(site) ?? []);
  const isProposed = ({ code, span }: Finding): boolean =>
    findings.some((other) => other.code === code && other.span.start === span.start);
  return [...findings, ...own.filter((warning) => !isProposed(warning))];
}

function takeUpFaults(file: FileState, at: Span, error: RustcDiagnostic): void {
  for (const finding of file.proposals.findings) {
    // The parser goes astray after a fault, and may stop anywhere.
    if (finding.code === 'syntax' && (isSyntaxError(error) || touches(at, finding.span)))
      addFinding(file, finding);
    // Code that is too deep for us matters only if it holds sugar.
    if (finding.code === 'limit' && namesMethod(error) && !dotAt(file, at.start)) addFinding(file, finding);
  }
}

function takeUp(file: FileState, site: Site): boolean {
  takeStep(file, 'try', keyOf(site));
  return !file.rewrites.has(keyOf(site)) && takeStep(file, 'proposal', keyOf(site)) && addRewrite(file, site);
}

export function hasHoles(site: Site): boolean {
  return site.kind === 'method-value' && site.closure.hasArguments === true;
}
