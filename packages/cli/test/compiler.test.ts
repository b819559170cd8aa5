import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dotsugar, folderWith, run } from './dotsugar';
import { BAR, PLAIN, SUGARED } from './programs';

function expand(source: string, ...args: string[]) {
  const cwd = folderWith({ 'main.rs': source });
  const resolver = args.includes('--resolver') ? [] : ['--resolver', 'compiler'];
  const { status, stdout, stderr } = dotsugar(['main.rs', '--message-format', 'json', ...resolver, ...args], {
    cwd,
  });
  const diagnostics = stderr
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  const found = diagnostics.map(
    ({ code, spans, message }) =>
      `${spans[0]?.line_start} ${code?.code.replace('dotsugar::', '') ?? message}`,
  );
  expect(readdirSync(cwd)).toEqual(['main.rs']);
  return { status, code: stdout, found, rendered: diagnostics.map(({ rendered }) => rendered).join('') };
}

/** What the expansion prints, built with warnings denied. */
function printed(source: string, ...args: string[]) {
  const { code, rendered } = expand(source, ...args);
  expect(rendered).toBe('');
  const cwd = folderWith();
  writeFileSync(join(cwd, 'main.rs'), code);
  expect(run('rustc', ['--edition=2024', '-Dwarnings', '-Adead_code', 'main.rs'], { cwd }).stderr).toBe('');
  return run(join(cwd, 'main'), []).stdout;
}

