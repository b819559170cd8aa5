import { checkPrograms } from './harness';

const PRELUDE = `
#[derive(Clone, Default)] pub struct Bar(Vec<u8>);
impl Bar {
    pub fn zoo(&self, val: u8) -> u8 { val }
    pub fn add(&mut self, n: u8) { self.0.push(n) }
    pub fn has(&self, word: &str) -> bool { word.is_empty() }
    pub fn itself(&self) -> &Bar { self }
    pub fn changed(&mut self) -> &mut Bar { self }
    pub fn count(&self) -> usize { 0 }
}
pub fn make() -> Bar { Bar::default() }`;

describe('a receiver that is evaluated once', () => {
  checkPrograms(PRELUDE, {
    'behind a mutable reference needs no mut':
      'fn f(bar: &mut Bar) { (0..2).for_each(«bar.changed().add ⇒ { let recv = bar.changed(); move |n| recv.add(n) }»); }',
    'in a box needs mut':
      'fn f() { (0..2).for_each(«Box::new(make()).add ⇒ { let mut recv = Box::new(make()); move |n| recv.add(n) }»); }',
    'a reference in a box needs none':
      'fn f(bar: &mut Bar) { (0..2).for_each(«Box::new(bar).add ⇒ { let recv = Box::new(bar); move |n| recv.add(n) }»); }',
    'an element that is a mutable reference':
      'fn f(mut all: Vec<&mut Bar>) { (0..2).for_each(«all[0].add ⇒ { let recv = &mut all[0]; move |n| (*recv).add(n) }»); }',
    'an element of a temporary':
      'fn f() { Some(1).map(«vec![make()][0].zoo ⇒ match &vec![make()][0] { recv => move |val| recv.zoo(val) }»); }',
    'an element behind a call':
      'fn f(all: &Vec<Bar>) { Some(1).map(«all.as_slice()[0].zoo ⇒ { let recv = &all.as_slice()[0]; move |val| recv.zoo(val) }»); }',
    'a borrow of a temporary':
      'fn f() { Some(1).map(«make().itself().zoo ⇒ match make().itself() { recv => move |val| recv.zoo(val) }»); }',
    'a borrow of a temporary, with a coerced argument':
      'fn f(all: &[String]) -> usize { all.iter().filter(«make().itself().has ⇒ match make().itself() { recv => move |word: &&String| recv.has(word) }»).count() }',
    'a borrow of a variable':
      'fn f(bar: Bar) { Some(1).map(«(&bar).zoo ⇒ { let recv = &bar; move |val| recv.zoo(val) }»); }',
    'a dereferenced call':
      'fn f(bar: Bar) { Some(1).map(«(*bar.itself()).zoo ⇒ { let recv = bar.itself(); move |val| (*recv).zoo(val) }»); }',
    'a range':
      'fn f() { let _ = std::iter::from_fn(«(0..3u8).next ⇒ { let mut recv = 0..3u8; move || recv.next() }»); }',
    'a struct literal':
      'fn f() { Some(1).map(«Bar { 0: vec![] }.zoo ⇒ { let recv = Bar { 0: vec![] }; move |val| recv.zoo(val) }»); }',
    'with a question mark':
      'fn f(bar: Option<Bar>) -> Option<u8> { Some(1).map(«bar?.zoo ⇒ { let recv = bar?; move |val| recv.zoo(val) }») }',
    'a negative literal stays inside': 'fn f() { Some(2).map(«(-2i32).pow ⇒ |exp| (-2i32).pow(exp)»); }',
    'a tuple field stays inside':
      'fn f(pair: ((Bar,), u8)) { Some(1).map(«pair.0.0.zoo ⇒ |val| pair.0.0.zoo(val)»); }',
  });
});

