import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { installedPath } from '../src/install';
import { dotsugar, folderWith, run } from './dotsugar';
import { BAR, manifest, snapshot } from './programs';

const FRONT_END = installedPath('dist/cargo-dotsugar.js');
const EDITION = 'edition = "2021"\n';
/** Hides a value's type from the static resolver. */
const HIDE = 'macro_rules! hide { ($($token:tt)*) => { { let made = $($token)*; made } } }\n';
const MAIN = `${BAR}${HIDE}fn main() { let bar = hide!(Bar(1)); println!("{:?}", Some(1).map(bar.zoo)); }\n`;

function cargo(cwd: string, args: string, env = {}) {
  return run(process.execPath, [FRONT_END, 'dotsugar', ...args.split(' ')], {
    cwd,
    env: { ...process.env, ...env },
  });
}

function succeeds(cwd: string, args: string, env = {}) {
  const result = cargo(cwd, args, env);
  if (result.status !== 0) throw new Error(`\`${args}\` failed:\n${result.stderr}${result.stdout}`);
  return result;
}

function packageWith(files: Record<string, string>, rest = '') {
  return folderWith({ 'Cargo.toml': manifest('app', EDITION + rest), ...files });
}

function sourcesIn(folder: string) {
  return Object.entries(snapshot(folder)).filter(([path]) => !/(^|\/)(target\/|Cargo\.lock)/.test(path));
}

function script(folder: string, name: string, body: string) {
  writeFileSync(join(folder, name), `#!/bin/sh\n${body}\n`);
  chmodSync(join(folder, name), 0o755);
  return join(folder, name);
}

test('a workspace under a path with spaces runs, tests, lints and documents', () => {
  const folder = folderWith();
  cpSync(installedPath('packages/cli/test/cargo-fixture'), folder, { recursive: true });
  const [cwd, before] = [join(folder, 'ws'), sourcesIn(folder)];

  const { stdout } = succeeds(cwd, 'run --features extdep');
  expect(stdout).toContain('main Some(4) app/src/main.rs 8\nlib [11] gen 42 mac 42 plain 1\n');
  expect(stdout).toContain('beyond (Some(1001), "app/src/../../../beyond.rs")');
  expect(stdout).toContain(`ext (Some(8), "${folder}/extdep/src/lib.rs")`);
  const again = cargo(cwd, 'run --features extdep -- boom');
  expect(again.status).toBe(101);
  expect(again.stderr).toContain('panicked at app/src/inner.rs:8:');
  expect(again.stderr).not.toContain('Compiling');

  expect(succeeds(cwd, 'test -p app').stdout).toContain('test app/src/lib.rs - add_ten (line 19) ... ok');
  expect(succeeds(cwd, 'clippy --all-targets').stderr).not.toContain('warning');
  succeeds(cwd, 'doc');
  expect(readFileSync(join(cwd, 'target/doc/src/app/inner.rs.html'), 'utf8')).toContain('.map(bar.zoo)');

  // Plain cargo shares the artifacts of a path dependency that is no member.
  expect(
    run('cargo', ['build', '-p', 'extdep', '-p', 'app', '--features', 'app/extdep', '--keep-going'], { cwd })
      .stderr,
  ).toContain('could not compile `extdep`');
  expect(sourcesIn(folder)).toEqual(before);
}, 300_000);

test('the example passes its tests, and so does its expansion under plain cargo', () => {
  const folder = folderWith();
  const cwd = join(folder, 'sugared');
  cpSync(installedPath('examples/log-report'), cwd, {
    recursive: true,
    filter: (path) => !path.endsWith('/target'),
  });
  const env = { CARGO_TARGET_DIR: join(folder, 'target'), CARGO_PROFILE_DEV_DEBUG: '0' };
  expect(succeeds(cwd, 'test', env).stdout.match(/\.\.\. ok/g)).toHaveLength(4);

  const options = { env: { ...process.env, ...env } };
  expect(dotsugar([cwd, '--out-dir', join(folder, 'plain'), '--deny-warnings'], options).status).toBe(0);
  expect(
    run('cargo', ['test'], { ...options, cwd: join(folder, 'plain') }).stdout.match(/\.\.\. ok/g),
  ).toHaveLength(4);
}, 600_000);