describe('repairs', () => {
  test('lifetimes, mutability and temporaries', () => {
    const source = `
use std::cell::RefCell;
struct Log(Vec<String>);
struct Held<F>(F);
impl Log {
    fn add(&mut self, n: u8) { self.0.push(n.to_string()) }
    fn has(&self, word: &str) -> bool { self.0.iter().any(|own| own == word) }
    fn at(&self, index: usize) -> &str { &self.0[index] }
    fn stem<'w>(&self, word: &'w str) -> &'w str { &word[self.0.len()..] }
    fn fill(&self, into: &mut String, times: usize) { into.push_str(&self.0[0].repeat(times)) }
    fn itself(&self) -> &Log { self }
}
fn log() -> Log { Log(vec!["a".into()]) }
fn held(log: Log) -> Held<impl Fn(&str) -> bool> { Held(log.has) }
fn main() {
    let mut logs = [log()];
    (1..3).for_each(logs[0].add);
    let cell = RefCell::new(log());
    let words = ["a".to_string(), "b".to_string()];
    let hits = words.iter().filter(cell.borrow().itself().has).count();
    let lengths: Vec<usize> = (0..1).map(log().at).map(str::len).collect();
    let one = log();
    let (stem, fill) = (one.stem, one.fill);
    let mut text = String::new();
    for times in 1..3 { fill(&mut text, times); text.push('.'); }
    let later = { let inner = log(); inner.has };
    println!("{:?} {hits} {lengths:?} {} {text} {} {}", logs[0].0, stem("xy"), later("a"), held(log()).0("b"));
}`;
    expect(printed(source)).toBe('["a", "1", "2"] 1 [1] y a.aa. true false\n');
  });

  test('indexes, keys and signatures that the generator does not draw', () => {
    const source = `
use std::collections::HashMap;
#[derive(Clone, Copy)] struct N(u32);
impl N {
    fn get(&self) -> u32 { self.0 }
    fn longest<'a>(&self, a: &'a str, b: &'a str) -> &'a str { if a.len() > b.len() { a } else { b } }
    fn second<'a>(&mut self, _: &str, b: &'a str) -> &'a str { self.0 += 1; b }
    fn tag(&self, a: &'static str, b: &str) -> usize { a.len() + b.len() }
}
impl N { fn show(&self, value: &dyn std::fmt::Debug) { print!("{value:?} ") } }
fn lend(f: impl Fn(&dyn std::fmt::Debug)) { f(&0) }
fn keep<F: 'static>(f: F) -> F { f }
fn part(text: String, range: std::ops::Range<usize>) -> impl Fn() -> usize { text[range].len }
fn main() {
    let show = N(0).show;
    lend(show);
    let ns = vec![N(7)];
    let get = keep(ns[0].get);
    let key = String::from("k");
    let size = { let map = HashMap::from([(key.clone(), String::from("abc"))]); map[&key].len };
    let mut numbers = vec![1];
    let all = numbers.iter_mut;
    all().for_each(|n| *n += 1);
    print!("{} {} {} {key} {} {numbers:?}", get(), ns.len(), size(), part("abc".into(), 1..3)());
    let (n, mut counter) = (N(0), N(0));
    let (longest, tag, mut second) = (n.longest, n.tag, counter.second);
    for text in ["a", "bcd"].map(String::from) {
        let last = second(&String::new(), &text);
        print!(" {} {} {last}", longest(&text, "xy"), tag("t", &text));
    }
    println!(" {}", counter.0);
}`;
    expect(printed(source)).toBe('0 7 1 3 k 2 [2] xy 2 a bcd 4 bcd 2\n');
  });

  test('never change a copy without a word', () => {
    const source = `
#[derive(Clone, Copy)] struct N(u32);
impl N { fn get(&self) -> u32 { self.0 } fn bump(&mut self) { self.0 += 1 } }
#[repr(C, packed)] struct Packed(u8, [N; 1]);
fn keep<F: 'static>(f: F) -> F { f }
fn array() { let mut ns = [N(1)]; keep(ns[0].bump)(); ns[0].get(); }
fn reads() { let n = N(1); keep(n.get)(); n.get(); }
fn sibling() { let mut two = (N(1), N(2)); keep(two.0.bump)(); two.1.get(); }
fn vector() { let mut ns = vec![N(1)]; keep(ns[0].bump)(); ns[0].get(); }
fn packed() { let mut p = Packed(0, [N(1)]); let mut f = p.1[0].bump; f(); }`;
    const { code, found } = expand(source);
    expect(found).toEqual(['6 copied-receiver', '9 unverified']);
    expect(code).toContain('let recv = &mut ns[0];');
    expect(code).toContain('let recv = &mut p.1[0];');
  });

  test('borrow a field first before edition 2021', () => {
    const source = `
struct Sheet { rows: Vec<u8>, out: Vec<u8> }
impl Sheet { fn copy(&mut self) { self.rows.iter().copied().for_each(self.out.push) } }
fn both(pair: &mut (Vec<u8>, Vec<u8>)) -> (impl FnMut(u8) + '_, impl FnMut(u8) + '_) { (pair.0.push, pair.1.push) }`;
    const { code, rendered } = expand(source, '--edition', '2018');
    expect(rendered).toBe('');
    expect(code).toContain('{ let recv = &mut self.out; move |arg|');
  });

  test('an async closure where one is expected', () => {
    const source = `
use std::{pin::pin, task::{Context, Waker}};
struct Store(usize);
impl Store {
    async fn size(&self, key: &str) -> usize { self.0 + key.len() }
    async fn grow(&mut self, by: usize) { self.0 += by }
}
async fn ask(f: impl AsyncFn(&str) -> usize) -> usize { f(&String::from("ab")).await }
async fn twice(mut f: impl AsyncFnMut(usize)) { f(1).await; f(2).await }
fn main() {
    let work = async { let mut store = Store(1); twice(store.grow).await; (ask(store.size).await, ask(Store(9).size).await) };
    println!("{:?}", pin!(work).poll(&mut Context::from_waker(Waker::noop())));
}`;
    expect(printed(source)).toBe('Ready((6, 11))\n');
  });

  test("leave the user's own closures alone", () => {
    const source = `${BAR}pub fn f(bar: Bar) -> impl Fn() -> Option<u8> { || Some(1).map(bar.zoo) }`;
    const { code, found, rendered } = expand(source);
    expect(code).toContain('{ || Some(1).map(|arg| bar.zoo(arg)) }');
    expect(found).toEqual(['3 unverified']);
    expect(rendered).toContain('E0373');
  });
});

