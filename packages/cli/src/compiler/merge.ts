// A file may be compiled several times, with different `cfg`, and is expanded once. This puts together
// what each compilation learned, and checks it against the others.
import { join } from 'node:path';
import type { Finding } from '@dotsugar/desugar';
import { fieldReadsIn } from './answers';
import { checker } from './checker';
import type { Crate } from './crate';
import { about } from './discover';
import { dotAt, dotOf, type Dot } from './dots';
import { hearWitnesses } from './learn';
import { codeOf, diagnosticsIn, isError } from './messages';
import type { Compilation, FileOutcome, Outcome } from './outcome';
import { probeDrafts } from './settle';
import { ask, claimOn, copyOf, dropClaim, type DotSite, type SourceFile } from './source-file';
import { Stage } from './stage';
import { isLarge } from './start';
import { hashOf } from './store';

export type Files = ReadonlyMap<string, SourceFile>;

/** Adds an outcome to the files. One for a text that has changed since is ignored. */
export function applyOutcome(files: Files, outcome: Outcome): void {
  for (const learned of outcome.files) {
    const file = files.get(learned.realPath);
    if (file && hashOf(file.text) === learned.textHash) applyToFile(file, learned);
  }
}

/**
 * A compilation has no error for a dot that reads a field, nor for one that it leaves out. A probe tells
 * these apart, for each dot that is unresolved or that only other compilations rewrite.
 */
export async function crossCheck(
  merged: Files,
  original: Files,
  compilation: Compilation,
  folder: string,
): Promise<void> {
  const { cwd, root, rootText, edition, read, outcome } = compilation;
  const files = new Map(
    read.flatMap((path) => (original.has(path) ? [[path, copyOf(original.get(path)!)] as const] : [])),
  );
  applyOutcome(files, outcome);
  for (const file of files.values()) {
    file.questions = [];
    for (const dot of doubtfulDots(merged.get(file.realPath)!)) {
      if (!claimOn(file, dot.receiver))
        ask(file, { ...about(dot), kind: dot.use === 'call' ? 'call-census' : 'census' });
    }
  }
  const asking = [...files.values()].find(({ questions }) => questions.length > 0);
  if (!asking) return;

  const stage = new Stage({ folder: join(folder, 'cross-check'), cwd, root, rootText });
  const crate: Crate = { stage, edition, options: asking.options, files, imported: new Map() };
  const run = await checker(stage, compilation.check).probe(probeDrafts(crate, isLarge(crate)));
  for (const { file: own, question, answer } of hearWitnesses(
    crate,
    diagnosticsIn(run.messages).filter(isError),
  ).testimonies) {
    const file = merged.get(own.realPath);
    const dot = file && dotAt(file, question.nameStart);
    if (!dot) continue;
    const isLegal =
      fieldReadsIn(answer).length > 0 || answer('call').some((error) => codeOf(error) === 'E0061');
    if (isLegal && claimOn(file, dot.receiver)) giveUp(file, dot);
    else if (answer('every').length > 0) settleDoubt(file, dot.span.start);
  }
}

/** A spelling in code that nothing compiled stays as it is written. */
export function dropGuesses(file: SourceFile): void {
  for (const claim of file.claims.filter(({ isUnproved }) => isUnproved)) {
    dropClaim(file, claim);
    const dot = claim.site.kind !== 'attribute' && dotOf(file, claim.site);
    if (!dot || file.findings.some(({ span }) => span.start === dot.span.start)) continue;
    const { span, name, expression, receiver } = dot;
    file.findings.push({ code: 'unresolved', span, name, expression, receiver, doubt: 'unknown-type' });
  }
}

function applyToFile(file: SourceFile, { sites, refuted, findings, conflicts }: FileOutcome): void {
  for (const end of refuted) {
    const claim = claimOn(file, { start: end, end });
    if (claim && file.given.has(claim.site)) dropClaim(file, claim);
  }
  for (const site of sites) {
    const dot = dotOf(file, site);
    const claim = claimOn(file, site.receiver);
    if (dot && file.steps.has(`disputed@${dot.span.start}`)) continue;
    if (dot) settleDoubt(file, dot.span.start);
    if (claim?.isUnproved) dropClaim(file, claim);
    if (!claim || claim.isUnproved) file.claims.push({ site });
    else if (file.given.has(claim.site) || (agree(claim.site, site) && formOf(site) > formOf(claim.site)))
      claim.site = site;
    else if (dot && !agree(claim.site, site)) giveUp(file, dot);
  }
  for (const finding of findings) {
    settleDoubt(file, finding.span.start);
    if (!file.findings.some(({ span }) => span.start === finding.span.start)) file.findings.push(finding);
  }
  for (const conflict of conflicts) {
    if (!file.conflicts.some(({ span }) => span.start === conflict.span.start)) file.conflicts.push(conflict);
  }
}

/** Whether two sites call the method in the same way. Their closures may have needed different repairs. */
function agree(first: DotSite, second: DotSite): boolean {
  const callOf = (site: DotSite): string =>
    JSON.stringify([
      site.kind === 'method-value' && site.closure.parameters.length,
      site.boxing?.derefs,
      site.boxing?.constructors.length,
    ]);
  return callOf(first) === callOf(second);
}

/** Each repair makes a site's record longer. */
function formOf(site: DotSite): number {
  return JSON.stringify(site).replaceAll('true', 'repaired').length;
}

/** No one text serves every compilation. */
function giveUp(file: SourceFile, { span, name, expression, receiver, isInMacro }: Dot): void {
  dropClaim(file, claimOn(file, receiver));
  file.steps.add(`disputed@${span.start}`);
  if (isInMacro)
    file.conflicts.push({
      code: 'macro-conflict',
      span,
      name,
      expression,
      reason: 'different-rewrites',
      uses: [],
    });
  else file.findings.push({ code: 'unresolved', span, name, expression, receiver, doubt: 'several-methods' });
}

function settleDoubt(file: SourceFile, nameStart: number): void {
  const isSettled = (finding: Finding): boolean =>
    finding.code === 'unresolved' && finding.span.start === nameStart && file.given.has(finding);
  file.findings = file.findings.filter((finding) => !isSettled(finding));
}

function doubtfulDots(file: SourceFile): Dot[] {
  const unresolved = file.findings.filter(
    (finding) => finding.code === 'unresolved' && file.given.has(finding),
  );
  const learned = file.claims.flatMap(({ site }) =>
    site.kind !== 'attribute' && site.resolver === 'compiler' ? site : [],
  );
  return [
    ...unresolved.map(({ span }) => dotAt(file, span.start)),
    ...learned.map((site) => dotOf(file, site)),
  ].flatMap((dot) => (dot && !dot.isSpelled && !dot.isInDocTest ? dot : []));
}
