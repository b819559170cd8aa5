// The chart of closures by crate. It is a whole SVG document, for the HTML page and for the manual.
import { sumOf, type Counts, type Measure } from '../measures';
import { escapeHtml } from './escape-html';
import type { CrateReport } from './crate-report';
import { GROUPS, number, percent, valueOf } from './tables';

const SERIES: readonly { label: string; color: string; measures: readonly Measure[] }[] = [
  { label: 'Expressible', color: '#1f6fc4', measures: ['expressible'] },
  { label: 'Unresolved', color: '#8fbfee', measures: ['unresolved.closures'] },
  { label: 'Sugar would differ', color: '#e0912f', measures: GROUPS.declined },
  { label: 'Near misses', color: '#b4bac2', measures: GROUPS.nearMisses },
];

const WIDTH = 780;
const ROW = 20;
const PLOT = { left: 160, width: 490, top: 78 };
const MAX_CRATES = 40;
const MAX_NAME = 22;
const STEPS = [1, 2, 5, 10, 20];

const STYLE =
  '.chart text{font:12px system-ui,sans-serif;fill:#22272e}.chart .strong{font-weight:600}' +
  '.chart .faint{fill:#636c76}.chart line{stroke:#dde1e6}.chart .paper{fill:#fff}' +
  '@media(prefers-color-scheme:dark){.chart text{fill:#e3e7ec}.chart .faint{fill:#9aa4af}' +
  '.chart line{stroke:#343b44}.chart .paper{fill:#171b21}}';

/** Shows the total, and the crates with the most closures in the order of their expressible share. */
export function renderChart(crates: readonly CrateReport[]): string {
  const withClosures = crates.filter(({ counts }) => counts.closures > 0);
  const shown = withClosures
    .toSorted((left, right) => right.counts.closures - left.counts.closures)
    .slice(0, MAX_CRATES)
    .sort((left, right) => shareOf(right.counts, ['expressible']) - shareOf(left.counts, ['expressible']));
  const total = { name: 'All crates', counts: sumOf(crates.map(({ counts }) => counts)) };
  const rows = [...(crates.length === 1 ? [] : [total]), ...shown];

  const stacked = SERIES.flatMap(({ measures }) => measures);
  const longest = Math.max(1, ...rows.map(({ counts }) => shareOf(counts, stacked)));
  const step = STEPS.find((each) => longest / each <= 7) ?? 20;
  const ticks = Array.from({ length: Math.ceil(longest / step) + 1 }, (_, index) => index * step);
  const scale = PLOT.width / ticks.at(-1)!;
  const bottom = PLOT.top + rows.length * ROW;

  const scope = shown.length < withClosures.length ? `, in the ${MAX_CRATES} crates with the most` : '';
  const title = `Closures that only call a method, as a share of all closures${scope}`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" class="chart" viewBox="0 0 ${WIDTH} ${bottom + 14}" width="${WIDTH}" role="img" aria-label="${title}">`,
    `<style>${STYLE}</style>`,
    '<rect class="paper" width="100%" height="100%" rx="8"/>',
    `<text class="strong" x="${PLOT.left}" y="22">${title}</text>`,
    ...legend(),
    ...ticks.map((tick) => gridLine(tick, PLOT.left + tick * scale, bottom)),
    `<text class="faint" x="${WIDTH - 14}" y="${PLOT.top - 8}" text-anchor="end">Expressible</text>`,
    ...rows.map((row, index) => bar(row, PLOT.top + index * ROW, scale, row === total)),
    '</svg>\n',
  ].join('\n');
}

function legend(): string[] {
  let x = PLOT.left;
  return SERIES.map(({ label, color }) => {
    const entry = `<rect x="${x}" y="35" width="11" height="11" rx="2" fill="${color}"/><text x="${x + 16}" y="45">${label}</text>`;
    x += 40 + label.length * 6;
    return entry;
  });
}

function gridLine(tick: number, position: number, bottom: number): string {
  const x = position.toFixed(1);
  return (
    `<line x1="${x}" x2="${x}" y1="${PLOT.top - 3}" y2="${bottom}"/>` +
    `<text class="faint" x="${x}" y="${PLOT.top - 8}" text-anchor="middle">${tick}%</text>`
  );
}

function bar(
  { name, counts }: Pick<CrateReport, 'name' | 'counts'>,
  top: number,
  scale: number,
  isTotal: boolean,
): string {
  let x = PLOT.left;
  const segments = SERIES.filter(({ measures }) => valueOf(counts, measures) > 0).map(
    ({ label, color, measures }) => {
      const [value, width] = [valueOf(counts, measures), shareOf(counts, measures) * scale];
      const tip = escapeHtml(`${label}: ${number(value)} (${percent(value, counts.closures)})`);
      const box = `x="${x.toFixed(1)}" y="${top + 3}" width="${width.toFixed(1)}" height="${ROW - 6}"`;
      x += width;
      return `<rect ${box} fill="${color}"><title>${tip}</title></rect>`;
    },
  );
  const label = name.length > MAX_NAME ? `${name.slice(0, MAX_NAME - 1)}…` : name;
  const text = (at: number, content: string): string =>
    `<text${isTotal ? ' class="strong"' : ''} x="${at}" y="${top + 14}" text-anchor="end">${escapeHtml(content)}</text>`;
  return (
    text(PLOT.left - 10, label) +
    segments.join('') +
    text(WIDTH - 14, `${number(counts.expressible)} of ${number(counts.closures)}`)
  );
}

/** In percent. */
function shareOf(counts: Counts, measures: readonly Measure[]): number {
  return counts.closures === 0 ? 0 : (100 * valueOf(counts, measures)) / counts.closures;
}
