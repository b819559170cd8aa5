// The measures that build a crate. They work on copies, and run the real commands.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LineIndex } from '@dotsugar/desugar';
import { runProcess, type Finished } from '../process';
import { inTemporaryFolder } from '../scratch';
import { expandBoxed } from './autobox';
import { findRespellables, type RespellableClosure } from './candidates';
import { cacheFolder } from './download';
import { respellClosures } from './respell';
import { remarkAt, type Remark, type Subject, type SubjectFile, type Tool } from './subject';

const SECONDS = 3600;

export interface Built {
  /** The closures that were respelled. */
  sites: number;
  /** Those that `expand --resolver auto` made closures again. */
  restored: number;
  /** The others. Once the output builds, these can only be in code that the build leaves out. */
  notCompiled: Remark[];
  steps: BuildStep[];
}

export interface BuildStep {
  name: 'expand --out-dir' | 'cargo check' | 'cargo test' | 'cargo dotsugar test' | 'tests with autobox';
  /** A step is `void` when the crate as published fails it too. */
  outcome: 'passed' | 'failed' | 'void';
  testsPassed?: number;
  /** The end of what a step that did not pass printed. */
  output?: string;
}

/** Expands the respelled crate with `auto`. With `testArgs` the crate is tested in both ways, and else only checked. */
export async function measureBuilt(
  subject: Subject,
  tool: Tool,
  testArgs?: readonly string[],
): Promise<Built> {
  const chosen = chooseClosures(subject);
  const texts = [...chosen].map(
    ([file, closures]) => [file, respellClosures(file.text, closures).text] as const,
  );
  const cargoArgs = testArgs ? ['test', ...testArgs] : ['check'];
  return withCopy(subject, texts, cargoArgs, async ({ scratch, sugared, step }) => {
    const expanded = join(scratch, 'expanded');
    const expand = [
      ...tool.commands.dotsugar,
      'expand',
      sugared,
      '--resolver',
      'auto',
      '--out-dir',
      expanded,
    ];
    const steps = [await step('expand --out-dir', expand, scratch)];
    const isExpanded = steps[0]?.outcome === 'passed';
    if (isExpanded)
      steps.push(await step(testArgs ? 'cargo test' : 'cargo check', ['cargo', ...cargoArgs], expanded));
    const builds = steps[1]?.outcome === 'passed';
    if (testArgs)
      steps.push(await step('cargo dotsugar test', [...tool.commands.cargoDotsugar, ...cargoArgs], sugared));

    const sites = [...chosen.values()].flat().length;
    const left = isExpanded
      ? [...chosen].flatMap(([file, closures]) => leftIn(expanded, file, closures))
      : [];
    return { sites, restored: isExpanded ? sites - left.length : 0, notCompiled: builds ? left : [], steps };
  });
}

/** The static resolver's boxes are written out first, so that the compiler cannot take a wrong one back. */
export function testBoxed(subject: Subject, tool: Tool, testArgs: readonly string[]): Promise<BuildStep[]> {
  const cargoArgs = ['test', ...testArgs];
  return withCopy(subject, expandBoxed(subject), cargoArgs, async ({ sugared, step }) => [
    await step('tests with autobox', [...tool.commands.cargoDotsugar, ...cargoArgs], sugared),
  ]);
}

interface Copy {
  scratch: string;
  /** The crate, with the new texts. */
  sugared: string;
  step(name: BuildStep['name'], command: readonly string[], cwd: string): Promise<BuildStep>;
}

/** `cargoArgs` tell whether the crate as published passes, once a step has failed. */
function withCopy<Result>(
  subject: Subject,
  texts: Iterable<readonly [SubjectFile, string]>,
  cargoArgs: readonly string[],
  work: (copy: Copy) => Promise<Result>,
): Promise<Result> {
  return inTemporaryFolder((scratch) => {
    const [original, sugared] = [join(scratch, 'original'), join(scratch, 'sugared')];
    let baseline: Promise<Finished> | undefined;
    const step: Copy['step'] = async (name, command, cwd) => {
      const finished = await run(command, cwd);
      if (finished.succeeded) return { name, outcome: 'passed', testsPassed: countPassed(finished) };
      const { succeeded } = await (baseline ??= run(['cargo', ...cargoArgs], original));
      return { name, outcome: succeeded ? 'failed' : 'void', output: tailOf(finished) };
    };
    for (const folder of [original, sugared]) cpSync(subject.folder, folder, { recursive: true });
    for (const [{ name }, text] of texts) writeFileSync(join(sugared, name), text);
    return work({ scratch, sugared, step });
  });
}

/**
 * The closures whose respelling must keep the program's meaning. A receiver that would be evaluated once is left
 * alone, and so is a method that is named like any field of the crate.
 */
export function chooseClosures({ files }: Subject): Map<SubjectFile, RespellableClosure[]> {
  const fieldNames = new Set(files.flatMap(({ candidates }) => candidates.fieldNames));
  const isSafe = ({ staysInside, method }: RespellableClosure): boolean =>
    staysInside && !fieldNames.has(method);
  const entries = files.map((file) => [file, file.candidates.closures.filter(isSafe)] as const);
  return new Map(entries.filter(([, closures]) => closures.length > 0));
}

/** The respelled closures that are not closures in the output. */
function leftIn(folder: string, file: SubjectFile, closures: readonly RespellableClosure[]): Remark[] {
  const text = readFileSync(join(folder, file.name), 'utf8');
  const keyIn = (lines: LineIndex, { name, method, arity }: RespellableClosure): string =>
    `${lines.position(name).line} ${method} ${arity}`;
  const lines = new LineIndex(text);
  const present = findRespellables(text).closures.map((closure) => keyIn(lines, closure));
  return closures.flatMap((closure) => {
    const index = present.indexOf(keyIn(file.lines, closure));
    if (index >= 0) present.splice(index, 1);
    return index >= 0 ? [] : [remarkAt(file, closure.name, 'the build leaves it out')];
  });
}

function run([program = '', ...args]: readonly string[], cwd: string): Promise<Finished> {
  // All copies share their dependencies' builds.
  const env = {
    CARGO_TARGET_DIR: join(cacheFolder(), 'target'),
    CARGO_PROFILE_DEV_DEBUG: '0',
    CARGO_PROFILE_TEST_DEBUG: '0',
    CARGO_INCREMENTAL: '0',
    CARGO_TERM_COLOR: 'never',
  };
  return runProcess(program, args, { cwd, seconds: SECONDS, env });
}

function countPassed({ stdout }: Finished): number | undefined {
  const counts = [...stdout.matchAll(/^test result: ok\. (\d+) passed/gm)].map(([, count]) => Number(count));
  return counts.length > 0 ? counts.reduce((sum, count) => sum + count) : undefined;
}

function tailOf({ stdout, stderr, ending }: Finished): string {
  const last = (text: string): string[] => text.trimEnd().split('\n').slice(-40);
  return [...last(stdout), ...last(stderr), ending].join('\n').trim();
}
