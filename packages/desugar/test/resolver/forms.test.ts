import { checkPrograms } from './harness';

const PRELUDE = `
#[derive(Default)] pub struct Bar(Vec<u8>, String);
pub struct Token<'a>(&'a str);
impl Bar {
    pub fn zoo(&self, val: u8) -> u8 { val }
    pub fn add(&mut self, n: u8) { self.0.push(n) }
    pub fn end(self) {}
    pub fn name(&self, _n: u8) -> &String { &self.1 }
    pub fn boxed(&self, n: u8) -> Box<u8> { Box::new(n) }
    pub fn cut<'w>(&self, w: &'w str) -> &'w str { w }
    pub fn token<'w>(&mut self, w: &'w str) -> Option<Token<'w>> { Some(Token(w)) }
    pub fn first<'w, T>(&self, w: &[&'w T]) -> &'w T { w[0] }
    pub fn opt(&self, w: Option<&str>) -> bool { w.is_some() }
    pub fn fill(&self, _w: Option<&mut String>) {}
    pub fn log(&self, _d: &dyn std::fmt::Debug) {}
    pub async fn find(&self, key: &str) -> usize { key.len() }
    pub async fn put(&mut self, key: u8) { self.0.push(key) }
}
pub struct Two { a: Bar, b: Bar, rows: Vec<Bar> }
pub fn make<T>() -> T { unimplemented!() }
pub fn next() -> usize { 0 }
pub fn keep(_: impl Fn() -> u8 + 'static) {}`;

describe('an evaluated receiver', () => {
  checkPrograms(PRELUDE, {
    'lives whole beside a field that needs dropping':
      'fn f() { (0..2).for_each(«make::<Two>().a.add ⇒ { let mut recv = make::<Two>(); move |n| { let _ = &recv; recv.a.add(n) } }»); true.then(«make::<Two>().a.end ⇒ { let recv = make::<Two>(); move || { let _ = &recv; recv.a.end() } }»); }',
    'needs nothing beside plain data':
      'fn f() { Some(1).map(«make::<(Bar, u8, &mut Bar)>().0.zoo ⇒ { let recv = make::<(Bar, u8, &mut Bar)>(); move |val| recv.0.zoo(val) }»); }',
    'needs nothing behind a pointer':
      'fn f() { Some(1).map(«make::<Box<Two>>().a.zoo ⇒ { let recv = make::<Box<Two>>(); move |val| recv.a.zoo(val) }»); }',
    'with a destructor is captured whole, but for a field that can be copied out':
      'struct D(Bar, u32); impl Drop for D { fn drop(&mut self) {} } fn f() { Some(1).map(«make::<D>().0.zoo ⇒ { let recv = make::<D>(); move |val| recv.0.zoo(val) }»); Some(1).map(«make::<D>().1.pow ⇒ { let recv = make::<D>(); move |exp| { let _ = &recv; recv.1.pow(exp) } }»); }',
    'may hold anything in a type parameter':
      'fn f<T>() { Some(1).map(«make::<(Bar, T)>().0.zoo ⇒ { let recv = make::<(Bar, T)>(); move |val| { let _ = &recv; recv.0.zoo(val) } }»); }',
  });
});

describe('before edition 2021', () => {
  checkPrograms(
    PRELUDE,
    {
      'a variable is captured whole anyway':
        'fn f() { Some(1).map(«make::<Two>().a.zoo ⇒ { let recv = make::<Two>(); move |val| recv.a.zoo(val) }»); }',
      'a field is borrowed first where its sibling is in use':
        'fn f(t: &mut Two) { t.b.0.iter().copied().for_each(«t.a.add ⇒ { let recv = &mut t.a; move |n| recv.add(n) }»); }',
      'and where two closures are returned':
        "fn f(t: &mut Two) -> (impl FnMut(u8) + '_, impl FnMut(u8) + '_) { («t.a.add ⇒ { let recv = &mut t.a; move |n| recv.add(n) }», «t.b.add ⇒ { let recv = &mut t.b; move |n| recv.add(n) }») }",
      'but not where the sibling is done with':
        'fn f(t: &mut Two) { (0..t.b.zoo(1)).for_each(«t.a.add ⇒ |n| t.a.add(n)»); }',
    },
    { edition: '2018' },
  );
});