describe('diagnostics', () => {
  test("are on the user's text, in each format, also when cargo replays them", () => {
    const line = 'pub fn f(bar: Bar) { let _ = ("é😀", Some(1).map(bar.zoo)); let unused = 1; }';
    const cwd = packageWith({ 'src/lib.rs': `\uFEFF${BAR}${line}\n`.replaceAll('\n', '\r\n') });
    const column = [...line.slice(0, line.indexOf('unused'))].length + 1;
    expect(succeeds(cwd, 'check').stderr).toContain(`--> src/lib.rs:3:${column}\n  |\n3 | ${line}\n`);

    const { message } = succeeds(cwd, 'check --message-format json')
      .stdout.trim()
      .split('\n')
      .map((json) => JSON.parse(json))[0];
    const [span] = message.spans;
    expect(span).toMatchObject({
      file_name: 'src/lib.rs',
      line_start: 3,
      column_start: column,
      text: [{ text: line }],
    });
    expect(readFileSync(join(cwd, 'src/lib.rs')).subarray(span.byte_start, span.byte_end).toString()).toBe(
      'unused',
    );
    expect(succeeds(cwd, 'check --release --message-format short').stderr).toContain(
      `src/lib.rs:3:${column}: warning: unused variable`,
    );
  });

  test('include conflicts and forgotten calls, but not those in code that is left out', () => {
    const cwd = packageWith({
      'src/lib.rs': `pub struct S { pub run: fn(u8) -> u8 }\nimpl S { pub fn run(&self, n: u8) -> u8 { n } pub fn size(&self) -> u8 { 1 } }
pub fn f(s: S) { Some(1).map(s.run); }\n#[cfg(test)] fn g(s: S) -> u8 { s.size + 1 }\n`,
    });
    expect(succeeds(cwd, 'check').stderr).toContain('warning[dotsugar::ambiguous]');
    const tested = cargo(cwd, 'check --tests').stderr;
    expect(tested).toContain('error[dotsugar::not-called]');
    expect(tested).not.toContain('E0615');
    expect(cargo(cwd, 'check --deny-warnings').stderr).toContain('error[dotsugar::ambiguous]');
  });

  test('hold no lint about generated code, even a denied one', () => {
    const cwd = packageWith({
      'src/lib.rs': `#![deny(warnings, clippy::match_single_binding, clippy::min_ident_chars)]\n${BAR.replace('val', 'v').replace('+ val', '+ v').replace('impl', '#[allow(clippy::min_ident_chars)] impl')}
pub fn add(bar: &Bar) -> Option<u8> { Some(1).map(bar.zoo) }
pub fn starts(text: &str) -> bool { Some("a").is_some_and(text.to_lowercase().as_str().starts_with) }\n`,
    });
    expect(succeeds(cwd, 'clippy').stderr).not.toMatch(/warning|error/);
  });
});

