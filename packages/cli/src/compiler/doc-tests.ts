// rustdoc reports a doc test's errors only as text. So the tests are put together as a crate of their own,
// and the sites that rustc finds there are moved back into the comments.
import { dirname, join } from 'node:path';
import { contains, lex, type Edition, type SourceText, type Span } from '@dotsugar/desugar';
import { follow, realPathOf } from '../project/paths';
import { checker, type CheckCommand } from './checker';
import type { Crate } from './crate';
import { docTestsOf } from './dots';
import { shifted } from './draft';
import { diagnosticsIn } from './messages';
import { outcomeOf, type Compilation, type Outcome } from './outcome';
import { parseArguments, valuesOf, wordsOf } from './rustc-arguments';
import { settle } from './settle';
import { sitesOf, sourceFile, type SourceFile } from './source-file';
import { Stage, type StageOptions } from './stage';

export interface DocTestSetting extends Pick<StageOptions, 'cwd' | 'folder' | 'draftsIn'> {
  edition: Edition;
  /** For the library itself, with an `--extern` for it and for each of its dependencies. */
  check: CheckCommand;
  /** The macros that the tests can take from the user's crates. */
  imports?: { files: Map<string, SourceFile>; hasWitnesses: boolean; needsRebuild(): boolean };
}

interface Test extends Span {
  file: SourceFile;
  edition: Edition;
  /** The crate attributes and `extern crate` items at its top. `start` lies after them. */
  head: string;
  code: string;
}

/** A test, and where its code stands in the crate that is made for it. */
interface Placed {
  test: Test;
  span: Span;
}

