// The library, in dist/library: for `import`, for `require` and for browsers, with one file of types.
import { copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateDtsBundle } from 'dts-bundle-generator';
import { build } from 'esbuild';
import { DIST, ROOT } from '../root.js';
import { ASSETS } from './browser-assets.js';
import { commonJs, keepModuleUrls } from './module-urls.js';
import { writeNotices } from './notices.js';

const CORE = join(ROOT, 'packages/desugar');
const NODE_ENTRY = join(CORE, 'src/hosts/node-library.ts');
const OUT = join(DIST, 'library');

/** web-tree-sitter imports these only under Node, but a user's bundler would still look for them. */
const withoutNodeModules = {
  name: 'without-node-modules',
  setup(bundler) {
    bundler.onResolve({ filter: /^(node:)?(fs|fs\/promises|module|path|url)$/ }, ({ path }) => ({
      path,
      namespace: 'absent',
    }));
    bundler.onLoad({ filter: /./, namespace: 'absent' }, () => ({ contents: 'module.exports = {};' }));
  },
};

export async function buildLibrary() {
  rmSync(OUT, { recursive: true, force: true });
  const shared = { absWorkingDir: ROOT, bundle: true, metafile: true, logLevel: 'warning' };
  const node = { ...shared, entryPoints: [NODE_ENTRY], platform: 'node', target: 'node20.19' };
  const [{ metafile }] = await Promise.all([
    build({
      ...shared,
      entryPoints: [join(CORE, 'src/hosts/browser-library.ts')],
      outfile: join(OUT, 'browser.mjs'),
      format: 'esm',
      target: 'es2023',
      plugins: [withoutNodeModules],
    }),
    build({
      ...node,
      outfile: join(OUT, 'node.mjs'),
      format: 'esm',
      plugins: [keepModuleUrls('import.meta.url', '../..')],
    }),
    build({ ...node, ...commonJs('../..'), outfile: join(OUT, 'node.cjs') }),
  ]);
  for (const [name, path] of Object.entries(ASSETS)) copyFileSync(join(ROOT, path), join(OUT, name));
  writeNotices(OUT, [...Object.keys(metafile.inputs), ASSETS['tree-sitter-rust.wasm']]);

  const [types] = generateDtsBundle(
    [{ filePath: NODE_ENTRY, output: { noBanner: true, exportReferencedTypes: false } }],
    { preferredConfigPath: join(ROOT, 'tsconfig.json') },
  );
  for (const name of ['index.d.mts', 'index.d.cts']) writeFileSync(join(OUT, name), types);
}
