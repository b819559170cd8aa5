import { dotsugar, folderWith } from './dotsugar';

test('help lists every command, and each has its own', () => {
  const { status, stdout } = dotsugar(['--help']);
  expect(status).toBe(0);
  const listed = [...stdout.matchAll(/^dotsugar \[?([a-z]+)\]? /gm)].map(([, name]) => name);
  expect(listed).toEqual(
    expect.arrayContaining('expand run sugar survey explain corpus playground'.split(' ')),
  );
  for (const name of listed) expect(dotsugar([name, '-h']).stdout).toContain(`dotsugar ${name} `);
  expect(dotsugar(['--version']).stdout).toMatch(/^dotsugar \d+\.\d+\.\d+\n$/);
});

test.each([
  [[], 'expected a file'],
  [['gone.rs'], 'cannot read `gone.rs`: no such file or directory'],
  [['a.rs', 'b.rs'], 'unexpected argument `b.rs`'],
  [['expnad', 'a.rs'], 'unknown command `expnad`'],
  [['a.rs', '--fast'], 'unknown flag `--fast`'],
  [['a.rs', '--edition'], '`--edition` needs a value'],
  [['a.rs', '--edition', '2020'], 'unknown value `2020` for `--edition`'],
  [['a.rs', '--syntax', 'path,dots'], 'unknown value `dots` for `syntax`'],
  [['a.rs', '--diff', '--check'], '`--diff` and `--check` cannot be used together'],
  [['a.rs', '--check', '--source-map'], 'cannot be used together'],
  [['a.rs', '--allow-dirty'], '`--allow-dirty` needs `--in-place`'],
  [['-', '--in-place'], 'needs a file or a folder'],
  [['.'], 'only one file can be printed'],
  [['explain', 'sugary'], 'neither a diagnostic code nor'],
  [['explain', 'a.rs:9:1'], '`a.rs` has no line 9'],
])('%j is a wrong call', (args, message) => {
  const { status, stdout, stderr } = dotsugar(args, { cwd: folderWith({ 'a.rs': '' }), input: '' });
  expect(stderr).toContain(message);
  expect(stderr.match(/^error/gm)).toHaveLength(1);
  expect([status, stdout]).toEqual([2, '']);
});
