// What one compilation of a crate found, as plain data.
import type { CompilerError, Finding } from '@dotsugar/desugar';
import { hashOf } from '../../hash';
import { diagnosticsIn } from '../errors/json';
import { isHardError, isSyntaxError } from '../errors/wording';
import { quotedError } from '../loop/report';
import { allFilesOf, type CrateState, type Rewrite } from '../loop/state';
import type { CheckCommand, Run } from '../rustc/check';
import type { CrateLocation } from '../rustc/overlay';

export interface Compilation extends Pick<CrateLocation, 'cwd' | 'root' | 'rootText'>, CompilationResult {
  isTest: boolean;
  routes: string[];
  /** How to repeat it as a probe. */
  check: CheckCommand;
  /** The real paths of the files that rustc read. */
  read: string[];
  /** The crate's metadata, where it was written. */
  metadata?: string;
}

interface CompilationResult {
  /** Those that have anything. */
  files: { realPath: string; textHash: string; rewrites: Rewrite[]; findings: Finding[] }[];
  errors: RemainingError[];
}

/** One that no finding accounts for. Its path is real, or empty. */
export interface RemainingError extends CompilerError {
  isSyntax: boolean;
}

/** `failed` is the last run, unless that succeeded. */
export function resultOf(crate: CrateState, failed: Run | undefined): CompilationResult {
  const files = allFilesOf(crate).flatMap(({ realPath, text, findings, ...file }) => {
    const rewrites = [...file.rewrites.values()].filter(({ status }) => status === 'confirmed');
    return rewrites.length + findings.length > 0
      ? { realPath, textHash: hashOf(text), rewrites, findings }
      : [];
  });
  if (!failed) return { files, errors: [] };

  const { overlay } = failed;
  const errors = diagnosticsIn(failed.messages)
    .filter(isHardError)
    .flatMap((error) => {
      const shown = quotedError({ crate, overlay }, error);
      return shown ? { ...shown, isSyntax: isSyntaxError(error) } : [];
    });
  return { files, errors };
}
