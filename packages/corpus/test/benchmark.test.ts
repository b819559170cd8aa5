import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { desugarFiles } from '@dotsugar/desugar/library';
import { parse } from 'smol-toml';
import { renderBenchmarks } from '../src/benchmark';
import { joinByPath } from '../src/benchmark/family';
import { manyFiles, oneFile, oneFunction } from '../src/benchmark/programs';
import { sugarCrate } from '../src/benchmark/sugaring';
import { median, ratiosOf, timeInTurn } from '../src/benchmark/timing';
import { addItem, addStatement } from '../src/benchmark/workspace';
import { openSubject } from '../src/round-trips/subject';

const cwd = mkdtempSync(join(tmpdir(), 'dotsugar-test-'));
afterAll(() => rmSync(cwd, { recursive: true }));
const side = (label, script, rest = {}) => ({ label, commands: [['sh', '-c', script]], cwd, ...rest });

test('the sides take turns, after one run each that is not timed', () => {
  const timings = timeInTurn([side('a', 'printf a >>log'), side('b', 'printf b >>log')], 3, cwd);
  expect(readFileSync(join(cwd, 'log'), 'utf8')).toBe('ab' + 'ab' + 'ba' + 'ab');
  expect(timings.map(({ seconds }) => seconds.length)).toEqual([3, 3]);
});

test('a command that fails or skips its work gives no figure', () => {
  expect(() => timeInTurn([side('a', 'exit 3')], 1, cwd)).toThrow('a failed');
  expect(() => timeInTurn([side('a', 'true', { expected: /done/ })], 1, cwd)).toThrow('did not print');
});

test("the figure is the median of the rounds' ratios", () => {
  expect(median(ratiosOf({ seconds: [2, 90, 6, 4] }, { seconds: [1, 1, 2, 4] }))).toBe(2.5);
});

test('the small file has 100 lines', () => {
  expect(oneFile(8).files['lib.rs'].match(/\n/g)).toHaveLength(100);
});

test.each([oneFile, manyFiles, oneFunction])('every site of %p is found', async (generate) => {
  const { files, sites } = generate(5);
  const result = await desugarFiles(files);
  expect(result.diagnostics).toEqual([]);
  expect(Object.values(result.files).flatMap((file) => file.sites)).toHaveLength(sites);
});

test('only a figure over a limit is marked as missed', () => {
  const timings = [
    { label: 'a', seconds: [3] },
    { label: 'b', seconds: [1] },
  ];
  const render = (goal) =>
    renderBenchmarks([{ name: 'n', title: 't', input: 'i', goal, timings, figure: 3 }]);
  expect(render({ reach: 2, unit: 'ratio' })).toContain('2×, missed');
  expect(render({ unit: 'ratio' })).toMatch(/3\.00 to 3\.00 \| +\| +\|/);
});

test("a published manifest is joined to the family's folders, and loses its tests", () => {
  const manifest = parse(`
    test = [{ name = "all" }]
    dev-dependencies.fam-tools.version = "1"
    dependencies.other.version = "1"
    dependencies.renamed = { version = "1", package = "fam-a" }
    dependencies.fam-b = { version = "1", optional = true }
    target.'cfg(unix)'.dependencies.fam-c.version = "1"
  `);
  expect(joinByPath(manifest, ['fam-a', 'fam-b', 'fam-c'])).toEqual(['fam-a', 'fam-c']);
  expect(manifest).toEqual({
    dependencies: {
      other: { version: '1' },
      renamed: { version: '1', package: 'fam-a', path: '../fam-a' },
      'fam-b': { version: '1', optional: true, path: '../fam-b' },
    },
    target: { 'cfg(unix)': { dependencies: { 'fam-c': { version: '1', path: '../fam-c' } } } },
  });
});

test("sugar goes on closures, else on spaced calls, and never under cfg or on a field's name", () => {
  const texts = {
    'src/lib.rs':
      '#[cfg(a)]\n/// Off.\nmod off;\n#[cfg(a)] fn f() { x.a(); }\nfn g() { x.size(); x.b(); x.c(); x.d(); }',
    'src/off.rs': 'fn f() { y.map(|v| x.a(v)); }',
    'src/off/inner.rs': 'fn f() { y.map(|v| x.a(v)); }',
    'src/offer.rs': 'fn f() { y.map(|v| x.a(v)); y.map(|v| x.size(v)); }',
    'src/whole.rs': '#![cfg(a)]\nfn f() { y.map(|v| x.a(v)); }',
  };
  const sources = Object.entries(texts).map(([name, text]) => ({ path: join(cwd, name), text }));
  const respelled = sugarCrate(openSubject(cwd, { open: () => ({ sources }) }), new Set(['size']), 2);
  expect([...respelled].map(([{ name }, { text }]) => [name, text.split('\n').at(-1)])).toEqual([
    ['src/lib.rs', 'fn g() { x.size(); (x.b)(); x.c(); (x.d)(); }'],
    ['src/offer.rs', 'fn f() { y.map(x.a); y.map(|v| x.size(v)); }'],
  ]);
});

test('each edit adds new code, which compiles without a warning', () => {
  const edited = { path: 'lib.rs', body: 'pub fn f() -> u8 {'.length };
  writeFileSync(join(cwd, 'lib.rs'), 'pub fn f() -> u8 { 1 }\n');
  for (const edit of [addStatement, addItem, addItem, addStatement]) edit(cwd, edited);
  expect(new Set(readFileSync(join(cwd, 'lib.rs'), 'utf8').match(/_edit_\d+/g)).size).toBe(4);
  execFileSync('rustc', ['lib.rs', '--crate-type=lib', '--emit=metadata', '-Dwarnings'], { cwd });
});
