import { escapeHtml, framePage } from './html';
import type { ManualPage } from './markdown';

/** The sidebar. A page that is not listed goes at the end. */
const GROUPS: Record<string, readonly string[]> = {
  Start: ['index', 'using-the-playground'],
  'The language': ['method-values', 'autobox', 'conflicts'],
  'Using it': [
    'building-crates',
    'editors',
    'formatting-fixing-publishing',
    'command-line',
    'library',
    'corpus',
  ],
  Reference: ['flags', 'diagnostics', 'limits'],
  'For an RFC': ['rationale', 'alternatives', 'survey', 'round-trips'],
  'For contributors': ['architecture', 'testing', 'performance'],
};

/** Each page's whole HTML, by its file name. */
export function layOutManual(pages: readonly ManualPage[], assets: string): Map<string, string> {
  const listed = Object.values(GROUPS).flat();
  const groups = Object.entries(GROUPS).map(([heading, names]) => ({
    heading,
    members: names.flatMap((name) => pages.filter((page) => page.name === name)),
  }));
  groups.at(-1)?.members.push(...pages.filter(({ name }) => !listed.includes(name)));
  const ordered = groups.flatMap(({ members }) => members);

  return new Map(
    ordered.map((page, index) => {
      const sidebar = groups
        .filter(({ members }) => members.length > 0)
        .map(
          ({ heading, members }) =>
            `<h2>${heading}</h2>${members.map((each) => link(each, each === page ? 'aria-current="page"' : '')).join('')}`,
        );
      const outline = page.outline.map(({ id, text }) => `<a href="#${id}">${escapeHtml(text)}</a>`);
      const body = `<a class="skip button" href="#content">Skip to the content</a>
<div class="manual">
<button type="button" id="menu" aria-expanded="false" aria-controls="sidebar">Contents and search</button>
<nav id="sidebar" aria-label="Manual">
<input type="search" id="search" placeholder="Search (press /)" aria-label="Search the manual" autocomplete="off">
<div id="results" aria-live="polite"></div>
${sidebar.join('\n')}
</nav>
<main id="content"><article>
${page.html}
<nav class="neighbours" aria-label="Previous and next page">${link(ordered[index - 1], 'rel="prev"', '← ')}${link(ordered[index + 1], 'rel="next"', '', ' →')}</nav>
</article></main>
<nav class="outline" aria-label="On this page">${outline.length > 1 ? `<h2>On this page</h2>${outline.join('')}` : ''}</nav>
</div>`;
      return [`${page.name}.html`, framePage({ title: page.title, kind: 'manual', assets, body })];
    }),
  );
}

function link(page: ManualPage | undefined, attributes: string, before = '', after = ''): string {
  return page
    ? `<a href="${page.name}.html" ${attributes}>${before}${escapeHtml(page.title)}${after}</a>`
    : '';
}
