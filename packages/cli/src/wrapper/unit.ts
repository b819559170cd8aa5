// A unit is one call of rustc or rustdoc by cargo.
import { join } from 'node:path';
import {
  DEFAULT_OPTIONS,
  forbidsLegalRust,
  type CrateSpec,
  type Project,
  type ResolverName,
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
import { loadTarget, openDisk, type SourceFiles } from '../project';
import { MANIFEST } from '../project/manifest';
import { realPathOf } from '../project/paths';
import { cargoEdition } from '../project/targets';
import { loadRecord, upstreamOf, type Upstream } from './cache/records';
import { settingsOfDownload } from './foreign';
import type { BuildSettings, Session } from './session';
import { isDownloaded } from './shims';

export interface Unit extends Invocation, Reporting {
  /** When it began, before any file was read. */
  startTime: number;
  location: CrateLocation;
  spec: CrateSpec;
  sources: SourceFiles;
  resolver: ResolverName;
  /** It is a download, which only its own manifest has a say over, and whose warnings nobody can act on. */
  isForeign: boolean;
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
  if (!root || root === '-' || !folder) return undefined;

  const disk = openDisk('.');
  const { sources, packages } = disk;
  const realFolder = realPathOf(folder) ?? folder;
  const isForeign = isDownloaded(folder, hasFlag(args, '--cap-lints'));
  const owner = isForeign ? undefined : packages.packageIn(realFolder);
  const settings = isForeign ? settingsOfDownload(packages, realFolder) : owner?.settings;
  if (isForeign && !settings) return undefined;
  const flags: BuildSettings = isForeign ? { options: {} } : session;
  const externs = valuesOf(args, '--extern').map((value) => /^(?:[^=]*:)?([^=]*)(?:=(.*))?/s.exec(value)!);
  const spec: CrateSpec = {
    name: valuesOf(args, '--crate-name')[0] ?? 'main',
    root: sources.nameOf(sources.pathOf(root)),
    edition: cargoEdition(valuesOf(args, '--edition')[0] ?? '2015'),
    options: { ...DEFAULT_OPTIONS, ...settings?.options, ...flags.options },
    dependencies: Object.fromEntries(externs.map(([, name]) => [name, null])),
    expand: true,
  };
  const resolver = flags.resolver ?? settings?.resolver ?? 'auto';
  const upstream = upstreamOf(
    session.stateFolder,
    externs.flatMap(([, , artifact]) => artifact ?? []),
  );
  const isUpstreamLarge = upstream.units.reduce((sum, { bytes }) => sum + bytes, 0) > MAX_UPSTREAM_BYTES;
  const readsUpstream =
    !isUpstreamLarge || session.readsDependencies || resolver === 'static' || forbidsLegalRust(spec.options);
  const json = valuesOf(args, '--json').join();
  return {
    args,
    spec,
    sources,
    resolver,
    isForeign,
    upstream,
    isUpstreamLarge,
    readsUpstream,
    startTime: Date.now(),
    programs: command.slice(0, firstFlag),
    usesFile: words.some((word) => word.startsWith('@')),
    location: {
      cwd: process.cwd(),
      root,
      routes: new Set(),
      remaps: valuesOf(args, '--remap-path-prefix'),
      hiddenTrees: upstream.units.flatMap((other) => (other.hidesTree ? other.folder : [])),
      shownIn: (other) => loadRecord(other, 'shown') ?? [],
    },
    project: { crates: [spec], read: sources.read },
    projectToRead: () =>
      (readsUpstream && loadTarget(folder, root, spec, disk)?.project) || {
        crates: [spec],
        read: sources.read,
      },
    denyWarnings: flags.denyWarnings || (settings?.denyWarnings ?? false),
    manifests: [owner?.manifest, owner?.workspace].flatMap((found) =>
      found ? join(found.folder, MANIFEST) : [],
    ),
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
