import { dotsugar, folderWith } from './dotsugar';
import { manifest, PLAIN } from './programs';

function crate(folder: string, name = folder, rest = '', text: string | Uint8Array = PLAIN) {
  return { [`${folder}/Cargo.toml`]: manifest(name, rest), [`${folder}/src/lib.rs`]: text };
}

function survey(files: Parameters<typeof folderWith>[0], ...paths: string[]) {
  const result = dotsugar(['survey', ...paths, '--format', 'json'], { cwd: folderWith(files) });
  const report = JSON.parse(result.stdout);
  const rows = report.crates.map(({ name, expressible, error }) => [name, error ? 'error' : expressible]);
  return { ...result, report, rows };
}

test('reports each crate and the total as JSON, with progress on stderr', () => {
  const { status, report, stderr } = survey({ ...crate('a'), ...crate('b') }, 'a', 'b', './a/Cargo.toml');
  expect(status).toBe(0);
  expect(Object.keys(report)).toEqual(['crates', 'totals']);
  expect(report.crates[1]).toMatchObject({ name: 'b', version: '1.2.3', path: 'b', error: null, lines: 3 });
  expect(report.totals).toMatchObject({
    crates: 2,
    skipped: 0,
    lines: 6,
    closures: 2,
    expressible: 2,
    nearMisses: { total: 0, extraArgument: 0 },
  });
  expect(stderr).toBe('   Surveying a 1.2.3 (1/2)\n   Surveying b 1.2.3 (2/2)\n');
});

test('resolves a workspace member with its dependencies, and counts those under their own name', () => {
  const user = 'pub fn f(bar: base::Bar) { Some(1).map(|x| bar.zoo(x)); }';
  const files = {
    'Cargo.toml': '[workspace]\nmembers = ["app"]',
    ...crate('app', 'app', '[dependencies]\nbase = { path = "../base" }', user),
    ...crate('base'),
  };
  expect(survey(files, '.').rows).toEqual([
    ['app', 1],
    ['base', 1],
  ]);
  expect(survey(files, 'app/src').rows).toEqual([['src', 1]]);
});

test('takes packages and standalone files from one folder, and counts a shared file once', () => {
  const borrower = '#[path = "../../a/src/lib.rs"] mod a;';
  const files = {
    ...crate('all/a', 'a'),
    ...crate('all/b', 'b', '', borrower),
    'all/x.rs': PLAIN,
    'all/y.rs': PLAIN,
  };
  expect(survey(files, 'all').rows).toEqual([
    ['a', 1],
    ['b', 0],
    ['all', 2],
  ]);
});

test.each([
  ['a folder', {}],
  ['a workspace', { 'Cargo.toml': '[workspace]\nmembers = ["*"]' }],
])('goes on past the broken crates of %s', (_, root) => {
  const files = {
    ...root,
    'a/Cargo.toml': '[package',
    ...crate('b', 'b', '', `mod open; mod latin; ${PLAIN}`),
    'b/src/open.rs': 'fn f() {',
    'b/src/latin.rs': Uint8Array.of(0x2f, 0x2f, 0xe9),
    'c/Cargo.toml': manifest('c'),
    ...crate('d'),
  };
  const { status, rows, report, stderr } = survey(files, '.');
  expect(status).toBe(0);
  expect(rows).toEqual([
    ['a', 'error'],
    ['b', 1],
    ['c', 'error'],
    ['d', 1],
  ]);
  expect(report.totals).toMatchObject({ crates: 2, skipped: 2, unresolved: { files: 2 } });
  expect(stderr).toMatch(/warning: skipped `a`: .*a\/Cargo\.toml/);
  expect(stderr).toContain('b/src/open.rs:1:8');
  expect(stderr).toContain('`b/src/latin.rs` is not UTF-8');
});

test('fails when there is nothing to survey', () => {
  const cwd = folderWith({ 'empty/notes.txt': '', 'bad/Cargo.toml': '[package', ...crate('a') });
  const run = (...paths: string[]) => dotsugar(['survey', ...paths], { cwd });
  expect(run('a', 'gone')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('`gone`'),
  });
  expect(run('empty')).toMatchObject({ status: 2, stderr: expect.stringContaining('no Rust file') });
  expect(run('bad').status).toBe(1);
});

describe('formats', () => {
  const name = '<b>|*x*_[y](z)';
  const cwd = folderWith(crate('a', name, '', PLAIN.replace('Some(1)', '/*<script>*/ Some(1)')));
  const render = (format: string) => dotsugar(['survey', 'a', '--quiet', '--format', format], { cwd });

  test('text', () => {
    const { stdout, stderr } = render('text');
    expect(stdout).toContain('Method values could spell 1 of 1 closure (100.0%).');
    expect(stdout).toMatch(/^Total +3 +1 +1 +100\.0%/m);
    expect(stderr).toBe('');
  });

  test('Markdown keeps a name as text', () => {
    expect(render('markdown').stdout).toContain('| \\<b\\>\\|\\*x\\*\\_\\[y\\](z) 1.2.3 |');
  });

  test('HTML has a chart and the source lines as text, and loads nothing', () => {
    const { stdout } = render('html');
    expect(stdout).toContain('<svg');
    expect(stdout).toMatch(/src\/lib\.rs:3<.*&#60;script&#62;.*<mark>\|val\| bar\.zoo\(val\)<\/mark>/);
    expect(stdout).toMatch(/with the sugar<.*&#60;script&#62;.*<mark>bar\.zoo<\/mark>/);
    expect(stdout).not.toMatch(/<script|<b>\||<link|\b(?:src|href)=|url\(/);
  });
});
