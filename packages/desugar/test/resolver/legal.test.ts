import { checkPrograms, codesOf, expand } from './harness';

// `size` is a method of `Method`, and a field of `Field`. Each program is legal, and reads the field.
const PRELUDE = `
#[derive(Clone, Copy, Default)] pub struct Method;
impl Method { pub fn size(&self) -> u8 { 1 } pub fn get(&self) -> Method { Method } }
#[derive(Clone, Copy, Default)] pub struct Field { pub size: u8 }`;

describe('a name that only seems to be the method', () => {
  checkPrograms(
    PRELUDE,
    {
      'shadowed by let': 'fn f(x: Method) -> u8 { x.size(); let x = Field::default(); x.size }',
      'shadowed by if let, in the body only':
        'fn f(x: Field, m: Option<Method>) -> u8 { if let Some(x) = m { x.size() } else { x.size } }',
      'shadowed in a let chain':
        'fn f(x: Method, o: Option<Field>) -> u8 { if x.size() > 0 && let Some(x) = o && x.size > 0 { x.size } else { 0 } }',
      'not yet shadowed in let else':
        'fn f(x: Field, m: Option<Method>) -> u8 { let Some(x) = m else { return x.size }; x.size() }',
      'shadowed by a closure, a loop and an arm':
        'fn f(x: Method, all: Vec<Field>) { x.size(); let _ = all.iter().map(|x| x.size); for x in &all { let _ = x.size; } match all[0] { x @ Field { .. } => { let _ = x.size; } } }',
      'shadowed by an item of an inner block':
        'fn f() -> u8 { let x = Method; x.size(); { #[allow(non_upper_case_globals)] static x: Field = Field { size: 1 }; x.size } }',
      'shadowed by a glob of an inner block':
        'mod k { #[allow(non_upper_case_globals)] pub static x: super::Field = super::Field { size: 1 }; } fn f(x: Method) -> u8 { x.size(); { use k::*; x.size } }',
      'an impl for an array of another length':
        'trait Pick { type Out: Default; fn pick(&self) -> Self::Out { Default::default() } } impl Pick for [u8; 1] { type Out = Method; } impl Pick for [u8] { type Out = Field; } fn f() -> u8 { [1u8, 2].pick().size }',
      'an impl for a function pointer, and a function item':
        'trait A: Sized { fn pick(self) -> Method { Method } } impl A for fn() {} trait B { fn pick(&self) -> Field { Field::default() } } impl<T> B for T {} fn g() {} fn f() -> u8 { g.pick().size }',
      'an impl for an unsafe function pointer':
        'trait A: Sized { fn pick(self) -> Method { Method } } impl A for unsafe fn() {} trait B { fn pick(&self) -> Field { Field::default() } } impl B for fn() {} fn f(g: fn()) -> u8 { g.pick().size }',
      'an impl for an object with another auto trait':
        'use std::fmt::Debug; trait A: Sized { fn pick(self) -> Method { Method } } impl A for Box<dyn Debug + Send> {} trait B { fn pick(&self) -> Field { Field::default() } } impl B for Box<dyn Debug> {} fn f(x: Box<dyn Debug>) -> u8 { x.pick().size }',
      'a type defined later in the block':
        'fn f() -> u8 { let x = Method { size: 1 }; struct Method { size: u8 } x.size }',
      'a type parameter named like the type':
        'fn f<Method: std::ops::Deref<Target = Field>>(x: Method) -> u8 { x.size }',
      'a glob in a block':
        'mod other { pub use super::Field as Method; } fn f() -> u8 { use other::*; Method::default().size }',
      'a by-value trait method before an inherent one':
        'trait Get: Sized { fn get(self) -> Field { Field::default() } } impl Get for Method {} fn f(x: Method) -> u8 { x.get().size }',
      'a private inherent method is passed over':
        'mod m { pub struct W; impl W { fn get(&self) -> super::Method { super::Method } } } trait Get { fn get(&self) -> Field { Field::default() } } impl Get for m::W {} fn f(x: m::W) -> u8 { x.get().size }',
      'an impl for another argument':
        'struct W<T>(T); impl W<u8> { fn get(&self) -> Method { Method } } impl W<i8> { fn get(&self) -> Field { Field::default() } } fn f() -> u8 { W(1i8).get().size }',
      'an integer whose width is decided later':
        'trait Kind { type Out: Default; fn kind(self) -> Self::Out; } impl Kind for i32 { type Out = Method; fn kind(self) -> Method { Method } } impl Kind for u8 { type Out = Field; fn kind(self) -> Field { Field::default() } } fn f() -> u8 { let n = 1; let _: u8 = n; n.kind().size }',
      'an integer whose width an unparsed macro decides':
        'trait Kind { type Out; fn kind(self) -> Self::Out; } impl Kind for i32 { type Out = Method; fn kind(self) -> Method { Method } } impl Kind for u8 { type Out = Field; fn kind(self) -> Field { Field::default() } } fn take(_: u8) -> bool { true } fn f() -> u8 { let n = 1; assert!(take(n)); n.kind().size }',
      'an operator with several outputs':
        'impl std::ops::Mul<u8> for Method { type Output = Method; fn mul(self, _: u8) -> Method { self } } impl std::ops::Mul<Method> for Method { type Output = Field; fn mul(self, _: Method) -> Field { Field::default() } } fn f(x: Method) -> u8 { (x * x).size }',
      'an index with several outputs':
        'struct T(Method, Field); impl std::ops::Index<u8> for T { type Output = Method; fn index(&self, _: u8) -> &Method { &self.0 } } impl std::ops::Index<&str> for T { type Output = Field; fn index(&self, _: &str) -> &Field { &self.1 } } fn f(t: T) -> u8 { t[""].size }',
      'a conditional Deref':
        'struct W<T>(T, Field); impl<T: Copy> std::ops::Deref for W<T> { type Target = Field; fn deref(&self) -> &Field { &self.1 } } impl<T> W<T> { fn size(&self) {} } fn f(x: W<u8>) -> u8 { x.size }',
      'Deref as a supertrait':
        'trait Sized2: std::ops::Deref<Target = Field> { fn size(&self); } fn f(x: &dyn Sized2, y: impl Sized2) -> u8 { let _ = y.size; x.size }',
      'Deref on an associated type':
        'trait Has { type Part: std::ops::Deref<Target = Field> + Size; fn part(&self) -> Self::Part; } trait Size { fn size(&self); } fn f(x: impl Has) -> u8 { x.part().size }',
      'Deref in a where clause on an associated type':
        'trait Size { fn size(&self); } fn f<I: Iterator>(mut i: I) -> u8 where I::Item: Size + std::ops::Deref<Target = Field> { i.next().unwrap().size }',
      "Deref in a trait's own where clause":
        'trait Size { fn size(&self); } trait Has where Self::Part: std::ops::Deref<Target = Field> { type Part: Size; fn part(&self) -> Self::Part; } fn f(x: impl Has) -> u8 { x.part().size }',
      'Deref in a bound on an inherited associated type':
        'trait Size { fn size(&self); } impl<T> Size for T { fn size(&self) {} } trait All: Iterator<Item: std::ops::Deref<Target = Field>> {} fn f(mut x: impl All) -> u8 { x.next().unwrap().size }',
      'Deref through an alias, in a constant':
        'struct W(Field); impl W { fn size(&self) {} } const _: () = { use std::ops::Deref as D; type V = W; impl D for V { type Target = Field; fn deref(&self) -> &Field { &self.0 } } }; fn f(x: W) -> u8 { x.size }',
      'Deref for a type that a macro names':
        'struct W(Field); impl W { fn size(&self) {} } macro_rules! it { () => { W } } impl std::ops::Deref for it!() { type Target = Field; fn deref(&self) -> &Field { &self.0 } } fn f(x: W) -> u8 { x.size }',
      'Deref for a projection':
        'pub struct W(Field); impl W { fn size(&self) {} } pub trait P { type T; } impl P for u8 { type T = W; } impl std::ops::Deref for <u8 as P>::T { type Target = Field; fn deref(&self) -> &Field { &self.0 } } fn f(x: W) -> u8 { x.size }',
      'Deref from a macro in an expression':
        'struct W(Field); impl W { fn size(&self) {} } macro_rules! wire { ($t:ty) => {{ impl std::ops::Deref for $t { type Target = Field; fn deref(&self) -> &Field { &self.0 } } 1 }} } fn g() -> u8 { 1 + wire!(W) } fn f(x: W) -> u8 { x.size }',
      'Deref in the argument of a macro':
        'struct W(Field); impl W { fn size(&self) {} } macro_rules! id { ($e:expr) => { $e } } fn g() -> u8 { let n = id!({ impl std::ops::Deref for W { type Target = Field; fn deref(&self) -> &Field { &self.0 } } 1 }); n } fn f(x: W) -> u8 { x.size }',
      'a macro defined twice':
        'macro_rules! def { () => { type T = Method; } } mod a { use super::*; def!(); } macro_rules! def { () => { type T = Field; } } def!(); fn f(x: T) -> u8 { x.size }',
      'a macro that an inner module redefines afterwards':
        'macro_rules! def { () => { type T = super::Field; } } mod a { def!(); macro_rules! def { () => { type U = super::Method; type T = U; } } fn f(x: T) -> u8 { x.size } mod b { use super::super::*; mod c { def!(); } } }',
      'a macro that binds a name from its own definition':
        'fn f(x: Method) -> u8 { x.size(); macro_rules! swap { ($($t:tt)*) => { $($t)* } } swap! { let x = Field::default(); } x.size }',
      'a macro as a pattern':
        'macro_rules! named { ($n:ident) => { $n } } fn f(x: Method) -> u8 { x.size(); let named!(x) = Field::default(); x.size }',
      'a let that cfg removes': 'fn f(x: Field) -> u8 { #[cfg(any())] let x = Method; x.size }',
      'a parameter that cfg removes': 'fn f(x: Field, #[cfg(any())] x: Method) -> u8 { x.size }',
      'an arm that cfg removes':
        'fn f(b: bool) -> u8 { let x = match b { #[cfg(any())] true => Method, _ => Field::default() }; x.size }',
      'an arm that cfg removes, beside one of unknown type':
        'macro_rules! field { () => { Field::default() } } fn f(b: bool) -> u8 { let x = match b { #[cfg(any())] true => Method, _ => field!() }; x.size }',
      'an element that cfg removes':
        'fn f() -> u8 { let all = [#[cfg(any())] Method, Field::default()]; let pair = (#[cfg(any())] Method, Field::default(), 1); all[0].size + pair.0.size }',
      'a statement that cfg removes':
        'fn f() -> u8 { let x; #[cfg(any())] { x = Method; } #[cfg(all())] { x = Field::default(); } x.size }',
      'a call that cfg removes':
        'fn f() -> u8 { let mut v = Vec::new(); #[cfg(any())] v.push(Method); v.push(Field::default()); v[0].size }',
      'a tail that cfg removes':
        'fn f() -> u8 { let x = { #[cfg(all())] { Field::default() } #[cfg(any())] { Method } }; x.size }',
      'an import that cfg removes':
        'mod m { use super::*; #[cfg(any())] use super::Method as Field; fn f(x: Field) -> u8 { x.size } }',
      'an inherent method that cfg removes':
        'struct W; impl W { #[cfg(any())] fn get(&self) -> Method { Method } } trait Get { fn get(&self) -> Field { Field::default() } } impl Get for W {} fn f(x: W) -> u8 { x.get().size }',
      'a field that cfg removes':
        'struct W { #[cfg(any())] part: Method, inner: V } struct V { part: Field } impl std::ops::Deref for W { type Target = V; fn deref(&self) -> &V { &self.inner } } fn f(x: W) -> u8 { x.part.size }',
      'a trait import that cfg removes':
        'mod t { pub trait Get: Sized { fn get(self) -> super::Method { super::Method } } impl Get for super::W {} } #[cfg(any())] use t::Get; struct W; impl W { fn get(&self) -> Field { Field::default() } } fn f(x: W) -> u8 { x.get().size }',
      'twin functions':
        '#[cfg(any())] fn make() -> Method { Method } #[cfg(all())] fn make() -> Field { Field::default() } fn f() -> u8 { make().size }',
      'twin modules':
        '#[cfg(any())] mod m { pub type T = super::Method; } #[cfg(all())] mod m { pub type T = super::Field; } fn f(x: m::T) -> u8 { x.size }',
      'a module that cfg removes from inside':
        'mod m { #![cfg(any())] pub type T = super::Method; } mod m { pub type T = super::Field; } fn f(x: m::T) -> u8 { x.size }',
      'twin Derefs':
        'struct W(Method, Field); #[cfg(any())] impl std::ops::Deref for W { type Target = Method; fn deref(&self) -> &Method { &self.0 } } #[cfg(all())] impl std::ops::Deref for W { type Target = Field; fn deref(&self) -> &Field { &self.1 } } fn f(x: W) -> u8 { x.size }',
      'twin methods of a trait':
        'trait T { #[cfg(any())] fn get(&self) -> Method; #[cfg(all())] fn get(&self) -> Field; } fn f(x: impl T) -> u8 { x.get().size }',
      'impls that differ in a const argument':
        'struct N<const K: u8>; impl N<1> { fn get(&self) -> Method { Method } } trait Get { fn get(&self) -> Field { Field::default() } } impl Get for N<2> {} fn f(x: N<2>) -> u8 { x.get().size }',
      'arrays of two lengths':
        'trait A: Sized { fn pick(self) -> Method { Method } } impl A for [u8; 1] {} trait B { fn pick(&self) -> Field { Field::default() } } impl B for [u8; 2] {} fn f(x: [u8; 2]) -> u8 { x.pick().size }',
      'an auto trait that does not hold':
        'trait A: Sized { fn pick(self) -> Method { Method } } impl<T: Send> A for T {} trait B { fn pick(&self) -> Field { Field::default() } } impl B for std::rc::Rc<u8> {} fn f(x: std::rc::Rc<u8>) -> u8 { x.pick().size }',
      'a result that the impl refines':
        'trait B { fn g(&self) -> impl S; } trait S { fn size(&self) {} } struct F { size: u8 } impl S for F {} impl B for u8 { #[allow(refining_impl_trait)] fn g(&self) -> F { F { size: 1 } } } fn f() -> u8 { 1u8.g().size }',
      'Deref in a discriminant':
        'struct F { size: u8 } struct W(F); impl W { fn size(&self) {} } fn f(w: W) -> u8 { w.size } enum A { X = { impl std::ops::Deref for W { type Target = F; fn deref(&self) -> &F { &self.0 } } 1 } }',
      'a type that a macro passes on':
        'struct F { size: u8 } struct M; impl M { fn size(&self) {} } macro_rules! i { (u8) => { type T = M; }; ($t:ty) => { type T = F; } } macro_rules! o { ($t:ty) => { i!($t); } } o!(u8); fn f(t: T) -> u8 { t.size }',
      'a trait of a glob whose name is taken':
        'struct F { size: u8 } struct M; impl M { fn size(&self) {} } struct W; impl W { fn get(&self) -> F { F { size: 1 } } } mod a { pub trait G: Sized { fn get(self) -> super::M { super::M } } impl G for super::W {} } use a::*; trait G {} fn f(w: W) -> u8 { w.get().size }',
      'a union': 'union U { size: u8 } impl U { fn size(&self) {} } fn f(u: U) -> u8 { unsafe { u.size } }',
      'a raw name':
        'struct R { r#size: u8 } impl R { fn size(&self) {} } fn f(r: R) -> u8 { r.size + r.r#size }',
      'a name in another normal form':
        'struct R { gro\u0308sse: u8 } impl R { fn gr\u00f6sse(&self) {} } fn f(r: R) -> u8 { r.gr\u00f6sse }',
      "std's public fields":
        'fn f(r: std::ops::Range<u8>, o: std::process::Output) -> u8 { let _ = o.status; let _ = o.stdout; r.start }',
      'a field visible in a module inside a function':
        'fn f() { struct P { size: u8 } impl P { fn size(&self) {} } fn g(p: P) -> u8 { p.size } }',
      'an array by reference before 2021 does not apply':
        'fn f() -> u8 { [Field::default()].into_iter().map(|x| x.size).sum() }',
    },
    { allow: 'unused, non_local_definitions' },
  );
});

