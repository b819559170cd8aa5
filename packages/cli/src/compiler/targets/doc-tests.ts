// rustdoc reports a doc test's errors only as text. So the tests are put together as a crate of their own,
// and what rustc finds there is moved back into the comments.
import { dirname, join } from 'node:path';
import {
  append,
  contains,
  headLengthOf,
  lex,
  shifted,
  type Edition,
  type SourceText,
  type Span,
  type Tokens,
} from '@dotsugar/desugar';
import { follow, realPathOf } from '../../project/paths';
import { docTestsOf } from '../loop/dots';
import type { Strategy } from '../loop/settle';
import { emptyFile, type CrateState, type ResolvedFile } from '../loop/state';
import { parseArguments, valuesOf, wordsOf } from '../rustc/arguments';
import type { CheckCommand } from '../rustc/check';
import { Overlay, type CrateLocation } from '../rustc/overlay';
import type { Compilation, RemainingError } from './compilation';
import { mergeCompilations } from './merge';
import { checkStandalone, openCrate } from './standalone';

export interface DocTestSetting extends Pick<CrateLocation, 'cwd' | 'shownIn'> {
  folder: string;
  /** For the library itself, with an `--extern` for it and for each of its dependencies. */
  check: CheckCommand;
  /** What the tests take from the user's crates. */
  crate?: Partial<CrateState>;
  strategy?: Strategy;
}

interface Test extends Span {
  file: ResolvedFile;
  edition: Edition;
  /** The crate attributes and `extern crate` items at its top. `start` lies after them. */
  head: string;
  code: string;
  hasHarness: boolean;
  /** It has a `main` of its own, or needs none. */
  isItems: boolean;
}

const ROOT = '<doc tests>';

/** Replaces the proposals in the files' doc tests. Gives the errors about sugar that could not be rewritten. */
export async function checkDocTests(
  files: readonly ResolvedFile[],
  setting: DocTestSetting,
): Promise<RemainingError[]> {
  const batches = new Map<string, Test[]>();
  for (const test of files.flatMap(testsIn)) {
    const isAlone =
      test.hasHarness ||
      /\bcrate::|macro_export/.test(test.code) ||
      (test.edition === '2015' && /\bmod\s/.test(test.code));
    const key = isAlone ? `${test.file.realPath} ${test.start}` : `${test.edition} ${test.head}`;
    append(batches, key, test);
  }
  const errors: RemainingError[] = [];
  for (const tests of batches.values()) errors.push(...(await checkBatch(tests, setting)));
  return errors;
}

/** The Markdown files that the files take their documentation from, with the routes to them. */
export function includedDocs(
  files: readonly ResolvedFile[],
  read: (path: string) => SourceText | undefined,
): { file: ResolvedFile; route: string }[] {
  const found = files.flatMap((host) =>
    [...host.text.matchAll(/\bdoc\s*=\s*include_str!\s*\(\s*"([^"\\]+)"/g)].flatMap(([, written]) => {
      const route = follow(dirname(host.realPath), written!);
      const [source, realPath] = [read(route), realPathOf(route)];
      if (!source || !realPath || files.some((file) => file.realPath === realPath)) return [];
      return { route, file: { ...emptyFile(source, realPath, host), isMarkdown: true } };
    }),
  );
  return [...new Map(found.map((doc) => [doc.file.realPath, doc])).values()];
}

/** How `expand` compiles a library's doc tests. Only its unit tests are given the dev-dependencies. */
export function docTestCommand(library: Compilation, tested: Compilation | undefined): CheckCommand {
  const own = parseArguments(library.check.flags);
  const externs = parseArguments(tested?.check.flags ?? []).filter(({ flag }) => flag === '--extern');
  const kept = own.filter(({ flag }) => !tested || flag !== '--extern');
  const itself = `--extern=${valuesOf(own, '--crate-name')[0]}=${library.metadata}`;
  return { ...library.check, flags: [...wordsOf([...kept, ...externs]), itself] };
}

function testsIn(file: ResolvedFile): Test[] {
  return docTestsOf(file).flatMap(({ start, end, code, edition = file.edition, hasHarness }) => {
    // Some spellings need no `.name`: `bar::zoo`, `f($0)`.
    if (file.options.syntax.length === 0 && !/\.\s*[_\p{XID_Start}]|\w!/u.test(code)) return [];
    const { tokens, fault } = lex(code, edition);
    if (fault) return [];
    const count = headLengthOf(tokens);
    const words = Array.from(
      { length: count },
      (_, at) => tokens.source(at) + (tokens.touchesNext(at) ? '' : ' '),
    );
    const top = tokens.end(count - 1);
    const isItems = hasHarness || hasMain(tokens);
    const head = words.join('').trim();
    return { file, edition, hasHarness, isItems, head, start: start + top, end, code: code.slice(top) };
  });
}