describe('an element that outlives its borrow', () => {
  checkPrograms(PRELUDE, {
    'has its indexes evaluated in order':
      'fn f(v: Vec<Vec<Bar>>, i: usize) -> impl Fn(u8) -> u8 { «v[i][next()].zoo ⇒ { let index = i; let index2 = next(); move |val| v[index][index2].zoo(val) }» }',
    'keeps a last variable index inside':
      'fn f(mut v: Vec<Bar>, i: usize) -> impl FnMut(u8) { «v[i].add ⇒ move |n| v[i].add(n)» }',
    'is not hidden by a parameter':
      'fn f(val: Vec<Bar>) -> impl Fn(u8) -> u8 { «val[0].zoo ⇒ { let recv = val; move |val| recv[0].zoo(val) }» }',
    'of a field of a temporary':
      'fn f() { let mut g = «make::<Two>().rows[next()].add ⇒ { let mut recv = make::<Two>(); let index = next(); move |n| { let _ = &recv; recv.rows[index].add(n) } }»; g(1); }',
    'by a range':
      'fn f(s: String, r: std::ops::Range<usize>) -> (impl Fn() -> usize, impl Fn() -> usize) { («s.clone()[r].len ⇒ { let recv = s.clone(); let index = r; move || recv[index.clone()].len() }», «s[1..next()].len ⇒ { let index = next(); move || s[1..index].len() }») }',
    'by a key that stays where it is':
      'fn f(k: String) -> String { let g = «make::<std::collections::HashMap<String, Bar>>()[&k].zoo ⇒ { let recv = make::<std::collections::HashMap<String, Bar>>(); let index = &k; move |val| recv[&*index].zoo(val) }»; g(1); k }',
    'by an index that holds a site':
      'fn f(v: Vec<Bar>, b: Bar) -> impl Fn(u8) -> u8 { «v[(0..2).map(b.zoo).count()].zoo ⇒ { let index = (0..2).map(|val| b.zoo(val)).count(); move |val| v[index].zoo(val) }» }',
    'is copied where the vector is still needed':
      'fn f(v: Vec<u32>) { for i in 0..2 { std::thread::spawn(«v[i].count_ones ⇒ { let recv = v[i]; move || recv.count_ones() }»); } }',
    'is still borrowed behind a reference':
      'fn f(v: &[Bar]) -> impl Fn(u8) -> u8 { «v[0].zoo ⇒ { let recv = &v[0]; move |val| recv.zoo(val) }» }',
    'is still borrowed where only the index is left behind':
      'fn f(v: Vec<Bar>) { let mut all = vec![]; for i in 0..2 { all.push(«v[i].zoo ⇒ { let recv = &v[i]; move |val| recv.zoo(val) }»); } }',
    'of a packed struct is copied unless it is aligned':
      '#[repr(C, packed(2))] struct H([u32; 2], [u16; 2]); fn f(h: &H) { Some(1).map(«h.0[1].pow ⇒ { let recv = h.0[1]; move |exp| recv.pow(exp) }»); Some(1).map(«h.1[1].pow ⇒ { let recv = &h.1[1]; move |exp| (*recv).pow(exp) }»); }',
  });
});

