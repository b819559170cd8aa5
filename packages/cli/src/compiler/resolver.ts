// The compiler resolver for a whole input, on top of whatever the static resolver found.
import { join } from 'node:path';
import {
  diagnose,
  type CompilerError,
  type Diagnostic,
  type Sources as LineIndexes,
} from '@dotsugar/desugar';
import { reachedFrom, type Input } from '../project';
import { realPathOf } from '../project/paths';
import { checkDocTests, docTestCommand, includedDocs } from './doc-tests';
import { checkLoose, type LooseCrate } from './loose';
import { applyOutcome, crossCheck, dropGuesses, type Files } from './merge';
import type { Compilation } from './outcome';
import { withScratch } from './scratch';
import { copyOf, sourceFile, type SourceFile } from './source-file';

export interface CompilerResolution {
  files: SourceFile[];
  /** The compiler's errors that no finding accounts for, by the files' names. */
  errors: (CompilerError & { isSyntax: boolean })[];
}

/** `built` holds the compilations of the input's Cargo targets. Its loose crates are compiled here. */
export function resolveWithCompiler(
  input: Input,
  given: readonly SourceFile[],
  built: readonly Compilation[],
): Promise<CompilerResolution> {
  return withScratch(async (folder) => {
    const original = new Map(given.map((file) => [file.realPath, file]));
    const compilations = [...built];
    for (const [index, loose] of looseCratesOf(input, given).entries()) {
      compilations.push(...(await checkLoose(loose, join(folder, `loose-${index}`))));
    }
    adoptFiles(input, original, compilations);

    const merged = new Map([...original].map(([realPath, file]) => [realPath, copyOf(file)]));
    for (const { outcome } of compilations) applyOutcome(merged, outcome);
    for (const compilation of compilations) await crossCheck(merged, original, compilation, folder);
    const errors = compilations.flatMap(({ outcome }) => outcome.errors);
    for (const library of compilations.filter((compilation) => hasDocTests(input, compilation))) {
      const files = library.read
        .flatMap((path) => merged.get(path) ?? [])
        .filter(({ isMarkdown }) => !isMarkdown);
      const docs = includedDocs(files, input.project.read).map(
        ({ file }) => merged.get(file.realPath) ?? file,
      );
      const tested = compilations.find(
        ({ root, cwd, isTest }) => isTest && root === library.root && cwd === library.cwd,
      );
      const setting = { ...library, check: docTestCommand(library, tested), folder };
      errors.push(...(await checkDocTests([...files, ...docs], setting)));
      for (const doc of docs) if (doc.claims.length + doc.findings.length > 0) merged.set(doc.realPath, doc);
    }
    merged.forEach(dropGuesses);
    return { files: [...merged.values()], errors: named(input, merged, errors) };
  });
}

/** rustc's own word on the syntax is an error. Its other errors only mean that sites may be hidden. */
export function diagnoseErrors(errors: CompilerResolution['errors'], sources: LineIndexes): Diagnostic[] {
  const faults = errors.filter(({ isSyntax }) => isSyntax);
  if (faults.length > 0)
    return faults.map((fault) =>
      diagnose({ code: 'syntax', reason: 'compiler', span: fault.span, errors: [fault] }, '', sources),
    );
  const [first, ...rest] = errors;
  return first
    ? [diagnose({ code: 'unverified', span: first.span, errors: [first, ...rest] }, '', sources)]
    : [];
}

function looseCratesOf(input: Input, files: readonly SourceFile[]): LooseCrate[] {
  const { sources, project, targets, kind } = input;
  const targetRoots = new Set(targets.map(({ target }) => sources.nameOf(target.root)));
  const loose = project.crates.filter(({ expand, root }) => expand && !targetRoots.has(root));
  return loose.flatMap((spec) => {
    const reached = loose.length > 1 || targets.length > 0 ? reachedFrom(sources, spec.root) : undefined;
    const own = files.filter(({ path }) => reached?.has(path) ?? true);
    const root = own.find(({ path }) => path === spec.root);
    if (!root) return [];
    return kind === 'stream'
      ? { spec, root: root.realPath, rootText: root.text, files: own }
      : { spec, root: sources.pathOf(spec.root), files: own };
  });
}

/** A module that a macro declares is reached by the compiler alone. */
function adoptFiles(
  { sources, folder }: Input,
  files: Map<string, SourceFile>,
  compilations: readonly Compilation[],
): void {
  const [model] = files.values();
  for (const { realPath } of compilations.flatMap(({ outcome }) => outcome.files)) {
    const isOurs = realPath.startsWith(`${folder}/`) && !/\/build\/[^/]+\/out\//.test(realPath);
    const source = isOurs && !files.has(realPath) && sources.read(realPath);
    if (source && model) files.set(realPath, sourceFile({ ...model, ...source, realPath }));
  }
}

function hasDocTests({ targets }: Input, { cwd, root, isTest }: Compilation): boolean {
  const path = realPathOf(root.startsWith('/') ? root : join(cwd, root));
  const target = targets.find((candidate) => realPathOf(candidate.target.root) === path)?.target;
  return (
    !isTest && (target ? target.kind === 'lib' || target.kind === 'proc-macro' : !root.endsWith('build.rs'))
  );
}

function named(
  { sources }: Input,
  files: Files,
  found: CompilerResolution['errors'],
): CompilerResolution['errors'] {
  const errors = found.map((error) => {
    return { ...error, path: files.get(error.path)?.path ?? (error.path && sources.nameOf(error.path)) };
  });
  return [
    ...new Map(errors.map((error) => [`${error.path}:${error.span.start}:${error.message}`, error])).values(),
  ];
}
