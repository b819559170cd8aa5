// A file may be compiled several times, with different `cfg`, and is expanded once. This puts together what the
// compilations found. The static resolver keeps the last word only on code that none of them compiled.
import { join } from 'node:path';
import { isWarning, type Finding, type Site } from '@dotsugar/desugar';
import { hashOf } from '../../hash';
import { diagnosticsIn } from '../errors/json';
import { isHardError } from '../errors/wording';
import { asWritten, dotAt, dotOf, isInDocTest, type FileDot } from '../loop/dots';
import { questionFor, refusesLegalRust, standingWarnings } from '../loop/proposals';
import { filesToProbe } from '../loop/settle';
import { hasFindingAt, keyOf, repaired, type ResolvedFile, type Rewrite } from '../loop/state';
import { sortErrors, verdictsIn } from '../probes/answers';
import type { Question } from '../probes/questions';
import { checker } from '../rustc/check';
import { Overlay, type CrateLocation } from '../rustc/overlay';
import type { Compilation } from './compilation';
import { openCrate } from './standalone';

/** What the compilations that leave a dot as it is written make of it, by its key. Absent where none compiles it. */
type Verdicts = Map<number, 'accepted' | 'rejected'>;

/** Gives each file with its final sites and findings. Those in doc tests stay as they were proposed. */
export async function mergeCompilations(
  proposed: readonly ResolvedFile[],
  compilations: readonly Compilation[],
  { folder, shownIn }: Pick<CrateLocation, 'shownIn'> & { folder: string },
): Promise<ResolvedFile[]> {
  const merging = proposed.map((file) => {
    const results = compilations.map((compilation) => resultIn(compilation, file));
    const rewrites = results.flatMap((result) => result?.rewrites ?? []);
    const findings = results.flatMap((result) => result?.findings ?? []);
    return { file, results, rewrites, findings, verdicts: new Map() as Verdicts };
  });

  // A compilation has no error for a legal dot, nor for one that `cfg` removes. A probe tells these apart.
  for (const [index, compilation] of compilations.entries()) {
    const read = merging.filter(({ file }) => compilation.read.includes(file.realPath));
    const questions = read.map(({ file, results, rewrites }) =>
      openQuestions(file, rewrites, results[index]),
    );
    if (questions.every(({ length }) => length === 0)) continue;

    const crate = openCrate(read.map(({ file }) => file));
    for (const [at, { file, results }] of read.entries()) {
      const state = crate.files.get(file.realPath)!;
      for (const [key, { status }] of state.rewrites) if (status === 'proposed') state.rewrites.delete(key);
      for (const rewrite of results[index]?.rewrites ?? []) state.rewrites.set(keyOf(rewrite.site), rewrite);
      state.questions = questions[at]!;
      state.watched = state.questions.map(keyOf);
    }
    const overlay = new Overlay(join(folder, 'merge'), {
      ...compilation,
      routes: new Set(compilation.routes),
      shownIn,
    });
    const run = await checker(overlay, compilation.check).probe(filesToProbe(crate, true));
    for (const { shown, question, answer } of sortErrors(
      overlay,
      diagnosticsIn(run.messages).filter(isHardError),
    ).answered) {
      const { verdicts } = read.find(({ file }) => file.realPath === shown.realPath) ?? {};
      const { accepted, rejected } = verdictsIn(question, answer);
      if (accepted.length > 0) verdicts?.set(keyOf(question), 'accepted');
      else if (rejected.length > 0 && !verdicts?.has(keyOf(question)))
        verdicts?.set(keyOf(question), 'rejected');
    }
  }

  return merging.map(({ file, rewrites, findings, verdicts }) => {
    const isRead = compilations.some(({ read }) => read.includes(file.realPath));
    return conclude(file, { rewrites, findings }, verdicts, isRead);
  });
}

type FileResult = Pick<Compilation['files'][number], 'rewrites' | 'findings'>;

/** One for a text that has changed since is ignored. */
function resultIn({ files }: Compilation, { realPath, text }: ResolvedFile): FileResult | undefined {
  return files.find((file) => file.realPath === realPath && file.textHash === hashOf(text));
}

