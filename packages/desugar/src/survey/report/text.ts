import { plainTable } from '../../table';
import { sumOf } from '../measures';
import { surveyed, titleOf, troublesOf, type CrateReport } from './crate-report';
import { COLUMN_NOTE, COLUMNS, number, SECTIONS, shareOf, summaryOf, valueOf } from './tables';

export function renderText(all: readonly CrateReport[]): string {
  const crates = surveyed(all);
  const totals = sumOf(crates.map(({ counts }) => counts));
  const details = SECTIONS.flatMap(({ title, rows }) => [
    [''],
    [title],
    ...rows.map((row) => [
      `${row.isPart ? '    ' : '  '}${row.label.replaceAll('`', '')}`,
      number(valueOf(totals, row.measures)),
      shareOf(totals, row),
      row.example ?? '',
    ]),
  ]);
  const table = [
    ['Crate', ...COLUMNS.map(({ heading }) => heading.replaceAll('`', ''))],
    ...crates.map((crate) => [printable(titleOf(crate)), ...COLUMNS.map(({ cell }) => cell(crate.counts))]),
    ['Total', ...COLUMNS.map(({ cell }) => cell(totals))],
  ];
  const troubles = troublesOf(all).map(({ crate, message }) => printable(`  ${crate}: ${message}`));
  return [
    ...summaryOf(crates.length, totals),
    plainTable(details, (index) => index === 1 || index === 2),
    '',
    plainTable(table, (index) => index > 0),
    '',
    COLUMN_NOTE.replaceAll('`', '').replace(' Names', '\nNames'),
    ...(troubles.length > 0 ? ['', 'Skipped', ...troubles] : []),
    '',
  ].join('\n');
}

/** Keeps a name from moving the cursor or starting a line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, '\uFFFD');
}
