// Sugar in an exported macro shows only when another crate expands it, and only the macro's own crate can
// rewrite it. So the user of the macro leaves a request, and both are built again.
//
// A request is only a proposal. Each site in an exported macro carries a question that is compiled in probes
// alone, and with it every crate that expands the macro checks the site for itself.
import { isDeepStrictEqual } from 'node:util';
import { hashOf } from '../../hash';
import type { Question } from '../probes/questions';
import { asWritten, dotOf, isInMacroBody } from './dots';
import { fileState, keyOf, sitesOf, type FileState, type ResolvedFile, type Rewrite } from './state';

/** A file with exported macros, as its crate was built. */
export interface ExportedFile extends ResolvedFile {
  hasQuestions: boolean;
}

/** What a crate needs of a dependency's macros. */
export interface MacroRequest {
  textHash: string;
  /** The run of cargo that it was made in. Its steps count only there. */
  sessionId: string;
  rewrites: Rewrite[];
  questions: Question[];
  steps: string[];
}

export function exportsMacros({ text }: FileState): boolean {
  return text.includes('macro_export');
}

/** The questions that a build leaves in the file's macros for the crates that use them. */
export function questionsForOthers(file: FileState): Question[] {
  if (!exportsMacros(file)) return [];
  const dots = sitesOf(file).flatMap((site) => (isInMacroBody(file, site.span) && dotOf(file, site)) || []);
  const relayed = file.relayed?.filter(({ kind }) => kind !== 'as-written') ?? [];
  return [...dots.filter(({ spelling }) => !spelling).map(asWritten), ...relayed];
}

export function exportedFileOf(file: FileState): ExportedFile {
  const { realPath, text, edition, options } = file;
  const hasQuestions = questionsForOthers(file).length > 0;
  const sites = sitesOf(file).filter(({ span }) => isInMacroBody(file, span));
  return { path: realPath, realPath, text, edition, options, sites, findings: [], hasQuestions };
}

/** Takes up what other crates asked of a file's macros. */
export function grantRequest(file: FileState, request: MacroRequest): void {
  for (const { site, repairs } of request.rewrites)
    file.rewrites.set(keyOf(site), { site, repairs, status: 'guessed' });
  file.relayed = request.questions;
  file.questions.push(...questionsForOthers(file).filter(({ kind }) => kind === 'as-written'));
}

/** A dependency's file as this crate sees it. `request` is the one made in this run of cargo, if any. */
export function importFile(exported: ExportedFile, request: MacroRequest | undefined): FileState {
  const file = fileState({ ...exported, sites: [] });
  for (const site of exported.sites) {
    const asked = request?.rewrites.find((rewrite) => isDeepStrictEqual(rewrite.site, site));
    file.rewrites.set(keyOf(site), { repairs: [], ...asked, site, status: 'guessed' });
  }
  file.steps = new Set(request?.steps);
  return file;
}

/** What this crate must ask for, where it needs a dependency's macros to be other than they were built. */
export function requestFor(
  file: FileState,
  exported: ExportedFile,
  sessionId: string,
): MacroRequest | undefined {
  const rewrites = [...file.rewrites.values()].filter(({ site }) => isInMacroBody(file, site.span));
  const isAsBuilt =
    rewrites.length === exported.sites.length && rewrites.every(({ site }) => exported.sites.includes(site));
  if (isAsBuilt && file.questions.length === 0) return undefined;
  return {
    textHash: hashOf(file.text),
    sessionId,
    rewrites,
    questions: file.questions,
    steps: [...file.steps],
  };
}

/** Whether this crate contradicts an earlier run's request, or relies on repairs that may no longer be needed. */
export function outdates(file: FileState, { rewrites }: MacroRequest): boolean {
  const isUsed = ({ site }: Rewrite): boolean => file.rewrites.get(keyOf(site))?.status === 'confirmed';
  return hasConflict(file) || rewrites.some((rewrite) => rewrite.repairs.length > 0 && isUsed(rewrite));
}

export function hasConflict({ findings }: FileState): boolean {
  return findings.some(({ code }) => code === 'macro-conflict');
}
