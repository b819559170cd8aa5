// Divides a large input into shares, which threads take one after another.
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { CrateSpec } from '@dotsugar/desugar';
import type { Input, Package } from '../project';
import { findRust } from '../project/folders';
import { entriesOf, isFile } from '../project/paths';

/** The work of one analysis. What it has read is freed when it ends. */
export interface Share {
  /** The roots of the crates to expand. */
  roots: string[];
  bytes: number;
  /** Where two shares expand the same crates, each looks into half of the files. */
  half?: number;
}

/** Less source than this for each thread does not pay for starting it and warming it up. */
export const BYTES_PER_THREAD = 1_500_000;
const MAX_THREADS = 4;
/** A package with more of the source than this is divided by file. */
const DOMINANT = 0.7;

/** The largest share comes first. */
export function planShares({ project, targets, sources }: Input): {
  shares: Share[];
  bytes: number;
  threads: number;
} {
  const packages = [...new Set(targets.map((target) => target.package))].map((owner): Share => {
    const own = targets.filter((target) => target.package === owner);
    return { roots: own.map(({ target }) => sources.nameOf(target.root)), bytes: sizeOf(owner) };
  });
  const { bytes, roots } = joined(packages);
  const loose = project.crates.filter(({ root, expand }) => expand && !roots.includes(root));
  if (loose.length > 0) packages.push({ roots: loose.map(({ root }) => root), bytes: 0 });
  const threads = Math.min(Math.floor(bytes / BYTES_PER_THREAD) || 1, availableParallelism(), MAX_THREADS);

  const shares = familiesOf(packages.sort(bySize), project.crates).flatMap((family): Share[] => {
    const whole = joined(family);
    const count = Math.min(Math.round((threads * whole.bytes) / bytes), family.length);
    if (threads > 1 && family[0]!.bytes > bytes * DOMINANT) return [0, 1].map((half) => ({ ...whole, half }));
    const parts = Array.from({ length: count || 1 }, () => joined([]));
    for (const member of family) parts.push(joined([parts.sort(bySize).pop()!, member]));
    return parts;
  });
  return { shares: shares.sort(bySize), bytes, threads };
}

/** Packages that reach a common crate stay together, so that it is read once. */
function familiesOf(packages: readonly Share[], crates: readonly CrateSpec[]): Share[][] {
  const leaders = new Map<string, string>();
  const leaderOf = (root: string): string => (leaders.has(root) ? leaderOf(leaders.get(root)!) : root);
  const edges = crates.map(({ root, dependencies = {} }) => [root, ...Object.values(dependencies)]);
  for (const [first, ...others] of [...edges, ...packages.map(({ roots }) => roots)]) {
    for (const other of others)
      if (other && leaderOf(other) !== leaderOf(first!)) leaders.set(leaderOf(first!), leaderOf(other));
  }
  const families = packages.map(({ roots }) => leaderOf(roots[0]!));
  return [...new Set(families)].map((leader) => packages.filter((_, index) => families[index] === leader));
}

function joined(shares: readonly Share[]): Share {
  return {
    roots: shares.flatMap(({ roots }) => roots),
    bytes: shares.reduce((sum, { bytes }) => sum + bytes, 0),
  };
}

function bySize(left: Share, right: Share): number {
  return right.bytes - left.bytes;
}

function sizeOf({ manifest: { folder } }: Package): number {
  const entries = entriesOf(folder).filter(({ name }) => name !== 'target' && !name.startsWith('.'));
  const files = entries.flatMap((entry) =>
    entry.isDirectory() ? findRust(join(folder, entry.name)).files : join(folder, entry.name),
  );
  const sources = files.filter((path) => path.endsWith('.rs'));
  return sources.reduce((sum, path) => sum + (isFile(path) ? statSync(path).size : 0), 0);
}