const HEAD = /^(?:\s+|\/\/.*|#!\[.*\]|(?:#\[.*\]\s*)*extern crate [^;]*;)*/;
const ROOT = '<doc tests>';

/** Adds the sites in the files' doc tests to them. Gives the errors about sugar that could not be rewritten. */
export async function checkDocTests(
  files: readonly SourceFile[],
  setting: DocTestSetting,
): Promise<Outcome['errors']> {
  const batches = new Map<string, Test[]>();
  for (const test of files.flatMap((file) => testsIn(file, setting.edition))) {
    const isAlone =
      /\bcrate::|macro_export/.test(test.code) || (test.edition === '2015' && /\bmod\s/.test(test.code));
    const key = isAlone ? `${test.file.realPath} ${test.start}` : `${test.edition} ${test.head}`;
    batches.set(key, [...(batches.get(key) ?? []), test]);
  }
  const errors: Outcome['errors'] = [];
  for (const tests of batches.values()) errors.push(...(await checkBatch(tests, setting)));
  return errors;
}

/** The Markdown files that the files take their documentation from, with the routes to them. */
export function includedDocs(
  files: readonly SourceFile[],
  read: (path: string) => SourceText | undefined,
): { file: SourceFile; route: string }[] {
  const found = files.flatMap((host) =>
    [...host.text.matchAll(/\bdoc\s*=\s*include_str!\s*\(\s*"([^"\\]+)"/g)].flatMap(([, written]) => {
      const route = follow(dirname(host.realPath), written!);
      const [source, realPath] = [read(route), realPathOf(route)];
      const isNew = source && realPath && !files.some((file) => file.realPath === realPath);
      return isNew
        ? { route, file: { ...sourceFile({ ...host, ...source, realPath }), isMarkdown: true } }
        : [];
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

function testsIn(file: SourceFile, crateEdition: Edition): Test[] {
  return docTestsOf(file).flatMap(({ start, end, code, edition = crateEdition, isIgnored }) => {
    const mayHoldSugar = /\.\s*[_\p{XID_Start}]|\w!/u.test(code);
    if (isIgnored || !mayHoldSugar || lex(code, edition).fault) return [];
    const top = HEAD.exec(code)![0];
    const head = top
      .replace(/^\s*\/\/.*/gm, '')
      .replace(/\s+/g, ' ')
      .trim();
    return { file, edition, head, start: start + top.length, end, code: code.slice(top.length) };
  });
}

async function checkBatch(tests: readonly Test[], setting: DocTestSetting): Promise<Outcome['errors']> {
  const [first] = tests;
  if (!first) return [];
  const { cwd, folder, draftsIn, imports } = setting;
  const {
    edition,
    file: { options },
  } = first;
  const args = parseArguments(setting.check.flags);
  const { text, placed } = assemble(tests, valuesOf(args, '--crate-name')[0]);

  const given = placed.flatMap(({ test, span }) => {
    const own = sitesOf(test.file).filter((site) => contains(test, site.span));
    return shifted(own, span.start - test.start);
  });
  const realPath = follow(cwd, ROOT);
  const file = sourceFile({ path: ROOT, realPath, text, edition, options }, given);
  const stage = new Stage({ folder: join(folder, 'doc-tests'), cwd, root: ROOT, rootText: text, draftsIn });
  const crate: Crate = {
    stage,
    edition,
    options,
    files: new Map([[realPath, file]]),
    imported: imports?.files ?? new Map(),
  };
  const kept = args.filter(({ flag }) => !['--crate-name', '--crate-type', '--edition'].includes(flag ?? ''));
  const flags = [...wordsOf(kept), '--crate-name=rust_out', '--crate-type=lib', `--edition=${edition}`];
  const strategy = {
    expectsSites: imports?.hasWitnesses,
    probesUntilQuiet: imports?.hasWitnesses,
    shouldStop: imports?.needsRebuild,
  };
  const run = await settle(crate, checker(stage, { ...setting.check, flags }), strategy);
  const { errors } = outcomeOf(crate, diagnosticsIn(run?.messages ?? []));

  // A test that does not parse hides the others.
  const blames = ({ span }: Placed, error: Outcome['errors'][number]): boolean =>
    error.path === realPath && contains(span, error.span);
  const parsing = placed.filter((one) => !errors.some((error) => error.isSyntax && blames(one, error)));
  if (parsing.length < placed.length)
    return checkBatch(
      parsing.map(({ test }) => test),
      setting,
    );

  const isChecked = run !== undefined && errors.every((error) => placed.some((one) => blames(one, error)));
  for (const one of placed) moveBack(file, one, isChecked && !errors.some((error) => blames(one, error)));
  return errors.filter(({ code, path }) => code === 'E0615' && path !== realPath);
}

/** Each test is a module, unless it is alone. A closure takes any result, as rustdoc's own wrapping does. */
function assemble(tests: readonly Test[], library: string | undefined): { text: string; placed: Placed[] } {
  const { head = '', edition } = tests[0] ?? {};
  const needsImport = edition === '2015' && library && !head.includes(`crate ${library}`);
  let text = `${head}\n${needsImport ? `extern crate ${library};\n` : ''}`;
  const placed = tests.map((test, index) => {
    const hasMain = /\bfn\s+main\s*\(/.test(test.code);
    text +=
      (tests.length > 1 ? `mod test${index} { use super::*; ` : '') +
      (hasMain ? '\n' : 'fn main() { let _ = || {\n');
    const span = { start: text.length, end: text.length + test.code.length };
    text += `${test.code}\n${hasMain ? '' : '}; }'}${tests.length > 1 ? '}' : ''}\n`;
    return { test, span };
  });
  return { text, placed };
}

function moveBack(batch: SourceFile, { test, span }: Placed, isSound: boolean): void {
  const { file } = test;
  const own = <Item extends { span: Span }>(items: readonly Item[]): Item[] =>
    shifted(
      items.filter((item) => contains(span, item.span)),
      test.start - span.start,
    );
  const sites = own(sitesOf(batch));
  file.claims = [
    ...file.claims.filter(({ site }) => !contains(test, site.span)),
    ...sites.map((site) => ({ site })),
  ];
  file.conflicts.push(...own(batch.conflicts).map((conflict) => ({ ...conflict, uses: [] })));

  const found = own(batch.findings);
  const isSettled = (at: Span): boolean =>
    (isSound && contains(test, at)) ||
    [...sites, ...found].some((item) => item.span.end >= at.end && item.span.start <= at.start);
  const kept = file.findings.filter((finding) => finding.code !== 'unresolved' || !isSettled(finding.span));
  file.findings = [
    ...kept,
    ...found.filter((finding) => !kept.some(({ span: at }) => at.start === finding.span.start)),
  ];
}
