import { markdownTable } from '../../table';
import { sumOf, type Counts } from '../measures';
import { surveyed, titleOf, troublesOf, type CrateReport } from './crate-report';
import {
  COLUMN_NOTE,
  COLUMNS,
  number,
  SECTIONS,
  shareOf,
  summaryOf,
  valueOf,
  type ReportSection,
} from './tables';
import { printable } from './text';

/** Its headings are of the third level, to go under one of an RFC's own. */
export function renderMarkdown(all: readonly CrateReport[]): string {
  const crates = surveyed(all);
  const totals = sumOf(crates.map(({ counts }) => counts));
  const troubles = troublesOf(all).map(({ crate, message }) => `- ${escape(`${crate}: ${message}`)}`);
  const blocks = [
    summaryOf(crates.length, totals).join(' '),
    ...SECTIONS.flatMap((section) => [`### ${section.title}`, sectionTable(section, totals)]),
    '### By crate',
    crateTable(crates, totals),
    COLUMN_NOTE,
    ...(troubles.length > 0 ? ['### Skipped', troubles.join('\n')] : []),
  ];
  return `${blocks.join('\n\n')}\n`;
}

/** It ends with the totals, if they are given. */
export function crateTable(crates: readonly CrateReport[], totals?: Counts): string {
  const line = (name: string, counts: Counts): string[] => [name, ...COLUMNS.map(({ cell }) => cell(counts))];
  const rows = [
    ['Crate', ...COLUMNS.map(({ heading }) => heading)],
    ...crates.map((crate) => line(escape(titleOf(crate)), crate.counts)),
    ...(totals ? [line('**Total**', totals)] : []),
  ];
  return markdownTable(rows, (column) => column > 0);
}

export function sectionTable({ rows }: ReportSection, totals: Counts): string {
  const hasExamples = rows.some(({ example }) => example);
  const hasShares = rows.some(({ of }) => of);
  const cells = (label: string, example: string, count: string, share: string): string[] => [
    label,
    ...(hasExamples ? [example] : []),
    count,
    ...(hasShares ? [share] : []),
  ];
  const body = rows.map((row) =>
    cells(
      (row.isPart ? '&emsp;' : '') + row.label,
      row.example ? `\`${row.example.replaceAll('|', '\\|')}\`` : '',
      number(valueOf(totals, row.measures)),
      shareOf(totals, row),
    ),
  );
  const heading = cells('What', 'Example', 'Count', 'Share');
  return markdownTable([heading, ...body], (column) => column > (hasExamples ? 1 : 0));
}

/** Leaves alone only the marks that cannot start anything where they stand, so that `serde_json 1.0.1` reads well. */
function escape(text: string): string {
  return printable(text).replace(
    /[\\`*[\]<>|&~#@$!]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|:(?! )|(?<=www)\.|^[-+]|(?<=^\d+)[.)]/giu,
    '\\$&',
  );
}
