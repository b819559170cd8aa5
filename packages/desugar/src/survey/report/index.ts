// The survey's counts as text, JSON, Markdown and a page.
export { renderChart } from './chart';
export * from './crate-report';
export { excerptsOf } from './excerpts';
export { renderHtml } from './html';
export { renderJson } from './json';
export { crateTable, renderMarkdown, sectionTable } from './markdown';
export { COLUMN_NOTE, number, SECTIONS } from './tables';
export { printable, renderText } from './text';
