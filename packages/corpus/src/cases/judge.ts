import type { CaseBuilder, Build, ExpandedFiles } from './builder';
import { checkDiagnostics, checkOutput, diagnosticsToRecord } from './expectations';
import { rootFileOf, type Case } from './load';
import { diffOf, type Problem } from './problem';
import {
  changesBetween,
  checkBuild,
  checkIdempotent,
  checkLegalUnchanged,
  checkLinesHold,
  lintsOfInput,
  type Change,
} from './promises';
import type { CaseSpec } from './spec';

export interface Verdict {
  problems: Problem[];
  /** The case with the expectations that it was judged by. An update takes them from what happened. */
  expecting: Case;
}

export interface JudgeOptions {
  update: boolean;
  /** Whether the output must be the expected text, and not merely as good. */
  isExact: boolean;
}

/** Runs every check on one case. An update replaces expectations, and never excuses a broken promise. */
export async function judge(
  testCase: Case,
  builder: CaseBuilder,
  { update, isExact }: JudgeOptions,
): Promise<Verdict> {
  const { input } = testCase;
  const output = await builder.expand(input);
  let expecting = update ? expectingOutput(testCase, output) : testCase;
  const problems = [
    ...checkDiagnostics(expecting.spec, output),
    ...(await checkLegalUnchanged(testCase, output, builder)),
  ];
  if (!update && isBlank(testCase)) {
    problems.push({
      check: 'case',
      message: 'the case expects nothing yet; `--update` records what it does',
    });
  }
  if (output.isRefused) return { problems, expecting };

  const changes = changesBetween(input, output.files);
  problems.push(...checkOutput(expecting, output, isExact), ...checkLinesHold(input, output));
  if (changes.length > 0) problems.push(...(await checkIdempotent(output, builder)));

  const mustRun = testCase.spec.stdout !== undefined;
  const mayRun = update && isBlank(testCase) && hasMain(testCase);
  if (!mustRun && (testCase.spec.builds === false || (changes.length === 0 && !mayRun))) {
    return { problems, expecting };
  }
  const build = await builder.compile(output.files, mustRun || mayRun ? 'program' : 'check');
  // Where nothing was rewritten, every warning and error is the input's own.
  if (changes.length > 0 || (mustRun && !build.succeeded)) {
    if (update && isBlank(testCase))
      expecting = withSpec(expecting, allowing(expecting.spec, build, changes));
    problems.push(...checkBuild(build, expecting.spec.allow ?? []));
  } else if (!build.succeeded) {
    expecting = withSpec(expecting, { builds: false });
  }
  if (!build.succeeded || !(mustRun || (mayRun && build.run))) return { problems, expecting };

  const ran = await build.run?.();
  if (!ran?.succeeded) {
    const message = ran ? `the program ended with ${ran.ending}` : '`stdout` needs a package with one binary';
    return { problems: [...problems, { check: 'stdout', message, detail: ran?.stderr }], expecting };
  }
  if (update) expecting = withSpec(expecting, { stdout: ran.stdout });
  const { stdout = '' } = expecting.spec;
  if (ran.stdout !== stdout) {
    problems.push({
      check: 'stdout',
      message: 'the program prints something else',
      diff: diffOf(stdout, ran.stdout),
    });
  }
  return { problems, expecting };
}

function isBlank({ expected, reference, spec }: Case): boolean {
  return !expected && !reference && !spec.diagnostics && !spec.contains && spec.stdout === undefined;
}

function hasMain({ layout, input }: Case): boolean {
  return (
    layout === 'package' || /^\s*(pub\s+)?fn\s+main\s*\(/m.test(String(input.get(rootFileOf(input) ?? '')))
  );
}

function expectingOutput(testCase: Case, output: ExpandedFiles): Case {
  const diagnostics = diagnosticsToRecord(testCase.spec, output);
  const changed = changesBetween(testCase.input, output.files).map(({ file }) => file);
  const expected = new Map(
    [...output.files].filter(([file]) => testCase.layout === 'file' || changed.includes(file)),
  );
  // An empty list stands in for an empty `expected/`, which git could not keep.
  const isSaidElsewhere =
    diagnostics.length === 0 && expected.size > 0 && testCase.spec.diagnostics?.length !== 0;
  return {
    ...withSpec(testCase, { diagnostics: isSaidElsewhere ? undefined : diagnostics }),
    expected: output.isRefused ? undefined : expected,
  };
}

function allowing(spec: CaseSpec, build: Build, changes: readonly Change[]): Partial<CaseSpec> {
  const allow = [...new Set([...(spec.allow ?? []), ...lintsOfInput(build, changes)])];
  return allow.length > 0 ? { allow } : {};
}

function withSpec(testCase: Case, changes: Partial<CaseSpec>): Case {
  return { ...testCase, spec: { ...testCase.spec, ...changes }, json: { ...testCase.json, ...changes } };
}
