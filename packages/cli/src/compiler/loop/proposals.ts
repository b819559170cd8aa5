// The static resolver's sites and errors are proposals. One counts only once rustc has rejected its dot as
// written, either in answer to a question, or with an error of its own.
import {
  contains,
  conflictVerdict,
  forbidsLegalRust,
  isWarning,
  type Finding,
  type RustcDiagnostic,
  type Site,
  type Span,
} from '@dotsugar/desugar';
import { hasCode, primarySpanOf } from '../errors/json';
import { isSyntaxError, namesMethod, namesNothing } from '../errors/wording';
import { verdictsIn } from '../probes/answers';
import type { Answer, Question } from '../probes/questions';
import { asWritten, dotAt, dotOf, type Dot } from './dots';
import { guessSite } from './spellings';
import {
  addFinding,
  addRewrite,
  fileState,
  keyOf,
  locate,
  takeStep,
  type FileState,
  type ResolvedFile,
  type Round,
} from './state';

/** What an earlier build confirmed, in the parts of a file where nothing that it depends on has changed. */
export interface Settled {
  spans: readonly Span[];
  sites: readonly Site[];
}

/** The state that the loop starts from: every proposed site is expanded, with a question beside it. */
export function openFile(proposed: ResolvedFile, settled: Settled = { spans: [], sites: [] }): FileState {
  const file = fileState(proposed);
  const isOpen = ({ span }: { span: Span }): boolean => !settled.spans.some((done) => contains(done, span));
  for (const site of settled.sites) addRewrite(file, site);
  for (const site of proposed.sites.filter(isOpen)) {
    const question = questionFor(file, site);
    if (!question) addRewrite(file, site);
    else if (question !== 'none') {
      addRewrite(file, site, 'proposed');
      file.questions.push(question);
      file.watched.push(site.span.end);
    }
  }
  for (const finding of proposed.findings) {
    if (refusesLegalRust(finding, file)) addFinding(file, finding);
    if (finding.code !== 'unresolved' || !isOpen(finding) || file.options.syntax.length === 0) continue;
    const dot = dotAt(file, finding.span.start);
    if (dot?.spelling === 'other') guessSite(file, dot);
  }
  return file;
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

/** What is left of the static resolver's result under `--resolver compiler`: the part that rustc cannot report. */
export function withoutTypes(file: ResolvedFile): ResolvedFile {
  const isSpelled = (dot: Dot | undefined): dot is Dot => dot?.spelling === 'other';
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

/**
 * Takes back each proposed site that the probe did not confirm. Tells whether one of them was legal Rust:
 * then its expansion may have changed the types of the code after it, and the probe proves nothing else.
 */
export function judgeProposals(
  file: FileState,
  asked: readonly Question[],
  answers: Map<Question, Answer>,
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
  dot: Dot,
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
  const marks = hasCode(error, 'E0277', 'E0308')
    ? error.spans.flatMap((span) => locate(round, span) ?? [])
    : [];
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
  return proposals.findings.filter(
    (finding) => isWarning(finding) && hasSite(sites, finding) === hasSite(proposals.sites, finding),
  );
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
  return !file.rewrites.has(keyOf(site)) && takeStep(file, 'proposal', keyOf(site)) && addRewrite(file, site);
}

function hasHoles(site: Site): boolean {
  return site.kind === 'method-value' && site.closure.hasArguments === true;
}

export function touches(first: Span, second: Span): boolean {
  return first.start <= second.end && second.start <= first.end;
}
