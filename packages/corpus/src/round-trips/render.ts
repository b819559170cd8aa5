import { markdownTable, plainTable } from '@dotsugar/desugar';
import type { CrateRow, Listed, Report } from './report';
import type { BuiltSummary, Causes, RestoringSummary, Summary } from './summary';

/** A table's first row is its heading. */
type Section = { title: string } & ({ table: string[][] } | { lines: string[] });

export function renderReport(report: Report, format: 'text' | 'markdown' | 'json'): string {
  if (format === 'json') return `${JSON.stringify(report, null, 2)}\n`;
  const sections = sectionsOf(report).filter((section) =>
    'table' in section ? section.table.length > 1 : section.lines.length > 0,
  );
  return sections.map(format === 'text' ? asText : asMarkdown).join('\n');
}

function sectionsOf({ crates, totals }: Report): Section[] {
  const groups = Object.entries({ Open: totals.open, 'Set aside': totals.setAside, All: totals.all }).filter(
    ([, summary]) => summary.crates > 0,
  );
  const byGroup = (
    title: string,
    heading: string,
    pick: (summary: Summary) => Causes | undefined,
  ): Section => {
    const columns = groups.filter(
      ([name, summary]) => name !== 'All' && Object.keys(pick(summary) ?? {}).length > 0,
    );
    const rows = Object.keys(pick(totals.all) ?? {}).map((cause) => [
      cause,
      ...columns.map(([, summary]) => number(pick(summary)?.[cause] ?? 0)),
    ]);
    return { title, table: [[heading, ...columns.map(([name]) => name)], ...rows] };
  };
  const remarks = (pick: (crate: CrateRow) => Listed[]): string[] =>
    crates.flatMap((crate) => pick(crate).map((remark) => describeRemark(crate, remark)));

  return [
    { title: 'Misses, differences and warnings', lines: remarks(({ listed }) => listed) },
    { title: 'Crates', table: cratesTable(crates.filter(({ isSetAside }) => !isSetAside)) },
    { title: 'Crates set aside', table: cratesTable(crates.filter(({ isSetAside }) => isSetAside)) },
    byGroup('Closures missed', 'Cause', ({ closures }) => closures?.causes),
    byGroup('Closures restored with a difference', 'Difference', ({ closures }) => closures?.differences),
    byGroup('Calls missed', 'Cause', ({ calls }) => calls?.causes),
    byGroup('Calls not boxed', 'Cause', ({ autobox }) => autobox?.causes),
    { title: 'Wrong', lines: remarks(({ wrong }) => wrong) },
    { title: 'Crashes and failed builds', lines: crates.flatMap(failuresOf) },
    { title: 'Totals', table: totalsTable(groups) },
  ];
}

function cratesTable(crates: readonly CrateRow[]): string[][] {
  const steps = (crate: CrateRow): string =>
    crate.steps
      .filter(({ name, outcome }) => name !== 'expand --out-dir' || outcome !== 'passed')
      .map(
        ({ name, outcome, testsPassed }) =>
          `${name}: ${testsPassed === undefined ? '' : `${testsPassed} `}${outcome}`,
      )
      .join('; ');
  const columns: [string, (crate: CrateRow) => string | undefined][] = [
    ['Crate', ({ name, version }) => `${name} ${version}`],
    ['Edition', ({ edition }) => edition],
    ['Lines', ({ summary }) => number(summary.lines)],
    ['Unresolved', ({ summary }) => number(summary.untouched?.unresolved)],
    ['Ambiguous', ({ summary }) => number(summary.untouched?.ambiguous)],
    ['Closures', ({ summary }) => share(summary.closures)],
    ['Calls', ({ summary }) => share(summary.calls)],
    ['Autobox', ({ summary }) => share(summary.autobox)],
    ['Wrong', ({ wrong }) => number(wrong.length)],
    ['Auto', ({ summary }) => share(summary.auto ?? summary.behaviour)],
    ['Builds', steps],
  ];
  const used = columns.filter(([, cell]) => crates.some(cell));
  return [
    used.map(([heading]) => heading),
    ...crates.map((crate) => used.map(([, cell]) => cell(crate) ?? '')),
  ];
}

