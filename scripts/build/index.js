import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensureInstalled } from '../install.js';
import { DIST, ROOT } from '../root.js';

const SHARED = ['package.json', 'pnpm-lock.yaml', 'scripts/build', 'packages/desugar/src'];

/** What each part of `dist/` is made from, and one file that it makes. Builders load after the install. */
const PARTS = {
  programs: {
    inputs: [...SHARED, 'packages/cli/src', 'packages/corpus/src'],
    output: 'cli.js',
    build: async () => (await import('./programs.js')).buildPrograms(),
  },
  library: {
    inputs: [...SHARED, 'packages/desugar/std-index'],
    output: 'library/node.mjs',
    build: async () => (await import('./library.js')).buildLibrary(),
  },
  site: {
    inputs: [...SHARED, 'packages/desugar/std-index', 'packages/corpus/src', 'packages/corpus/cases', 'docs'],
    output: 'site/playground.html',
    build: async () => (await import('./site.js')).buildSite(),
  },
};

export const PART_NAMES = Object.keys(PARTS);

/** Installs what is missing, and builds each named part whose inputs have changed. It prints only to stderr. */
export async function ensureBuilt(names = PART_NAMES) {
  ensureInstalled();
  for (const name of names) {
    const { inputs, output, build } = PARTS[name];
    const stamp = join(DIST, '.stamps', name);
    const fingerprint = fingerprintOf(inputs);
    if (existsSync(join(DIST, output)) && existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint)
      continue;

    console.error(`Building the ${name}`);
    rmSync(stamp, { force: true });
    await build().catch((error) => {
      // esbuild has printed its errors already.
      if (!error.errors) throw error;
      process.exit(2);
    });
    mkdirSync(join(stamp, '..'), { recursive: true });
    writeFileSync(stamp, fingerprint);
  }
}

function fingerprintOf(inputs) {
  const hash = createHash('sha256');
  const queue = inputs.map((path) => join(ROOT, path));
  for (const path of queue) {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isFile()) hash.update(`${path} ${stats.size} ${stats.mtimeMs}\n`);
    if (!stats?.isDirectory()) continue;
    const names = readdirSync(path).filter((name) => !/^(node_modules|dist|target|\.cache)$/.test(name));
    queue.push(...names.map((name) => join(path, name)));
  }
  return hash.digest('hex');
}
