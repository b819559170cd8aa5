import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { loadExamples } from '@dotsugar/corpus';
import { DEFAULT_EDITION, DEFAULT_OPTIONS } from '@dotsugar/desugar';
import { build, type BuildOptions } from 'esbuild';
import type { MenuEntry } from '../playground/main';
import { DOCS } from './pages';

const SITE = join(DOCS, 'site');
const ROOT = join(DOCS, '..');

const COMMON = {
  absWorkingDir: ROOT,
  metafile: true,
  outdir: 'assets',
  bundle: true,
  minify: true,
  write: false,
  target: ['es2023'],
  logLevel: 'warning',
} satisfies BuildOptions;

export interface BuiltAssets {
  /** By file name. */
  files: Map<string, Uint8Array>;
  /** What they were made from, as paths from the repository's root. */
  inputs: string[];
}

/** The scripts, styles and data that the pages load. `data` gives the path of each file that the worker downloads. */
export async function buildAssets(data: Readonly<Record<string, string>>): Promise<BuiltAssets> {
  const examples = loadExamples().map(({ edition = DEFAULT_EDITION, options, ...rest }): MenuEntry => {
    return { ...rest, edition, options: { ...DEFAULT_OPTIONS, ...options } };
  });
  const builds = await Promise.all([
    build({
      ...COMMON,
      entryPoints: {
        playground: join(SITE, 'playground/main.ts'),
        worker: join(SITE, 'playground/worker.ts'),
        manual: join(SITE, 'manual/main.ts'),
      },
      format: 'esm',
      define: { EXAMPLES: JSON.stringify(examples) },
    }),
    build({ ...COMMON, entryPoints: [join(SITE, 'theme.ts')], format: 'iife' }),
    build({ ...COMMON, entryPoints: [join(SITE, 'styles/playground.css'), join(SITE, 'styles/manual.css')] }),
  ]);

  const copied = Object.entries({ ...data, 'icon.svg': 'docs/site/icon.svg' });
  const files = new Map<string, Uint8Array>([
    ...builds.flatMap(({ outputFiles }) =>
      outputFiles.map(({ path, contents }) => [basename(path), contents] as const),
    ),
    ...copied.map(([name, path]) => [name, readFileSync(join(ROOT, path))] as const),
  ]);
  return {
    files,
    inputs: [...builds.flatMap(({ metafile }) => Object.keys(metafile.inputs)), ...Object.values(data)],
  };
}
