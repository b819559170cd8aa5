// What a user reads after a mistake at a site. Each program holds many mistakes, one to a line.
import type { RustcDiagnostic } from '@dotsugar/desugar';
import { installedPath } from '../src/install';
import { dotsugar, folderWith, run } from './dotsugar';

const ITEMS = `#![allow(unused)]
use std::{cell::RefCell, collections::HashSet, rc::Rc, sync::{Arc, Mutex}};
mod shop { pub struct Till; impl Till { fn open(&self, n: u8) {} } }
#[derive(Clone)] struct Job(String);
impl Job {
    fn with(self, n: usize) -> usize { n }
    fn push(&mut self, n: usize) {}
    fn double(&self, n: u8) -> u8 { n * 2 }
    fn add(&self, a: u8, b: u8) -> u8 { a + b }
    async fn serve(self) {}
}
fn job() -> Job { Job(String::new()) }
fn each(f: impl Fn(usize)) {}
fn keep(f: impl FnMut(usize) + 'static) {}
fn words(f: impl FnMut(&str)) {}
fn spawn(f: impl std::future::Future) {}
fn main() {}
`;

/** A function's parameters and body, and what its error says. */
const FIXABLE: [string, RegExp][] = [
  ['(j: Job) { [1].map(j.doubel); }', /a method `double` with a similar name/],
  ['() { [1].map(job().doubel); }', /job\(\)\.double\)/],
  ['(mut out: Vec<u8>) { [&b"a"[..]].map(out.write_all); }', /use std::io::Write/],
  ['<T>(t: T) { None.unwrap_or_else(t.clone); }', /T: Clone/],
  ['() { [1].map(job().with); }', /`job\(\)` is evaluated once[^]*\|\w+\| job\(\)\.with\(\w+\)/],
  ['() { each(job().push); }', /cannot borrow `job\(\)` as mutable[^]*evaluated once/],
  ['() { let f = job().with; f(1); f(2); }', /moves `job\(\)` out[^]*evaluated once/],
  ['(j: Rc<RefCell<Job>>) { keep(j.borrow_mut().push); }', /evaluated once[^]*move \|\w+\| j\.borrow_mut/],
  ['(m: Arc<Mutex<Vec<u8>>>) { std::thread::spawn(m.lock().unwrap().len); }', /move \|\| m\.lock/],
  ['(j: Job) -> impl Fn(usize) -> usize { j.clone().with }', /move \|\w+\| j\.clone\(\)\.with/],
  ['(j: Job) { [1].map(j.with); }', /\|\w+\| j\.clone\(\)\.with/],
  ['(s: HashSet<String>, w: Vec<String>) { w.iter().filter(s.contains); }', /s\.contains\(\*\w+\)/],
  ['(mut s: HashSet<u8>) { (0..3).for_each(s.insert); }', /\{ s\.insert\(\w+\); \}/],
  ['(w: Vec<u8>) { w.iter().map(job().double); }', /let receiver = job\(\); move .* receiver\.double\(\*/],
  ['(j: Job) { [(1, 2)].map(j.add); }', /\|\(\w+, \w+\)\| j\.add/],
  ['(j: Job) { spawn(j.serve); }', /spawn\(j\.serve\(\)\)/],
];

const UNFIXABLE: [string, RegExp][] = [
  ['(t: shop::Till) { [1].map(t.open); }', /E0624.*`open` is private/],
  ['(t: shop::Till) { macro_rules! m { ($t:expr) => { $t.open } } m!(t); }', /`open` is private/],
  ['(j: Job) { [1].map(j.add); }', /write the closure out: `\|\w+, \w+\| j\.add\(\w+, \w+\)`/],
  ['(mut v: Vec<&str>) { words(v.push); }', /the argument escapes/],
  ['(j: Job) { let n = j.nothing; }', /^error\[E0609\]: no field `nothing`/],
];

const functions = (rows: [string, RegExp][]) => rows.map(([code], index) => `fn f${index}${code}\n`);
const PROGRAM = ITEMS + functions([...FIXABLE, ...UNFIXABLE]).join('');
const FIRST_LINE = ITEMS.split('\n').length;

const jsonIn = (text: string) =>
  text.split('\n').flatMap((line) => (line.startsWith('{') ? [JSON.parse(line)] : []));

