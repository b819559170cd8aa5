// `npm run survey [-- page.html]`. It surveys the pinned crates, writes the totals into the manual,
// and prints each crate's figures.
import { readFileSync, writeFileSync } from 'node:fs';
import { CorpusError } from '@dotsugar/corpus';
import { fetchCrate, fetchDependencies, PINS } from '@dotsugar/corpus/round-trips';
import { sumOf, type Counts } from '@dotsugar/desugar';
import { format, resolveConfig } from 'prettier';
import {
  COLUMN_NOTE,
  crateTable,
  number,
  renderChart,
  renderHtml,
  SECTIONS,
  sectionTable,
  surveyed,
} from '@dotsugar/desugar/survey-report';
import { installedPath } from '../src/install';
import { Reporter } from '../src/report';
import { surveyAll } from '../src/survey/run';
import { findSubjects } from '../src/survey/subjects';

/** A page marks a place for figures with `<!-- survey: NAME -->` and `<!-- end -->`. */
const PLACE = /(<!-- survey: (.+?) -->)[^]*?(<!-- end -->)/g;

async function main(htmlPath: string | undefined): Promise<void> {
  const folders: string[] = [];
  for (const pin of PINS) folders.push(await fetchCrate(pin));
  for (const folder of folders) await fetchDependencies(folder);
  const reports = await surveyAll(findSubjects(folders, { readsDependencies: true }), {
    withExcerpts: htmlPath !== undefined,
    showsProgress: true,
    reporter: new Reporter(),
  });
  const crates = surveyed(reports);
  if (crates.length < reports.length) throw new CorpusError('a pinned crate could not be surveyed');

  const totals = sumOf(crates.map(({ counts }) => counts));
  const figures = new Map([
    ...SECTIONS.map((section) => [section.title, sectionTable(section, totals)] as const),
    ['Extent', extentOf(crates.length, totals)],
  ]);
  writeFileSync(installedPath('docs/survey.svg'), renderChart(crates));
  for (const page of ['docs/survey.md', 'docs/alternatives.md']) await fill(installedPath(page), figures);
  if (htmlPath !== undefined) writeFileSync(htmlPath, renderHtml(reports));
  console.log(`${crateTable(crates)}\n\n${COLUMN_NOTE}`);
}

function extentOf(crates: number, { files, lines }: Counts): string {
  return `These figures are from ${crates} published crates, with ${number(lines)} lines in ${number(files)} files.`;
}

async function fill(filepath: string, figures: ReadonlyMap<string, string>): Promise<void> {
  const text = readFileSync(filepath, 'utf8').replace(
    PLACE,
    (_, opener: string, name: string, closer: string) => {
      if (!figures.has(name))
        throw new CorpusError(`\`${filepath}\` asks for the unknown figures \`${name}\``);
      return [opener, figures.get(name), closer].join('\n\n');
    },
  );
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}

try {
  await main(process.argv[2]);
} catch (error) {
  if (!(error instanceof CorpusError)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
}