describe('a call that only seems to need a box', () => {
  const BOXED = 'pub struct Job; impl Job { fn end(self: Box<Self>) {} }';
  checkPrograms(
    BOXED,
    {
      'a trait gives the method':
        'trait End: Sized { fn end(self) {} } impl<T> End for T {} fn f() { Job.end() }',
      'a value coerced to a box':
        'fn f() { let job = Box::new(Job); job.end(); Box::<Job>::from(Job).end(); let other: Box<_> = Job.into(); other.end() }',
      "std's methods on boxes":
        'fn f(all: Box<[u8]>, text: Box<str>, any: Box<dyn std::any::Any>) { all.into_vec(); text.into_string(); let _ = any.downcast::<u8>(); }',
      'a trait impl from a macro in an expression':
        'trait End { fn end(&self) {} } macro_rules! wire { () => {{ impl End for Job {} }} } fn g() { let () = wire!(); } fn f() { Job.end() }',
      'a blanket impl for a bound that a macro type meets':
        'trait End { fn end(&self) {} } macro_rules! it { () => { Job } } impl End for it!() {} fn f() { Job.end() }',
    },
    { allow: 'unused, non_local_definitions' },
  );

  test.each(['use other::Ext;', 'use other::Ext as _;', 'use other::prelude::*;'])(
    'a trait from elsewhere may give the method: %s',
    async (line) => {
      const source = `${line} ${BOXED} fn f() { Job.end() }`;
      expect((await expand(source)).code).toBe(source);
    },
  );

  test('a type from elsewhere is no trait', async () => {
    const { code } = await expand(`use other::Pattern; ${BOXED} fn f(_: &Pattern) { Job.end() }`);
    expect(code).toContain('Box::new(Job).end()');
  });
});