describe.each(['auto', 'compiler'])('with the resolver %s', (resolver) => {
  let errors: RustcDiagnostic[];
  const errorsAt = (index: number) =>
    errors.filter(({ spans }) =>
      spans.some((span) => span.is_primary && span.line_start === FIRST_LINE + index),
    );

  beforeAll(() => {
    const cwd = folderWith({ 'main.rs': PROGRAM });
    const { stderr } = dotsugar(['run', 'main.rs', '--resolver', resolver, '--message-format=json'], { cwd });
    errors = jsonIn(stderr).filter(({ level }) => level === 'error');
  });

  test.each([...FIXABLE, ...UNFIXABLE].map(([code, says], index) => ({ code, says, index })))(
    '$code',
    ({ says, index }) => expect(errorsAt(index)[0]?.rendered).toMatch(says),
  );

  test('nothing names a generated variable', () => {
    expect(JSON.stringify(errors, (key, value) => (key === 'explanation' ? null : value))).not.toMatch(
      /\brecv\b|`\*?(?:arg\d*|value|n)`/,
    );
  });

  test('every fix builds', () => {
    const imports = new Set<string>();
    const fixed = FIXABLE.flatMap((_, index) => {
      const line = PROGRAM.split('\n')[FIRST_LINE + index - 1]!;
      const fixes = errorsAt(index)[0]!.children.filter(({ spans }) => spans[0]?.suggested_replacement);
      expect(fixes).not.toEqual([]);
      return fixes.map(({ spans }, variant) =>
        spans
          .reduceRight((code, { line_start, column_start, column_end, suggested_replacement: text }) => {
            if (line_start < FIRST_LINE) return (imports.add(text!), code);
            return code.slice(0, column_start - 1) + text + code.slice(column_end - 1);
          }, line)
          .replace('fn f', `fn v${variant}_`),
      );
    });
    const cwd = folderWith({ 'main.rs': [ITEMS, ...imports, ...fixed].join('\n') });
    expect(dotsugar(['run', 'main.rs', '--resolver', resolver], { cwd })).toMatchObject({
      status: 0,
      stderr: '',
    });
  });
});

test('cargo shows the lints about the receiver and the method, and the help for a call', () => {
  const cwd = folderWith({
    'Cargo.toml': '[package]\nname = "lints"\nedition = "2021"\n',
    'src/lib.rs': `pub struct Rng(u32);
impl Rng {
    const SEED: Rng = Rng(0);
    pub fn step(&mut self, n: u32) -> u32 { self.0 += n; self.0 }
    #[deprecated] fn old(&self, n: u32) -> u32 { n }
}
pub fn steps() -> [u32; 1] { [1].map(Rng::SEED.step) }
pub fn olds() -> [u32; 1] { [1].map((Rng(1)).old) }
`,
    'src/main.rs': 'fn go(mut rng: lints::Rng) { [1].map(rng.stepp); }\nfn main() {}\n',
  });
  const cargo = [installedPath('dist/cargo-dotsugar.js'), 'check', '--message-format=json'];
  const messages = jsonIn(run(process.execPath, cargo, { cwd }).stdout).flatMap(({ message }) =>
    message?.code ? message : [],
  );
  expect(messages.map(({ code }) => code.code).sort()).toEqual([
    'E0609',
    'const_item_mutation',
    'deprecated',
  ]);
  expect(messages.at(-1).rendered).toContain('[1].map(rng.step);');
});

describe('expand', () => {
  const expand = (input: string, ...flags: string[]) => dotsugar(['expand', '-', ...flags], { input }).stderr;

  test.each(['static', 'compiler'])('never offers to drop a `move` that is needed, under %s', (resolver) => {
    const source = `#[derive(Clone, Copy)] struct N(u8);
impl N { fn bump(&mut self) { self.0 += 1 } }
fn main() { let mut n = N(0); std::thread::spawn(n.bump); println!("{}", n.0); }`;
    const shown = expand(source, '--capture', 'move', '--resolver', resolver);
    expect(shown).toContain('spawn(move || n.bump())');
    expect(shown).not.toContain('spawn(|| n.bump())');
  });

  test.each(['auto', 'static'])('mends a turbofish under %s', (resolver) => {
    const shown = expand(`fn main() { "a b".split(' ').collect<Vec<&str>>(); }`, '--resolver', resolver);
    expect(shown).toContain('.collect::<Vec<&str>>()');
    expect(shown).not.toMatch(/is not called|collect\(\)/);
  });

  test("quotes an error in the user's terms, with its fix", () => {
    const shown = expand(`${ITEMS}fn f() { each(job().push); }`);
    expect(shown).toMatch(/cannot borrow `job\(\)`[^]*evaluated once[^]*\|n\| job\(\)\.push\(n\)/);
  });
});