function totalsTable(groups: readonly [string, Summary][]): string[][] {
  type Row = [string, (summary: Summary) => string];
  const untouched = (measure: 'untouched' | 'variants', label: string): Row[] => [
    [`${label}: changes and errors`, (summary) => number(summary[measure]?.wrong)],
    [`${label}: \`unresolved\``, (summary) => perLines(summary[measure]?.unresolved, summary.lines)],
    [`${label}: \`ambiguous\``, (summary) => perLines(summary[measure]?.ambiguous, summary.lines)],
  ];
  const restoring = (measure: 'closures' | 'calls', label: string): Row[] => [
    [`${label} restored`, (summary) => share(summary[measure])],
    [`${label} left because a field has the name`, (summary) => number(summary[measure]?.fields)],
    [`${label} rewritten wrongly`, (summary) => number(summary[measure]?.wrong)],
  ];
  const built = (measure: 'auto' | 'behaviour', label: string): Row[] => [
    [
      `${label}: crates that pass`,
      ({ [measure]: part }) => (part ? `${part.cratesPassed}/${part.crates}` : ''),
    ],
    [`${label}: closures restored`, (summary) => share(summary[measure])],
    [`${label}: closures that are not compiled`, (summary) => number(summary[measure]?.notCompiled)],
  ];
  const rows: Row[] = [
    ['Crates', ({ crates }) => number(crates)],
    ['Lines', ({ lines }) => number(lines)],
    ['Files that the resolver did not read', (summary) => number(summary.untouched?.filesNotRead)],
    ...untouched('untouched', 'Untouched'),
    ...untouched('variants', 'With every variant'),
    ['Decoys: dots', ({ decoys }) => number(decoys?.dots)],
    ['Decoys: changes and errors', ({ decoys }) => number(decoys?.wrong)],
    ...restoring('closures', 'Closures'),
    ...restoring('calls', 'Calls'),
    ['Autobox: calls boxed', ({ autobox }) => share(autobox)],
    ['Autobox: rewritten wrongly', ({ autobox }) => number(autobox?.wrong)],
    ...built('auto', 'Auto'),
    ...built('behaviour', 'Behaviour'),
  ];
  const body = rows.map(([label, cell]) => [label, ...groups.map(([, summary]) => cell(summary))]);
  return [['Measure', ...groups.map(([name]) => name)], ...body.filter((row) => row.slice(1).some(Boolean))];
}

function describeRemark(
  { name, version }: CrateRow,
  { measure, cause, file, line, column, source, detail }: Listed,
): string {
  const heading = `${name}-${version}/${file}:${line}:${column}: ${measure}: ${cause}`;
  return `${heading}${detail ? ` [${detail.replace(/\s+/g, ' ')}]` : ''}${source && `\n    ${source}`}`;
}

function failuresOf({ name, crashes, steps }: CrateRow): string[] {
  const failed = steps.filter(({ outcome }) => outcome !== 'passed');
  return [
    ...crashes.map((crash) => `${name}: ${crash}`),
    ...failed.map((step) => `${name}: ${step.name}: ${step.outcome}\n${step.output}`),
  ];
}

function number(count: number | undefined): string {
  return count?.toLocaleString('en-US') ?? '';
}

function share(part: RestoringSummary | BuiltSummary | undefined): string {
  if (!part) return '';
  // Rounding down never shows a target as met when it is not.
  const percent = (Math.floor((1000 * part.restored) / part.sites) / 10).toFixed(1);
  return `${number(part.restored)}/${number(part.sites)}${part.sites > 0 ? ` (${percent}%)` : ''}`;
}

function perLines(count: number | undefined, lines: number): string {
  return count ? `${number(count)} (1 in ${number(Math.floor(lines / count))} lines)` : number(count);
}

function asText(section: Section): string {
  const body = 'lines' in section ? section.lines.join('\n') : plainTable(section.table, isFigure);
  return `${section.title}\n\n${body}\n`;
}

function asMarkdown(section: Section): string {
  const heading = `### ${section.title}\n\n`;
  // Source text goes in an indented block, which nothing inside it can close.
  if ('lines' in section) return `${heading}${section.lines.join('\n').replace(/^/gm, '    ')}\n`;
  return `${heading}${markdownTable(section.table, isFigure)}\n`;
}

function isFigure(column: number): boolean {
  return column > 0;
}