describe('code from a dependency leaves the meaning unknown', () => {
  test.each([
    ['a derive', '#[derive(other::Wrapper)] struct W(Field);'],
    ['a derive over a foreign type', '#[derive(Wrapper)] struct W(other::Inner);'],
    ['an attribute', '#[other::forward(Field)] struct W;'],
    ['an attribute that adds the field', '#[other::with_field(size)] struct W;'],
    ['a macro', 'struct W; other::forward!(W => Field);'],
    ['a macro among statements', 'struct W; fn g() { other::forward!(W => Field); }'],
    [
      'an impl in a macro',
      'struct W; other::when! { if #[cfg(unix)] { impl Deref for W { type Target = X; fn deref(&self) -> &X { &X } } } }',
    ],
    [
      'a re-exported Deref',
      'struct W; impl other::Deref for W { type Target = X; fn deref(&self) -> &X { &X } }',
    ],
    ['a module that cannot be read', 'struct W; mod missing;'],
    ['generated code', 'struct W; include!(concat!(env!("OUT_DIR"), "/more.rs"));'],
  ])('%s', async (_, items) => {
    const source = `${PRELUDE} ${items} impl W { fn size(&self) -> u8 { 1 } } fn f(x: W) { None.unwrap_or_else(x.size); }`;
    const result = await expand(source);
    expect(result.code).toBe(source);
    expect(codesOf(result)).toEqual(['warning unresolved']);
  });

  test.each([
    ['a macro that may rebind', 'fn f(x: Method) { other::rebind!(x); let _ = x.size; }'],
    ['a glob in a block', 'fn f() { use other::*; let _ = Method::default().size; }'],
    ['a bound', 'trait Size { fn size(&self); } fn f<T: Size + other::Bound>(x: T) { let _ = x.size; }'],
    [
      'a macro that defines the name',
      'mod m { use super::*; other::define!(Method); fn f(x: Method) { let _ = x.size; } }',
    ],
    [
      'a function that fills a vector',
      'fn f() { let mut v = Vec::new(); other::fill(&mut v); v.push(&Method); let _ = v[0].size; }',
    ],
  ])('%s', async (_, items) => {
    expect((await expand(`${PRELUDE} ${items}`)).sites).toEqual([]);
  });

  test('a derive that can reach no such field does not', async () => {
    const { code } = await expand(
      `${PRELUDE} #[derive(other::Serialize)] struct W(String); impl W { fn size(&self) {} } fn f(x: W) { let _ = x.size; }`,
    );
    expect(code).toContain('|| x.size()');
  });
});
