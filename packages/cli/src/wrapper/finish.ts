// What a unit's build leaves behind: for cargo, for the crates that depend on it, and for its own next build.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { forbidsLegalRust } from '@dotsugar/desugar';
import {
  annotatedImplsOf,
  codegenOption,
  exportedFileOf,
  hasFlag,
  isInMacroBody,
  reportedFiles,
  resultOf,
  sitesOf,
  valuesOf,
  type CheckCommand,
  type FileState,
  type Overlay,
  type Run,
} from '../compiler';
import { WRAPPER } from '../install';
import { follow, readIfPresent, realPathOf } from '../project/paths';
import {
  memoryPath,
  namesUsedBy,
  remember,
  signaturesOf,
  surfaceDigestOf,
  type Memory,
  type Surroundings,
} from './cache/memory';
import { recordPath, saveRecords, signaturesPath } from './cache/records';
import { forgetReplay, saveReplay } from './cache/replay';
import { replaceFile } from './cache/store';
import { readDepInfo, repairDepInfo, type DepInfo } from './dep-info';
import { shiftedSnapshots } from './inline-snapshots';
import { VARIABLES } from './session';
import type { Start } from './start';
import type { Unit } from './unit';

export interface UnitBuild extends Start {
  unit: Unit;
  around: Surroundings;
  overlay: Overlay;
  check: CheckCommand;
  /** The files that export macros, and those that hold the requests about them. */
  exporting: FileState[];
  requests: string[];
}

/** A build whose types are sound. */
export interface Published {
  depInfo: DepInfo;
  memory: Omit<Memory, 'digests'>;
}

const RECORDS = ['compilation', 'shown', 'exports', 'surface', 'names'] as const;

/** For `expand`, and for the messages of later crates. `failed` is the last run, unless the types are sound. */
export function recordCompilation(build: UnitBuild, failed: Run | undefined): void {
  const { unit, crate, overlay, around, check } = build;
  const { cwd, root, routes } = unit.location;
  const depInfo = readDepInfo(artifactPathOf(unit, '', 'd'));
  // Only what the crate's own code read is kept of the environment, with cargo's facts about the package.
  const env = Object.entries(process.env).filter(
    ([name]) =>
      depInfo?.variables.includes(name) || /^(?:CARGO_(?:PKG|MANIFEST|CRATE|BIN)_|OUT_DIR$)/.test(name),
  );
  const compilation = {
    cwd,
    root,
    routes: [...routes],
    metadata: artifactPathOf(unit, 'lib', 'rmeta'),
    isTest: hasFlag(unit.args, '--test'),
    check: { ...check, env: Object.fromEntries(env) as Record<string, string> },
    read: filesRead(build, depInfo),
    ...resultOf(crate, failed),
  };
  saveRecords(around.folder, { compilation, shown: [...overlay.files.values()] });
}

/** It must be done before cargo hears of the metadata, since the crates that wait for that read these records. */
export function publish(build: UnitBuild): Published | undefined {
  const { unit, crate, around, overlay, exporting, requests } = build;
  const { folder, upstream } = around;
  const path = artifactPathOf(unit, '', 'd');
  const depInfo = readDepInfo(path);
  if (!depInfo) return undefined;
  const memory = memoryOf(build, depInfo);
  const bytes = build.reached.reduce((sum, realPath) => sum + crate.files.get(realPath)!.text.length, 0);
  // Any change to a procedural macro may change what it writes, and its own dependencies show nowhere else.
  const isMacro = valuesOf(unit.args, '--crate-type').includes('proc-macro');
  saveRecords(folder, {
    names: build.names,
    surface: isMacro ? `${process.pid} ${Date.now()}` : surfaceDigestOf(around, memory),
    exports: {
      depInfo: path,
      dependencies: isMacro ? [] : upstream.direct,
      hidesTree: overlay.hidesTree,
      macros: exporting.map(exportedFileOf),
      annotatedImpls: [...crate.files.values()].flatMap(annotatedImplsOf),
      functionFields: build.names.functionFields,
      bytes: isMacro ? 0 : Math.ceil(bytes / 8192) * 8192,
    },
  });
  replaceFile(signaturesPath(folder), signaturesOf(memory.files).join('\n'), { isBackdated: true });
  const dependsOnReading = unit.isUpstreamLarge && memory.files.some(({ sites }) => sites.length > 0);
  repairDepInfo(path, depInfo, {
    restorePath: overlay.restorePath,
    files: [...unit.manifests, ...requests, ...recordsIn(folder), WRAPPER],
    variables: [
      VARIABLES.key,
      ...new Set(shiftedSnapshots(overlay.files.values()).map(({ variable }) => variable)),
      ...(dependsOnReading ? [VARIABLES.readsDependencies] : []),
    ],
  });
  return { depInfo, memory };
}

