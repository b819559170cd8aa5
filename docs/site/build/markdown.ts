import MarkdownIt from 'markdown-it';
import { encodeLink } from '../link';
import type { ManualSection } from '../manual/search';
import { changedPart, DIAGNOSTICS, EXPANDED, SUGAR, workExample } from './examples';
import { highlight, highlightReport, highlightRust, type Marked } from './highlight';
import { escapeHtml } from './html';

export interface ManualPage {
  /** The file's name, without `.md`. */
  name: string;
  title: string;
  html: string;
  /** The second-level headings. */
  outline: { id: string; text: string }[];
  sections: ManualSection[];
}

const markdown = new MarkdownIt({ html: true });
markdown.renderer.rules.fence = (tokens, index) => {
  const { content = '', info = '' } = tokens[index] ?? {};
  return codeBlock(highlight(content, info.split(/[\s,]/)[0] ?? ''));
};
markdown.renderer.rules.table_open = () => '<div class="table"><table>';
markdown.renderer.rules.table_close = () => '</table></div>';

type Token = ReturnType<typeof markdown.parse>[number];

export async function renderPage(name: string, text: string): Promise<ManualPage> {
  const tokens = markdown.parse(text, {});
  const { outline, sections } = anchorHeadings(name, tokens);
  for (const { children } of tokens) if (children) retargetLinks(children);

  for (const [index, token] of tokens.entries()) {
    if (token.type !== 'fence' || !SUGAR.test(token.info)) continue;
    while ([EXPANDED, DIAGNOSTICS].includes(tokens[index + 1]?.info ?? '')) tokens.splice(index + 1, 1);
    Object.assign(token, { type: 'html_block', content: await renderExample(token) });
  }
  const html = markdown.renderer.render(tokens, markdown.options, {});
  return { name, title: sections[0]?.page ?? name, html, outline, sections };
}

async function renderExample({ info, content }: Token): Promise<string> {
  const example = workExample(info, content);
  const { program, flags, sites, rewritten, report } = example;
  const marks = (spans: readonly Pick<Marked, 'start' | 'end'>[]): Marked[] =>
    spans.map((span, index) => ({ ...span, className: `site site-${sites[index]?.kind}` }));
  const link = `<a href="playground.html${await encodeLink(program)}">Open in the playground →</a>`;
  const parts = [
    `<p class="caption">With the sugar${flags && `<code>${escapeHtml(flags)}</code>`}${link}</p>`,
    codeBlock(highlightRust(content, marks(sites.map(({ span }) => span)))),
  ];
  const changed = changedPart(example);
  if (rewritten && changed) {
    parts.push(`<p class="caption">${sites.length > 0 ? 'Becomes' : 'Stays as it is'}</p>`);
    parts.push(codeBlock(highlightRust(rewritten.code, marks(rewritten.siteSpans), changed.start)));
  }
  if (report) parts.push('<p class="caption">Reports</p>', codeBlock(highlightReport(report)));
  return `<div class="example">${parts.join('')}</div>\n`;
}

function codeBlock(html: string): string {
  return `<div class="code"><pre tabindex="0"><code>${html}</code></pre><button type="button" class="copy">Copy</button></div>\n`;
}

/** Gives headings the ids that GitHub would, so that one link serves the site and the repository. */
function anchorHeadings(name: string, tokens: Token[]): Pick<ManualPage, 'outline' | 'sections'> {
  const outline: ManualPage['outline'] = [];
  const sections: ManualSection[] = [];
  const uses = new Map<string, number>();
  tokens.forEach((token, index) => {
    if (token.type !== 'inline') return;
    const text = (token.children ?? [])
      .map(({ type, content }) => (type === 'softbreak' ? ' ' : content))
      .join('');
    const [opening, closing] = [tokens[index - 1], tokens[index + 1]];
    const section = sections.at(-1);
    if (opening?.type !== 'heading_open' || !closing) {
      if (section) section.text += ` ${text}`;
      return;
    }
    const slug = text
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    const id = uses.has(slug) ? `${slug}-${uses.get(slug)}` : slug;
    uses.set(slug, (uses.get(slug) ?? 0) + 1);
    opening.attrSet('id', id);
    if (opening.tag === 'h2') outline.push({ id, text });
    sections.push({ page: sections[0]?.page ?? text, heading: text, href: `${name}.html#${id}`, text: '' });
  });
  return { outline, sections };
}

/** Links to other pages go to their HTML. Those to the rest of the repository keep only their words. */
function retargetLinks(tokens: Token[]): void {
  let isDropped = false;
  for (const token of tokens) {
    if (token.type === 'link_open') {
      const href = String(token.attrGet('href'));
      isDropped = href.startsWith('../');
      token.attrSet('href', href.replace(/^(?:\.\/)?([\w-]+)\.md(?=#|$)/, '$1.html'));
    }
    if (token.type === 'link_open' || token.type === 'link_close') token.hidden = isDropped;
  }
}
