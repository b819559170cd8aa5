import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { hashOf } from './hash';

export { version as VERSION } from '../../../package.json';

/**
 * The absolute path of a file of the dotsugar package, such as `dist/cli.js`.
 * The build keeps each module's `import.meta.url` at its source's place, so this holds in bundles too.
 */
export function installedPath(path: string): string {
  return fileURLToPath(new URL(`../../../${path}`, import.meta.url));
}

export const WRAPPER = installedPath('dist/wrapper.js');
let id: string | undefined;

/** Tells this build of dotsugar from any other, whose leavings under `target/` it must not trust. */
export function buildId(): string {
  return (id ??= hashOf(readFileSync(WRAPPER)));
}
