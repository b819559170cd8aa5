// Whatever a build remembers, it gives the result of a clean one.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { ANY_NAME } from '@dotsugar/desugar';
import { installedPath } from '../src/install';
import { fingerprintOf } from '../src/wrapper/cache/fingerprint';
import { namesUsedBy } from '../src/wrapper/cache/memory';
import { folderWith, run } from './dotsugar';
import { manifest } from './programs';

/** Each switch changes what one dot in `app` means, from as far away as it can. */
const SWITCHES = ['field', 'deref', 'bound', 'method', 'send', 'local', 'alias'];
/** These change nothing that a dot depends on. */
const NOISE = ['body', 'item', 'own-body'];

function sourcesFor(on, edits, padding) {
  const when = (name, yes, no = '') => (on.has(name) ? yes : no);
  return {
    'base/src/lib.rs': `${'// Too much to read.\n'.repeat(padding)}
pub struct Meter { ${when('field', 'pub read: fn(u8) -> u8')} }
impl Meter { pub fn read(&self, n: u8) -> u8 { n } }
pub fn meter() -> Meter { Meter { ${when('field', 'read: |n| n + 1')} } }

pub struct Gauge;
pub struct Inner { pub read: fn(u8) -> u8 }
impl Gauge { pub fn read(&self, n: u8) -> u8 { n } }
pub const INNER: Inner = Inner { read: |n| n + 1 };
pub fn unrelated() {
    ${when('deref', 'impl std::ops::Deref for Gauge { type Target = Inner; fn deref(&self) -> &Inner { &INNER } }')}
}
pub type Chosen = ${when('alias', 'Inner', 'Plain')};
pub struct Plain;
impl Plain { pub fn read(&self, n: u8) -> u8 { n } }
impl Inner { pub fn read(&self, n: u8) -> u8 { n } }
impl Default for Plain { fn default() -> Plain { Plain } }
impl Default for Inner { fn default() -> Inner { INNER } }

#[derive(Clone, Copy)] pub struct Sum(pub u8);
impl Sum { pub fn add(&mut self, n: u8) { self.0 += n } }
pub fn call(mut f: impl FnMut(u8) ${when('bound', '', "+ 'static")}) { f(1) }

pub struct Job;
impl Job { ${when('method', 'pub fn end(self) -> u8 { 1 }')} }
pub trait Heap { fn end(self: Box<Self>) -> u8 { 0 } }
impl Heap for Job {}

pub fn opaque() -> impl Sized { ${when('send', '0', 'std::rc::Rc::new(0)')} }
pub trait Sent: Sized { fn ship(self) -> u8 { 1 } }
impl<T: Send> Sent for T {}
pub struct Parcel<T>(pub T);
pub trait Shipped { fn ship(self: Box<Self>) -> u8 { 0 } }
impl<T> Shipped for Parcel<T> {}

pub fn noise() -> u32 { ${edits.body} }
${Array.from({ length: edits.item }, (_, n) => `pub fn added_${n}() {} pub struct Added${n};`).join('\n')}
`,
    'middle/src/lib.rs': `pub use base::*;\npub fn chosen() -> Chosen { Default::default() }\n`,
    // Its sites are method values alone, so they depend on less than boxes do.
    'values/src/lib.rs': `use middle::*;
pub fn noise() -> u32 { ${edits['own-body']} }
pub fn field() -> u8 { Some(0).map(meter().read).unwrap() }
pub fn deref() -> u8 { Some(0).map(Gauge.read).unwrap() }
pub fn bound() -> u8 { let mut sum = Sum(0); call(sum.add); sum.0 }
pub fn local() -> u8 { let it = ${when('local', 'INNER', 'Plain')}; Some(0).map(it.read).unwrap() }
pub fn alias() -> u8 { Some(0).map(chosen().read).unwrap() }
`,
    'app/src/main.rs': `use middle::*; use values::*;
fn main() { println!("{:?}", [field(), deref(), bound(), Job.end(), Parcel(opaque()).ship(), local(), alias()]); }
`,
  };
}