describe('move', () => {
  checkPrograms(PRELUDE, {
    'returned in an option':
      'fn f(bar: Bar) -> Option<impl Fn(u8) -> u8> { Some(«bar.zoo ⇒ move |val| bar.zoo(val)») }',
    'returned in a box with a lifetime':
      "fn f<'a>(bar: &'a Bar) -> Box<dyn Iterator<Item = u8> + 'a> { Box::new((0..2).map(«bar.zoo ⇒ move |val| bar.zoo(val)»)) }",
    'returned through a function':
      'fn wrap(f: impl Fn(u8) -> u8) -> impl Fn() -> u8 { move || f(1) } fn f(bar: Bar) -> impl Fn() -> u8 { wrap(«bar.zoo ⇒ move |val| bar.zoo(val)») }',
    'returned from either branch':
      'fn f(a: Bar, b: bool) -> Box<dyn Fn(u8) -> u8> { if b { Box::new(«a.zoo ⇒ move |val| a.zoo(val)») } else { Box::new(|n| n) } }',
    'returned in a future':
      'async fn run(f: impl Fn(u8) -> u8) -> u8 { f(1) } fn f(bar: Bar) -> impl Future<Output = u8> { run(«bar.zoo ⇒ move |val| bar.zoo(val)») }',
    'pushed to a vector that is returned':
      'fn f(all: Vec<Bar>) -> Vec<impl Fn(u8) -> u8> { let mut out = Vec::new(); for bar in all { out.push(«bar.zoo ⇒ move |val| bar.zoo(val)»); } out }',
    'collected from a closure':
      'fn f(all: Vec<Bar>) { let _: Vec<_> = all.into_iter().map(|bar| «bar.zoo ⇒ move |val| bar.zoo(val)»).collect(); }',
    'broken out of a loop':
      'fn f() -> u8 { let g = loop { let bar = make(); break «bar.zoo ⇒ move |val| bar.zoo(val)»; }; g(1) }',
    'the value of an arm':
      'fn f(o: Option<Bar>) -> u8 { let g = match o { Some(bar) => «bar.zoo ⇒ move |val| bar.zoo(val)», None => return 0 }; g(1) }',
    'the value of an if let':
      'fn f(o: Option<Bar>) -> u8 { let g = if let Some(bar) = o { «bar.zoo ⇒ move |val| bar.zoo(val)» } else { return 0 }; g(1) }',
    'assigned outwards':
      'fn f() -> u8 { let g; { let bar = make(); g = «bar.zoo ⇒ move |val| bar.zoo(val)»; } g(1) }',
    'kept by a value with a lifetime':
      "struct Hooks<'a>(Vec<Box<dyn Fn(u8) -> u8 + 'a>>); impl<'a> Hooks<'a> { fn on(&mut self, f: impl Fn(u8) -> u8 + 'a) { self.0.push(Box::new(f)) } } fn f(hooks: &mut Hooks) { let bar = make(); hooks.on(«bar.zoo ⇒ move |val| bar.zoo(val)»); }",
    'kept by an earlier vector of boxes':
      'fn f() { let mut all: Vec<Box<dyn Fn(u8) -> u8>> = vec![]; let bar = make(); all.push(Box::new(«bar.zoo ⇒ move |val| bar.zoo(val)»)); }',
    'a scoped thread in a loop':
      'fn f(all: Vec<Bar>) { std::thread::scope(|s| { for bar in all { s.spawn(«bar.count ⇒ move || bar.count()»); } }); }',
    'a scoped thread beside its receiver':
      'fn f() { std::thread::scope(|s| { let bar = make(); s.spawn(«bar.count ⇒ move || bar.count()»); }); }',
    'stored in a field':
      'struct S { f: Box<dyn Fn(u8) -> u8> } fn f(s: &mut S, bar: Bar) { s.f = Box::new(«bar.zoo ⇒ move |val| bar.zoo(val)»); }',
    'a static bound reached through a variable':
      'fn f(bar: Bar) { let g = «bar.count ⇒ move || bar.count()»; std::thread::spawn(g); }',
    'a static bound through a supertrait':
      "trait Task: Fn() -> usize + 'static {} impl<F: Fn() -> usize + 'static> Task for F {} fn run(_: impl Task) {} fn f(bar: Bar) { run(«bar.count ⇒ move || bar.count()»); }",
    'not for a local box':
      'fn f(bar: Bar) -> usize { let g: Box<dyn Fn(u8) -> u8> = Box::new(«bar.zoo ⇒ |val| bar.zoo(val)»); g(1); bar.count() }',
    'not for a later vector of boxes':
      'fn f(bar: Bar) -> usize { let mut all: Vec<Box<dyn Fn(u8) -> u8>> = vec![]; all.push(Box::new(«bar.zoo ⇒ |val| bar.zoo(val)»)); bar.count() }',
    'not when it is consumed on the way out':
      'fn f(bar: Bar) -> (Vec<u8>, Bar) { ((0..2).map(«bar.zoo ⇒ |val| bar.zoo(val)»).collect(), bar) }',
    'not for an outer variable in an inner closure':
      'fn f(bar: Bar) -> usize { let _: Vec<u8> = (0..2).flat_map(|n| (0..n).map(«bar.zoo ⇒ |val| bar.zoo(val)»)).collect(); bar.count() }',
    'not beside a trait object':
      'fn each(_: &mut dyn std::io::Write, _: impl FnMut(u8)) {} fn f(out: &mut dyn std::io::Write) -> Bar { let mut bar = make(); each(out, «bar.add ⇒ |n| bar.add(n)»); bar }',
    'not when a call returns an unrelated trait object':
      "fn each<'a>(w: &'a dyn std::fmt::Debug, _: impl FnMut(u8)) -> &'a dyn std::fmt::Debug { w } fn f(w: &dyn std::fmt::Debug) -> &dyn std::fmt::Debug { let mut bar = make(); let out = each(w, «bar.add ⇒ |n| bar.add(n)»); bar.count(); out }",
    'not when a future is awaited in place':
      'async fn run(mut f: impl FnMut(u8)) { f(1) } async fn f() -> Bar { let mut bar = make(); run(«bar.add ⇒ |n| bar.add(n)»).await; bar }',
    'not for a constant':
      'const BAR: Bar = Bar(Vec::new()); fn f() -> impl Fn(u8) -> u8 { «BAR.zoo ⇒ |val| BAR.zoo(val)» }',
  });
});

