import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { appendFileSync, chmodSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { installedPath } from '../src/install';
import { folderWith, run } from './dotsugar';
import { manifest, PLAIN, snapshot, SUGARED } from './programs';

const FRONT_END = installedPath('dist/cargo-dotsugar.js');
const EDITION = 'edition = "2021"\n';

const cargo = (cwd, args, options = {}) =>
  run(process.execPath, [FRONT_END, ...args.split(' ')], { cwd, ...options });
const read = (...path) => readFileSync(join(...path), 'utf8');
const git = (cwd, ...args) =>
  run('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args], { cwd }).stdout;

function commit(cwd) {
  git(cwd, 'init');
  // A build's worker removes its folder just after cargo ends, and `git add` fails on a file that vanishes.
  writeFileSync(join(cwd, '.git/info/exclude'), 'target/\n');
  git(cwd, 'add', '.');
  git(cwd, 'commit', '--message=all');
}

describe('fmt', () => {
  const UGLY = `fn f(){g(text.parse::< Vec<i16> >,x.sum::<u8>(...),Q);g(bar.zoo(...),bar.::zoo,bar::zoo);
    v.Tr::m(1,2);g(v.a::Tr::<u8>::m,s.f($0.1,$1));println!("{:?}",g(s.f($0,2)));
    let fits=a_call_that_just_fits(text.parse::<i16>);let breaks=a_call_that_is_too_l(text.parse::<i16>);}\n`;
  const NEAT = `fn f() {
  g(text.parse::<Vec<i16>>, x.sum::<u8>(...), Q);
  g(bar.zoo(...), bar.::zoo, bar::zoo);
  v.Tr::m(1, 2);
  g(v.a::Tr::<u8>::m, s.f($0.1, $1));
  println!("{:?}", g(s.f($0, 2)));
  let fits = a_call_that_just_fits(text.parse::<i16>);
  let breaks =
    a_call_that_is_too_l(text.parse::<i16>);
}\n`;
  const windows = (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`;
  const FILES = {
    'Cargo.toml': '[workspace]\nmembers = ["new", "old"]\nresolver = "2"\n',
    'rustfmt.toml': 'tab_spaces = 2\nmax_width = 54\nuse_small_heuristics = "Max"\n',
    'new/Cargo.toml': manifest('new', EDITION),
    'new/src/lib.rs': '#[path = "../../far.rs"]\nmod far;\n#[rustfmt::skip]\nmod skipped;\nasync fn f() {}\n',
    'new/src/skipped.rs': UGLY,
    'far.rs': windows(UGLY),
    'old/Cargo.toml': manifest('old'),
    'old/src/lib.rs': UGLY,
  };

  test('checks and formats a workspace, with its configuration', () => {
    const cwd = folderWith(FILES);
    const checked = cargo(cwd, 'fmt --check -p old');
    expect(checked.status).toBe(1);
    expect(checked.stdout).toContain(`Diff in ${cwd}/old/src/lib.rs:1:`);
    expect(checked.stdout).toContain('+  g(bar.zoo(...), bar.::zoo, bar::zoo);');
    expect(checked.stdout).not.toContain('far.rs');
    expect(snapshot(cwd)).toMatchObject(FILES);

    expect(cargo(cwd, 'fmt')).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(snapshot(cwd)).toMatchObject({ ...FILES, 'far.rs': windows(NEAT), 'old/src/lib.rs': NEAT });
    expect(cargo(cwd, 'fmt -- --check')).toEqual({ status: 0, stdout: '', stderr: '' });
  });

  test('formats standard input, in the edition of the package', () => {
    const cwd = join(folderWith(FILES), 'new');
    const [input, stdout] = [UGLY, NEAT].map((text) => windows(`async fn g() {}\n${text}`));
    expect(cargo(cwd, 'fmt --stdin', { input })).toEqual({ status: 0, stdout, stderr: '' });
    const odd = 'const A: u8 = f(a.b::<>, a.gen::<fn()->()>, g::<u8>());';
    const unix = cargo(cwd, 'fmt --stdin --config newline_style=Unix,max_width=80', { input: `${odd}\r\n` });
    expect(unix.stdout).toBe(`${odd}\n`);
    expect(cargo(cwd, 'fmt --stdin --check', { input }).status).toBe(1);
    expect(cargo(cwd, 'fmt --stdin', { input: 'fn f() { 1 + }' })).toMatchObject({ status: 1, stdout: '' });
  });

  test('writes nothing after an error', () => {
    const cwd = folderWith({ ...FILES, 'far.rs': 'fn f() { g(a.b(...)) + }\n' });
    const before = snapshot(cwd);
    const { status, stderr } = cargo(cwd, 'fmt');
    expect(status).toBe(1);
    expect(stderr).toContain('fn f() { g(a.b(...)) + }');
    expect(cargo(cwd, 'fmt', { env: { ...process.env, RUSTFMT: join(cwd, 'absent') } })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^error: cannot run [^]*rustup component add rustfmt`\n$/),
    });
    expect(snapshot(cwd)).toEqual(before);
  });
});

