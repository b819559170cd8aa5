import type { Finding } from '../sites/finding';
import { CATALOGUE } from './catalogue';
import { compilerSyntaxDraft, macroConflictDraft, unverifiedDraft } from './compiler-messages';
import type { Diagnostic } from './diagnostic';
import { locateDraft, type Draft } from './draft';
import { describeEncoding } from './encoding';
import { createSources, type Sources } from './lines';
import { ambiguousDraft, cannotAutoboxDraft, notCalledDraft } from './site-messages';
import { limitDraft, syntaxDraft } from './syntax-messages';
import { unresolvedDraft } from './unresolved-messages';
import { copiedReceiverDraft, heldGuardDraft, neverCalledDraft } from './warning-messages';

/** Words a resolver's finding in the file at `path`. */
export function diagnose(finding: Finding, path: string, sources: Sources): Diagnostic {
  // rustc's errors may lie in any file that it read.
  const at = 'errors' in finding ? finding.errors[0].path : path;
  return locateDraft(finding.code, draftOf(finding, sources(at)?.text ?? ''), at, sources);
}

export function isWarning(finding: Finding): boolean {
  return ('level' in finding ? finding.level : CATALOGUE[finding.code].level) === 'warning';
}

function draftOf(finding: Finding, text: string): Draft {
  switch (finding.code) {
    case 'ambiguous':
      return ambiguousDraft(finding, text);
    case 'not-called':
      return notCalledDraft(finding, text);
    case 'never-called':
      return neverCalledDraft(finding);
    case 'copied-receiver':
      return copiedReceiverDraft(finding, text);
    case 'held-guard':
      return heldGuardDraft(finding, text);
    case 'cannot-autobox':
      return cannotAutoboxDraft(finding);
    case 'unresolved':
      return unresolvedDraft(finding, text);
    case 'syntax':
      if (finding.reason !== 'compiler') return syntaxDraft(finding, text);
      return compilerSyntaxDraft(finding);
    case 'macro-conflict':
      return macroConflictDraft(finding);
    case 'unverified':
      return unverifiedDraft(finding);
    case 'limit':
      return limitDraft(finding);
  }
}

/**
 * The `encoding` error for a file that is not UTF-8, or nothing for one that is. It points at the first bad byte,
 * in the `sources` that come with it, which hold the file as far as it can be shown.
 */
export function diagnoseEncoding(
  path: string,
  bytes: Uint8Array,
): { diagnostic: Diagnostic; sources: Sources } | undefined {
  const found = describeEncoding(bytes);
  if (!found) return undefined;
  const sources = createSources((wanted) => (wanted === path ? found.text : undefined));
  return { diagnostic: locateDraft('encoding', found.draft, path, sources), sources };
}