describe('parameters', () => {
  checkPrograms(PRELUDE, {
    'avoid the receiver': 'fn f(val: Bar) { Some(1).map(«val.zoo ⇒ |val2| val.zoo(val2)»); }',
    'avoid a unit variant in scope':
      '#[allow(non_camel_case_types)] enum E { val } fn f(bar: Bar) -> E { use E::*; Some(1).map(«bar.zoo ⇒ |val2| bar.zoo(val2)»); val }',
    'avoid a const parameter':
      '#[allow(non_upper_case_globals)] fn f<const val: u8>(bar: Bar) { Some(val).map(«bar.zoo ⇒ |val2| bar.zoo(val2)»); }',
    'keep a raw name raw':
      'impl Bar { fn kind(&self, r#type: u8) -> u8 { r#type } } fn f(bar: Bar) { Some(1).map(«bar.kind ⇒ |r#type| bar.kind(r#type)»); }',
    'drop a name that a lint rejects':
      'impl Bar { #[allow(non_snake_case)] fn at(&self, X: u8) -> u8 { X } } fn f(bar: Bar) { Some(1).map(«bar.at ⇒ |arg| bar.at(arg)»); }',
    'differ from the binding':
      'impl Bar { fn to(&self, recv: u8) -> u8 { recv } } fn f() { Some(1).map(«make().to ⇒ { let recv2 = make(); move |recv| recv2.to(recv) }»); }',
    'a mutable reference is annotated':
      'impl Bar { fn fill(&self, out: &mut String) { out.clear() } } fn f(bar: Bar) { let g = «bar.fill ⇒ |out: &mut _| bar.fill(out)»; g(&mut String::new()); g(&mut String::new()); }',
    'a reference that the result borrows is not':
      "impl Bar { fn cut<'w>(&self, w: &'w str) -> &'w str { w } } fn f(bar: Bar) { let g = «bar.cut ⇒ |w| bar.cut(w)»; g(\"\"); }",
    'a static reference is not':
      'impl Bar { fn name(&self, w: &\'static str) -> usize { w.len() } } fn f(bar: Bar) { let g = «bar.name ⇒ |w| bar.name(w)»; g(""); }',
    'a reference that a collection keeps is not':
      'fn f() { let mut all: Vec<&str> = vec![]; let mut g = «all.push ⇒ |value| all.push(value)»; g(""); }',
    'a pattern tells no signature':
      'impl Bar { fn splits(&self, c: char) -> bool { c == \' \' } } fn f(bar: Bar) -> usize { "a".split(«bar.splits ⇒ |c| bar.splits(c)»).count() }',
    'a struct literal tells one by its bounds':
      'struct Held<F: Fn(&String) -> bool> { f: F } fn f(bar: Bar) { let _ = Held { f: «bar.has ⇒ |word| bar.has(word)» }; }',
    'a trait object tells one':
      'fn f(bar: Bar) { let _: &dyn Fn(&String) -> bool = &«bar.has ⇒ |word| bar.has(word)»; }',
    'a bound behind a reference tells one':
      'fn run<F: Fn(&String) -> bool>(_: &F) {} fn f(bar: Bar) { run(&«bar.has ⇒ |word| bar.has(word)»); }',
    'a bound on the reference itself tells none':
      'fn run(_: impl Fn(&str) -> bool) {} fn f(bar: Bar) { run(&«bar.has ⇒ |word: &_| bar.has(word)»); }',
  });
});

