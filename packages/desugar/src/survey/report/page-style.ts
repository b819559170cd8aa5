/** The HTML page's style sheet, which stands in the page itself. */
export const PAGE_STYLE = `
:root {
  color-scheme: light dark;
  --page: #f5f6f8; --paper: #fff; --ink: #22272e; --faint: #636c76; --rule: #dde1e6;
  --accent: #1f6fc4; --part: #8fbfee; --mark: #dcebfb; --sugar: #fde3cf;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0f1216; --paper: #171b21; --ink: #e3e7ec; --faint: #9aa4af; --rule: #343b44;
    --accent: #5aa2ee; --part: #35608f; --mark: #1f3a59; --sugar: #5a341c;
  }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, sans-serif; }
main { max-width: 66rem; margin: 0 auto; padding: 2.5rem 1rem 4rem; }
h1 { margin: 0 0 0.4rem; font-size: 1.8rem; line-height: 1.2; }
h2 { margin: 2.2rem 0 0.6rem; font-size: 1.15rem; }
p { margin: 0.4rem 0; }
code { font: 0.87em ui-monospace, Menlo, Consolas, monospace; }
.faint, .share, .example, .lines th, .tile span { color: var(--faint); }
.card, .tile { background: var(--paper); border: 1px solid var(--rule); border-radius: 8px; }
.card { overflow-x: auto; }
ul.card { margin: 0; padding: 0.7rem 2rem; }
.chart { display: block; width: 100%; min-width: 36rem; max-width: 58rem; margin: 0 auto; }

.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(13rem, 1fr)); gap: 0.75rem; margin: 1.4rem 0; }
.tile { padding: 0.8rem 1rem; }
.tile b { display: block; font-size: 1.9rem; line-height: 1.2; color: var(--accent); }

.row { display: grid; grid-template-columns: 1fr 10rem 11rem 4.2rem 3.6rem; gap: 0.7rem; align-items: center; padding: 0.4rem 1rem 0.4rem 1.9rem; }
.card > * + :is(.row, details) { border-top: 1px solid var(--rule); }
.row.part { padding-left: 3.3rem; }
.row:not(.part) > .count { font-weight: 600; }
.count, .share, .crates td { text-align: right; font-variant-numeric: tabular-nums; }
.bar > span { display: block; height: 0.7rem; border-radius: 2px; background: var(--accent); }
.part .bar > span { background: var(--part); }
summary { cursor: pointer; }
summary:hover { background: var(--page); }
summary.row > :first-child::before { content: '▸'; display: inline-block; width: 1rem; margin-left: -1rem; color: var(--faint); }
details[open] > summary.row > :first-child::before { content: '▾'; }

.sources { padding: 0.2rem 1rem 0.7rem 1.9rem; max-height: 32rem; overflow: auto; font-size: 0.93em; }
.lines { border-collapse: collapse; margin: 0.2rem 0 0.5rem 1rem; white-space: pre; }
.lines th { padding: 0 1rem 0 0; font-weight: normal; text-align: left; font-size: 0.9em; }
mark { background: var(--mark); color: inherit; border-radius: 3px; padding: 0.1em 0; }
.sugared > * { padding-bottom: 0.55rem; vertical-align: top; }
.lines .sugared th { text-align: right; font-style: italic; }
.sugared mark { background: var(--sugar); }

.crates { width: 100%; border-collapse: collapse; white-space: nowrap; font-size: 0.93em; }
.crates :is(th, td) { padding: 0.35rem 0.6rem; }
.crates th { text-align: left; }
.crates tbody th { font-weight: normal; }
.crates thead th + th { text-align: right; }
.crates :is(tbody, tfoot) tr { border-top: 1px solid var(--rule); }
.crates tfoot { font-weight: 600; }

@media (max-width: 52rem) {
  .row { grid-template-columns: 1fr 4.2rem 3.6rem; }
  .example, .bar { display: none; }
}
`;