/** About each dot that is proposed or that some compilation rewrites, unless this compilation has settled it. */
function openQuestions(file: ResolvedFile, all: readonly Rewrite[], own: FileResult | undefined): Question[] {
  const isSettled = new Set(own?.rewrites.map(({ site }) => keyOf(site)));
  const sites = [...file.sites, ...all.map(({ site }) => site)].filter(
    (site) => !isSettled.has(keyOf(site)) && !isInDocTest(file, site.span),
  );
  const dots = file.findings
    .filter((finding) => needsVerdict(finding) && !(own && hasFindingAt(own, finding.span)))
    .flatMap(({ span }) => (isInDocTest(file, span) ? [] : (dotAt(file, span.start) ?? [])));
  const questions = [
    ...sites.flatMap((site) => questionFor(file, site) ?? []).filter((question) => question !== 'none'),
    ...dots.filter((dot) => !dot.spelling && !isSettled.has(keyOf(dot))).map(asWritten),
  ];
  return [...new Map(questions.map((question) => [keyOf(question), question])).values()];
}

function conclude(file: ResolvedFile, found: FileResult, verdicts: Verdicts, isRead: boolean): ResolvedFile {
  const findings: Finding[] = [];
  const add = (finding: Finding): unknown =>
    hasFindingAt({ findings }, finding.span) || findings.push(finding);
  // A proposal names its files as the user did.
  for (const own of found.findings)
    add(file.findings.find(({ code, span }) => code === own.code && span.start === own.span.start) ?? own);

  const sites = new Map<number, Site>();
  const disputed = new Set<number>();
  const calls = new Map<number, string>();
  for (const rewrite of found.rewrites) {
    const { site, repairs } = rewrite;
    const call = callOf(rewrite);
    const other = sites.get(keyOf(site)) ?? site;
    if (verdicts.get(keyOf(site)) === 'accepted' || (calls.get(keyOf(site)) ?? call) !== call)
      disputed.add(keyOf(site));
    calls.set(keyOf(site), call);
    // Each compilation may have needed a repair of its own.
    sites.set(keyOf(site), other.kind === 'method-value' ? repairs.reduce(repaired, other) : other);
  }
  for (const key of disputed) {
    const dot = dotOf(file, sites.get(key)!);
    if (dot) add(disputeAt(dot));
    sites.delete(key);
  }

  const isUnseen = (dot: FileDot | Site | undefined): boolean =>
    !dot || (!sites.has(keyOf(dot)) && !verdicts.has(keyOf(dot)) && !disputed.has(keyOf(dot)));
  const isRefused = (site: Site): boolean =>
    found.findings.some(({ span }) => span.start === dotOf(file, site)?.span.start);
  const final = [...sites.values(), ...file.sites.filter((site) => isUnseen(site) && !isRefused(site))];
  for (const finding of file.findings) {
    const stands = needsVerdict(finding)
      ? isUnseen(dotAt(file, finding.span.start))
      : !isRead && !isWarning(finding);
    if (stands || refusesLegalRust(finding, file)) add(finding);
  }
  for (const warning of standingWarnings(file, final)) if (!needsVerdict(warning)) add(warning);
  return { ...file, sites: final.sort((first, second) => first.span.start - second.span.start), findings };
}

/** It stands only where rustc has nothing to say of its dot. */
function needsVerdict(finding: Finding): boolean {
  return finding.code === 'unresolved' || ('expression' in finding && !isWarning(finding));
}

/** How a site calls its method, apart from what repairs can change. */
function callOf({ site, repairs }: Rewrite): string {
  if (site.kind === 'attribute') return '';
  const isBoundLater = repairs.some(({ binding }) => binding?.span);
  const closure = site.kind === 'method-value' && [
    site.closure.parameters.length,
    isBoundLater ? undefined : site.binding?.span,
  ];
  return JSON.stringify([closure, site.boxing?.derefs, site.boxing?.constructors.length]);
}

/** No one text serves every compilation. */
function disputeAt({ span, name, expression, receiver, isInMacro }: FileDot): Finding {
  if (isInMacro)
    return { code: 'macro-conflict', span, name, expression, reason: 'different-rewrites', uses: [] };
  return { code: 'unresolved', span, name, expression, receiver, doubt: 'several-methods' };
}
