// `npm run round-trips`. It hands this checkout's dotsugar to the harness; docs/round-trips.md has the method.
import { availableParallelism } from 'node:os';
import { CorpusError } from '@dotsugar/corpus';
import {
  ROUND_TRIPS,
  PINS,
  STATIC_ROUND_TRIPS,
  buildReport,
  fetchCrate,
  fetchDependencies,
  hasFailed,
  renderReport,
  type RoundTrip,
} from '@dotsugar/corpus/round-trips';
import yargs from 'yargs';
import { runJobs, type Job } from './workers';

const commaList = (given: string | string[]): string[] => [given].flat().flatMap((item) => item.split(','));

const flags = yargs(process.argv.slice(2))
  .scriptName('npm run round-trips --')
  .usage('$0 [flags]\n\nRound trips on pinned, published crates. DOTSUGAR_CRATES sets where they are kept.')
  .options({
    crates: { type: 'string', coerce: commaList, describe: 'Only these crates, by name, with commas' },
    group: { choices: ['all', 'open', 'set-aside'] as const, default: 'all', describe: 'Only these crates' },
    measures: {
      type: 'string',
      coerce: commaList,
      default: STATIC_ROUND_TRIPS.join(),
      describe: `Any of ${ROUND_TRIPS.join()}`,
    },
    list: {
      type: 'string',
      coerce: (pattern: string) => new RegExp(pattern),
      describe: 'List each miss with its source line; a pattern picks causes',
    },
    'read-dependencies': {
      type: 'boolean',
      describe: "Download the crates' dependencies, and let the resolver read them",
    },
    reveal: { type: 'boolean', describe: 'Show the misses of the crates that are set aside' },
    format: {
      choices: ['text', 'markdown', 'json'] as const,
      default: 'text' as const,
      describe: 'How to print the report',
    },
    jobs: { type: 'number', default: availableParallelism(), describe: 'How many crates to measure at once' },
    download: { type: 'boolean', describe: 'Download the crates, print their folders, and measure nothing' },
  })
  .strict()
  .version(false)
  .fail((message, error) => {
    console.error(`error: ${message ?? error.message}`);
    process.exit(2);
  })
  .parseSync();

async function main(): Promise<number> {
  requireKnown(
    'crate',
    flags.crates ?? [],
    PINS.map(({ name }) => name),
  );
  requireKnown('measure', flags.measures, ROUND_TRIPS);
  const measures = flags.measures as RoundTrip[];
  const pins = PINS.filter(({ name }) => flags.crates?.includes(name) ?? true)
    .filter(({ isSetAside = false }) => flags.group === 'all' || isSetAside === (flags.group === 'set-aside'))
    .filter(({ testArgs }) => testArgs || measures.some((measure) => !measure.endsWith('behaviour')));
  if (pins.length === 0) throw new CorpusError('no pinned crate fits these flags');

  if (!Number.isInteger(flags.jobs) || flags.jobs < 1)
    throw new CorpusError('`--jobs` needs a whole number from 1');

  const jobs: Job[] = [];
  const readsDependencies = flags.readDependencies ?? false;
  for (const pin of pins) {
    const folder = await fetchCrate(pin);
    if (readsDependencies) await fetchDependencies(folder);
    jobs.push({ pin, folder, measures, readsDependencies });
  }
  if (flags.download) {
    console.log(jobs.map(({ folder }) => folder).join('\n'));
    return 0;
  }
  // Cargo uses every core itself, and the builds share one target folder.
  const builds = measures.some((measure) => measure === 'auto' || measure.endsWith('behaviour'));
  let done = 0;
  const results = await runJobs(jobs, builds ? 1 : flags.jobs, ({ name, version, seconds }) =>
    console.error(`[${++done}/${jobs.length}] ${name} ${version}, ${seconds} s`),
  );
  process.stdout.write(renderReport(buildReport(results, flags), flags.format));
  return results.some(hasFailed) ? 1 : 0;
}

function requireKnown(what: string, given: readonly string[], known: readonly string[]): void {
  const unknown = given.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new CorpusError(`unknown ${what} \`${unknown}\`; expected one of ${known.join(', ')}`);
}

main().then(
  (status) => (process.exitCode = status),
  (error: Error) => {
    console.error(`error: ${error instanceof CorpusError ? error.message : error.stack}`);
    process.exitCode = 2;
  },
);