describe('autobox', () => {
  test('a copy from behind many references, and an element that cannot be moved', () => {
    const items = 'impl Small { fn end(self: Box<Self>) -> u8 { 2 } }';
    const deep = 'fn main() { let small = &&&&&Small; println!("{}", small.end()); }';
    expect(printed(`#[derive(Clone, Copy)] struct Small; ${items} ${deep}`)).toBe('2\n');
    const element = 'fn main() { let all = [Small]; all[0].end(); }';
    expect(expand(`struct Small; ${items} ${element}`).found).toEqual(['1 cannot-autobox']);
  });

  test("a method named like an iterator's, and one with a rival that needs an option", () => {
    const source = `
#[derive(Clone, Copy)] struct Small;
impl Small { fn count(self: Box<Self>) -> u8 { 1 } fn end(self: Box<Self>) -> u8 { 2 } }
trait Shared { fn end(self: std::rc::Rc<Self>) -> u8 { 3 } }
impl<T> Shared for T {}
fn main() { let small = &Small; println!("{} {}", Small.count(), small.end()); }`;
    expect(printed(source)).toBe('1 2\n');
  });

  const JOB = `#[derive(Clone, Copy)] pub struct Coin(u8); pub struct Job(String); pub struct Pair { job: Job }
impl Coin { fn spend(self: Box<Self>, n: u8) -> u8 { self.0 + n } }
impl Job { fn end(self: Box<Self>) {} #[autobox] fn ship(self: Box<Self>) {} fn share(self: std::rc::Rc<Self>) {} }
`;

  test('copies from behind pointers', () => {
    const main = `fn main() { let (a, b) = (&&Coin(1), std::rc::Rc::new(Coin(2))); println!("{} {:?} {}", a.spend(1), Some(1).map(b.spend), (a.spend)(3)); }`;
    expect(printed(JOB + main)).toBe('2 Some(3) 4\n');
  });

  test('is refused where the value cannot be moved', () => {
    const { found, rendered } = expand(`${JOB}fn a(job: &Job) { job.end() }
fn b(pair: &Pair) { pair.job.end() }
trait Task { fn end(self: Box<Self>); } fn c(task: &dyn Task) { task.end() }
fn d(job: Job) { job.share() }
fn e(coin: Coin) -> u8 { coin.spend + 1 }`);
    expect(found).toEqual([...[4, 5, 6, 7].map((line) => `${line} cannot-autobox`), '8 not-called']);
    expect(rendered).toContain('--pointers');
  });

  test('is not for the methods that a box has for other reasons', () => {
    const source = `struct Job; trait Close { fn close(self); } impl Close for Box<Job> { fn close(self) {} }
impl Job { fn peek(self: &Box<Self>) {} }
macro_rules! forward { ($name:ident) => { trait Made { fn $name(self); } impl Made for Box<Job> { fn $name(self) {} } } } forward!(made);
fn f() { Job.close(); Job.peek(); Job.made(); Job.as_ref(); Job.clone(); let _ = Job.close; Job.typo(); }`;
    expect(expand(source)).toMatchObject({ status: 0, code: source, found: ['4 unverified'] });
  });

  test('obeys the options', () => {
    const calls = `${JOB}fn a(job: Job) { job.end() }\nfn b(job: Job) { job.ship() }`;
    expect(expand(calls, '--autobox', 'annotated').found).toEqual(['4 cannot-autobox']);
    expect(expand(calls, '--autobox', 'off').found).toEqual(['4 cannot-autobox', '5 cannot-autobox']);
    const nests = `use std::{pin::Pin, rc::Rc, sync::Arc}; struct N;
impl N { fn a(self: Arc<Self>) -> u8 { 1 } fn p(self: Pin<Box<Self>>) -> u8 { 2 } fn n(self: Rc<Box<Self>>) -> u8 { 3 } }
fn main() { println!("{} {} {:?}", N.a(), N.p(), true.then(N.n)); }`;
    expect(printed(nests, '--pointers', 'box,rc,arc,pin')).toBe('1 2 Some(3)\n');
  });

  test('takes `Box` from `alloc` without std', () => {
    const source = `#![no_std]\nextern crate alloc;\npub struct J; impl J { fn end(self: alloc::boxed::Box<Self>) {} }\npub fn f() { J.end() }`;
    const { code, found } = expand(source);
    expect(found).toEqual([]);
    expect(code).toContain('::alloc::boxed::Box::new(J).end()');
  });
});

