// `npm run generate`. It hands this checkout's resolvers to the generator; docs/testing.md has the method.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CorpusError } from '@dotsugar/corpus';
import {
  causesOf,
  formatCause,
  formatFault,
  runGenerator,
  type GeneratorReport,
} from '@dotsugar/corpus/generator';
import yargs from 'yargs';
import { expandCase } from '../src/commands/corpus';
import { Interrupted } from '../src/signals';

const flags = yargs(process.argv.slice(2))
  .scriptName('npm run generate --')
  .usage('$0 [flags]\n\nGenerates small programs, and has rustc judge what the resolvers make of them.')
  .options({
    seed: { type: 'number', default: 1, describe: 'Which series of programs to take' },
    count: { type: 'number', default: 1000, describe: 'How many programs to take' },
    from: { type: 'number', default: 0, describe: 'The number of the first' },
    resolver: {
      type: 'array',
      choices: ['static', 'compiler', 'auto'] as const,
      default: ['static', 'compiler', 'auto'] as const,
      describe: 'The resolvers to test',
    },
    only: {
      type: 'string',
      array: true,
      describe: 'Take just the programs with these features, such as "fate: stored"',
    },
    examples: { type: 'number', default: 5, describe: 'For how many causes to print a program' },
    keep: { type: 'string', describe: 'A folder for one program of each cause' },
  })
  .check(
    ({ seed, count, from, examples }) =>
      [seed, count, from, examples].every((value) => Number.isSafeInteger(value) && value >= 0) ||
      '--seed, --count, --from and --examples take whole numbers.',
  )
  .strict()
  .version(false)
  .parseSync();

const kept = flags.keep && resolve(process.env.INIT_CWD ?? '', flags.keep);

function summaryOf({ programs, confirmed, unknown, faults }: GeneratorReport): string {
  const list = (counts: object): string =>
    Object.entries(counts)
      .map(([name, count]) => `${count} ${name}`)
      .join(', ') || 'none';
  const kinds: Record<string, number> = {};
  for (const { kind } of programs) kinds[kind] = (kinds[kind] ?? 0) + 1;
  const expansions = `confirmed: ${list(confirmed)}; unknown to static: ${unknown}`;
  return `${programs.length} programs (${list(kinds)}); ${expansions}; faults: ${faults.length}`;
}

try {
  if (kept) mkdirSync(kept, { recursive: true });
  const report = await runGenerator({
    ...flags,
    resolvers: flags.resolver,
    expand: (request) => expandCase(request, {}),
    onBatch: (sofar) => console.error(summaryOf(sofar)),
  });
  if (report.programs.length === 0)
    throw new CorpusError('no program is left to try; see --count and --only');
  const causes = causesOf(report.faults, report.programs);
  for (const [index, { faults }] of causes.entries()) {
    const example = formatFault(faults[0]!, flags.seed);
    if (index < flags.examples) console.log(`// Cause ${index + 1}\n${example}`);
    if (kept) writeFileSync(join(kept, `cause${index + 1}.rs`), example);
  }
  for (const [index, cause] of causes.entries()) console.log(`${index + 1}. ${formatCause(cause)}`);
  console.log(summaryOf(report));
  if (report.faults.length > 0) process.exitCode = 1;
} catch (error) {
  if (!(error instanceof CorpusError || error instanceof Interrupted)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
}