describe('freshness', () => {
  test('sees a method become a field, a deleted module and a changed option', () => {
    const main = `mod bar;\n${HIDE}fn main() { let bar = hide!(bar::new()); println!("{:?}", Some(1).map(bar.zoo)); }`;
    const cwd = packageWith({ 'src/main.rs': main, 'src/bar.rs': `${BAR}pub fn new() -> Bar { Bar(1) }` });
    expect(succeeds(cwd, 'run').stdout).toBe('Some(2)\n');

    const field = `pub struct Bar { pub zoo: fn(u8) -> u8 }\n#[allow(dead_code)] impl Bar { pub fn zoo(&self, n: u8) -> u8 { n } }
pub fn new() -> Bar { let bar = Bar { zoo: |n| n * 9 }; Some(bar.clone).unwrap()() }\nimpl Clone for Bar { fn clone(&self) -> Bar { Bar { zoo: self.zoo } } }`;
    writeFileSync(join(cwd, 'src/bar.rs'), field);
    expect(succeeds(cwd, 'run').stdout).toBe('Some(9)\n');
    expect(cargo(cwd, 'build --conflicts strict').stderr).toContain('dotsugar::ambiguous');
    succeeds(cwd, 'build');
    writeFileSync(
      join(cwd, 'Cargo.toml'),
      manifest('app', `${EDITION}[package.metadata.dotsugar]\nconflicts = "strict"`),
    );
    expect(cargo(cwd, 'build').stderr).toContain('dotsugar::ambiguous');

    rmSync(join(cwd, 'src/bar.rs'));
    expect(cargo(cwd, 'build').stderr).toContain('file not found for module `bar`');
  });

  test('takes no `move` and no static site over from the last build', () => {
    const main = (tail: string) => `#![allow(unused)] #[derive(Clone, Copy)] struct Tally { add: () }
mod inner { #[derive(Clone, Copy)] pub struct Sum(pub u8); impl Sum { pub fn add(&mut self, n: u8) { self.0 += n } } }
fn main() { let mut sum = inner::Sum(0); call(sum.add); println!("{}", sum.0); }
fn call(mut f: impl FnMut(u8) ${tail}) { f(5) }`;
    const cwd = packageWith({ 'src/main.rs': main("+ 'static") });
    expect(succeeds(cwd, 'run').stdout).toBe('0\n');
    writeFileSync(join(cwd, 'src/main.rs'), main('         '));
    expect(succeeds(cwd, 'run').stdout).toBe('5\n');
  });

  test('is not fooled by damaged or missing records', () => {
    const cwd = packageWith({ 'src/main.rs': MAIN });
    const expected = dotsugar(['.', '--diff'], { cwd });
    expect(expected.stdout).toContain('+fn main()');
    const units = join(cwd, 'target/dotsugar/units');
    for (const unit of readdirSync(units)) {
      for (const name of readdirSync(join(units, unit)).filter((file) => file.endsWith('.json'))) {
        writeFileSync(
          join(units, unit, name),
          readFileSync(join(units, unit, name), 'utf8').replaceAll('arg', 'bad'),
        );
      }
    }
    expect(dotsugar(['.', '--diff'], { cwd })).toEqual(expected);
    rmSync(join(cwd, 'target/dotsugar'), { recursive: true });
    expect(dotsugar(['.', '--diff'], { cwd })).toEqual(expected);
  });

  test('holds in a crate that is large enough for probes to leave bodies out', () => {
    const filler = Array.from(
      { length: 1200 },
      (_, n) =>
        `pub fn filler_${n}(values: &[u8]) -> usize { values.iter().filter(|value| **value > 1).count() + ${n} }\n`,
    ).join('');
    const lib = (extra: string) => `${BAR}${HIDE}${filler}pub struct Inner { pub zoo: fn(u8) -> u8 }
pub fn adder() -> impl Fn(u8) -> u8 { let bar = hide!(Bar(1)); bar.zoo }\npub fn unrelated() { ${extra} }`;
    const cwd = packageWith({
      'src/lib.rs': lib(''),
      'src/main.rs': 'fn main() { println!("{}", app::adder()(2)); }',
    });
    expect(succeeds(cwd, 'run').stdout).toBe('3\n');
    writeFileSync(join(cwd, 'src/lib.rs'), `\n${lib('let _ = 1;')}`);
    expect(succeeds(cwd, 'run').stdout).toBe('3\n');
    // An impl in a body that has nothing to do with the site makes the name a field.
    const deref =
      'impl std::ops::Deref for Bar { type Target = Inner; fn deref(&self) -> &Inner { &Inner { zoo: |n| n * 9 } } }';
    writeFileSync(join(cwd, 'src/lib.rs'), lib(deref));
    expect(succeeds(cwd, 'run').stdout).toBe('18\n');
  });
});

describe('an exported macro', () => {
  const LIB = `${BAR}#[macro_export]\nmacro_rules! adder { ($bar:ident) => { $bar.zoo } }
#[macro_export]\nmacro_rules! end { ($job:expr) => { $job.end() } }\n`;
  const USER = `use app::*; struct Job; impl Job { fn end(self: Box<Self>) -> u8 { 5 } }
fn adder(bar: Bar) -> impl Fn(u8) -> u8 { adder!(bar) }\nfn main() { println!("{} {}", adder(Bar(1))(2), end!(Job)); }`;
  const READER = `struct Both { zoo: fn(u8) -> u8 } #[allow(dead_code)] impl Both { fn zoo(&self, n: u8) -> u8 { n } }
fn main() { let both = Both { zoo: |n| n * 9 }; println!("{:?}", Some(1).map(app::adder!(both))); }`;

  test('is rewritten for the crates that use it, for as long as they need it', () => {
    const cwd = packageWith({ 'src/lib.rs': LIB, 'src/main.rs': USER });
    expect(succeeds(cwd, 'run').stdout).toBe('3 5\n');
    expect(succeeds(cwd, 'run').stderr).not.toContain('Compiling');
    const { stdout: diff, stderr } = dotsugar(['.', '--diff'], { cwd });
    expect(stderr).not.toContain('warning');
    expect(diff).toContain('{ move |arg| $bar.zoo(arg) }');
    expect(diff).toContain('Box::new($job).end()');

    writeFileSync(join(cwd, 'src/main.rs'), READER);
    expect(succeeds(cwd, 'run').stdout).toBe('Some(9)\n');
  }, 300_000);

  test('conflicts where its users disagree', () => {
    const user = 'fn main() { let bar = app::Bar(1); Some(1).map(app::adder!(bar)); }';
    const cwd = packageWith({ 'src/lib.rs': LIB, 'src/bin/user.rs': user, 'src/bin/reader.rs': READER });
    expect(cargo(cwd, 'check').stderr).toContain('error[dotsugar::macro-conflict]');
  });
});

