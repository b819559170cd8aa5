// `npm run docs:update` rewrites the generated parts of the Markdown: the diagnostics, the flags, and each example's results.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { diagnosticsPage } from './diagnostics-page';
import { withRealResults } from './examples';
import { flagsPage } from './flags-page';
import { DOCS, readPages } from './pages';

writeFileSync(join(DOCS, 'diagnostics.md'), diagnosticsPage());
writeFileSync(join(DOCS, 'flags.md'), flagsPage());
for (const { path, text } of readPages()) writeFileSync(path, withRealResults(text));