describe('fix', () => {
  const main = (body) => `\ufeff#![deny(unused_mut)]\r\nfn main() {\r\n    /* é */ ${body}\r\n}\r\n`;

  test("applies rustc's and clippy's fixes beside sites, and none to generated code", () => {
    const text = (first, second) =>
      main(`let a = [3].map(2u32.pow); let ${first} = a.to_vec(); let n = b.len() ${second};\r
    if n { return; } let _ = { let c = [1].map(2u32.pow); c }; println!("{b:?}");`);
    const cwd = folderWith({ 'Cargo.toml': manifest('app', EDITION), 'src/main.rs': text('mut b', '== 0') });
    expect(cargo(cwd, 'fix')).toMatchObject({ status: 2, stderr: expect.stringContaining('--allow-no-vcs') });
    commit(cwd);
    expect(cargo(cwd, 'fix')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('Fixed src/main.rs (1 fix)'),
    });
    expect(read(cwd, 'src/main.rs')).toBe(text('b', '== 0'));

    expect(cargo(cwd, 'clippy --fix')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--allow-dirty'),
    });
    git(cwd, 'add', 'src');
    expect(cargo(cwd, 'clippy --fix --allow-staged').status).toBe(0);
    expect(read(cwd, 'src/main.rs')).toBe(text('b', '== 0').replace('len() == 0', 'is_empty()'));
  });

  test('changes nothing where the code, or the fixed code, does not compile', () => {
    const files = {
      'Cargo.toml': manifest('app', `${EDITION}[features]\nbroken = []`),
      // Only the unit tests need the `mut`.
      'src/lib.rs': `pub fn f() -> u8 { let mut n = 1; #[cfg(test)] { n += 1; } n }
        #[cfg(feature = "broken")] const N: u8 = "";\n`,
    };
    const cwd = folderWith(files);
    for (const [flags, reason] of [
      ['', 'the fixed code'],
      [' -F broken', 'the code'],
    ]) {
      const { status, stderr } = cargo(cwd, `fix --allow-no-vcs${flags}`);
      expect({ status, stderr }).toEqual({
        status: 1,
        stderr: expect.stringContaining(`error: ${reason} does not`),
      });
      expect(read(cwd, 'src/lib.rs')).toBe(files['src/lib.rs']);
    }
  });
});

