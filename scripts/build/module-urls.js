import { readFile } from 'node:fs/promises';
import { relative, sep } from 'node:path';
import { ROOT } from '../root.js';

/**
 * An esbuild plugin that keeps each module's `import.meta.url` at its source's place in the package.
 * Code then finds data such as the std index in the same way under jest, in a clone and when installed.
 * `bundleUrl` is an expression for the URL of the bundle, and `toRoot` leads from its folder to the package's.
 */
export function keepModuleUrls(bundleUrl, toRoot) {
  return {
    name: 'keep-module-urls',
    setup(build) {
      build.onLoad({ filter: /\.(ts|m?js)$/ }, async ({ path }) => {
        const text = await readFile(path, 'utf8');
        if (!text.includes('import.meta.url')) return undefined;
        const place = JSON.stringify([toRoot, ...relative(ROOT, path).split(sep)].join('/'));
        return {
          contents: text.replaceAll('import.meta.url', `(new URL(${place}, ${bundleUrl}).href)`),
          loader: path.endsWith('.ts') ? 'ts' : 'js',
        };
      });
    },
  };
}

/** esbuild's options for a CommonJS bundle. */
export const commonJs = (toRoot) => ({
  format: 'cjs',
  supported: { 'dynamic-import': false },
  banner: { js: "'use strict';\nconst BUNDLE_URL = require('node:url').pathToFileURL(__filename);" },
  plugins: [keepModuleUrls('BUNDLE_URL', toRoot)],
});
