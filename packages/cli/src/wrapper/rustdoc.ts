// Stands between cargo and rustdoc, for documentation and for doc tests. rustdoc's errors are no use for
// finding sites, so rustc finds them first.
import { isAbsolute, join } from 'node:path';
import {
  analyzeCrate,
  checkDocTests,
  checker,
  commandFor,
  filesToBuild,
  hasFlag,
  includedDocs,
  isInDocTest,
  isRefused,
  openFile,
  Overlay,
  ownDiagnostics,
  parseMessage,
  proposalsOf,
  reportedFiles,
  settle,
  showFile,
  shownDiagnostic,
  sitesOf,
  typeCheckingArguments,
  wordsOf,
  type CheckCommand,
  type Message,
  type ResolvedFile,
} from '../compiler';
import { launch, type Exit } from '../process';
import { Reporter } from '../report';
import { withScratch } from '../scratch';
import { printError } from '../streams';
import { configuredProgram } from './cargo-config';
import { exchangeMacros } from './macro-requests';
import type { Session } from './session';
import { emptyCrate, type Unit } from './unit';

export function documentUnit(unit: Unit, session: Session): Promise<Exit> {
  const work = hasFlag(unit.args, '--test') ? runDocTests : document;
  const rustc = session.rustc ?? configuredProgram('rustc', []) ?? 'rustc';
  const check = { rustc, flags: wordsOf(typeCheckingArguments(unit.args, 'rustdoc')) };
  // Doc tests run after cargo has given up its lock, so two runs must not share a tree.
  return withScratch(
    (folder) => work(unit, new Overlay(folder, unit.location), check, session),
    join(session.stateFolder, 'units'),
  );
}

/** rustdoc checks few function bodies. Where it accepts the user's own text, its source pages show that. */
async function document(unit: Unit, overlay: Overlay, check: CheckCommand): Promise<Exit> {
  const crate = emptyCrate(unit);
  let messages: Message[] = [];
  const attempt = (): Promise<Exit> => {
    messages = [];
    return runRustdoc(unit, overlay, overlay.show(filesToBuild(crate)), (line) =>
      messages.push(parseMessage(line)),
    );
  };
  let exit = await attempt();
  if (exit.status !== 0 && !exit.signal) {
    for (const file of propose(unit, false)) crate.files.set(file.realPath, openFile(file));
    const compiler = checker(overlay, { ...check, flags: [...check.flags, '--cfg=doc'] });
    await settle(crate, compiler, { omitsBodies: true });
    exit = await attempt();
    for (const own of ownDiagnostics(reportedFiles(crate), unit)) printError(`${JSON.stringify(own)}\n`);
  }
  for (const message of messages) {
    const shown =
      message.kind === 'diagnostic' && shownDiagnostic({ crate, overlay }, message.diagnostic, unit.style);
    if (shown !== undefined) printError(`${shown ? JSON.stringify(shown) : message.line}\n`);
  }
  return exit;
}

async function runDocTests(
  unit: Unit,
  overlay: Overlay,
  check: CheckCommand,
  session: Session,
): Promise<Exit> {
  const files = propose(unit, true);
  for (const { file, route } of includedDocs(files, unit.project.read)) {
    files.push(file);
    unit.location.routes.add(route);
  }
  // A doc test that expands one of the crate's macros is a user of it like any other.
  const { confirmsOnly, imported, annotatedImpls } = emptyCrate(unit);
  const imports = unit.upstream.units.flatMap(({ macros }) => macros);
  const macros = exchangeMacros(session, { imported }, imports);
  const strategy = {
    mustProbe: imports.some(({ hasQuestions }) => hasQuestions),
    shouldStop: macros.needsRebuild,
  };
  const crate = { confirmsOnly, imported, annotatedImpls };
  await checkDocTests(files, { ...unit.location, folder: overlay.folder, check, crate, strategy });
  const rebuild = macros.requestRebuild();
  if (rebuild) {
    new Reporter().message('note', rebuild);
    return { status: 1 };
  }

  const reported = [...files, ...imported.values()].map((file) => {
    const isShown = ({ code, span }: ResolvedFile['findings'][number]): boolean =>
      code === 'macro-conflict' || (isInDocTest(file, span) && (code !== 'unresolved' || confirmsOnly));
    return { ...file, findings: file.findings.filter(isShown) };
  });
  for (const { rendered } of ownDiagnostics(reported, unit)) printError(rendered ?? '');
  if (isRefused(reported, unit)) return { status: 1 };
  // rustdoc only parses the crate's own code, so the proposals there need no proof.
  const shown = files.map((file) => showFile(file, { sites: sitesOf(openFile(file)) }));
  return runRustdoc(unit, overlay, overlay.show(shown.filter(({ edits }) => edits.length > 0)));
}

function propose(unit: Unit, withDocTests: boolean): ResolvedFile[] {
  const project = unit.projectToRead();
  return proposalsOf(project, analyzeCrate(project, unit.location, withDocTests), unit.resolver);
}

/** rustdoc cannot remap paths on stable, so it runs inside the tree, where relative ones come out right. */
function runRustdoc(
  unit: Unit,
  overlay: Overlay,
  shownRoot: string,
  onStderr?: (line: string) => void,
): Promise<Exit> {
  const { cwd, root } = unit.location;
  const runsInTree = shownRoot !== root && !isAbsolute(root);
  overlay.hidesTree = runsInTree;
  const command = commandFor(overlay, unit, runsInTree ? root : shownRoot, []);
  return launch({ command, cwd: runsInTree ? join(overlay.tree, cwd) : undefined, onStderr });
}