test('doc tests in a README, with their own crate attributes, and with `?`', () => {
  const hidden = `# ${HIDE}let bar = hide!(app::Bar(1));\n`;
  const readme = `# App\n\n\`\`\`\n#![allow(unused)]\n${hidden}assert_eq!(Some(1).map(bar.zoo), Some(2));\n\`\`\`\n
\`\`\`\n${hidden}assert_eq!("2".parse().map(bar.zoo)?, 3);\n# Ok::<(), std::num::ParseIntError>(())\n\`\`\`\n
\`\`\`compile_fail\nlet _ = app::Bar(1).zoo + 1;\n\`\`\`\n`;
  const cwd = packageWith({
    'src/lib.rs': `#![doc = include_str!("../README.md")]\n${BAR}`,
    'README.md': readme,
  });
  expect(succeeds(cwd, 'test --doc').stdout).toContain('3 passed');
  expect(dotsugar(['.', '--diff'], { cwd }).stdout.match(/^\+.*\|arg\| bar\.zoo\(arg\)/gm)).toHaveLength(2);
});

test('documents a crate that rustdoc rejects as it is', () => {
  const cwd = packageWith({
    'src/lib.rs': `${BAR}impl Bar { #[autobox] pub fn end(self: Box<Self>) {} }\n${HIDE}pub const F: u8 = 1;\npub fn f() -> impl Fn(u8) -> u8 { let bar = hide!(Bar(1)); bar.zoo }`,
  });
  succeeds(cwd, 'doc');
  expect(existsSync(join(cwd, 'target/doc/app/fn.f.html'))).toBe(true);
});

test('modules behind links, `..` and macros', () => {
  const module = (name: string) => `pub fn ${name}(bar: &crate::Bar) -> Option<u8> { Some(1).map(bar.zoo) }`;
  const cwd = packageWith({
    'src/main.rs': `${BAR}mod linked; #[path = "inner/../up.rs"] mod up; mod alias;
macro_rules! declare { ($($token:tt)*) => { #[path = "inner/../made.rs"] $($token)*; } } declare!(mod made);
fn main() { let bar = Bar(1); println!("{:?}", [linked::a(&bar), up::b(&bar), alias::c(&bar), made::d(&bar)]); }`,
    'elsewhere/mod.rs': module('a'),
    'src/up.rs': module('b'),
    'aliased.rs': module('c'),
    'src/made.rs': module('d'),
  });
  mkdirSync(join(cwd, 'src/inner'));
  symlinkSync(join(cwd, 'elsewhere'), join(cwd, 'src/linked'));
  symlinkSync('../aliased.rs', join(cwd, 'src/alias.rs'));
  const before = sourcesIn(cwd);
  expect(succeeds(cwd, 'run').stdout).toBe('[Some(2), Some(2), Some(2), Some(2)]\n');
  expect(sourcesIn(cwd)).toEqual(before);
});