/** rustdoc looks at the top level, and into the macro calls there: not in a module, a comment or a string. */
function hasMain(tokens: Tokens): boolean {
  for (let index = 0; index < tokens.length; index++) {
    if (tokens.at(index) !== 'fn' || tokens.at(index + 1) !== 'main') continue;
    const open = tokens.enclosing(index);
    if (open < 0 || (tokens.at(open - 1) === '!' && tokens.enclosing(open) < 0)) return true;
  }
  return false;
}

async function checkBatch(tests: readonly Test[], setting: DocTestSetting): Promise<RemainingError[]> {
  if (!tests[0]) return [];
  const { cwd, folder, shownIn } = setting;
  const { edition, hasHarness, file: first } = tests[0];
  const args = parseArguments(setting.check.flags);
  const { text, spans } = assemble(tests, valuesOf(args, '--crate-name')[0]);
  const realPath = follow(cwd, ROOT);
  const batch = emptyFile({ path: ROOT, text }, realPath, { edition, options: first.options });
  tests.forEach((test, index) => copyResults(test.file, test, batch, spans[index]!));

  const kept = args.filter(({ flag }) => !['--crate-name', '--crate-type', '--edition'].includes(flag ?? ''));
  const kind = hasHarness ? '--test' : '--crate-type=lib';
  const flags = [...wordsOf(kept), '--crate-name=rust_out', kind, `--edition=${edition}`];
  const overlay = new Overlay(join(folder, 'doc-tests'), {
    cwd,
    root: ROOT,
    rootText: text,
    routes: new Set(),
    shownIn,
  });
  const crate = openCrate([batch], setting.crate);
  const compilation = await checkStandalone(crate, overlay, { ...setting.check, flags }, setting.strategy);

  // A test that does not parse hides the others.
  const faults = compilation.errors.filter(({ isSyntax, path }) => isSyntax && path === realPath);
  const parsing = tests.filter((_, index) => !faults.some(({ span }) => contains(spans[index]!, span)));
  if (parsing.length < tests.length) return checkBatch(parsing, setting);

  const [merged] = await mergeCompilations([batch], [compilation], setting);
  tests.forEach((test, index) => copyResults(merged!, spans[index]!, test.file, test));
  return compilation.errors.filter(({ code, path }) => code === 'E0615' && path !== realPath);
}

/** Each test is a module, unless it is alone. A closure takes any result, as rustdoc's own wrapping does. */
function assemble(tests: readonly Test[], library: string | undefined): { text: string; spans: Span[] } {
  const { head = '', edition } = tests[0] ?? {};
  const needsImport = edition === '2015' && library && !head.includes(`crate ${library}`);
  let text = `${head}\n${needsImport ? `extern crate ${library};\n` : ''}`;
  const spans = tests.map(({ code, isItems }, index) => {
    text +=
      (tests.length > 1 ? `mod test${index} { use super::*; ` : '') +
      (isItems ? '\n' : 'fn main() { let _ = || {\n');
    const span = { start: text.length, end: text.length + code.length };
    text += `${code}\n${isItems ? '' : '}; }'}${tests.length > 1 ? '}' : ''}\n`;
    return span;
  });
  return { text, spans };
}

/** Replaces the sites and findings in one file's copy of a test by those in another's. */
function copyResults(source: ResolvedFile, from: Span, target: ResolvedFile, to: Span): void {
  const copy = <Item extends { span: Span }>(given: readonly Item[], present: readonly Item[]): Item[] =>
    [
      ...present.filter(({ span }) => !contains(to, span)),
      ...shifted(
        given.filter(({ span }) => contains(from, span)),
        to.start - from.start,
      ),
    ].sort((first, second) => first.span.start - second.span.start);
  target.sites = copy(source.sites, target.sites);
  // The invocations that a conflict names have no place outside the batch.
  const findings = source.findings.map((found) =>
    found.code === 'macro-conflict' ? { ...found, uses: [] } : found,
  );
  target.findings = copy(findings, target.findings);
}
