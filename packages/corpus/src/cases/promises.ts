// The language's three promises, checked without regard to what a case expects.
import { changeBetween, DEFAULT_OPTIONS, LineIndex, type Span } from '@dotsugar/desugar';
import type { CaseBuilder, Build, ExpandedFiles } from './builder';
import type { Case, Files } from './load';
import { diffOf, type Problem } from './problem';

export interface Change {
  file: string;
  before: string;
  after: string;
}

export function changesBetween(before: Files, after: Files): Change[] {
  return [...before].flatMap(([file, bytes]) => {
    const other = after.get(file) ?? bytes;
    return other.equals(bytes) ? [] : [{ file, before: String(bytes), after: String(other) }];
  });
}

/** What rustc accepts comes back byte for byte under the default options. */
export async function checkLegalUnchanged(
  testCase: Case,
  output: ExpandedFiles,
  builder: CaseBuilder,
): Promise<Problem[]> {
  const { input, spec } = testCase;
  const isDefault = Object.keys(spec.options).length === 0 && testCase.layout !== 'package';
  const keepsInput = ({ isRefused, files }: ExpandedFiles): boolean =>
    !isRefused && changesBetween(input, files).length === 0;
  const plain = isDefault ? output : await builder.expand(input, DEFAULT_OPTIONS);
  if (keepsInput(plain) || !(await builder.compile(input, 'check')).succeeded) return [];

  const check = 'legal-unchanged';
  if (plain.isRefused) {
    const errors = plain.diagnostics.filter(({ level }) => level === 'error');
    const detail = errors.map(({ rendered }) => rendered).join('');
    return [{ check, message: 'rustc accepts the input, and the default options refuse it', detail }];
  }
  const changes = changesBetween(input, plain.files);
  if (await areUncompiled(changes, input, builder)) return [];
  return changes.map(({ file, before, after }) => ({
    check,
    message: `rustc accepts the input, and the default options change ${file}`,
    diff: diffOf(before, after, ['input', 'output']),
  }));
}

/** Every token stays on its line, a line with no sugar is not touched, and comments, BOM and line ends survive. */
export function checkLinesHold(input: Files, output: ExpandedFiles): Problem[] {
  return changesBetween(input, output.files).flatMap(({ file, before, after }): Problem[] => {
    const fault = faultInLines(before, after, output.sites.get(file) ?? []);
    if (!fault) return [];
    return [
      { check: 'lines-hold', message: `${file}: ${fault}`, diff: diffOf(before, after, ['input', 'output']) },
    ];
  });
}

/** The output builds, and raises no warning that the user did not write. */
export function checkBuild(build: Build, allowed: readonly string[]): Problem[] {
  const check = 'builds-cleanly';
  if (!build.succeeded) return [{ check, message: 'the output does not build', detail: build.errors }];
  const warnings = build.warnings.filter(({ lint }) => lint !== 'dead_code' && !allowed.includes(lint));
  if (warnings.length === 0) return [];
  const message = "the output builds with warnings; if they are the input's own, list their lints in `allow`";
  return [{ check, message, detail: [...new Set(warnings.map(({ rendered }) => rendered))].join('') }];
}

/** The lints that warn only about lines which the expansion left alone. */
export function lintsOfInput(build: Build, changes: readonly Change[]): string[] {
  const isOnChangedLine = ({ file, line }: Build['warnings'][number]): boolean =>
    changes.some(
      (change) => change.file === file && lineOf(change.before, line) !== lineOf(change.after, line),
    );
  const suspect = ['dead_code', ...build.warnings.filter(isOnChangedLine).map(({ lint }) => lint)];
  return [...new Set(build.warnings.map(({ lint }) => lint))]
    .filter((lint) => !suspect.includes(lint))
    .sort();
}

/** The output is plain Rust, so a second expansion changes nothing. */
export async function checkIdempotent(output: ExpandedFiles, builder: CaseBuilder): Promise<Problem[]> {
  const check = 'idempotent';
  const again = await builder.expand(output.files);
  if (again.isRefused) {
    const detail = again.diagnostics.map(({ rendered }) => rendered).join('');
    return [{ check, message: 'a second expansion refuses the output', detail }];
  }
  return changesBetween(output.files, again.files).map(({ file, before, after }) => ({
    check,
    message: `a second expansion changes ${file}`,
    diff: diffOf(before, after, ['first', 'second']),
  }));
}

/**
 * Whether rustc passes over the changed text, as it does with disabled `cfg` and doc tests. Sugar there does not
 * make a file illegal. Every name after a dot in that text is spoiled, and the file must still compile.
 */
async function areUncompiled(
  changes: readonly Change[],
  input: Files,
  builder: CaseBuilder,
): Promise<boolean> {
  const mayHide = /\bcfg(_attr)?\s*\(|#\[(test|bench|doc)\b|```|\/\/[/!] {4}/;
  if (![...input.values()].some((bytes) => mayHide.test(String(bytes)))) return false;
  const spoiled = new Map(input);
  for (const { file, before, after } of changes) {
    const afterLines = after.split('\n');
    const lines = before.split('\n').map((line, index) => {
      const other = afterLines[index] ?? '';
      if (line === other) return line;
      const same = changeBetween(line, other).start;
      return (
        line.slice(0, same) + line.slice(same).replace(/(?<!\.)\.\s*(?:r#)?(?=\p{ID_Start}|_)/gu, '.no_such_')
      );
    });
    spoiled.set(file, Buffer.from(lines.join('\n')));
  }
  return (await builder.compile(spoiled, 'check')).succeeded;
}

const KEPT = /\/\/.*|\/\*.*?\*\/|"(?:[^"\\]|\\.)*"|\$\d+|\p{ID_Continue}+/gu;

function faultInLines(before: string, after: string, sites: readonly Span[]): string | undefined {
  const [lines, outputLines] = [before.split('\n'), after.split('\n')];
  if (lines.length !== outputLines.length) return `${lines.length} lines became ${outputLines.length}`;
  if (before.startsWith('\uFEFF') !== after.startsWith('\uFEFF')) return 'the BOM changed';

  const index = new LineIndex(before);
  const ranges = sites.map(
    ({ start, end }) => [index.position(start).line, index.position(end).line] as const,
  );
  for (const [position, line] of lines.entries()) {
    const [number, outputLine = ''] = [position + 1, outputLines[position]];
    if (line === outputLine) continue;
    if (line.endsWith('\r') !== outputLine.endsWith('\r')) return `the end of line ${number} changed`;
    if (!ranges.some(([first, last]) => first <= number && number <= last)) {
      return `line ${number} holds no sugar, and it changed`;
    }
    const lost = lostToken(line, outputLine);
    if (lost) return `\`${lost}\` left line ${number}`;
  }
  return undefined;
}

/** A name, literal or comment of the line that is not in the output's. The sugar's own tokens may go. */
function lostToken(line: string, outputLine: string): string | undefined {
  // A doc test's code is inside a comment, and a trait's path moves in front of the receiver.
  const tokensOf = (text: string): string[] => text.replace(/^\s*\/\/[/!]/, '').match(KEPT) ?? [];
  const sugar = /#\s*\[\s*autobox\s*\]|\.(\s*\w+\s*::)+\s*\w+/g;
  const remaining = tokensOf(outputLine);
  return tokensOf(line.replace(sugar, ' ')).find((token) => {
    const found = remaining.indexOf(token);
    if (found >= 0) remaining.splice(found, 1);
    return found < 0 && !token.startsWith('$');
  });
}

function lineOf(text: string, line: number): string | undefined {
  return text.split('\n')[line - 1];
}