describe('macros', () => {
  const TWICE = `
struct Sum(u8);
impl Sum { fn add(&mut self, n: u8) -> u8 { self.0 += n; self.0 } }
fn sum() -> Sum { print!("made "); Sum(0) }
macro_rules! twice { ($sum:expr) => { [1, 2].map($sum.add) } }`;

  test.each([
    ['calls', 'twice!(sum()), twice!(if true { sum() } else { panic!() })', 'made made [1, 3] [1, 3]'],
    ['places', 'twice!(all.0), twice!((all).0)', '[1, 3] [4, 6]'],
    ['elements', 'twice!(all.1[0]), twice!(all.1[{ sum().0 } as usize])', 'made [1, 3] [4, 6]'],
  ])('a receiver that is given %s', (_, uses, expected) => {
    const main = `fn main() { let all = &mut (Sum(0), [Sum(0)]); all.0.0 = 0; println!("{:?} {:?}", ${uses}); }`;
    expect(printed(`${TWICE}\n${main}`)).toBe(`${expected}\n`);
  });

  test('a receiver that is given a place and a call', () => {
    const main = 'fn main() { let mut kept = Sum(0); twice!(kept); twice!(sum()); }';
    const { found, rendered } = expand(`${TWICE}\n${main}`);
    expect(found).toEqual(['5 macro-conflict']);
    expect(rendered).toContain('evaluated once here');
  });

  test('spellings in their arguments and bodies', () => {
    const source = `
struct Bar;
impl Bar { fn two(&self, a: u8, b: u8) -> u8 { a * 10 + b } }
trait Zoo { fn zoo(&self, n: u8) -> u8 { n } }
impl Zoo for Bar {}
macro_rules! show { ($value:expr) => { print!("{:?} ", $value) } }
macro_rules! both { ($bar:ident) => { (Some(5).map($bar.two($0, 6)), Some(7).map($bar.zoo(...))) } }
fn main() {
    let bar = Bar;
    show!(Some(1).map(bar.zoo(...)));
    show!(Some(2).map(bar.::zoo));
    show!(bar.Zoo::zoo(3));
    show!(Some(4).map(bar.two($0, 0)));
    show!(both!(bar));
}`;
    expect(printed(source, '--syntax', 'ellipsis,dot-path,qualified,placeholder')).toBe(
      'Some(1) Some(2) 3 Some(40) (Some(56), Some(7)) ',
    );
  });

  const TYPES = `struct One; struct Two; struct Both { step: fn(u8) -> u8 } struct Field { step: fn(u8) -> u8 }
impl One { fn step(&self, n: u8) -> u8 { n } fn end(self: Box<Self>) {} }
impl Two { fn step(&self, a: u8, b: u8) -> u8 { a + b } fn end(&self) {} }
impl Both { fn step(&self, n: u8) -> u8 { n + 100 } }
`;

  test.each([
    ['a field', 'let _ = $x.step', 'Field { step: |n| n }'],
    ['a field that has a method of its name', 'Some(1).map($x.step)', 'Both { step: |n| n }'],
    ['another arity', 'let _ = $x.step', 'Two'],
    ['no box', '$x.end()', 'Two'],
  ])('conflict with an expansion that needs %s', (_, body, other) => {
    const source = `${TYPES}macro_rules! m { ($x:ident) => { ${body}; } }\nfn main() { let (a, b) = (One, ${other}); m!(a); m!(b); }`;
    expect(expand(source, '--resolver', 'auto')).toMatchObject({
      status: 1,
      code: '',
      found: ['5 macro-conflict'],
    });
  });

  test('conflict in an argument that is compiled with two types', () => {
    const source = `${TYPES}macro_rules! each { ($x:ident, $e:expr) => { { let $x = One; $e; } { let $x = Both { step: |n| n }; $e; } } }
fn main() { each!(x, Some(1).map(x.step)); }`;
    expect(expand(source).found).toEqual(['6 macro-conflict']);
  });

  test('hold sugar in repetitions, in names that are passed in, and in their own syntax', () => {
    const source = `${TYPES}macro_rules! all { ($($x:expr),*) => { [$(Some(1).map($x.step)),*] } }
macro_rules! named { ($x:ident, $m:ident) => { Some(2).map($x.$m) } }
macro_rules! table { ($($k:literal => $v:expr;)*) => { [$(($k, $v)),*] } }
fn main() { let one = One; println!("{:?} {:?} {:?}", all!(One, &one), named!(one, step), table! { 'a' => Some(3).map(one.step); }); }`;
    expect(printed(source)).toBe("[Some(1), Some(1)] Some(2) [('a', Some(3))]\n");
  });
});

describe('options', () => {
  const SIZE = `struct B { size: usize } impl B { fn size(&self) -> usize { self.size + 100 } }
fn main() { let b = B { size: 1 }; println!("{}", None.unwrap_or_else(b.size)); }`;

  test('conflict policies', () => {
    expect(printed(SIZE, '--conflicts', 'typed')).toBe('101\n');
    expect(expand(SIZE).found).toEqual(['2 ambiguous']);
    expect(expand(SIZE, '--conflicts', 'strict').found).toEqual(['1 ambiguous', '2 ambiguous']);
  });

  test.each(['compiler', 'auto'])('spellings on a type that only rustc knows, under %s', (resolver) => {
    const source = `struct G(u8); trait Soft { fn say(&mut self, n: u8) -> u8; }
impl Soft for G { fn say(&mut self, n: u8) -> u8 { self.0 += n; self.0 } }
impl G { fn at(&self, x: u8, y: u8) -> u8 { self.0 + x + y } fn end(self: Box<Self>, n: u8) -> u8 { self.0 + n } }
macro_rules! hide { ($($token:tt)*) => { { let made = $($token)*; made } } }
fn main() {
    let mut g = hide!(G(1));
    let folds = [(1..3).fold(0, g.at(...)), (1..3).fold(0, g.::at), (1..3).fold(0, g::at)];
    println!("{folds:?} {:?} {} {:?} {:?}", Some(1).map(g.at($0, 2)), g.Soft::say(1), Some(1).map(g.Soft::say), Some(1).map(g.end(...)));
}`;
    const syntax = ['--syntax', 'path,ellipsis,dot-path,qualified,placeholder'];
    expect(printed(source, '--resolver', resolver, ...syntax)).toBe('[5, 5, 5] Some(4) 2 Some(3) Some(4)\n');
  });
});

