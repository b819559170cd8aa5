// `npm run docs:update` rewrites the generated parts of the Markdown: the diagnostics, the flags, and each example's
// results. With `--check`, it only names the pages that are out of date.
import { writeFileSync } from 'node:fs';
import { diagnosticsPage } from './diagnostics-page';
import { withRealResults } from './examples';
import { flagsPage } from './flags-page';
import { readPages } from './pages';

const GENERATED: Record<string, () => string> = { diagnostics: diagnosticsPage, flags: flagsPage };

for (const { name, path, text } of readPages()) {
  const fresh = GENERATED[name]?.() ?? withRealResults(text);
  if (fresh === text) continue;
  console.log(`${name}.md`);
  if (!process.argv.includes('--check')) writeFileSync(path, fresh);
}