describe('generated text stays apart from its neighbours', () => {
  checkPrograms(
    `${PRELUDE} impl Bar { pub fn end(self: Box<Self>) -> u8 { 0 } }`,
    {
      'after return':
        'fn f(bar: Bar) -> impl Fn(u8) -> u8 { return«(bar).zoo ⇒ (move |val| (bar).zoo(val))»; }',
      'a call after return': 'fn f(bar: Bar) -> u8 { return«(bar.zoo)(1) ⇒  bar.zoo(1)»; }',
      'a box after return': 'fn f(bar: Bar) -> u8 { return«(bar).end() ⇒  Box::new(bar).end()»; }',
      'a box around a block': 'fn f(bar: Bar) -> u8 { let n = «{ bar }.end() ⇒ Box::new( bar ).end()»; n }',
      'a call after break': 'fn f(bar: Bar) -> u8 { loop { break «(bar.zoo)(1) ⇒ bar.zoo(1)»; } }',
      'a struct literal in a condition':
        'fn f() { if «(Bar { 0: vec![] }.has)("") ⇒ (Bar { 0: vec![] }).has("")» {} }',
      'a block at the start of a statement':
        'fn f(b: bool) -> u8 { «(if b { make() } else { make() }.zoo)(1) ⇒ if b { make() } else { make() }.zoo(1)» }',
      'a tuple is no pair of parentheses':
        'trait T { fn sum(self: Box<Self>) {} } impl T for (u8, u8) {} fn f() { «(1u8, 2u8).sum() ⇒ Box::new((1u8, 2u8)).sum()» }',
    },
    { allow: 'unused_parens' },
  );
});

