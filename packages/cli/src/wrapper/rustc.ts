// Stands between cargo and rustc for one unit.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import {
  builder,
  checker,
  codegenOption,
  exportsMacros,
  hasFlag,
  isRefused,
  Overlay,
  ownDiagnostics,
  questionsForOthers,
  remapDiagnostic,
  reportedFiles,
  settle,
  shownDiagnostic,
  trimShadow,
  typeCheckingArguments,
  valuesOf,
  wordsOf,
  type CheckCommand,
  type Message,
} from '../compiler';
import type { Exit } from '../process';
import { Reporter } from '../report';
import { printError } from '../streams';
import { recall, type Surroundings } from './cache/memory';
import { unitFolder } from './cache/records';
import { forgetReplay } from './cache/replay';
import { readDepInfo } from './dep-info';
import {
  artifactPathOf,
  prepareNextBuild,
  publish,
  recordCompilation,
  type Published,
  type UnitBuild,
} from './finish';
import { shiftedSnapshots } from './inline-snapshots';
import { exchangeMacros } from './macro-requests';
import type { Session } from './session';
import { startUnit } from './start';
import type { Unit } from './unit';

/** `call` is the command line that the shim was given. */
export async function buildUnit(unit: Unit, session: Session, call: readonly string[]): Promise<Exit> {
  const { args, location, upstream } = unit;
  const suffix = codegenOption(args, 'extra-filename') || unit.spec.name;
  const folder = unitFolder(session.stateFolder, valuesOf(args, '--out-dir')[0] ?? '.', suffix);
  mkdirSync(folder, { recursive: true });
  forgetReplay(folder);
  // A parse error writes none, and an old one would be taken for this build's.
  rmSync(artifactPathOf(unit, '', 'd'), { force: true });

  const check = checkCommandOf(unit);
  const settings = [check, unit.spec, unit.resolver, unit.readsUpstream];
  const around: Surroundings = {
    folder,
    settings,
    upstream,
    edition: unit.spec.edition,
    readsUpstream: unit.readsUpstream,
  };
  const recalled = recall(around);
  const overlay = new Overlay(folder, location);
  const real = builder(overlay, unit, { onCommit: () => commit(), onMessage: (message) => forward(message) });
  const start = startUnit(unit, recalled, real.guess);
  const { crate } = start;

  const isLibrary =
    !hasFlag(args, '--test') && valuesOf(args, '--crate-type').some((type) => /^(?:r|dy)?lib$/.test(type));
  const exporting = isLibrary ? [...crate.files.values()].filter(exportsMacros) : [];
  const imports = upstream.units.flatMap(({ macros }) => macros);
  const macros = exchangeMacros(session, crate, imports, crate.confirmsOnly ? [] : exporting);
  const build: UnitBuild = { ...start, unit, around, overlay, check, exporting, requests: macros.paths };

  let published: Published | undefined;
  let passed: string[] | undefined = [];
  const reportOwn = (): void => {
    for (const diagnostic of ownDiagnostics(reportedFiles(crate), unit)) {
      if (unit.isForeign && diagnostic.level === 'warning') continue;
      printError(`${JSON.stringify(remapDiagnostic(diagnostic, args))}\n`);
      passed = undefined;
    }
  };
  const commit = (): void => {
    recordCompilation(build, undefined);
    published = publish(build);
    reportOwn();
  };
  const forward = (message: Message): void => {
    const shown =
      message.kind === 'diagnostic' && shownDiagnostic({ crate, overlay }, message.diagnostic, unit.style);
    if (shown === undefined) return;
    const isRemapped = overlay.files.size === 0 || overlay.hidesTree;
    const line = shown ? JSON.stringify(isRemapped ? shown : remapDiagnostic(shown, args)) : message.line;
    passed?.push(line);
    printError(`${line}\n`);
  };

  // Probes have a tree of their own, because a run that was started on a guess may be reading the build's.
  const probing = new Overlay(`${folder}-probe`, location);
  const run = await settle(
    crate,
    { ...real, probe: checker(probing, check).probe },
    {
      omitsBodies: true,
      mustProbe: imports.some(({ hasQuestions }) => hasQuestions),
      questionsForOthers: isLibrary ? questionsForOthers : undefined,
      shouldStop: () => macros.needsRebuild() || isRefused(reportedFiles(crate), unit),
    },
  ).finally(async () => {
    await real.cancel();
    rmSync(probing.folder, { recursive: true, force: true });
  });

  const hasSucceeded = run?.exit.status === 0;
  const rebuild = !run?.isCommitted && !hasSucceeded && macros.requestRebuild();
  if (rebuild) new Reporter({ 'message-format': 'json' }).message('note', rebuild);
  else if (!run?.isCommitted) {
    if (hasSucceeded) commit();
    else {
      recordCompilation(build, run);
      reportOwn();
    }
    run?.messages.forEach(forward);
  }
  if (session.failureFolder) {
    const mark = join(session.failureFolder, basename(folder));
    if (hasSucceeded) rmSync(mark, { force: true });
    else writeFileSync(mark, '');
  }

  trimShadow(overlay.tree, (published?.depInfo ?? readDepInfo(artifactPathOf(unit, '', 'd')))?.files ?? []);
  const snapshots = hasSucceeded ? shiftedSnapshots(overlay.files.values()) : [];
  for (const { refusal } of snapshots) if (refusal) throw refusal;
  // A replay would not look at the variables that make them write.
  if (snapshots.length > 0) passed = undefined;
  if (hasSucceeded && published) prepareNextBuild(build, published, { call, run, passed });
  return run?.exit ?? { status: 1 };
}

/** A probe calls the compiler itself, without wrappers or clippy's lints. */
function checkCommandOf({ programs, args }: Unit): CheckCommand {
  const isClippy = programs.some((program) => basename(program).startsWith('clippy-driver'));
  const flags = [...wordsOf(typeCheckingArguments(args, 'rustc')), ...(isClippy ? ['--cfg', 'clippy'] : [])];
  return { rustc: programs.at(-1) ?? 'rustc', flags };
}