describe('package and publish', () => {
  const ONLY_MOCK = `${EDITION}publish = ["mock"]\n`;
  const FILES = {
    '.gitignore': 'target\n*.secret\nprivate/\n',
    'README.md': 'shared',
    'Cargo.toml': manifest(
      'app',
      `${ONLY_MOCK}exclude = ["benches"]
      [[bench]]
      name = "left-out"
      [dependencies]
      util = { path = "crates/util", version = "1.2.3", registry = "mock" }
      [workspace]
      members = ["crates/*"]`,
    ),
    'src/lib.rs': 'pub fn f(bar: util::Bar) -> Option<u8> { Some(1).map(bar.zoo) }\n',
    'src/key.secret': '',
    'private/notes.txt': '',
    '.hidden': '',
    'run.sh': '',
    'benches/left-out.rs': '',
    'crates/util/Cargo.toml': manifest('util', `${ONLY_MOCK}readme = "../../README.md"`),
    'crates/util/src/lib.rs': SUGARED,
    'crates/util/data/table.txt': '',
    'crates/tool/Cargo.toml': manifest('tool', 'publish = false'),
    'crates/tool/src/lib.rs': '',
  };
  const unpacked = (archive, path) => run('tar', ['-xzO', path], { input: archive }).stdout;

  /** A registry on loopback, and an environment that knows of no other. */
  async function mockRegistry() {
    const archives = new Map<string, Buffer>();
    const server = createServer(async (request, response) => {
      const body = Buffer.concat(await request.toArray());
      const name = request.url!.split('/').at(-1)!;
      if (name === 'config.json') return response.end(JSON.stringify({ dl: url, api: url }));
      if (request.method === 'PUT') {
        const end = 4 + body.readUInt32LE();
        archives.set(JSON.parse(body.toString('utf8', 4, end)).name, body.subarray(end + 4));
        return response.end('{}');
      }
      if (!archives.has(name)) return response.writeHead(404).end();
      const cksum = createHash('sha256').update(archives.get(name)!).digest('hex');
      response.end(JSON.stringify({ name, vers: '1.2.3', deps: [], features: {}, cksum }));
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const env = {
      ...process.env,
      CARGO_HOME: folderWith({ 'config.toml': `[registries.mock]\nindex = "sparse+${url}/"\n` }),
      CARGO_REGISTRIES_MOCK_TOKEN: 'made up',
      CARGO_NET_OFFLINE: 'false',
      no_proxy: '127.0.0.1',
    };
    return { archives, server, env };
  }

  test("ship cargo's own list of files, as plain Rust", async () => {
    const { archives, server, env } = await mockRegistry();
    const cwd = folderWith(FILES);
    const ship = (args) =>
      promisify(execFile)(process.execPath, [FRONT_END, ...args.split(' '), '--registry=mock'], { cwd, env });
    try {
      chmodSync(join(cwd, 'run.sh'), 0o755);
      symlinkSync('crates/util/data', join(cwd, 'linked'));
      run('cargo', ['generate-lockfile', '--offline'], { cwd, env });
      commit(cwd);

      await ship('publish --dry-run -p util --no-verify');
      expect(archives.size).toBe(0);
      await ship('publish -p util -p app');
      expect(git(cwd, 'status', '--porcelain')).toBe('');
      expect(unpacked(archives.get('util'), 'util-1.2.3/src/lib.rs')).toBe(PLAIN);
      expect(unpacked(archives.get('util'), 'util-1.2.3/README.md')).toBe('shared');
      const app = archives.get('app');
      expect(unpacked(app, 'app-1.2.3/src/lib.rs')).toContain('map(|val| bar.zoo(val))');
      expect(unpacked(app, 'app-1.2.3/.cargo_vcs_info.json')).toContain(git(cwd, 'rev-parse', 'HEAD').trim());
      const { stdout: listed } = await ship('package --list');
      expect(listed).toMatch(/\.hidden[^]*linked\/table.txt/);
      expect(run('tar', ['-tz'], { input: app }).stdout.replaceAll('app-1.2.3/', '')).toBe(listed);
      expect(run('tar', ['-tzv', 'app-1.2.3/run.sh'], { input: app }).stdout).toMatch(/^-rwx/);

      appendFileSync(join(cwd, 'crates/util/src/lib.rs'), '// edited\n');
      await expect(ship('package -p util')).rejects.toThrow(/not yet committed[^]*src\/lib.rs/);
      await ship('package --manifest-path crates/util/Cargo.toml --allow-dirty --no-verify');
      const archive = readFileSync(join(cwd, 'target/package/util-1.2.3.crate'));
      expect(unpacked(archive, 'util-1.2.3/src/lib.rs')).toBe(`${PLAIN}// edited\n`);
    } finally {
      server.close();
    }
  }, 120_000);

  test('refuse sugar that may hide under a feature, outside git too', () => {
    const cwd = folderWith({
      'Cargo.toml': manifest('app', `${EDITION}[features]\nmore = []`),
      'src/lib.rs': '',
    });
    const hidden = 'macro_rules! hide { ($($token:tt)*) => { { let made = $($token)*; made } } }';
    writeFileSync(
      join(cwd, 'src/lib.rs'),
      `${hidden}\n#[cfg(feature = "more")] pub fn f() { let n = hide!(2u32); Some(1).map(n.pow); }\n`,
    );
    expect(cargo(cwd, 'package --offline')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('may still hold'),
    });
    expect(cargo(cwd, 'package --offline --features more').status).toBe(0);
    expect(read(cwd, 'target/package/app-1.2.3/src/lib.rs')).toContain('n.pow(');
  });
});
