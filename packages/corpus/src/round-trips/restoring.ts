// What the closures and calls measures share: respell, analyze, and account for every site.
import { LineIndex, type Analysis, type Explanation, type FileAnalysis, type Site } from '@dotsugar/desugar';
import type { RespellableCall } from './candidates';
import type { Respelled } from './respell';
import {
  analyzeAs,
  remarkAt,
  remarkOnLine,
  matchSites,
  type Remark,
  type Subject,
  type SubjectFile,
} from './subject';

/** Each site is restored, missed or wrong. `wrong` also holds rewrites where nothing was respelled. */
export interface Restoring {
  sites: number;
  restored: number;
  misses: Remark[];
  wrong: Remark[];
  /** Ways in which a restored site is not the original's text. */
  differences: Remark[];
}

export interface Respelling<Candidate extends RespellableCall> {
  candidatesOf(file: SubjectFile): readonly Candidate[];
  respell(file: SubjectFile, candidates: readonly Candidate[]): Respelled;
  /** Judges a file's rewrites, and gives a comparison for each pair. */
  compare(file: SubjectFile, respelled: string, pairs: readonly [Candidate, Site][]): SiteVerdict[];
  /** Whether a site may stand where there is no candidate. */
  isExpected?(site: Site): boolean;
}

export interface SiteVerdict {
  wrong?: string;
  differences?: string[];
  /** The expansion. */
  detail?: string;
}

export const FIELD_CAUSE = 'a field has the name';

export function measureRestoring<Candidate extends RespellableCall>(
  subject: Subject,
  spelling: Respelling<Candidate>,
): Restoring {
  const texts = new Map(
    subject.files.map((file) => [file.path, spelling.respell(file, spelling.candidatesOf(file))]),
  );
  const analysis = analyzeAs(subject, texts);
  const analyses = new Map(analysis.files.map((file) => [file.path, file]));
  const result: Restoring = { sites: 0, restored: 0, misses: [], wrong: [], differences: [] };

  for (const file of subject.files) {
    const candidates = spelling.candidatesOf(file);
    const respelled = texts.get(file.path) as Respelled;
    const fileAnalysis = analyses.get(file.path);
    const { matched, strays } = matchSites(respelled, fileAnalysis?.sites ?? []);
    result.sites += candidates.length;

    const pairs = [...matched].map(([index, site]): [Candidate, Site] => [
      candidates[index] as Candidate,
      site,
    ]);
    spelling.compare(file, respelled.text, pairs).forEach(({ wrong, differences = [], detail }, index) => {
      const { name, isSurelyField } = pairs[index]?.[0] as Candidate;
      const fault = isSurelyField ? 'a field is taken for a method' : wrong;
      if (fault) return void result.wrong.push(remarkAt(file, name, fault, detail));
      result.restored++;
      result.differences.push(...differences.map((cause) => remarkAt(file, name, cause, detail)));
    });
    for (const { kind, span } of strays.filter((site) => !spelling.isExpected?.(site))) {
      const { line } = new LineIndex(respelled.text).position(span.start);
      const cause = `code that was not respelled is rewritten as a ${kind}`;
      result.wrong.push(remarkOnLine(file, line, cause, respelled.text.slice(span.start, span.end)));
    }

    const missed = [...candidates.entries()].filter(([index]) => !matched.has(index));
    const missedChains = new Set<number>();
    for (const [index, candidate] of missed) {
      // Names come in order, so an earlier miss with the same start is an earlier link of this chain.
      const followsMiss = missedChains.has(candidate.receiver.start);
      missedChains.add(candidate.receiver.start);
      const place = { analysis, file: fileAnalysis, offset: respelled.names[index] as number };
      result.misses.push(remarkAt(file, candidate.name, ...causeOf(candidate, place, followsMiss)));
    }
  }
  return result;
}

interface Place {
  analysis: Analysis;
  file: FileAnalysis | undefined;
  offset: number;
}

const RECEIVERS: Record<string, string> = {
  identifier: 'a variable',
  self: '`self`',
  field_expression: 'a field',
  call_expression: 'a call',
  try_expression: 'a `?`',
  await_expression: 'an `.await`',
  index_expression: 'an element',
  macro_invocation: 'a macro',
  scoped_identifier: 'a path',
};

function causeOf(
  candidate: RespellableCall,
  { analysis, file, offset }: Place,
  followsMiss: boolean,
): [string, string?] {
  if (!file) return ['the resolver did not read the file'];
  const explanation = analysis.explain(file.path, offset);
  if (explanation?.name.replace(/^r#/, '') !== candidate.method) return ['the resolver did not see the site'];
  const detail = `${candidate.method} on ${explanation.steps.join(' -> ') || '_'}`;
  if (explanation.meaning === 'field' || candidate.isSurelyField) return [FIELD_CAUSE, detail];
  const finding = file.findings.find(({ span }) => span.start === offset);
  if (finding && finding.code !== 'unresolved') return [`reported as ${finding.code}`, detail];
  if (explanation.meaning !== 'unknown')
    return [`known as a ${explanation.meaning}, and not rewritten`, detail];
  return [doubtOf(explanation, candidate, followsMiss), detail];
}

function doubtOf(
  { doubt = 'unknown-type', steps }: Explanation,
  candidate: RespellableCall,
  followsMiss: boolean,
): string {
  switch (doubt) {
    case 'unknown-type':
      if (followsMiss) return 'unknown type: after a miss in the same chain';
      if (!/^(&|mut |\s)*_?$/.test(steps[0] ?? '')) return 'unknown type: behind a known one';
      return `unknown type: ${RECEIVERS[candidate.receiverKind] ?? 'another expression'}`;
    case 'hidden-deref':
      return 'a macro could add a `Deref` impl';
    case 'no-method':
      return 'known type, no method found';
    case 'several-methods':
      return 'several methods could be meant';
  }
}
