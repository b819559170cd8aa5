import { availableParallelism } from 'node:os';
import type { ResolverName } from '@dotsugar/desugar';
import { CorpusError } from '../corpus-error';
import { runProcess } from '../process';
import { inTemporaryFolder } from '../scratch';
import { builderFor } from './builder';
import type { Expand } from './expand';
import { judge } from './judge';
import { findCases, loadCase, type CaseFolder } from './load';
import type { Problem } from './problem';
import type { CaseSpec } from './spec';
import { writeUpdates, type Update } from './update';

export interface CorpusOptions {
  expand: Expand;
  resolver: ResolverName;
  update?: boolean;
  /** A regular expression that a case's name must match. */
  only?: string;
  /** Called for each case, in the order of their names. */
  onResult?(result: CaseResult): void;
}

export interface CorpusReport {
  resolver: ResolverName;
  cases: CaseResult[];
  totals: Record<CaseResult['status'], number>;
}

export interface CaseResult {
  name: string;
  title?: string;
  status: 'passed' | 'failed' | 'updated' | 'skipped';
  /** Why it was skipped. */
  reason?: string;
  problems: Problem[];
  updates: Update[];
}

/** Runs the cases under a folder. Throws a `CorpusError` when there is none to run. */
export async function runCorpus(root: string, options: CorpusOptions): Promise<CorpusReport> {
  if (options.update && options.resolver === 'compiler') {
    throw new CorpusError('`--update` needs the `auto` or `static` resolver, whose output the cases hold');
  }
  const selected = select(root, options.only);
  await runProcess('rustc', ['--version'], { cwd: root, seconds: 600 });

  const cases: CaseResult[] = [];
  const waiting = selected.entries();
  let reported = 0;
  const work = async (): Promise<void> => {
    for (const [index, folder] of waiting) {
      cases[index] = await runCase(folder, options);
      for (let next; (next = cases[reported]); reported++) options.onResult?.(next);
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));

  const totals = { passed: 0, failed: 0, updated: 0, skipped: 0 };
  for (const { status } of cases) totals[status]++;
  if (totals.skipped === cases.length) {
    throw new CorpusError(`none of the selected cases runs with the \`${options.resolver}\` resolver`);
  }
  return { resolver: options.resolver, cases, totals };
}

/** Whatever goes wrong with one case is its own failure. */
async function runCase(folder: CaseFolder, options: CorpusOptions): Promise<CaseResult> {
  const result: CaseResult = { name: folder.name, status: 'failed', problems: [], updates: [] };
  let check: Problem['check'] = 'case';
  try {
    const testCase = loadCase(folder);
    const { spec } = testCase;
    result.title = spec.title;
    const reason = reasonToSkip(spec, options.resolver);
    if (reason) return { ...result, status: 'skipped', reason };

    check = 'expand';
    const resolver = spec.resolver ?? options.resolver;

    const mode = { update: options.update ?? false, isExact: options.resolver !== 'compiler' };
    const { problems, expecting } = await inTemporaryFolder((scratch) =>
      judge(testCase, builderFor(testCase, options.expand, resolver, scratch), mode),
    );
    if (problems.length > 0) return { ...result, problems };

    check = 'case';
    const updates = mode.update ? writeUpdates(testCase, expecting) : [];
    return { ...result, status: updates.length > 0 ? 'updated' : 'passed', updates };
  } catch (error) {
    return { ...result, problems: [{ check, message: (error as Error).message }] };
  }
}

function select(root: string, only: string | undefined): CaseFolder[] {
  const all = findCases(root);
  if (all.length === 0)
    throw new CorpusError(`there is no case in \`${root}\`; a case is a folder with an \`input.rs\``);
  let pattern: RegExp;
  try {
    pattern = new RegExp(only ?? '');
  } catch (error) {
    throw new CorpusError(`\`--only\` needs a regular expression: ${(error as Error).message}`);
  }
  const selected = all.filter(({ name }) => pattern.test(name));
  if (selected.length === 0) throw new CorpusError(`no case in \`${root}\` matches \`${only}\``);
  return selected;
}

function reasonToSkip({ only, resolver }: CaseSpec, asked: ResolverName): string | undefined {
  const needed = only ?? resolver;
  return asked !== 'auto' && needed && needed !== asked ? `needs the ${needed} resolver` : undefined;
}