describe('auto', () => {
  const UNKNOWN = `${BAR}macro_rules! hide { ($($token:tt)*) => { { let made = $($token)*; made } } }
pub struct Field { pub zoo: fn(u8) -> u8 }
`;

  test('drops the doubts that the compiler settles, and keeps those in code that it leaves out', () => {
    const source = `${UNKNOWN}pub fn a(x: Field) { let x = hide!(x); Some(1).map(x.zoo); }
#[test] fn b() { let x = hide!(Bar(1)); Some(1).map(x.zoo); }
#[cfg(any())] fn c(x: elsewhere::Thing) { Some(1).map(x.zoo); }
/// \`\`\`
/// # macro_rules! hide { ($($token:tt)*) => { { let made = $($token)*; made } } }
/// let x = hide!(main::Bar(1)); Some(1).map(x.zoo);
/// \`\`\`
pub fn d() {}`;
    const { code, found } = expand(source, '--resolver', 'auto');
    expect(found).toEqual(['7 unresolved']);
    expect(code.split('\n').flatMap((line, index) => (/\| x\.zoo\(/.test(line) ? index + 1 : []))).toEqual([
      6, 10,
    ]);
  });

  test('leaves a dot alone that is a field under another cfg', () => {
    const source = `${UNKNOWN}#[cfg(test)] type T = Bar;\n#[cfg(not(test))] type T = Field;\npub fn f(x: T) { Some(1).map(x.zoo); }`;
    expect(expand(source, '--resolver', 'auto')).toMatchObject({ code: source, found: ['7 unresolved'] });
  });

  test("gives rustc's word on syntax as an error", () => {
    expect(expand('fn main() {\n let x = 1 2;\n}', '--resolver', 'auto')).toMatchObject({
      status: 1,
      found: ['2 syntax'],
    });
  });

  test('reads standard input', () => {
    const { stdout } = dotsugar(['-', '--resolver', 'compiler'], { input: SUGARED, cwd: folderWith() });
    expect(stdout).toBe(PLAIN.replace('|val| bar.zoo(val)', '|arg| bar.zoo(arg)'));
  });

  test('is static without a toolchain, where compiler says what is missing', () => {
    const options = { cwd: folderWith({ 'a.rs': SUGARED }), env: { PATH: folderWith() } };
    expect(dotsugar(['a.rs'], options)).toEqual({ status: 0, stdout: PLAIN, stderr: '' });
    const { status, stderr } = dotsugar(['a.rs', '--resolver', 'compiler'], options);
    expect([status, stderr.split('\n')[0]]).toEqual([2, 'error: cannot run `rustc`: it was not found']);
  });
});

describe('run', () => {
  test('passes on the arguments, the input and the status, and names the original file', () => {
    const source = `${BAR}fn main() {
    let (bar, line) = (Bar(std::env::args().count() as u8), std::io::stdin().lines().next().unwrap().unwrap());
    println!("{line} {}:{}", file!(), line!());
    std::process::exit(Some(4).map(bar.zoo).unwrap().into());
}`;
    const cwd = folderWith({ 'my dir/a-b.rs': source });
    expect(dotsugar(['run', 'my dir/a-b.rs', '--', '--x', 'y'], { cwd, input: 'hi\n' })).toEqual({
      status: 7,
      stdout: 'hi my dir/a-b.rs:5\n',
      stderr: '',
    });
  });

  test("shows rustc's errors on the user's text", () => {
    const line = 'fn main() { let bar = Bar(1); Some(1).map(bar.zoo).nope(); }';
    const { status, stderr } = dotsugar(['run', 'a.rs'], { cwd: folderWith({ 'a.rs': BAR + line }) });
    expect(status).toBe(1);
    expect(stderr).toContain(`--> a.rs:3:${line.indexOf('nope') + 1}\n  |\n3 | ${line}\n`);
  });
});