describe('where sites stand', () => {
  checkPrograms(PRELUDE, {
    'a static':
      'const BAR: Bar = Bar(Vec::new()); static N: std::sync::LazyLock<usize> = std::sync::LazyLock::new(«BAR.count ⇒ || BAR.count()»);',
    'a thread local':
      'thread_local! { static BAR: Bar = make(); static N: u8 = Some(1).map(«make().zoo ⇒ { let recv = make(); move |val| recv.zoo(val) }»).unwrap() } fn f() { BAR.with(|bar| Some(1).map(«bar.zoo ⇒ |val| bar.zoo(val)»)); }',
    'a nested function': 'fn f() { fn g(bar: Bar) { Some(1).map(«bar.zoo ⇒ |val| bar.zoo(val)»); } }',
    'a guard in matches!':
      'fn f(o: Option<Bar>) -> bool { matches!(o, Some(bar) if Some(1).map(«bar.zoo ⇒ |val| bar.zoo(val)»).is_some()) }',
    'a macro by its path':
      'fn f(bar: Bar) { ::std::println!("{:?}", core::pin::pin!(Some(1).map(«bar.zoo ⇒ |val| bar.zoo(val)»))); }',
    'a type that a macro of the crate defines':
      'macro_rules! unit { ($($name:ident),* => $m:ident) => { $(struct $name; impl $name { fn $m(&self, n: u8) -> u8 { n } })* } } unit!(A, B => go); fn f() { Some(1).map(«B.go ⇒ |n| B.go(n)»); }',
    'after a macro that only reads the variable':
      'macro_rules! show { ($e:expr) => { let kept = &$e; kept.count(); } } fn f(bar: Bar) { show!(bar); Some(1).map(«bar.zoo ⇒ |val| bar.zoo(val)»); }',
    'twins with the same fields':
      '#[cfg(any())] struct T { bar: Bar } #[cfg(all())] struct T { bar: Bar } fn f(t: T) { Some(1).map(«t.bar.zoo ⇒ |val| t.bar.zoo(val)»); }',
    'the result of another method value':
      'fn f(bar: Bar) { true.then(«bar.itself ⇒ || bar.itself()»).map(|same| Some(1).map(«same.zoo ⇒ |val| same.zoo(val)»)); }',
    'a generic associated lifetime':
      "trait L { type Part<'a> where Self: 'a; fn part(&self) -> Self::Part<'_>; } impl L for u8 { type Part<'a> = Bar; fn part(&self) -> Bar { make() } } fn f() { let bar = 1u8.part(); Some(1).map(«bar.zoo ⇒ |val| bar.zoo(val)»); }",
    'an entry of a map':
      'fn f() { let mut map = std::collections::HashMap::new(); map.insert(1, make()); let bar = map.entry(2).or_default(); (0..2).for_each(«bar.add ⇒ |n| bar.add(n)»); }',
    'collected with a placeholder':
      'fn f() { let all: Vec<_> = (0..2).map(|_| make()).collect(); let [bar, ..] = &all[..] else { return }; Some(1).map(«bar.zoo ⇒ |val| bar.zoo(val)»); }',
    'an impl that needs an auto trait':
      'trait Get { type Out; fn get(&self) -> Self::Out; } impl<T: Sync> Get for Vec<T> { type Out = Bar; fn get(&self) -> Bar { make() } } impl<T: Sync> Get for [T] { type Out = (); fn get(&self) {} } fn f() { let bar = vec![Some((1, 2u8))].get(); Some(1).map(«bar.zoo ⇒ |val| bar.zoo(val)»); }',
    'from a channel':
      'fn f() { let (tx, rx) = std::sync::mpsc::channel(); tx.send(make()).unwrap(); for bar in rx { Some(1).map(«bar.zoo ⇒ |val| bar.zoo(val)»); } }',
  });
});

describe('a `Copy` field behind a `&mut` that other code needs', () => {
  const ITEMS = 'pub trait Heap { fn plus(self: Box<Self>, n: u8) -> u8 { n } } impl Heap for u8 {}';
  const returning = (site) =>
    `fn f(two: &mut (u8, u8)) -> (impl Fn(u8) -> u8 + '_, u8) { («${site}», two.1) }`;
  checkPrograms(ITEMS, {
    'is borrowed for a method that takes it': returning('two.0.wrapping_add ⇒ |rhs| two.0.wrapping_add(rhs)'),
    'is borrowed for a box': returning('two.0.plus ⇒ |n| Box::new(two.0).plus(n)'),
  });
  checkPrograms(
    ITEMS,
    {
      'is borrowed first before edition 2021': returning(
        'two.0.plus ⇒ { let recv = &two.0; move |n| Box::new(*recv).plus(n) }',
      ),
    },
    { edition: '2018' },
  );
});

describe('an `async` closure over a `&mut`, before edition 2021', () => {
  const ITEMS = `pub struct Log; impl Log { pub async fn add(&mut self, n: u8) { let _ = n; } }
pub fn each(_: impl AsyncFnMut(u8)) {} pub fn once(_: impl AsyncFnOnce(u8)) {}`;
  checkPrograms(
    ITEMS,
    {
      'needs a borrow of its own to be called again':
        'fn f(log: &mut Log) { each(«log.add ⇒ { let recv: &mut _ = log; async move |n| recv.add(n).await }»); }',
      'needs one of a field too':
        'fn f(two: &mut (Log, u8)) { each(«two.0.add ⇒ { let recv = &mut two.0; async move |n| recv.add(n).await }»); }',
      'needs none to be called once': 'fn f(log: &mut Log) { once(«log.add ⇒ async |n| log.add(n).await»); }',
    },
    { edition: '2018' },
  );
});
