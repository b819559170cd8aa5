import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { loadInput } from '../src/project';
import { planShares } from '../src/static/shares';
import { dotsugar, folderWith } from './dotsugar';
import { BAR } from './programs';

const packageNamed = (name, rest = '') =>
  `[package]\nname = "${name}"\nversion = "1.2.0"\nedition = "2024"\n${rest}`;

describe('a workspace that is shared among threads', () => {
  const padding = `${'// This makes the package large enough for a thread.\n'.repeat(32_000)}`;
  const files = {
    'Cargo.toml': '[workspace]\nmembers = ["one", "two"]\n',
    'one/Cargo.toml': packageNamed('one'),
    'one/src/lib.rs': `${BAR}#[path = "../../shared.rs"] mod shared; type Either = Bar;\n${padding}`,
    'two/Cargo.toml': packageNamed('two', '[dependencies]\none = { path = "../one" }\n'),
    'two/src/lib.rs': `use one::Bar; #[path = "../../shared.rs"] mod shared; struct Either { zoo: u8 }\nfn f(bar: Bar) { Some(1).map(bar.zoo); }\n${padding}`,
    'shared.rs':
      'fn f(bar: super::Bar) { Some(1).map(bar.zoo); }\nfn g(x: super::Either) { let _ = x.zoo; }\n',
  };

  const sharesOf = (given) =>
    planShares(loadInput(folderWith(given))).shares.map(({ roots }) =>
      roots.map((root) => root.split('/').at(-3)).sort(),
    );

  test('divides packages that depend on each other among the threads', () => {
    expect(sharesOf(files).sort()).toEqual(
      availableParallelism() > 1 ? [['one'], ['two']] : [['one', 'two']],
    );
  });

  test('keeps small packages with what they depend on, and apart from the rest', () => {
    const small = {
      'Cargo.toml': '[workspace]\nmembers = ["one", "two", "three"]\n',
      'one/src/lib.rs': '',
      'two/src/lib.rs': '',
      'three/Cargo.toml': packageNamed('three'),
      'three/src/lib.rs': BAR,
    };
    expect(sharesOf({ ...files, ...small })).toEqual([['three'], ['one', 'two']]);
  });

  test('rewrites a file of both only where they agree', () => {
    const cwd = folderWith(files);
    expect(dotsugar(['.', '--resolver', 'static', '--in-place', '--allow-dirty'], { cwd }).status).toBe(0);
    expect(readFileSync(join(cwd, 'two/src/lib.rs'), 'utf8')).toContain('map(|val| bar.zoo(val))');
    expect(readFileSync(join(cwd, 'shared.rs'), 'utf8')).toBe(
      files['shared.rs'].replace('bar.zoo', '|val| bar.zoo(val)'),
    );
  });

  test('divides one large package by file', () => {
    const names = ['a', 'b', 'c', 'd'];
    const module = `fn f(bar: crate::Bar) { Some(1).map(bar.zoo); }\n`;
    const cwd = folderWith({
      'Cargo.toml': packageNamed('large'),
      'src/lib.rs': BAR + names.map((name) => `mod ${name};\n`).join('') + padding + padding,
      ...Object.fromEntries(names.map((name) => [`src/${name}.rs`, module])),
    });
    const { stdout } = dotsugar(['.', '--resolver', 'static', '--diff'], { cwd });
    expect(stdout.match(/(?<=^\+\+\+ .*src\/)\w+/gm)).toEqual(names);
  });

  test.each(['one', 'two'])('reports a file of `%s` that is not UTF-8', (name) => {
    const root = `${name}/src/lib.rs`;
    const cwd = folderWith({
      ...files,
      [root]: `mod old;\n${files[root]}`,
      [`${name}/src/old.rs`]: Buffer.from('// caf\xe9\n', 'latin1'),
    });
    const { status, stderr } = dotsugar(['.', '--resolver', 'static', '--check'], { cwd });
    expect([status, stderr]).toEqual([1, expect.stringContaining('dotsugar::encoding')]);
  });
});

describe('--read-dependencies', () => {
  const locked = (name, version) =>
    `[[package]]\nname = "${name}"\nversion = "${version}"\nsource = "registry+https://registry.example/index"\n`;
  const downloads = {
    'registry/src/any/outer-1.2.0/Cargo.toml': packageNamed('outer', '[dependencies]\ninner = "1"\n'),
    'registry/src/any/outer-1.2.0/src/lib.rs':
      'pub use inner::*; pub trait Twice { fn twice(&self, n: u8) -> u8 { n * 2 } } impl Twice for str {}',
    'registry/src/any/inner-1.2.0/Cargo.toml': packageNamed('inner'),
    'registry/src/any/inner-1.2.0/src/lib.rs': `${BAR}fn unused(bar: Bar) { bar.zoo + 1 }`,
  };
  const source = 'use outer::Twice;\nfn f(bar: outer::Bar) { Some(1).map(bar.zoo).map("".twice); }\n';
  const expand = (lock, flags) => {
    const manifest = packageNamed('app', '[dependencies]\nouter = "1.1"\n');
    const cwd = folderWith({ 'Cargo.toml': manifest, 'src/lib.rs': source, 'Cargo.lock': lock });
    const env = { ...process.env, CARGO_HOME: folderWith(downloads) };
    return dotsugar(['src/lib.rs', '--resolver', 'static', ...flags], { cwd, env });
  };
  const lock = locked('outer', '1.2.0') + locked('inner', '1.2.0') + locked('outer', '0.9.0');

  test('finds the types and traits of dependencies, and reports nothing in them', () => {
    expect(expand(lock, ['--read-dependencies'])).toEqual({
      status: 0,
      stdout: source.replace('bar.zoo', '|val| bar.zoo(val)').replace('"".twice', '|n| "".twice(n)'),
      stderr: '',
    });
  });

  test.each([
    ['without the flag', lock, []],
    ['when the lock file names another version', locked('outer', '1.3.0'), ['--read-dependencies']],
    ['when the lock file names none', '', ['--read-dependencies']],
  ])('reads nothing %s', (_, given, flags) => {
    expect(expand(given, flags)).toMatchObject({ status: 0, stdout: source });
  });
});
