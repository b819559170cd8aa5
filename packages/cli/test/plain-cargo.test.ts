// A sugared crate is an ordinary crate, to cargo and to the tools around it.
import { chmodSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, posix, win32 } from 'node:path';
import { lex } from '@dotsugar/desugar';
import { bin } from '../../../package.json';
import { hasShadowTree, requireShadowTree } from '../src/compiler';
import { installedPath } from '../src/install';
import { readCall } from '../src/wrapper/call';
import { configuredProgram } from '../src/wrapper/cargo-config';
import { dotsugar, folderWith, run } from './dotsugar';
import { manifest } from './programs';

const EDITION = 'edition = "2021"\n';
/** Only rustc finds this site. */
const CUBE = '{ macro_rules! two { () => { 2u32 } } let base = two!(); Some(3).map(base.pow).unwrap() }';
const CONFIG = '.cargo/config.toml';

const tools = folderWith({ 'cargo-outer': '#!/bin/sh\nshift; "$CARGO" run -q -- "$@"' });
chmodSync(join(tools, 'cargo-outer'), 0o755);
for (const [name, path] of Object.entries(bin)) symlinkSync(installedPath(path), join(tools, name));

function cargo(cwd, args, env = {}) {
  return run('cargo', args.split(' '), {
    cwd,
    env: { ...process.env, PATH: `${tools}:${process.env.PATH}`, ...env },
  });
}

function succeeds(cwd, args, env = {}) {
  const result = cargo(cwd, args, env);
  if (result.status !== 0) throw new Error(`\`${args}\` failed:\n${result.stderr}${result.stdout}`);
  return result;
}

function packageWith(files, rest = '', name = 'app') {
  return folderWith({ 'Cargo.toml': manifest(name, EDITION + rest), ...files });
}

describe('init', () => {
  test("lets plain cargo test, lint and document, through the user's own wrapper", () => {
    const cwd = packageWith(
      {
        'src/lib.rs': `/// \`\`\`\n/// assert_eq!(Some(3).map(2u32.pow), Some(my_app::cube()));\n/// \`\`\`\npub fn cube() -> u32 ${CUBE}`,
        'src/main.rs': 'fn main() {}',
        'tests/it.rs':
          '#[test] fn it() { assert_eq!(env!("out"), "mine"); assert!(env!("CARGO_BIN_EXE_my-app").ends_with("my-app")); }',
        [CONFIG]: '[build]\nrustc-wrapper = "./own"\n[env]\nout = "mine"\n',
        own: '#!/usr/bin/env bash\necho "$*" >>"$0.log"; exec "$@"',
      },
      '',
      'my-app',
    );
    chmodSync(join(cwd, 'own'), 0o755);
    succeeds(cwd, 'dotsugar init');
    const config = readFileSync(join(cwd, CONFIG), 'utf8');
    expect(config).not.toContain('"/');
    expect(succeeds(cwd, 'dotsugar init').stderr).toContain('already set up');
    expect(readFileSync(join(cwd, CONFIG), 'utf8')).toBe(config);

    expect(succeeds(cwd, 'test').stdout.match(/\.\.\. ok/g)).toHaveLength(2);
    expect(readFileSync(join(cwd, 'own.log'), 'utf8')).toContain('--crate-name my_app');
    expect(succeeds(cwd, 'build').stderr).not.toContain('Compiling');
    succeeds(cwd, 'clippy --lib -- -Dwarnings');
    succeeds(cwd, 'doc --lib');
    expect(existsSync(join(cwd, 'target/doc/my_app/fn.cube.html'))).toBe(true);
    const copy = folderWith();
    dotsugar([cwd, '--resolver', 'static', '--out-dir', copy]);
    expect(readFileSync(join(copy, CONFIG), 'utf8')).not.toContain('"dotsugar-rust');
    expect(cargo(cwd, 'package --allow-dirty').stderr).toContain('a package must be plain Rust');
  }, 300_000);

  test('gets to the sugar in an exported macro when the command is repeated', () => {
    const cwd = packageWith({
      'src/lib.rs': '#[macro_export] macro_rules! power { ($base:ident) => { $base.pow } }',
      'src/main.rs':
        'fn power(base: u32) -> impl Fn(u32) -> u32 { app::power!(base) }\nfn main() { print!("{}", power(2)(3)); }',
    });
    succeeds(cwd, 'dotsugar init');
    let result = cargo(cwd, 'run');
    for (let repeats = 0; repeats < 5 && result.stderr.includes('repeat the command'); repeats++)
      result = cargo(cwd, 'run');
    expect(result).toMatchObject({ stdout: '8' });
  }, 300_000);

  const SETTINGS = [
    'rustdoc = "dotsugar-rustdoc"',
    'rustc-workspace-wrapper = "dotsugar-rustc"',
    'rustc-wrapper = "dotsugar-rustc"',
  ];
  test.each([
    [
      '\uFEFF# mine\r\n[alias]\r\ngo = "run"',
      `\uFEFF# mine\r\n[alias]\r\ngo = "run"\r\n\r\n[build]\r\n${SETTINGS.join('\r\n')}\r\n`,
      0,
    ],
    ['build.jobs = 1\n', `${SETTINGS.map((line) => `build.${line}\n`).join('')}build.jobs = 1\n`, 0],
    ['build = { jobs = 1 }\n', 'build = { jobs = 1 }\n', 1],
    ['[build\n', '[build\n', 101],
  ])('edits %j or leaves it whole', (before, after, status) => {
    const cwd = packageWith({ 'src/lib.rs': '', [CONFIG]: before });
    expect(run(join(tools, 'cargo-dotsugar'), ['init'], { cwd }).status).toBe(status);
    expect(readFileSync(join(cwd, CONFIG), 'utf8')).toBe(after);
  });
});

