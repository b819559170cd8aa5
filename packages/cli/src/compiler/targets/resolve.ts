// The compiler resolver for a whole input, on top of what the static resolver proposes.
import { dirname, join } from 'node:path';
import { reachedFrom, type Input } from '../../project';
import { follow, realPathOf } from '../../project/paths';
import { withScratch } from '../../scratch';
import { emptyFile, type ResolvedFile } from '../loop/state';
import { rustcProgram } from '../rustc/check';
import { Overlay } from '../rustc/overlay';
import type { Compilation, RemainingError } from './compilation';
import { checkDocTests, docTestCommand, includedDocs } from './doc-tests';
import { mergeCompilations } from './merge';
import { checkStandalone, openCrate } from './standalone';

/** `built` holds the compilations of the input's Cargo targets. Its other crates are compiled here. */
export function resolveWithCompiler(
  input: Input,
  proposed: readonly ResolvedFile[],
  built: readonly Compilation[],
): Promise<{ files: ResolvedFile[]; errors: RemainingError[] }> {
  return withScratch(async (folder) => {
    const compilations = [...built, ...(await checkOutsideCargo(input, proposed, folder))];
    const all = [...proposed, ...reachedByMacros(input, proposed, compilations)];
    const files = await mergeCompilations(all, compilations, { folder });
    const errors = compilations.flatMap((compilation) => compilation.errors);

    for (const library of compilations.filter((compilation) => hasDocTests(input, compilation))) {
      const code = files.filter(({ realPath, isMarkdown }) => !isMarkdown && library.read.includes(realPath));
      const docs = includedDocs(code, input.project.read).map(({ file }) => file);
      const tested = compilations.find(
        ({ root, cwd, isTest }) => isTest && root === library.root && cwd === library.cwd,
      );
      const setting = { cwd: library.cwd, check: docTestCommand(library, tested), folder };
      errors.push(...(await checkDocTests([...code, ...docs], setting)));
      const isNew = (doc: ResolvedFile): boolean => !files.some(({ realPath }) => realPath === doc.realPath);
      files.push(...docs.filter((doc) => doc.sites.length + doc.findings.length > 0 && isNew(doc)));
    }

    const nameOf = (real: string): string =>
      files.find(({ realPath }) => realPath === real)?.path ?? (real && input.sources.nameOf(real));
    const unique = new Map(
      errors.map((error) => [`${error.path}:${error.span.start}:${error.message}`, error]),
    );
    return { files, errors: [...unique.values()].map((error) => ({ ...error, path: nameOf(error.path) })) };
  });
}

/** Checks each crate that is no Cargo target: as a library, and as a test where it has tests. */
async function checkOutsideCargo(
  input: Input,
  files: readonly ResolvedFile[],
  folder: string,
): Promise<Compilation[]> {
  const { sources, project, targets, kind } = input;
  const targetRoots = new Set(targets.map(({ target }) => sources.nameOf(target.root)));
  const specs = project.crates.filter(({ expand, root }) => expand && !targetRoots.has(root));
  const compilations: Compilation[] = [];
  for (const spec of specs) {
    const reached = specs.length > 1 || targets.length > 0 ? reachedFrom(sources, spec.root) : undefined;
    const own = files.filter(({ path }) => reached?.has(path) ?? true);
    const first = own.find(({ path }) => path === spec.root);
    if (!first) continue;
    const [root, rootText] = kind === 'stream' ? [first.realPath, first.text] : [sources.pathOf(spec.root)];
    const name = spec.name.replace(/\W/g, '_') || 'main';
    const hasTests = own.some(({ text }) => /(?:#!?\[|cfg!)[^\]\n]*\btest\b/.test(text));
    for (const mode of hasTests ? ['--crate-type=lib', '--test'] : ['--crate-type=lib']) {
      const location = { cwd: dirname(root), root, rootText, routes: new Set<string>() };
      const overlay = new Overlay(join(folder, String(compilations.length)), location);
      const check = {
        rustc: rustcProgram(),
        flags: [`--edition=${spec.edition}`, `--crate-name=${name}`, mode],
      };
      compilations.push(await checkStandalone(openCrate(own), overlay, check));
    }
  }
  return compilations;
}

/** A module that a macro declares is reached by rustc alone. */
function reachedByMacros(
  { sources, folder }: Input,
  known: readonly ResolvedFile[],
  compilations: readonly Compilation[],
): ResolvedFile[] {
  const paths = new Set(compilations.flatMap(({ files }) => files.map(({ realPath }) => realPath)));
  for (const { realPath } of known) paths.delete(realPath);
  return [...paths].flatMap((realPath) => {
    const isOurs = realPath.startsWith(`${folder}/`) && !/\/build\/[^/]+\/out\//.test(realPath);
    const source = isOurs && sources.read(realPath);
    return source && known[0] ? emptyFile(source, realPath, known[0]) : [];
  });
}

function hasDocTests({ targets }: Input, { cwd, root, isTest }: Compilation): boolean {
  const path = realPathOf(follow(cwd, root));
  const target = targets.find((candidate) => realPathOf(candidate.target.root) === path)?.target;
  return (
    !isTest && (target ? target.kind === 'lib' || target.kind === 'proc-macro' : !root.endsWith('build.rs'))
  );
}
