import MarkdownIt from 'markdown-it';

export const { escapeHtml } = new MarkdownIt().utils;

export interface PageFrame {
  title: string;
  /** Names the page's script and style sheet. */
  kind: 'manual' | 'playground';
  /** The folder of the scripts and styles. Every address is relative, so one build works under any path. */
  assets: string;
  body: string;
}

/** The browser itself then refuses any request to another origin. */
const POLICY =
  "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'none'; form-action 'none'";

const TAGLINE = 'Method values and autobox for Rust, today';

export function framePage({ title, kind, assets, body }: PageFrame): string {
  const current = (which: PageFrame['kind']): string => (which === kind ? ' aria-current="true"' : '');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="description" content="${TAGLINE}">
<title>${escapeHtml(title)} · dotsugar</title>
<link rel="icon" href="${assets}/icon.svg">
<link rel="stylesheet" href="${assets}/${kind}.css">
<script src="${assets}/theme.js"></script>
<script type="module" src="${assets}/${kind}.js"></script>
</head>
<body>
<header class="masthead">
<a class="brand" href="index.html">dot<span>.</span>sugar</a>
<span class="tagline">${TAGLINE}</span>
<nav aria-label="Site"><a href="index.html"${current('manual')}>Manual</a><a href="playground.html"${current('playground')}>Playground</a></nav>
<button type="button" id="theme" aria-label="Switch between the light and dark themes" title="Light or dark"><svg width="18" height="18" viewBox="0 0 18 18" aria-hidden="true"><circle cx="9" cy="9" r="7" fill="none" stroke="currentColor" stroke-width="1.5"/><path d="M9 2a7 7 0 0 1 0 14z" fill="currentColor"/></svg></button>
</header>
${body}
</body>
</html>
`;
}