test('any command has the sugar, and the words that are meant for it', () => {
  const cwd = packageWith({
    'src/main.rs': `fn main() { print!("{} {} {:?}", ${CUBE}, env!("CARGO_PKG_NAME"), Vec::from_iter(std::env::args().skip(1))); }`,
    [CONFIG]: '[alias]\ngo = "run -q --"',
  });
  expect(succeeds(cwd, 'dotsugar go --help').stdout).toBe('8 app ["--help"]');
  expect(succeeds(cwd, 'dotsugar outer --resolver x').stdout).toBe('8 app ["--resolver", "x"]');
  expect(succeeds(cwd, 'dotsugar run -p app serve --help').stdout).toBe('8 app ["serve", "--help"]');
  expect(dotsugar(['run', 'src/main.rs'], { cwd }).stdout).toBe('8 app []');
  const elsewhere = folderWith();
  symlinkSync(cwd, join(elsewhere, 'app'));
  succeeds(elsewhere, 'dotsugar install --debug --path app --root .');
  expect(run(join(elsewhere, 'bin/app'), []).stdout).toBe('8 app []');

  writeFileSync(join(cwd, 'src/main.rs'), 'fn main() { missing() }');
  expect(dotsugar(['run', 'src/main.rs'], { cwd }).status).toBe(1);
  expect(readCall('-q --resolver static r -qF a --deny-warnings b -- c'.split(' '))).toMatchObject({
    settings: { resolver: 'static', denyWarnings: true },
    args: ['-q', '-qF', 'a', '--', 'b', '--', 'c'],
  });
}, 300_000);

test('a git dependency is expanded with its own options, or gets a hint', () => {
  const repository = folderWith({
    'Cargo.toml':
      '[workspace]\nmembers = ["asks"]\nexclude = ["silent"]\n[workspace.metadata.dotsugar]\nsyntax = ["ellipsis"]',
    'asks/Cargo.toml': manifest('asks', EDITION),
    'asks/src/lib.rs': 'pub fn cube() -> Option<u32> { Some(3).map(2u32.pow(...)) }',
  });
  const silent = packageWith({ 'src/lib.rs': `pub fn cube() -> u32 ${CUBE}` }, '', 'silent');
  for (const cwd of [repository, silent])
    for (const command of ['init', 'add .', '-c user.name=t -c user.email=t@example.invalid commit -m all'])
      run('git', command.split(' '), { cwd });
  const cwd = packageWith(
    { 'src/lib.rs': 'pub use asks::cube;' },
    `[dependencies]\nasks.git = "file://${repository}"\nsilent = { git = "file://${silent}", optional = true }`,
  );
  const env = { CARGO_HOME: folderWith() };
  succeeds(cwd, 'dotsugar check --syntax path', env);
  expect(cargo(cwd, 'dotsugar check -p silent -p app -F silent', env).stderr).toContain(
    'has a `[package.metadata.dotsugar]` table',
  );
}, 300_000);

test("the user's remapping holds, in its scope", () => {
  const side = packageWith(
    { 'src/lib.rs': `pub fn at() -> &'static str { let idle = ${CUBE}; file!() }` },
    '',
    'side',
  );
  const cwd = packageWith(
    { 'src/main.rs': 'fn main() { print!("{}", side::at()); }' },
    `[dependencies]\nside.path = "${side}"`,
  );
  const run = (...flags) =>
    succeeds(cwd, 'dotsugar run', {
      CARGO_ENCODED_RUSTFLAGS: [`--remap-path-prefix=${side}=~`, ...flags].join('\x1f'),
    });
  const seen = (inProgram, inWarning) => ({
    stdout: `${inProgram}/src/lib.rs`,
    stderr: expect.stringContaining(`--> ${inWarning}/src/lib.rs:1:`),
  });
  expect(run()).toMatchObject(seen('~', '~'));
  expect(run('--remap-path-scope=debuginfo')).toMatchObject(seen(side, side));
  expect(run('--remap-path-scope=diagnostics')).toMatchObject(seen(side, '~'));
}, 300_000);

