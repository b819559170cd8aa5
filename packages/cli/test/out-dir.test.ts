import {
  chmodSync,
  existsSync,
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { dotsugar, folderWith, run } from './dotsugar';
import { manifest, PLAIN, snapshot, SUGARED } from './programs';

const expand = (cwd, path, out, ...args) =>
  dotsugar([path, '--out-dir', out, '--resolver', 'static', ...args], { cwd });
const CRATE = { 'app/Cargo.toml': manifest('app'), 'app/src/lib.rs': 'mod a;', 'app/src/a.rs': SUGARED };

function cargo(cwd, ...args) {
  const { status, stdout, stderr } = run('cargo', [...args, '--quiet', '--offline'], { cwd });
  expect({ status, stderr }).toMatchObject({ status: 0 });
  return stdout;
}

test('the copy has the data, modes and links, and nothing derived', () => {
  const cwd = folderWith({
    ...CRATE,
    'app/src/target/kept.rs': SUGARED,
    'app/run.sh': '#!/bin/sh\n',
    'app/.hidden': Buffer.from([0xff, 0]),
    'app/target/debug/old': '',
    'app/.git/HEAD': '',
    LICENSE: 'terms',
  });
  chmodSync(join(cwd, 'app/run.sh'), 0o755);
  chmodSync(join(cwd, 'app/src/a.rs'), 0o444);
  symlinkSync('run.sh', join(cwd, 'app/start'));
  symlinkSync('../LICENSE', join(cwd, 'app/LICENSE'));
  symlinkSync('gone', join(cwd, 'app/dangling'));

  expect(expand(cwd, 'app', 'out', '--source-map')).toEqual({ status: 0, stdout: '', stderr: '' });
  const out = snapshot(join(cwd, 'out'));
  expect(out).toMatchObject({
    'Cargo.toml': CRATE['app/Cargo.toml'],
    'src/a.rs': PLAIN,
    'src/target/kept.rs': SUGARED,
    start: '-> run.sh',
    dangling: '-> gone',
    LICENSE: 'terms',
  });
  expect(Object.keys(out).filter((path) => /^(target|\.git)\//.test(path))).toEqual([]);
  expect([...readFileSync(join(cwd, 'out/.hidden'))]).toEqual([0xff, 0]);
  expect(['run.sh', 'src/a.rs'].map((path) => statSync(join(cwd, 'out', path)).mode & 0o777)).toEqual([
    0o755, 0o444,
  ]);
  expect(JSON.parse(out['src/a.rs.map']).sources).toEqual(['../../app/src/a.rs']);
});

test('the copy keeps a vendored crate whole, and keeps what git ignores out of its package', () => {
  const vendored = ['.cargo-checksum.json', 'Cargo.toml', 'target/spec.json', 'data/.git', 'a/.hg/requires'];
  const cwd = folderWith({
    ...CRATE,
    ...Object.fromEntries(vendored.map((path) => [`app/vendor/leaf/${path}`, ''])),
    'app/Cargo.toml': manifest('app', 'exclude = ["vendor"]'),
    '.gitignore': '*.secret\nprivate/\n',
    'app/src/[a].secret': '',
    'app/private/notes.txt': '',
    'app/public.txt': '',
  });
  run('git', ['init', '--quiet'], { cwd });
  const out = join(folderWith(), 'out');
  expect(expand(cwd, 'app', out).status).toBe(0);
  expect(snapshot(join(out, 'vendor'))).toEqual(snapshot(join(cwd, 'app/vendor')));
  expect(existsSync(join(out, 'private/notes.txt'))).toBe(true);
  expect(cargo(out, 'package', '--list')).toBe(
    'Cargo.lock\nCargo.toml\nCargo.toml.orig\npublic.txt\nsrc/a.rs\nsrc/lib.rs\n',
  );
});

test('a source map names its source by a URL', () => {
  const cwd = folderWith({ 'c#?/a%41.rs': SUGARED });
  expand(cwd, 'c#?/a%41.rs', 'out', '--source-map');
  expect(JSON.parse(snapshot(cwd)['out/a%41.rs.map']).sources).toEqual(['../c%23%3F/a%2541.rs']);
});

describe('plain cargo runs the copy', () => {
  const FILES = {
    'ws/Cargo.toml': `[workspace]
      members = ["app", "util", "../far"]
      resolver = "2"
      package = { edition = "2021", version = "4.5.6", readme = "README.md" }
      lints.rust.unsafe_code = "forbid"
      [workspace.dependencies]
      util = { path = "util", features = ["one"] }
      extern_dep = { path = "../extern dep" }
      [profile.dev]
      debug-assertions = false
      [patch.crates-io]
      patched = { path = "../patched" }`,
    'ws/README.md': 'readme',
    'ws/app/Cargo.toml': `[package]
      name = "app"
      edition.workspace = true
      version.workspace = true
      readme.workspace = true
      [lints]
      workspace = true
      [dependencies]
      util = { workspace = true, features = ["two"] }
      far = { path = "../../far" }
      patched = "1"
      [target.'cfg(all())'.dependencies]
      extern_dep.workspace = true`,
    'ws/app/src/main.rs': `#[path = "../../../beyond.rs"] mod beyond;
      mod linked;
      fn main() {
          let sums = [util::add(util::Bar(1)), extern_dep::add(extern_dep::Bar(2)), far::add(far::Bar(3)),
              patched::add(patched::Bar(4)), beyond::add(beyond::Bar(5)), linked::add(linked::Bar(6))];
          let texts = [include_str!("../../README.md"), include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../note"))];
          println!("{:?} {texts:?} {} {} {}", sums.map(Option::unwrap), env!("CARGO_PKG_VERSION"), util::BOTH, cfg!(debug_assertions));
      }`,
    'ws/util/Cargo.toml': manifest('util', 'edition.workspace = true\n[features]\none = []\ntwo = []'),
    'ws/util/src/lib.rs': `${SUGARED}pub const BOTH: bool = cfg!(all(feature = "one", feature = "two"));`,
    'far/Cargo.toml': manifest('far', 'workspace = "../ws"\nedition.workspace = true'),
    'far/src/lib.rs': SUGARED,
    'extern dep/Cargo.toml': manifest(
      'extern_dep',
      '[lib]\npath = "../beyond.rs"\n[dev-dependencies]\ngone = { path = "../gone" }',
    ),
    'patched/Cargo.toml': manifest('patched', '[workspace]'),
    'patched/src/lib.rs': SUGARED,
    'beyond.rs': SUGARED,
    'shared/mod.rs': SUGARED,
    note: 'note',
  };

  test.each([
    ['a workspace', 'ws', 'out'],
    ['a member', 'ws/app', 'out'],
    ['a member, inside itself', 'ws/app', 'ws/app/out'],
  ])('of %s', (_, input, out) => {
    const cwd = folderWith(FILES);
    symlinkSync('../../../shared', join(cwd, 'ws/app/src/linked'));
    const before = snapshot(cwd);
    expect(expand(cwd, input, out).status).toBe(0);
    expect(snapshot(cwd)).toMatchObject(before);

    // The copy must not lean on the original.
    const moved = join(folderWith(), 'moved');
    run('mv', [join(cwd, out), moved]);
    rmSync(cwd, { recursive: true });
    expect(cargo(moved, 'run', '-p', 'app')).toBe('[2, 3, 4, 5, 6, 7] ["readme", "note"] 4.5.6 true false\n');
  });

  test('inside another workspace', () => {
    const cwd = folderWith({ ...CRATE, 'other/Cargo.toml': '[workspace]\n' });
    expect(expand(cwd, 'app', 'other/deep/out').status).toBe(0);
    expect(snapshot(cwd)['other/deep/out/Cargo.toml']).toBe(`${CRATE['app/Cargo.toml']}\n[workspace]\n`);
    cargo(join(cwd, 'other/deep/out'), 'check');
  });
});

describe('a second run', () => {
  test('removes what is stale, and keeps what others put there', () => {
    const cwd = folderWith({ ...CRATE, 'app/old/gone.txt': '', 'app/swap': '' });
    const app = join(cwd, 'app');
    expand(app, '.', 'out');
    const { mtimeMs } = statSync(join(app, 'out/src/a.rs'));
    mkdirSync(join(app, 'out/target'));
    writeFileSync(join(app, 'out/target/built'), 'kept');
    for (const path of ['old', 'swap']) rmSync(join(app, path), { recursive: true });
    mkdirSync(join(app, 'swap'));

    expect(expand(app, '.', 'out').status).toBe(0);
    expect(
      Object.keys(snapshot(join(app, 'out')))
        .sort()
        .join(' '),
    ).toBe('.dotsugar-output.json Cargo.toml src/ src/a.rs src/lib.rs swap/ target/ target/built');
    expect(statSync(join(app, 'out/src/a.rs')).mtimeMs).toBe(mtimeMs);
  });

  test('neither writes nor deletes through a link or a doctored marker', () => {
    const cwd = folderWith(CRATE);
    expand(cwd, 'app', 'out');
    rmSync(join(cwd, 'out/src'), { recursive: true });
    symlinkSync('../app/src', join(cwd, 'out/src'));
    symlinkSync('../app', join(cwd, 'out/via'));
    const paths = ['src', '../app/Cargo.toml', 'via/src/lib.rs', '.', '..'];
    writeFileSync(join(cwd, 'out/.dotsugar-output.json'), JSON.stringify({ version: 1, paths }));

    expect(expand(cwd, 'app', 'out').status).toBe(0);
    expect(snapshot(cwd)).toMatchObject({ ...CRATE, 'out/src/a.rs': PLAIN });
  });
});

test('a single file, and a folder of standalone files, keep their names', () => {
  const cwd = folderWith({ 'loose/a.rs': SUGARED, 'loose/deep/b.rs': SUGARED, 'loose/notes.txt': 'n' });
  expand(cwd, 'loose/deep/b.rs', 'one');
  expand(cwd, 'loose', 'all');
  expect(snapshot(cwd)).toMatchObject({
    'one/b.rs': PLAIN,
    'all/a.rs': PLAIN,
    'all/deep/b.rs': PLAIN,
    'all/notes.txt': 'n',
  });
  expect(existsSync(join(cwd, 'one/a.rs'))).toBe(false);
});

test.each([
  ['app', 'app', "the input's own folder"],
  ['app', 'alias', "the input's own folder"],
  ['app/src/a.rs', 'app/src', "the input's own folder"],
  ['app', '.', 'it holds the input'],
  ['app', 'app/src', 'dotsugar did not make it'],
  ['app', 'app/Cargo.toml', 'it is not a folder'],
  ['app', 'app/Cargo.toml/below', 'not a directory'],
])('%s is not written to %s', (input, out, reason) => {
  const cwd = folderWith(CRATE);
  symlinkSync('app', join(cwd, 'alias'));
  const before = snapshot(cwd);
  expect(expand(cwd, input, out)).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
  expect(snapshot(cwd)).toEqual(before);
});