function openWorkspace(padding) {
  const member = (name, ...dependencies) => ({
    [`${name}/Cargo.toml`]: manifest(
      name,
      `edition = "2021"\n[dependencies]\n${dependencies.map((other) => `${other}.path = "../${other}"`).join('\n')}`,
    ),
  });
  const [on, edits] = [new Set(), { body: 0, item: 0, 'own-body': 0 }];
  const cwd = folderWith({
    'Cargo.toml': '[workspace]\nresolver = "2"\nmembers = ["app"]\n[profile.dev]\ndebug = false',
    ...{ ...member('base'), ...member('middle', 'base'), ...member('values', 'middle') },
    ...member('app', 'middle', 'values'),
    ...sourcesFor(on, edits, padding),
  });
  return {
    cwd,
    edit(name) {
      if (NOISE.includes(name)) edits[name]++;
      else if (!on.delete(name)) on.add(name);
      for (const [path, text] of Object.entries(sourcesFor(on, edits, padding)))
        if (readFileSync(join(cwd, path), 'utf8') !== text) writeFileSync(join(cwd, path), text);
    },
    expected: () => `[${SWITCHES.map((name) => Number(on.has(name))).join(', ')}]\n`,
    run: (env) =>
      run(process.execPath, [installedPath('dist/cargo-dotsugar.js'), 'run'], {
        cwd,
        env: { ...process.env, ...env },
      }),
    printed(env = {}) {
      const result = this.run(env);
      return result.status === 0 ? result.stdout : result.stderr;
    },
  };
}

function cacheFiles(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    // A worker may still be tidying up.
    if (entry.name === 'workers') return [];
    return entry.isDirectory() ? cacheFiles(path) : entry.isFile() ? [path] : [];
  });
}

const DAMAGE = {
  'cut short': (path) => writeFileSync(path, readFileSync(path).subarray(0, 40)),
  altered: (path) => writeFileSync(path, readFileSync(path, 'latin1').replaceAll('read', 'lead'), 'latin1'),
  lost: (path) => rmSync(path),
};

test.each([
  ['large', 8000, 1],
  ['small', 0, 2],
])(
  'a random sequence of edits over a %s dependency',
  (_, padding, first) => {
    const seed = first + Number(process.env.DOTSUGAR_FUZZ_SEED ?? 0);
    const workspace = openWorkspace(padding);
    expect(workspace.printed()).toBe(workspace.expected());

    const all = [...SWITCHES, ...SWITCHES, ...NOISE, ...Object.keys(DAMAGE)];
    const [steps] = fc.sample(fc.shuffledSubarray(all, { minLength: padding ? all.length : 8 }), {
      seed,
      numRuns: 1,
    });
    steps.slice(0, padding ? undefined : 8).forEach((step, index) => {
      if (step in DAMAGE) {
        const files = cacheFiles(join(workspace.cwd, 'target/dotsugar'));
        fc.sample(fc.constantFrom(...files), { seed: seed + index, numRuns: 6 })
          .filter((path, at, chosen) => chosen.indexOf(path) === at)
          .forEach(DAMAGE[step]);
      }
      workspace.edit(step in DAMAGE ? 'body' : step);
      expect([step, workspace.printed()]).toEqual([step, workspace.expected()]);
    });

    const expansions = (target) =>
      cacheFiles(join(workspace.cwd, target, 'dotsugar'))
        .filter((path) => path.endsWith('.rs'))
        .map((path) => readFileSync(path, 'utf8'))
        .sort();
    expect(workspace.printed({ CARGO_TARGET_DIR: 'clean' })).toBe(workspace.expected());
    expect(expansions('target')).toEqual(expansions('clean'));
  },
  600_000,
);

test('an edit that no site depends on costs the crates downstream neither a probe nor Node', () => {
  const workspace = openWorkspace(8000);
  const roundsAfter = (edit) => {
    workspace.edit(edit);
    const { stdout, stderr } = workspace.run({ DOTSUGAR_TRACE: '1' });
    expect(stdout).toBe(workspace.expected());
    // Cargo repeats what a fresh crate printed before.
    const rounds = [...stderr.matchAll(/^(\w+)\/src\/\w+\.rs: round \d+, (\w+)$/gm)];
    return rounds.flatMap(([, name, run]) => (stderr.includes(`Compiling ${name} `) ? `${run} ${name}` : []));
  };
  // With the `'static` bound, `values` has a `copied-receiver` warning, and only Node can give that again.
  expect(roundsAfter('bound')).toContain('probe values');
  expect(roundsAfter('body')).toEqual(['build base']);
  expect(roundsAfter('own-body')).toEqual(['build values']);
  // A box depends on every item.
  expect(new Set(roundsAfter('item'))).toEqual(new Set(['build base', 'probe app', 'build app']));
}, 300_000);