test('a snapshot whose column has shifted is not updated', () => {
  const lib = (gap) =>
    `macro_rules! expect { ($text:tt) => { $text } }\npub fn f() -> bool { [3].map(2u32.pow) ==${gap}[expect![8]] }`;
  const cwd = packageWith({ 'src/lib.rs': lib(' ') });
  succeeds(cwd, 'dotsugar check');
  expect(cargo(cwd, 'dotsugar check', { UPDATE_EXPECT: '1' })).toMatchObject({
    status: 101,
    stderr: expect.stringMatching(/snapshot's column[^]*lib\.rs:2:44/),
  });
  writeFileSync(join(cwd, 'src/lib.rs'), lib('\n'));
  succeeds(cwd, 'dotsugar check', { UPDATE_EXPECT: '1' });
}, 300_000);

test("expand goes by a member's own configuration, and reads an old manifest", () => {
  const root = folderWith({
    'Cargo.toml': '[workspace]\nmembers = ["app"]\nresolver = "2"',
    'app/Cargo.toml': manifest('app', EDITION).replace('[package]', '[project]'),
    [`app/${CONFIG}`]: '[build]\nrustflags = ["--cfg", "board"]',
    'app/src/lib.rs': `#[cfg(board)] pub fn cube() -> u32 ${CUBE}`,
  });
  expect(dotsugar(['src/lib.rs'], { cwd: join(root, 'app') }).stdout).toContain('base.pow(');
}, 300_000);

test('a program is found in included configuration, the later file first', () => {
  const cwd = folderWith({
    [CONFIG]: 'include = ["a.toml", { path = "b.toml" }, { path = "absent.toml", optional = true }]',
    '.cargo/a.toml': 'build.rustdoc = "a"',
    '.cargo/b.toml': 'include = ["config.toml"]\nbuild.rustdoc = "./b"',
  });
  expect(configuredProgram('rustdoc', [], cwd)).toBe(join(cwd, 'b'));
  expect(configuredProgram('rustdoc', ['.cargo/a.toml'], cwd)).toBe('a');
});

test("a script's frontmatter is not Rust", () => {
  const script =
    "#!/usr/bin/env cargo\n---cargo\n# it's :)\n[package]\n---\nfn main() { [3].map(2u32.pow); }\n";
  expect(lex(script, '2024').tokens.name(1)).toBe('main');
  expect(dotsugar(['-', '--resolver', 'static'], { input: script }).stdout).toBe(
    script.replace('2u32.pow', '|exp| 2u32.pow(exp)'),
  );
});

test('sugar in an exported macro is found where rustc has no `--remap-path-scope`, as in 1.85', () => {
  const cwd = packageWith({
    'src/lib.rs': `pub fn cube() -> u32 ${CUBE}\n#[macro_export] macro_rules! cube { ($base:ident) => { Some(3).map($base.pow) } }`,
    'src/main.rs': '#![deny(warnings)] fn main() { let base = 2u32; app::cube!(base); }',
    older:
      '#!/bin/sh\ncase "$*" in *remap-path-scope*) echo "error: remap-path-scope" >&2; exit 1;; esac; exec "$@"',
  });
  chmodSync(join(cwd, 'older'), 0o755);
  expect(cargo(cwd, 'dotsugar check', { RUSTC_WRAPPER: join(cwd, 'older') })).toMatchObject({ status: 0 });
}, 300_000);

test('a compiler that is too old is named', () => {
  const cwd = packageWith({
    'src/lib.rs': '',
    old: '#!/bin/sh\n[ "$1" = -V ] && echo "rustc 1.84.1" || exec rustc "$@"',
  });
  chmodSync(join(cwd, 'old'), 0o755);
  expect(cargo(cwd, 'dotsugar check', { RUSTC: join(cwd, 'old') }).stderr).toContain(
    'needs Rust 1.85 or later, and this is 1.84',
  );
});

test("Windows' paths are kept out of the shadow tree", () => {
  expect([posix, win32].map((paths) => hasShadowTree(paths))).toEqual([true, false]);
  expect(() => requireShadowTree(win32)).toThrow('only on a Unix-like system');
});

test('the shell completes commands, flags and their values', () => {
  const completed = (...words) =>
    dotsugar(['--get-yargs-completions', 'dotsugar', ...words], { env: { SHELL: 'bash' } }).stdout;
  expect(dotsugar(['completions']).stdout).toContain('dotsugar --get-yargs-completions');
  expect(completed('su')).toContain('survey\n');
  expect(completed('run', '--rel')).toContain('--release\n');
  expect(completed('--resolver', '')).toBe('auto\nstatic\ncompiler\n');
});
