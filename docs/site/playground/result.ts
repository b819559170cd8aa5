// What the worker sends of an expansion.
import {
  possibleExpansion,
  programOf,
  type Diagnostic,
  type ExpandedFile,
  type Finding,
  type Site,
} from '@dotsugar/desugar';
import { choiceIn, inPageWords } from './advice';
import type { MarkedSite, Problem, Result } from './protocol';

const PROBLEMS_SENT = 200;

export function resultOf({ text, sites, findings, diagnostics, rewritten, snippet }: ExpandedFile): Result {
  // The diagnostics are those of the findings, in the order of the text.
  const all = findings
    .toSorted((left, right) => left.span.start - right.span.start)
    .map((finding, index) => ({ finding, diagnostic: diagnostics[index]! }))
    .sort(
      (left, right) => Number(right.diagnostic.level === 'error') - Number(left.diagnostic.level === 'error'),
    );
  const isDoubt = ({ finding }: (typeof all)[number]): boolean =>
    finding.code === 'unresolved' && finding.isUnlikely === true;
  const [problems, doubts] = [all.filter((each) => !isDoubt(each)), all.filter(isDoubt)];
  const sent = (list: typeof all): Problem[] =>
    list.slice(0, PROBLEMS_SENT).map(({ finding, diagnostic }) => problemOf(finding, diagnostic, text));
  return {
    sites: sites.map(markedSite),
    problems: sent(problems),
    problemCount: problems.length,
    doubts: sent(doubts),
    doubtCount: doubts.length,
    hasUnparsed: findings.some((finding) => finding.code === 'unresolved' && finding.doubt === 'not-parsed'),
    output: rewritten && {
      code: rewritten.code,
      runnable: snippet && programOf(snippet, rewritten),
      edits: rewritten.edits,
      siteSpans: rewritten.siteSpans,
    },
  };
}

function markedSite(site: Site): MarkedSite {
  const { start, end } = site.span;
  const anchor = ((site.kind !== 'attribute' && site.why?.span.end) || end) - 1;
  return { start, end, kind: site.kind, anchor };
}

function problemOf(finding: Finding, diagnostic: Diagnostic, text: string): Problem {
  const unknown = finding.code === 'unresolved' ? finding : undefined;
  const expansion = unknown && possibleExpansion(unknown, text);
  return {
    ...diagnostic,
    name: unknown?.name,
    message: inPageWords(diagnostic.message),
    notes: diagnostic.notes.map((note) => ({ ...note, message: inPageWords(note.message) })),
    choice: choiceIn(diagnostic.notes),
    canDefine: (unknown?.undefinedName ?? unknown?.ownType) !== undefined && !unknown?.missingImport,
    hint: expansion && `${expansion.condition.replaceAll('`', '')}: ${expansion.code}`,
  };
}