test('a remembered site keeps its warning, on the line where it now is', () => {
  const workspace = openWorkspace(8000);
  const warnedLine = () =>
    /copied-receiver.*\n.*values\/src\/lib\.rs:(\d+)/.exec(workspace.run().stderr)?.[1];
  expect(warnedLine()).toBe('5');
  workspace.edit('body');
  expect(warnedLine()).toBe('5');
  const path = join(workspace.cwd, 'values/src/lib.rs');
  writeFileSync(path, `\n${readFileSync(path, 'utf8')}`);
  expect(warnedLine()).toBe('6');
}, 300_000);

test('plain cargo builds through the shim, with no front end', () => {
  const workspace = openWorkspace(0);
  const { cwd } = workspace;
  const env = { ...process.env, RUSTC_WRAPPER: installedPath('dist/dotsugar-rustc') };
  expect(run('cargo', ['run', '-q'], { cwd, env }).stdout).toBe(workspace.expected());
  workspace.edit('field');
  expect(run('cargo', ['run', '-q'], { cwd, env }).stdout).toBe(workspace.expected());
  expect(run('cargo', ['build'], { cwd, env }).stderr).not.toContain('Compiling');
}, 300_000);

test("a macro of the crate's own spares a probe after a new item, and a dependency's namesake does not", () => {
  const base = (type) => `pub struct Plain; pub struct Inner { pub read: fn(u8) -> u8 }
impl Plain { pub fn read(&self, n: u8) -> u8 { n } }
impl Inner { pub fn read(&self, n: u8) -> u8 { n } }
pub fn hidden() -> ${type} { ${type} { ${type === 'Inner' ? 'read: |n| n + 1' : ''} } }`;
  const main = (head) => `${head}\nfn main() { println!("{:?}", Some(0).map(make!().read)); }`;
  const cwd = folderWith({
    'Cargo.toml': manifest(
      'app',
      'edition = "2021"\n[dependencies]\nbase.path = "base"\nMaker.path = "maker"',
    ),
    'maker/Cargo.toml': manifest('Maker', 'edition = "2021"'),
    'maker/src/lib.rs': '#[macro_export] macro_rules! make { () => { base::hidden() } }',
    'base/Cargo.toml': manifest('base', 'edition = "2021"'),
    'base/src/lib.rs': base('Plain'),
    'src/macros.rs': 'macro_rules! make { () => { base::Plain } }',
  });
  const after = (path, text) => {
    writeFileSync(join(cwd, path), text);
    const env = { ...process.env, DOTSUGAR_TRACE: '1' };
    const { stdout, stderr } = run(process.execPath, [installedPath('dist/cargo-dotsugar.js'), 'run'], {
      cwd,
      env,
    });
    return { stdout, isProbed: /^src\/main\.rs: round \d+, probe$/m.test(stderr) };
  };
  const own = main('#[macro_use] mod macros;');
  expect(after('src/main.rs', own).stdout).toBe('Some(0)\n');
  expect(after('src/main.rs', `${own}\nfn _added() {}`)).toEqual({ stdout: 'Some(0)\n', isProbed: false });

  for (const head of ['use Maker::make;', 'use Maker::*;', '#[macro_use] extern crate Maker;']) {
    writeFileSync(join(cwd, 'base/src/lib.rs'), base('Plain'));
    expect(after('src/main.rs', main(`mod macros; ${head}`)).stdout).toBe('Some(0)\n');
    expect(after('base/src/lib.rs', base('Inner'))).toEqual({ stdout: 'Some(1)\n', isProbed: true });
  }
}, 300_000);

const OWN = 'macro_rules! own { () => { format!("") } }';

test.each([
  [false, 'fn f() { println!() }'],
  [false, `${OWN} fn f() { own!() }`],
  [false, `${OWN} macro_rules! outer { () => { own!(); outer!() } } fn f() { outer!() }`],
  [true, `${OWN} fn f() { log::own!() }`],
  [true, `mod inner { ${OWN} } use log::own; fn f() { own!() }`],
  [true, `#[cfg(quiet)] ${OWN} #[cfg(not(quiet))] use log::own; fn f() { own!() }`],
  [true, `${OWN} macro_rules! given { ($own:ident) => { $own!() } } fn f() { given!(warn) }`],
  [true, 'macro_rules! traced { () => { #[trace] fn g() {} } } fn f() { traced!() }'],
  [true, 'macro_rules! a { () => { warn!() } } macro_rules! b { () => { a!() } } fn f() { b!() }'],
])('whether a site in the last function may depend on any name is %s for %s', (expected, text) => {
  const site = { kind: 'method-value', span: { start: text.length - 2, end: text.length - 1 } };
  const names = namesUsedBy([{ fingerprint: fingerprintOf('lib.rs', text, '2021'), sites: [site] }]);
  expect(names.has(ANY_NAME)).toBe(expected);
});
