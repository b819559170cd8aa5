import {
  LANGUAGE_OPTIONS,
  parseOptions,
  type Analysis,
  type Finding,
  type LanguageOptions,
} from '@dotsugar/desugar';
import { analyzeAs, remarkAt, type Remark, type Subject } from './subject';

/** What the resolver makes of a crate as it was published. */
export interface Untouched {
  /** Rewrites and errors. There must be none. */
  wrong: Remark[];
  /** Their cause is their code. */
  warnings: Remark[];
  /** The files that a target reaches and the resolver did not. */
  filesNotRead: string[];
}

export const EVERY_VARIANT = parseOptions({
  syntax: Object.keys(LANGUAGE_OPTIONS.syntax.values),
  pointers: Object.keys(LANGUAGE_OPTIONS.pointers.values),
});

export function measureUntouched(subject: Subject, options: Partial<LanguageOptions> = {}): Untouched {
  return accountFor(subject, analyzeAs(subject, new Map(), options));
}

/** The analysis is of the published files, to which items may have been appended. */
export function accountFor(subject: Subject, { files }: Analysis): Untouched {
  const analyses = new Map(files.map((file) => [file.path, file]));
  const result: Untouched = { wrong: [], warnings: [], filesNotRead: [] };
  for (const file of subject.files) {
    const analysis = analyses.get(file.path);
    if (!analysis) result.filesNotRead.push(file.name);
    for (const site of analysis?.sites ?? []) {
      const detail = 'why' in site ? `${site.method} on ${site.why?.steps.join(' -> ')}` : undefined;
      result.wrong.push(remarkAt(file, site.span.start, `legal code is rewritten as a ${site.kind}`, detail));
    }
    for (const finding of analysis?.findings ?? []) {
      const { code, span } = finding;
      const detail = 'doubt' in finding ? finding.doubt : 'reason' in finding ? finding.reason : undefined;
      if (isWarning(finding)) result.warnings.push(remarkAt(file, span.start, code, detail));
      else result.wrong.push(remarkAt(file, span.start, `legal code gets the error ${code}`, detail));
    }
  }
  return result;
}

function isWarning(finding: Finding): boolean {
  return finding.code === 'unresolved' || ('level' in finding && finding.level === 'warning');
}