describe('a stored closure', () => {
  checkPrograms(PRELUDE, {
    'stays short for borrows that last':
      'fn f(b: Bar, v: Vec<String>) { let (g, h) = («b.cut ⇒ |w| b.cut(w)», «b.opt ⇒ |w| b.opt(w)»); for s in &v { g(s); h(Some(s)); } }',
    'lends a borrow of a loop variable':
      "fn f(mut b: Bar) { let mut g = «b.token ⇒ { fn typed<F: for<'a> FnMut(&'a str) -> Option<Token<'a>>>(typed: F) -> F { typed } typed(|w| b.token(w)) }»; for i in 0..2 { let s = i.to_string(); g(&s); } }",
    'lends what is changed between calls':
      "fn f(b: Bar) { let g = «b.cut ⇒ { fn typed<F: for<'a> Fn(&'a str) -> &'a str>(typed: F) -> F { typed } typed(|w| b.cut(w)) }»; let mut s = String::new(); g(&s); s.clear(); g(&s); }",
    'lends from inside a generic slice':
      "fn f(b: Bar) { let g = «b.first ⇒ { fn typed<T1: ?Sized, T2: ?Sized, F: for<'a> Fn(&[&'a T1]) -> &'a T2>(typed: F) -> F { typed } typed(|w| b.first(w)) }»; for i in 0..2 { let s = i.to_string(); g(&[&s]); } }",
    'lends a coerced argument':
      "fn f(b: Bar, v: Vec<String>) -> usize { let g = «b.cut ⇒ { fn typed<F: for<'a> Fn(&'a String) -> &'a str>(typed: F) -> F { typed } typed(|w| b.cut(w)) }»; v.iter().map(g).count() }",
    'takes inner borrows':
      'fn f(b: Bar) { let g = «b.opt ⇒ |w: Option<&str>| b.opt(w)»; for i in 0..2 { let s = i.to_string(); g(Some(&s)); } }',
    'takes one mutable borrow twice':
      'fn f(b: Bar, mut s: String) { let g = «b.fill ⇒ |_w: Option<&mut String>| b.fill(_w)»; g(Some(&mut s)); g(Some(&mut s)); }',
    'takes any trait object':
      'fn h(_: impl Fn(&dyn std::fmt::Debug)) {} fn f(b: Bar) { let g = «b.log ⇒ |_d: &dyn ::std::fmt::Debug| b.log(_d)»; h(g); }',
    'leaves a static borrow behind an alias':
      'type Name = &\'static str; struct A; impl A { fn a(&self, _n: Name) {} } fn f() { let g = «A.a ⇒ |_n| A.a(_n)»; g(""); }',
    'gives a mutable borrow away once':
      'fn f(mut v: Vec<u8>) -> usize { let g = «v.iter_mut ⇒ { fn typed<R, F: FnOnce() -> R>(typed: F) -> F { typed } typed(|| v.iter_mut()) }»; g().count() }',
    'coerces its result':
      'fn f(b: Bar) -> usize { let g = «b.name ⇒ |_n| b.name(_n) as &str»; Some(0).map_or("", g).len() }',
    'coerces its result under a cast':
      'fn f(b: Bar) { let _ = &«b.boxed ⇒ (|n| b.boxed(n) as Box<dyn ::std::fmt::Debug>)» as &dyn Fn(u8) -> Box<dyn std::fmt::Debug>; }',
    'is async for a method that mutates':
      'async fn f(mut b: Bar) { let mut g = «b.put ⇒ async |key| b.put(key).await»; g(1).await; g(2).await; }',
    'is async for a receiver that it owns':
      'async fn f() { let g = «make::<Bar>().find ⇒ { let recv = make::<Bar>(); async move |key: &_| recv.find(key).await }»; g("").await; }',
    'is async for short-lived borrows only':
      'async fn f(b: Bar) { let (g, h) = («b.find ⇒ async |key: &_| b.find(key).await», «b.find ⇒ |key| b.find(key)»); for i in 0..2 { let s = i.to_string(); g(&s).await; h("").await; } }',
  });
});

describe('move', () => {
  checkPrograms(PRELUDE, {
    'follows a closure that captures the value':
      'fn f(b: Bar) { let g = «b.zoo ⇒ move |val| b.zoo(val)»; keep(move || g(1)); }',
    'follows a box into a static field':
      'struct H(Box<dyn Fn(u8) -> u8>); fn f(b: Bar) { let g: Box<dyn Fn(u8) -> u8> = Box::new(«b.zoo ⇒ move |val| b.zoo(val)»); H(g); }',
    'follows a channel into a thread':
      'fn f(b: Bar) { let (tx, rx) = std::sync::mpsc::channel::<Box<dyn Fn(u8) -> u8 + Send>>(); tx.send(Box::new(«b.zoo ⇒ move |val| b.zoo(val)»)).unwrap(); std::thread::spawn(move || rx.recv().unwrap()(1)); }',
    'is left out where a mutable reference is used again':
      'fn f(t: &mut Two) -> impl FnMut(u8) { let g = «t.a.add ⇒ |n| t.a.add(n)»; t.b.add(1); g }',
    'stays where the other use is in another branch':
      "fn f(t: &mut Two, c: bool) -> Box<dyn FnMut(u8) + '_> { if c { Box::new(«t.a.add ⇒ move |n| t.a.add(n)») } else { Box::new(«t.b.add ⇒ move |n| t.b.add(n)») } }",
  });
});
