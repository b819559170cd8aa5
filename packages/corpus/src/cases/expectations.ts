// Compares an expansion with what its case expects.
import type { ExpandedFiles } from './builder';
import { SINGLE_FILE, type Case, type Files } from './load';
import { diffOf, type Problem } from './problem';
import { changesBetween } from './promises';
import type { CaseSpec, ExpectedDiagnostic } from './spec';

/** The diagnostics that count, as `case.json` is to hold them. One that was expected keeps its `contains`. */
export function diagnosticsToRecord(spec: CaseSpec, output: ExpandedFiles): ExpectedDiagnostic[] {
  const recorded = counted(spec, output).map(({ file, line, level, code }) => {
    const diagnostic = { ...(file !== SINGLE_FILE && { file }), line, level, code };
    return spec.diagnostics?.find((other) => describe(other) === describe(diagnostic)) ?? diagnostic;
  });
  return [...new Map(recorded.map((diagnostic) => [describe(diagnostic), diagnostic])).values()];
}

export function checkDiagnostics(spec: CaseSpec, output: ExpandedFiles): Problem[] {
  const actual = counted(spec, output);
  const [wanted, got] = [listOf(spec.diagnostics ?? []), listOf(actual)];
  const detail = actual.map(({ rendered }) => rendered).join('') || undefined;
  if (wanted !== got) {
    return [{ check: 'diagnostics', message: 'the diagnostics differ', diff: diffOf(wanted, got), detail }];
  }
  return (spec.diagnostics ?? []).flatMap(({ contains = '', ...expected }): Problem[] => {
    const place = describe(expected);
    if (actual.some((other) => describe(other) === place && other.rendered.includes(contains))) return [];
    return [{ check: 'diagnostics', message: `${place} does not say \`${contains}\``, detail }];
  });
}

/** With `isExact` off, the expected output counts as one legal output among others. */
export function checkOutput(testCase: Case, output: ExpandedFiles, isExact: boolean): Problem[] {
  const { input, reference, spec } = testCase;
  // A case with diagnostics and no word on its output expects no change.
  const isSilent = spec.diagnostics && !reference && !spec.contains && spec.stdout === undefined;
  const expected = testCase.expected ?? (isSilent ? input : undefined);
  const problems: Problem[] = [];
  if (expected && isExact) {
    problems.push(
      ...changesBetween(new Map([...input, ...expected]), output.files).map(
        ({ file, before, after }): Problem => {
          return { check: 'output', message: `the output for ${file} differs`, diff: diffOf(before, after) };
        },
      ),
    );
  }
  const guide = reference ?? (isExact ? undefined : expected);
  if (guide) problems.push(...checkAgainstReference(input, guide, output));
  for (const file of [...(expected ?? reference ?? new Map()).keys()].filter((name) => !input.has(name))) {
    problems.push({ check: 'case', message: `an output is given for ${file}, which is not in the input` });
  }

  const texts = [...output.files.values()].map(String);
  for (const part of isExact ? (spec.contains ?? []) : []) {
    if (texts.some((text) => text.includes(part))) continue;
    const diffs = changesBetween(input, output.files).map(({ before, after }) =>
      diffOf(before, after, ['input', 'output']),
    );
    problems.push({
      check: 'output',
      message: `the output lacks \`${part}\``,
      diff: diffs.join('') || undefined,
    });
  }
  return problems;
}

function checkAgainstReference(input: Files, reference: Files, output: ExpandedFiles): Problem[] {
  return [...input].flatMap(([file, bytes]): Problem[] => {
    const [wanted, got] = [String(reference.get(file) ?? bytes), String(output.files.get(file))];
    const [wantedLines, gotLines] = [wanted.split('\n'), got.split('\n')];
    const touched = String(bytes)
      .split('\n')
      .findIndex((line, index) => line === wantedLines[index] && line !== gotLines[index]);
    if (touched < 0) return [];
    const message = `line ${touched + 1} of ${file} changed, and the reference leaves it alone`;
    return [{ check: 'output', message, diff: diffOf(wanted, got, ['reference', 'actual']) }];
  });
}

function counted({ mayWarnOn = [] }: CaseSpec, { diagnostics }: ExpandedFiles): ExpandedFiles['diagnostics'] {
  return diagnostics.filter(({ level, line }) => level === 'error' || !mayWarnOn.includes(line));
}

function listOf(diagnostics: readonly ExpectedDiagnostic[]): string {
  const lines = [...new Set(diagnostics.map((diagnostic) => `${describe(diagnostic)}\n`))];
  return lines.sort((left, right) => left.localeCompare(right, 'en', { numeric: true })).join('');
}

function describe({ file = SINGLE_FILE, line, level, code }: ExpectedDiagnostic): string {
  return `${file}:${line}: ${level}[${code}]`;
}
