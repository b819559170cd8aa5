// A unit is one call of rustc or rustdoc by cargo.
import { join } from 'node:path';
import {
  DEFAULT_OPTIONS,
  forbidsLegalRust,
  parseEdition,
  type CrateSpec,
  type Project,
} from '@dotsugar/desugar';
import {
  hasFlag,
  parseArguments,
  rootOf,
  valuesOf,
  type CrateLocation,
  type CrateState,
  type Invocation,
  type Reporting,
} from '../compiler';
import { loadTarget, openDisk, type ResolverName, type Sources } from '../project';
import { realPathOf } from '../project/paths';
import { loadRecord, upstreamOf, type Upstream } from './cache/records';
import type { Session } from './session';
import { isDownloaded } from './shims';

export interface Unit extends Invocation, Reporting {
  /** When it began, before any file was read. */
  startTime: number;
  location: CrateLocation;
  spec: CrateSpec;
  sources: Sources;
  resolver: ResolverName;
  /** The files that its settings come from. */
  manifests: string[];
  upstream: Upstream;
  /** Whether the crates upstream are too large for the static resolver to read at every build, and whether it does. */
  isUpstreamLarge: boolean;
  readsUpstream: boolean;
  /** The crate with the path dependencies that the static resolver is to read. */
  projectToRead(): Project;
}

/** Reading this much costs about what Node's start-up does. Beyond it, rustc finds the sites on those crates' types. */
const MAX_UPSTREAM_BYTES = 128 * 1024;

/** Nothing for a call that cannot hold sugar. */
export function readUnit(command: readonly string[], session: Session): Unit | undefined {
  const firstFlag = command.findIndex((word) => /^[-@]/.test(word));
  const words = command.slice(firstFlag);
  const args = parseArguments(words);
  const root = rootOf(args)?.value;
  const folder = process.env.CARGO_MANIFEST_DIR;
  if (!root || root === '-' || !folder || isDownloaded(folder, hasFlag(args, '--cap-lints')))
    return undefined;

  const disk = openDisk('.');
  const { sources } = disk;
  const { settings, manifest, workspace } = disk.packages.packageIn(realPathOf(folder) ?? folder) ?? {};
  const externs = valuesOf(args, '--extern').map((value) => /^(?:[^=]*:)?([^=]*)(?:=(.*))?/s.exec(value)!);
  const spec: CrateSpec = {
    name: valuesOf(args, '--crate-name')[0] ?? 'main',
    root: sources.nameOf(sources.pathOf(root)),
    edition: parseEdition(valuesOf(args, '--edition')[0] ?? '2015'),
    options: { ...DEFAULT_OPTIONS, ...settings?.options, ...session.options },
    dependencies: Object.fromEntries(externs.map(([, name]) => [name, null])),
    expand: true,
  };
  const resolver = session.resolver ?? settings?.resolver ?? 'auto';
  const upstream = upstreamOf(
    session.stateFolder,
    externs.flatMap(([, , artifact]) => artifact ?? []),
  );
  const isUpstreamLarge = upstream.units.reduce((sum, { bytes }) => sum + bytes, 0) > MAX_UPSTREAM_BYTES;
  const readsUpstream =
    !isUpstreamLarge || session.readsDependencies || resolver === 'static' || forbidsLegalRust(spec.options);
  const json = valuesOf(args, '--json').join();
  return {
    ...{ args, spec, sources, resolver, upstream, isUpstreamLarge, readsUpstream },
    startTime: Date.now(),
    programs: command.slice(0, firstFlag),
    usesFile: words.some((word) => word.startsWith('@')),
    location: {
      cwd: process.cwd(),
      root,
      routes: new Set(),
      shownIn: (other) => loadRecord(other, 'shown') ?? [],
    },
    project: { crates: [spec], read: sources.read },
    projectToRead: () =>
      (readsUpstream && loadTarget(folder, root, spec, disk)?.project) || {
        crates: [spec],
        read: sources.read,
      },
    denyWarnings: session.denyWarnings || (settings?.denyWarnings ?? false),
    manifests: [manifest, workspace].flatMap((found) => (found ? join(found.folder, 'Cargo.toml') : [])),
    style: {
      format: json.includes('diagnostic-short') ? 'short' : 'human',
      color: json.includes('diagnostic-rendered-ansi'),
      width: Number(valuesOf(args, '--diagnostic-width')[0]) || undefined,
    },
  };
}

/** The state of the unit's crate, before it has any file. */
export function emptyCrate({ spec: { edition, options }, resolver, upstream }: Unit): CrateState {
  const annotatedImpls = upstream.units.flatMap((unit) => unit.annotatedImpls);
  return {
    edition,
    options,
    annotatedImpls,
    confirmsOnly: resolver === 'static',
    files: new Map(),
    imported: new Map(),
  };
}
