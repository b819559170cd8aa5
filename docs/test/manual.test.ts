import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CATALOGUE, DIAGNOSTIC_CODES, LANGUAGE_OPTIONS, LIMITS } from '@dotsugar/desugar';
import { dotsugar, folderWith } from '../../packages/cli/test/dotsugar';
import { examplesIn, workExample } from '../site/build/examples';
import { renderPage } from '../site/build/markdown';
import { DOCS, readPages } from '../site/build/pages';
import { decodeLink } from '../site/link';
import { WELCOME } from '../site/playground/welcome';

const PAGES = readPages();
const textOf = (name) => readFileSync(join(DOCS, `${name}.md`), 'utf8');
const OUT = folderWith();

function rustcComplaints(code, edition) {
  const flags = ['--crate-type=lib', '--emit=metadata', '-Dwarnings', '-Adead_code', `--edition=${edition}`];
  const { stderr, error } = spawnSync('rustc', ['-', ...flags, `--out-dir=${OUT}`], {
    input: code,
    encoding: 'utf8',
  });
  if (error) throw error;
  return stderr;
}

describe.each(PAGES)('$name.md', ({ name, text }) => {
  test('has expansions that rustc accepts without a warning', () => {
    for (const { rewritten, program, diagnostics } of examplesIn(text)) {
      if (!rewritten || diagnostics.some(({ code }) => code === 'unresolved')) continue;
      expect(rustcComplaints(rewritten.code, program.edition)).toBe('');
    }
  });

  test('marks each fence that holds sugar as `rust sugar`', () => {
    const plain = [...text.matchAll(/^```rust\n([^]*?)^```$/gm)].map(([, source]) => source);
    expect(plain.filter((source) => workExample('', source).sites.length > 0)).toEqual([]);
  });

  test('links each example to the playground', async () => {
    const links = (await renderPage(name, text)).html.matchAll(/href="playground\.html(#[^"]+)"/g);
    const programs = await Promise.all([...links].map(([, hash]) => decodeLink(hash)));
    expect(programs).toEqual(examplesIn(text).map(({ program }) => program));
  });

  test('links only to pages, headings and pictures that exist', async () => {
    const { html } = await renderPage(name, text);
    const broken = [];
    for (const [, target] of html.matchAll(/<(?:a href|img src)="(?!https?:|playground\.html)([^"]+)"/g)) {
      const [file, id] = target.split('#');
      const page = PAGES.find((each) => `${each.name}.html` === (file || `${name}.html`));
      const isThere = page
        ? !id || (await renderPage(page.name, page.text)).html.includes(` id="${id}"`)
        : existsSync(join(DOCS, file));
      if (!isThere) broken.push(target);
    }
    expect(broken).toEqual([]);
  });
});

test('every example and generated page is up to date; else run `npm run docs:update`', () => {
  const update = ['--import=tsx', 'site/build/update.ts', '--check'];
  expect(spawnSync(process.execPath, update, { cwd: DOCS, encoding: 'utf8' })).toMatchObject({
    status: 0,
    stdout: '',
  });
});

test.each(
  DIAGNOSTIC_CODES.filter((code) => CATALOGUE[code].example && !CATALOGUE[code].example.needsCompiler),
)("the catalogue's example of %s gets just that", (code) => {
  expect(workExample('', CATALOGUE[code].example.source).diagnostics.map((each) => each.code)).toEqual([
    code,
  ]);
});

test.each(DIAGNOSTIC_CODES.filter((code) => CATALOGUE[code].example?.needsCompiler))(
  "the catalogue's example of %s gets that from the compiler resolver",
  (code) => {
    const folder = folderWith({ 'main.rs': CATALOGUE[code].example.source });
    expect(dotsugar(['main.rs', '--resolver', 'compiler'], { cwd: folder }).stderr).toContain(
      `[dotsugar::${code}]`,
    );
  },
);

test('limits.md has the figures of the code', () => {
  for (const bound of Object.values(LIMITS))
    expect(textOf('limits')).toContain(` ${bound.toLocaleString('en')} `);
});

test('alternatives.md has an example of each spelling and policy', () => {
  const shown = examplesIn(textOf('alternatives')).map(({ flags }) => flags);
  const wanted = ['syntax', 'conflicts', 'capture'].flatMap((name) =>
    Object.keys(LANGUAGE_OPTIONS[name].values).map((value) => `--${name} ${value}`),
  );
  expect(shown).toEqual(expect.arrayContaining(wanted));
});

test("the playground's first program compiles once expanded", () => {
  expect(rustcComplaints(workExample('', WELCOME.source).rewritten.code, WELCOME.edition)).toBe('');
});