/** `passed` holds the messages that cargo was given, and is absent where some of them were ours. */
export function prepareNextBuild(
  { unit, crate, around, overlay, requests }: UnitBuild,
  { depInfo, memory }: Published,
  { call, run, passed }: { call: readonly string[]; run: Run; passed: string[] | undefined },
): void {
  const { folder, upstream } = around;
  const sources = memory.files.map(({ realPath }) => realPath);
  // We cannot tell which text rustc saw of a file that was saved meanwhile.
  const isStale = (): boolean =>
    sources.some((path) => (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) > unit.startTime);
  if (isStale()) return;
  remember(around, memory);
  if (!passed || !canReplay(unit)) return;

  // rustc's own success proves all there is to prove of a crate with no sites.
  const needsSurfaces =
    forbidsLegalRust(unit.spec.options) ||
    crate.confirmsOnly ||
    memory.files.some(({ sites }) => sites.length > 0);
  saveReplay(folder, {
    call,
    command: run.command,
    inputs: [
      ...sources,
      ...unit.manifests,
      ...requests,
      ...recordsIn(folder),
      memoryPath(folder),
      ...[...overlay.files.keys()].map((path) => overlay.tree + path),
      ...upstream.units.flatMap((other) => [other.depInfo, recordPath(other.folder, 'exports')]),
      ...(needsSurfaces ? upstream.units.map((other) => recordPath(other.folder, 'surface')) : []),
    ],
    artifacts: [...upstream.foreign.map(([path]) => path), WRAPPER],
    signatures: upstream.units.map((other) => signaturesPath(other.folder)),
    names: namesUsedBy(memory.files),
    written: { messages: run.messages.map(({ line }) => line), depInfo: depInfo.text },
    passed: { messages: passed, depInfo: artifactPathOf(unit, '', 'd') },
  });
  if (isStale()) forgetReplay(folder);
}

export function artifactPathOf({ args, spec }: Unit, prefix: string, extension: string): string {
  const suffix = codegenOption(args, 'extra-filename') ?? '';
  return join(valuesOf(args, '--out-dir')[0] ?? '.', `${prefix}${spec.name}${suffix}.${extension}`);
}

function canReplay({ args, upstream }: Unit): boolean {
  const emitted = valuesOf(args, '--emit').join();
  // A replay tells cargo of the metadata only at its end, and a full code generation is long to wait for.
  const holdsUpOthers =
    /metadata/.test(emitted) && /link/.test(emitted) && !codegenOption(args, 'incremental');
  const mustProbe = upstream.units.some(({ macros }) => macros.some(({ hasQuestions }) => hasQuestions));
  return !holdsUpOthers && !mustProbe && !valuesOf(args, '--crate-type').includes('proc-macro');
}

function memoryOf(build: UnitBuild, depInfo: DepInfo): Published['memory'] {
  const { unit, crate, proposals } = build;
  const warned = new Set(
    reportedFiles(crate).flatMap(({ path, findings }) => (findings.length > 0 ? path : [])),
  );
  const files = [...new Set([...build.reached, ...filesRead(build, depInfo)])].sort().map((realPath) => {
    const state = crate.files.get(realPath);
    const text = state?.text ?? readIfPresent(realPath) ?? '';
    const fingerprint = build.fingerprintOf(realPath, text);
    const sites = state ? sitesOf(state) : [];
    return {
      realPath,
      name: state?.path,
      fingerprint,
      sites,
      hasWarnings: warned.has(state?.path ?? ''),
      text: sites.length > 0 ? text : undefined,
    };
  });
  const hasSitesInMacros = [...crate.files.values()].some((file) =>
    sitesOf(file).some(({ span }) => isInMacroBody(file, span)),
  );
  return {
    files,
    proposals,
    hasSitesInMacros,
    variables: depInfo.variables,
    routes: [...unit.location.routes],
  };
}

/** By their real paths. */
function filesRead({ unit, overlay }: UnitBuild, depInfo: DepInfo | undefined): string[] {
  return (
    depInfo?.files.flatMap(
      (path) => realPathOf(follow(unit.location.cwd, overlay.restorePath(path))) ?? [],
    ) ?? []
  );
}

function recordsIn(folder: string): string[] {
  return [...RECORDS.map((name) => recordPath(folder, name)), signaturesPath(folder)];
}
