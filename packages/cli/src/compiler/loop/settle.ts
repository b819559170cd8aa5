// The compiler resolver's loop: compile, learn from the errors, and repeat until nothing new appears.
import type { Span } from '@dotsugar/desugar';
import { printError } from '../../streams';
import { codeOf, diagnosticsIn } from '../errors/json';
import { isHardError } from '../errors/wording';
import type { Question } from '../probes/questions';
import { showFile, type ShownFile } from '../probes/shown-file';
import type { Compiler, Run } from '../rustc/check';
import { isInMacroBody, sectionsOf } from './dots';
import { learn } from './learn';
import { allFilesOf, sitesOf, type CrateState, type FileState } from './state';
import { askAboutCalls } from './unknown-names';

export interface Strategy {
  /** Probes check only the functions that are watched, which is much quicker than a build that fails. */
  omitsBodies?: boolean;
  /** The dependencies' macros hold questions, which only a probe answers. */
  mustProbe?: boolean;
  /** What a build is to leave in a file's macros, for the crates that use them. */
  questionsForOthers?(file: FileState): Question[];
  /** Ends the search before a run. */
  shouldStop?(): boolean;
}

/** An error hides the next link of its chain, so each link can take a round or three. */
const MAX_ROUNDS = 300;

/** Gives the last build, or nothing when the strategy stopped the search. */
export async function settle(
  crate: CrateState,
  compiler: Compiler,
  strategy: Strategy = {},
): Promise<Run | undefined> {
  const { omitsBodies = false, mustProbe = false, shouldStop, questionsForOthers } = strategy;
  let isInDoubt = mustProbe || (omitsBodies && allFilesOf(crate).some(({ watched }) => watched.length > 0));
  let failedBuilds = 0;
  for (let round = 1; !shouldStop?.(); round++) {
    const isLast = round >= MAX_ROUNDS;
    const hasQuestions = allFilesOf(crate).some(({ questions }) => questions.length > 0);
    const files = hasQuestions && !isLast ? undefined : filesToBuild(crate, questionsForOthers);
    const isGuessed = files && compiler.hasGuessed?.(files);
    const isBuild = files && (isLast || !isInDoubt || (isGuessed && !mustProbe));

    const run = await (isBuild
      ? compiler.build(files)
      : compiler.probe(filesToProbe(crate, omitsBodies && !mustProbe)));
    if (process.env.DOTSUGAR_TRACE)
      trace(`${run.overlay.location.root}: round ${round}, ${isBuild ? 'build' : 'probe'}`, run);
    if (run.exit.signal || isLast || (isBuild && (run.isCommitted || run.exit.status === 0))) return run;
    const hasChanged = learn({ crate, overlay: run.overlay }, diagnosticsIn(run.messages));
    if (isBuild && !hasChanged) return askAboutCalls(crate, compiler, run, files).then(() => run);

    if (isBuild) failedBuilds++;
    // A build that was started on a guess may yet be the right one, so it is worth waiting for.
    isInDoubt = hasChanged && (mustProbe || !!compiler.isGuessing?.() || (omitsBodies && failedBuilds > 1));
  }
  return undefined;
}

export function filesToBuild(crate: CrateState, questionsFor?: Strategy['questionsForOthers']): ShownFile[] {
  return shownFiles(crate, (file) => {
    const sites = [...file.rewrites.values()].flatMap(({ site, status }) =>
      status === 'proposed' ? [] : site,
    );
    return showFile(file, { sites, questions: questionsFor?.(file), isForOthers: true });
  });
}

export function filesToProbe(crate: CrateState, mayOmit: boolean): ShownFile[] {
  // A macro that is named like a standard one may be expanded in any body.
  const asksMacro = (file: FileState): boolean =>
    file.questions.some((question) => 'receiver' in question && isInMacroBody(file, question.receiver));
  const omits = mayOmit && !allFilesOf(crate).some(asksMacro);
  return shownFiles(crate, (file) =>
    showFile(file, {
      sites: sitesOf(file),
      questions: file.questions,
      omitted: omits ? unwatchedBodies(file) : [],
    }),
  );
}

function unwatchedBodies(file: FileState): Span[] {
  const isWatched = ({ start, end }: Span): boolean =>
    file.watched.some((offset) => start <= offset && offset <= end);
  return sectionsOf(file).flatMap(({ omittable }) => (omittable && !isWatched(omittable) ? omittable : []));
}

/** Prints the lines that differ from the user's, and rustc's errors. */
function trace(title: string, { overlay, messages }: Run): void {
  const changed = [...overlay.files.values()].flatMap(({ realPath, text, code }) => {
    const written = new Set(text.split('\n'));
    return code
      .split('\n')
      .flatMap((line) => (written.has(line) || line.endsWith('{ loop {} }') ? [] : `${realPath}: ${line}`));
  });
  const errors = diagnosticsIn(messages).filter(isHardError);
  printError(
    [title, ...changed, ...errors.map((error) => `${codeOf(error)} ${error.message}`), ''].join('\n'),
  );
}

function shownFiles({ files }: CrateState, show: (file: FileState) => ShownFile): ShownFile[] {
  return [...files.values()].map(show).filter(({ edits }) => edits.length > 0);
}
