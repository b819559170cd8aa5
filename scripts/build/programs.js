// Each file in packages/cli/src/bin becomes a program, dist/NAME.js.
import { chmodSync, copyFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { DIST, ROOT } from '../root.js';
import { commonJs } from './module-urls.js';
import { writeNotices } from './notices.js';

const SOURCES = join(ROOT, 'packages/cli/src/bin');

export async function buildPrograms() {
  // Node starts CommonJS sooner than ES modules, and cargo starts one program for each crate.
  const format = commonJs('..');
  const { metafile } = await build({
    ...format,
    banner: { js: `#!/usr/bin/env node\n${format.banner.js}` },
    // Names stay, for backtraces.
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 200,
    entryPoints: readdirSync(SOURCES).map((file) => join(SOURCES, file)),
    absWorkingDir: ROOT,
    outdir: DIST,
    bundle: true,
    platform: 'node',
    target: 'node20.19',
    metafile: true,
    logLevel: 'warning',
  });
  for (const program of Object.keys(metafile.outputs)) chmodSync(join(ROOT, program), 0o755);
  for (const shim of ['dotsugar-rustc', 'dotsugar-rustdoc']) {
    copyFileSync(join(SOURCES, '../wrapper/shim.bash'), join(DIST, shim));
    chmodSync(join(DIST, shim), 0o755);
  }
  writeFileSync(join(DIST, 'package.json'), '{ "type": "commonjs" }\n');
  writeNotices(DIST, Object.keys(metafile.inputs));
}
