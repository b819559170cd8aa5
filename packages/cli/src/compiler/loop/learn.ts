// Hands each error of a run to the part that can act on it.
import type { RustcDiagnostic } from '@dotsugar/desugar';
import { primarySpanOf } from '../errors/json';
import { isHardError } from '../errors/wording';
import { sortErrors } from '../probes/answers';
import { takeAnswer } from './answers';
import { discover } from './discover';
import {
  callsForProposals,
  confirmProposals,
  consult,
  judgeProposals,
  takeUpAround,
  tryProposals,
} from './proposals';
import { repairClosures } from './repairs';
import { reviseSpelling } from './spellings';
import { allFilesOf, fileOf, keyOf, locate, type Round } from './state';

/** Updates the crate from a run, and tells whether it learned something that another run could add to. */
export function learn(round: Round, diagnostics: readonly RustcDiagnostic[]): boolean {
  const { crate, overlay } = round;
  const errors = diagnostics.filter(isHardError);
  // rustc read one of the user's files in place of ours, so the run is void.
  if (errors.flatMap(({ spans }) => spans.filter((span) => overlay.addMissedRoute(span))).length > 0)
    return true;

  const { answered, others } = sortErrors(overlay, errors);
  const answers = new Map(answered.map(({ question, answer }) => [question, answer]));
  const files = allFilesOf(crate);
  if (files.filter((file) => judgeProposals(file, file.questions, answers)).length > 0) {
    for (const file of files) {
      file.questions = file.questions.filter(
        (question) =>
          !['as-written', 'attribute'].includes(question.kind) || file.rewrites.has(keyOf(question)),
      );
    }
    return true;
  }
  files.forEach(confirmProposals);

  const asked = new Map(files.map((file) => [file, file.questions.splice(0)]));
  // A question's errors keep the borrow checker out of its function, and its block may cause errors of its own.
  const isExact = answered.length === 0 && [...asked.values()].every((questions) => questions.length === 0);
  for (const error of others) {
    // `fn size(&self) -> impl Fn() { self.size }` is marked at the type, which is in the same function.
    const at = locate(round, primarySpanOf(error));
    if (at && crate.proposer && callsForProposals(at.file, at, error)) consult(crate, at.file, at.start);
  }
  const changes = [
    ...answered.map(({ shown, question, answer }) => {
      const file = fileOf(crate, shown);
      return file !== undefined && question.kind !== 'attribute' && takeAnswer(round, file, question, answer);
    }),
    ...others.map((error) => takeUpAround(round, error) || discover(round, error, isExact)),
    ...others.map((error) => isExact && reviseSpelling(round, error)),
    isExact && !crate.confirmsOnly && repairClosures(round, others),
    ...allFilesOf(crate).map(tryProposals),
  ];
  if (!changes.includes(true)) return false;

  // What changed may have hidden the types of further expansions of a macro.
  for (const [file, questions] of asked) {
    const isOpen = (key: number): boolean => file.rewrites.has(key) && !file.steps.has(`proposal@${key}`);
    file.questions.push(
      ...questions.filter((question) => question.kind === 'as-written' && isOpen(keyOf(question))),
    );
  }
  return true;
}
