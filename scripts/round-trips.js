// `npm run round-trips [-- flags]`. The harness is bundled, so that the resolver runs at the speed it ships with.
import { join } from 'node:path';
import { ensureBuilt } from './build/index.js';
import { commonJs } from './build/module-urls.js';
import { ROOT } from './root.js';
import { handOver } from './run.js';

await ensureBuilt(['programs']);
const { build } = await import('esbuild');
const outdir = join(ROOT, '.cache/round-trips');
await build({
  ...commonJs('../..'),
  entryPoints: ['main', 'worker'].map((name) => join(ROOT, `packages/cli/scripts/round-trips/${name}.ts`)),
  outdir,
  outExtension: { '.js': '.cjs' },
  bundle: true,
  platform: 'node',
  logLevel: 'warning',
});
handOver([join(outdir, 'main.cjs'), ...process.argv.slice(2)], { cwd: process.env.INIT_CWD });
