// `npm run benchmark`. It hands this checkout's dotsugar to the benchmarks; docs/performance.md has the method.
import { CorpusError } from '@dotsugar/corpus';
import {
  BENCHMARK_NAMES,
  describeMachine,
  renderBenchmarks,
  runBenchmark,
  type BenchmarkName,
  type BenchmarkResult,
} from '@dotsugar/corpus/benchmark';
import yargs from 'yargs';
import { withScratch } from '../src/scratch';
import { tool } from './round-trips/tool';

const flags = yargs(process.argv.slice(2))
  .scriptName('npm run benchmark --')
  .usage(`$0 [name...] [flags]\n\nThe benchmarks are ${BENCHMARK_NAMES.join(', ')}.`)
  .options({
    rounds: {
      type: 'number',
      describe: 'How often to time each command',
      defaultDescription: 'by benchmark',
    },
    scale: { type: 'boolean', default: true, describe: 'Run cargo check and rustfmt --check alongside' },
    format: { choices: ['markdown', 'json'] as const, default: 'markdown' },
  })
  .check(({ _: names, rounds = 1 }) => {
    const unknown = names.find((name) => !BENCHMARK_NAMES.includes(name as BenchmarkName));
    if (unknown !== undefined) return `There is no benchmark \`${unknown}\`.`;
    return (Number.isInteger(rounds) && rounds > 0) || '--rounds takes a whole number above 0.';
  })
  .strictOptions()
  .version(false)
  .parseSync();

const results: BenchmarkResult[] = [];
await withScratch(async (scratch) => {
  for (const name of flags._.length > 0 ? (flags._ as BenchmarkName[]) : BENCHMARK_NAMES) {
    console.error(`Running ${name}`);
    try {
      results.push(await runBenchmark(name, tool, scratch, { rounds: flags.rounds, forScale: flags.scale }));
    } catch (error) {
      if (!(error instanceof CorpusError)) throw error;
      console.error(`error: ${error.message}`);
      process.exitCode = 1;
    }
  }
});
if (flags.format === 'json') console.log(JSON.stringify({ machine: describeMachine(), results }, null, 2));
else if (results.length > 0) process.stdout.write(renderBenchmarks(results));
