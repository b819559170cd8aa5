// One page that needs no script and loads nothing.
import { sumOf, type Counts, type Measure } from '../measures';
import { renderChart } from './chart';
import { escapeHtml } from './escape-html';
import { PAGE_STYLE } from './page-style';
import { surveyed, titleOf, troublesOf, type CrateReport, type Excerpt } from './crate-report';
import { COLUMN_NOTE, COLUMNS, GROUPS, number, SECTIONS, shareOf, summaryOf, valueOf } from './tables';
import type { Row, ReportSection } from './tables';

/** These would dwarf the bars that the page is about. */
const WITHOUT_BAR: readonly Measure[] = ['closures', 'otherClosures', 'unresolved.dots'];

export function renderHtml(all: readonly CrateReport[]): string {
  const crates = surveyed(all);
  const totals = sumOf(crates.map(({ counts }) => counts));
  const troubles = troublesOf(all).map(
    ({ crate, message }) => `<li>${escapeHtml(`${crate}: ${message}`)}</li>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>dotsugar survey</title>
<style>${PAGE_STYLE}</style>
</head>
<body>
<main>
<h1>Method values and autobox in today's code</h1>
<p>${escapeHtml(summaryOf(crates.length, totals).join(' '))}</p>
<p class="faint">A survey by dotsugar. Open a row to see the source lines behind its count, and how they would read with the sugar.</p>
${tiles(totals)}
${totals.closures > 0 ? `<div class="card">${renderChart(crates)}</div>` : ''}
${SECTIONS.map((section) => sectionHtml(section, crates, totals)).join('\n')}
<h2>By crate</h2>
${crateTable(crates, totals)}
<p class="faint">${withCode(COLUMN_NOTE)}</p>
${troubles.length > 0 ? `<h2>Skipped</h2>\n<ul class="card">${troubles.join('')}</ul>` : ''}
</main>
</body>
</html>
`;
}

function tiles(totals: Counts): string {
  const all: [number, string][] = [
    [totals.expressible, 'closures that a method value could spell'],
    [valueOf(totals, GROUPS.placeholders), 'more closures that `$0` placeholders could spell'],
    [totals['autobox.shortened'], 'calls that autobox would shorten'],
    [totals['conflicts.strict'], 'uses that `--conflicts strict` would reject'],
  ];
  const html = all.map(
    ([value, label]) => `<div class="tile"><b>${number(value)}</b><span>${withCode(label)}</span></div>`,
  );
  return `<div class="tiles">${html.join('')}</div>`;
}

function sectionHtml({ title, rows }: ReportSection, crates: readonly CrateReport[], totals: Counts): string {
  const barOf = ({ measures }: Row): number =>
    WITHOUT_BAR.includes(measures[0]!) ? 0 : valueOf(totals, measures);
  const longest = Math.max(1, ...rows.map(barOf));
  const html = rows.map((row) => rowHtml(row, barOf(row) / longest, crates, totals));
  return `<h2>${title}</h2>\n<div class="card">\n${html.join('\n')}\n</div>`;
}

function rowHtml(row: Row, length: number, crates: readonly CrateReport[], totals: Counts): string {
  const cells = [
    `<span>${withCode(row.label)}</span>`,
    `<code class="example">${escapeHtml(row.example ?? '')}</code>`,
    `<span class="bar">${length > 0 ? `<span style="width:${Math.max(100 * length, 1).toFixed(1)}%"></span>` : ''}</span>`,
    `<span class="count">${number(valueOf(totals, row.measures))}</span>`,
    `<span class="share">${escapeHtml(shareOf(totals, row))}</span>`,
  ].join('');
  const className = row.isPart ? 'row part' : 'row';
  // A sum's lines stand under its parts.
  const [measure, another] = row.measures;
  const holders = another ? [] : crates.filter(({ excerpts }) => excerpts[measure!]?.length);
  if (holders.length === 0) return `<div class="${className}">${cells}</div>`;
  const sources = holders.map((crate) => sourcesHtml(crate, measure!, holders.length === 1));
  return `<details><summary class="${className}">${cells}</summary><div class="sources">${sources.join('')}</div></details>`;
}

function sourcesHtml(crate: CrateReport, measure: Measure, isOpen: boolean): string {
  const excerpts = crate.excerpts[measure] ?? [];
  const count = crate.counts[measure];
  const extent =
    excerpts.length < count ? `${number(excerpts.length)} of ${number(count)} shown` : number(count);
  return (
    `<details${isOpen ? ' open' : ''}><summary>${escapeHtml(titleOf(crate))} <span class="faint">(${extent})</span></summary>` +
    `<table class="lines">\n${excerpts.map(excerptHtml).join('')}</table></details>`
  );
}

function excerptHtml({ path, line, before, text, after, sugared }: Excerpt): string {
  const cell = (marked: string): string =>
    `<td><code>${escapeHtml(before)}<mark>${escapeHtml(marked)}</mark>${escapeHtml(after)}</code></td>`;
  const written = `<tr><th>${escapeHtml(path)}:${line}</th>${cell(text)}</tr>\n`;
  return sugared === undefined
    ? written
    : `${written}<tr class="sugared"><th>with the sugar</th>${cell(sugared)}</tr>\n`;
}

function crateTable(crates: readonly CrateReport[], totals: Counts): string {
  const line = (name: string, counts: Counts): string =>
    `<tr><th scope="row">${escapeHtml(name)}</th>${COLUMNS.map(({ cell }) => `<td>${escapeHtml(cell(counts))}</td>`).join('')}</tr>\n`;
  const headings = ['Crate', ...COLUMNS.map(({ heading }) => heading)].map(
    (text) => `<th scope="col">${withCode(text)}</th>`,
  );
  return (
    `<div class="card"><table class="crates"><thead><tr>${headings.join('')}</tr></thead>\n` +
    `<tbody>${crates.map((crate) => line(titleOf(crate), crate.counts)).join('')}</tbody>` +
    `<tfoot>${line('Total', totals)}</tfoot></table></div>`
  );
}

/** For the report's own words, where backticks mark code. */
function withCode(text: string): string {
  return escapeHtml(text).replace(/`([^`]+)`/g, '<code>$1</code>');
}
