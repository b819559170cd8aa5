// The sources of registry dependencies, where cargo has already unpacked them. Nothing is downloaded.
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { memoize } from '@dotsugar/desugar';
import { Failure } from '../failure';
import { meetsRequirement, type Dependency } from './dependencies';
import type { Manifest } from './manifest';
import type { Package, Packages } from './packages';
import { entriesOf, isFile, realPathOf } from './paths';

/** Cargo writes these three lines for each package from a registry, in this order. */
const LOCKED_PACKAGE = /^name = "([\w-]+)"\r?\nversion = "([\w.+-]+)"\r?\nsource = "(?:registry|sparse)\+/gm;

export type FindDownload = (dependency: Dependency, buildRoot: Manifest) => Package | undefined;

/** A package is found only in the version that `Cargo.lock` names, and only if just one of those fits. */
export function createDownloadFinder(packages: Packages): FindDownload {
  const cache = join(process.env.CARGO_HOME || join(homedir(), '.cargo'), 'registry', 'src');
  const registries = realPathOf(cache) ? entriesOf(cache).map(({ name }) => join(cache, name)) : [];
  const lockOf = memoize(readLock);

  return ({ key, renames, version: requirement, source }, buildRoot) => {
    if (source !== 'crates-io') return undefined;

    const name = renames ?? key;
    const [locked, other] = lockOf(buildRoot).filter(
      ([each, version]) => each === name && meetsRequirement(version, requirement ?? '*'),
    );
    if (!locked || other) return undefined;
    const folder = registries.map((registry) => realPathOf(join(registry, locked.join('-')))).find(Boolean);
    try {
      return folder === undefined ? undefined : packages.packageIn(folder);
    } catch (error) {
      // The user cannot mend a dependency's manifest, and its types can stay unknown.
      if (error instanceof Failure) return undefined;
      throw error;
    }
  };
}

function readLock({ folder }: Manifest): [name: string, version: string][] {
  const path = join(folder, 'Cargo.lock');
  const text = isFile(path) ? readFileSync(path, 'utf8') : '';
  return [...text.matchAll(LOCKED_PACKAGE)].map(([, name, version]) => [name!, version!]);
}