describe('other programs', () => {
  test("the user's wrapper is called, from the environment or from cargo's configuration", () => {
    const cwd = packageWith({
      'src/main.rs': MAIN,
      '.cargo/config.toml': '[build]\nrustc-wrapper = "./configured"',
    });
    const logger = (name: string) =>
      script(cwd, name, `echo ${name} "$@" >> "$(dirname "$0")/log"; exec "$@"`);
    logger('configured');
    succeeds(cwd, 'check');
    succeeds(cwd, 'check --release', { RUSTC_WRAPPER: logger('variable') });
    expect(readFileSync(join(cwd, 'log'), 'utf8')).toMatch(
      /^configured .*--crate-name app[^]*^variable .*--crate-name app/m,
    );
  });

  test('a rustc that cannot limit its remapping still gives the right places', () => {
    const line = 'pub fn f(bar: Bar) { let bar = hide!(bar); Some(1).map(bar.zoo); let unused = 1; }';
    const cwd = packageWith({
      'src/lib.rs': `${BAR}${HIDE}${line}\npub fn g(bar: Bar) { Some(1).map(bar.zoo); }`,
    });
    const older = script(
      cwd,
      'older',
      `case "$*" in *remap-path-scope*) echo "error: Unrecognized option: 'remap-path-scope'" >&2; exit 1;; esac; exec "$@"`,
    );
    expect(succeeds(cwd, 'check', { RUSTC_WRAPPER: older }).stderr).toContain(
      `src/lib.rs:4:${line.indexOf('unused') + 1}\n  |\n4 | ${line}`,
    );
  });

  test('a killed compiler, Ctrl-C and two builds at once harm nothing', async () => {
    const cwd = packageWith({ 'src/main.rs': MAIN });
    const tools = folderWith();
    const before = sourcesIn(cwd);
    const inShadow = (action: string) => `case "$*" in *shadow-tree*) ${action};; esac; exec "$@"`;
    expect(
      cargo(cwd, 'check', { RUSTC_WRAPPER: script(tools, 'killed', inShadow('kill -9 $$')) }).stderr,
    ).toContain('SIGKILL');

    const start = (env = {}) =>
      spawn(process.execPath, [FRONT_END, 'check'], {
        cwd,
        env: { ...process.env, ...env },
        detached: true,
        stdio: 'ignore',
      });
    const slow = start({
      RUSTC_WRAPPER: script(tools, 'slow', inShadow('touch "$0.started"; exec sleep 100')),
    });
    while (!existsSync(join(tools, 'slow.started')) && slow.exitCode === null) await sleep(50);
    process.kill(-slow.pid!, 'SIGINT');
    expect(await once(slow, 'exit')).toEqual([null, 'SIGINT']);

    expect(
      await Promise.all([start(), start()].map(async (child) => (await once(child, 'exit'))[0])),
    ).toEqual([0, 0]);
    expect(sourcesIn(cwd)).toEqual(before);
  });
});

describe('a wrong call', () => {
  test.each([
    ['fix --edition', '`fix --edition` is not supported'],
    ['build --autobox some', 'unknown value `some` for `autobox`'],
  ])('%s', (args, message) => {
    expect(cargo(folderWith(), args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });

  test('names a missing cargo, and an unknown setting', () => {
    const cwd = packageWith({ 'src/lib.rs': '' }, '[package.metadata.dotsugar]\nautobx = "off"');
    expect(cargo(cwd, 'check', { PATH: folderWith(), CARGO: undefined }).stderr).toContain(
      'cannot run `cargo`: it was not found',
    );
    expect(cargo(cwd, 'check').stderr).toContain('unknown key `autobx`');
  });
});

test("expand takes cargo's features, and says when cargo fails", () => {
  const lib = `${BAR}${HIDE}#[cfg(feature = "extra")] pub fn f() { let bar = hide!(Bar(1)); Some(1).map(bar.zoo); }\npub fn g() { hide!(1); }`;
  const cwd = packageWith({ 'src/lib.rs': lib }, '[features]\nextra = []');
  expect(dotsugar(['src/lib.rs'], { cwd })).toMatchObject({
    stdout: lib,
    stderr: expect.stringContaining('dotsugar::unresolved'),
  });
  expect(dotsugar(['src/lib.rs', '--features', 'extra'], { cwd })).toMatchObject({
    stdout: expect.stringContaining('| bar.zoo(arg)'),
    stderr: '',
  });
  expect(dotsugar(['src/lib.rs', '--features', 'nope'], { cwd }).status).toBe(2);

  writeFileSync(join(cwd, 'build.rs'), 'fn main() { panic!() }');
  expect(dotsugar(['src/lib.rs'], { cwd }).stderr).toMatch(/dotsugar::unverified[^]*custom build command/);
  expect(readdirSync(cwd).sort()).toEqual(['Cargo.lock', 'Cargo.toml', 'build.rs', 'src', 'target']);
});
