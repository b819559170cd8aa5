import { desugarFiles } from '../../src/hosts/node-library';
import { checkPrograms, codesOf, complaintsAbout, expand } from './harness';

// Every type has a boxed `end`, `count` and so on, so a call is boxed unless its ordinary method is found or feared.
const decoy = (...names) =>
  `trait Decoy { ${names.map((name) => `fn ${name}(self: Box<Self>) {}`).join(' ')} } impl<T: ?Sized> Decoy for T {}`;

async function expectUntouched(source) {
  const result = await expand(source);
  expect(codesOf(result).filter((code) => code.startsWith('error'))).toEqual([]);
  expect(result.code).toBe(source);
}

describe('stable Rust', () => {
  checkPrograms(
    `${decoy('end', 'is_ascii_digit', 'fmt', 'flush', 'cmp', 'to_string_lossy')} pub struct Job;`,
    {
      'a mutable pointer as a constant one':
        'trait End { fn end(self); } impl End for *const u8 { fn end(self) {} } fn f(p: *mut u8) { p.end() }',
      'an associated type under a clause without parameters':
        'trait A { type T; fn f(t: Self::T) where Self: B; } trait B: A {} impl B for u8 {} impl Job { fn end(&self) {} } impl A for u8 { type T = Job; fn f(t: Self::T) where Self: B { t.end() } }',
      'a number whose width a macro decides':
        'macro_rules! byte { ($n:expr) => { let _: u8 = $n; } } fn f() { let n = 1; byte!(n); n.is_ascii_digit(); }',
      'the trait of an impl, in a function inside it':
        'impl std::fmt::Debug for Job { fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { fn inner(f: &mut std::fmt::Formatter) -> std::fmt::Result { 1u8.fmt(f) } inner(f) } }',
      'a method that `alloc` gives a type of `core`': 'fn f(s: &std::ffi::CStr) { s.to_string_lossy(); }',
      'a trait in lower case':
        'mod m { pub trait ending { fn end(&self) {} } impl ending for super::Job {} } use m::ending; fn f() { Job.end() }',
      'an inherent impl for a type that a macro names':
        'macro_rules! job { () => { Job } } impl job!() { fn end(&self) {} } fn f() { Job.end() }',
      'an inherent impl for an alias with twins':
        '#[cfg(all())] type T = Job; #[cfg(any())] type T = u8; impl T { fn end(&self) {} } fn f() { Job.end() }',
      'a trait impl for an alias with twins':
        '#[cfg(all())] type T = Vec<u8>; #[cfg(any())] type T = u8; trait End { fn end(&self) {} } impl End for T {} fn f(v: Vec<u8>) { v.end() }',
      'an impl of a trait with twins':
        'use std::io::Write; mod m { #[cfg(all())] pub use std::io::Write as W; #[cfg(any())] pub use std::fmt::Write as W; impl W for super::Job { fn write(&mut self, _: &[u8]) -> std::io::Result<usize> { Ok(0) } fn flush(&mut self) -> std::io::Result<()> { Ok(()) } } } fn f() { Job.flush(); }',
      'a bound on an alias with twins':
        '#[cfg(all())] type Same<T> = T; #[cfg(any())] type Same<T> = (T,); trait End { fn end(&self) {} } fn f<T>(t: T) where Same<T>: End { t.end() }',
      'type parameters that are twins':
        'struct G<#[cfg(all())] S = u8, #[cfg(any())] S, T = Job>(S, T); impl Job { fn end(&self) {} } fn f(g: G<u8, u8>, h: G<u8>) { g.1.is_ascii_digit(); h.1.end() }',
      'a type parameter that cfg removes':
        'struct G<#[cfg(any())] A, T, U = u8>(T, U); impl Job { fn end(&self) {} } fn f(g: G<Job, u8>) { g.0.end() }',
      'a result that the impl refines':
        'trait E { fn end(&self) {} } trait B { fn g(&self) -> impl Sized; } impl Job { fn end(&self) {} } impl B for u8 { #[allow(refining_impl_trait)] fn g(&self) -> Job { Job } } fn f() { 1u8.g().end() }',
      'an impl in the length of an array':
        'fn f() { Job.end(); } struct A([u8; { impl Job { fn end(&self) {} } 1 }]);',
      'an expression that a macro passes on':
        'macro_rules! i { (a) => {}; ($e:expr) => { impl Job { fn end(&self) {} } } } macro_rules! o { ($e:expr) => { i!($e); } } o!(a); fn f() { Job.end() }',
      'a type that a macro passes on as one token tree':
        'macro_rules! i { ($a:tt) => { impl Job { fn end(&self) {} } }; ($($a:tt)*) => {} } macro_rules! o { ($t:ty) => { i!($t); } } o!(Vec<u8>); fn f() { Job.end() }',
      'a doc comment that an earlier rule takes':
        'macro_rules! m { (#[doc = $d:literal] a) => { impl Job { fn end(&self) {} } }; (a) => {} } m!(/** x */ a); fn f() { Job.end() }',
      'a doc comment that an earlier rule does not take':
        'macro_rules! m { (a) => {}; ($(#[$m:meta])* a) => { impl Job { fn end(&self) {} } } } m!(/** x */ a); fn f() { Job.end() }',
      'branches that merge to a shared reference':
        'trait E { fn end(&self) {} } impl E for &Job {} fn f(mut j: Job, c: bool) { let mut k = Job; let r = if c { &mut j } else { &k }; r.end() }',
      'a method that is absent is still boxed': 'fn f() { «Job ⇒ Box::new(Job)».end() }',
      'and so is one whose trait is not implemented': 'fn f() { «Job ⇒ Box::new(Job)».cmp() }',
    },
    { allow: 'unused, non_camel_case_types, non_local_definitions' },
  );
});

describe('code from a dependency may supply the method', () => {
  const JOB = 'pub struct Job; impl Job { fn end(self: Box<Self>) {} }';
  test.each([
    ['inside an impl of its trait', 'impl other::Ext for u8 { fn f() { Job.end() } }'],
    ['in a function inside that impl', 'impl other::Ext for u8 { fn f() { fn g() { Job.end() } } }'],
    ['by a macro among items', 'other::extras!(); fn f() { Job.end() }'],
    [
      'by a macro in a module that a glob imports',
      'mod m { other::extras!(); } use m::*; fn f() { Job.end() }',
    ],
    ['by a macro among statements', 'fn f() { other::extras!(); Job.end() }'],
    ['by an attribute on an impl', '#[other::extension] impl<T> T { fn end(self) {} } fn f() { Job.end() }'],
    ['by an attribute on the function', '#[other::with_prelude] fn f() { Job.end() }'],
    ['by a macro in a trait', 'trait Ext { other::methods!(); } impl<T> Ext for T {} fn f() { Job.end() }'],
    ['by a derive', '#[derive(other::Ext)] struct Other; fn f() { Job.end() }'],
    ['by a trait that bounds a primitive', 'use other::Ext; fn f<T>() where i32: Ext<T> { Job.end() }'],
    ['by a trait without a name', 'use other::Ext as _; fn f() { let _: Vec<_> = vec![1]; Job.end() }'],
    ['by a trait in lower case', 'use other::ext; fn f() { Job.end() }'],
    [
      'by a trait named like a type',
      'struct Error; fn g(_: &Error) {} fn f() { use other::Error; Job.end() }',
    ],
    ['by a trait that a macro is given', 'use other::Ext; fn f() { let _ = other::m!(a: Ext); Job.end() }'],
  ])('%s', (_, items) => expectUntouched(`${JOB} ${items}`));

  test.each([
    ['a derive, through a blanket impl', '#[derive(other::Display)] struct Job; fn f() { Job.to_string(); }'],
    ['a derive, for a part', '#[derive(other::Copy2)] struct Job; fn f(v: Vec<Job>) { v.to_vec(); }'],
    [
      'a derive, behind `Pin`',
      '#[derive(other::Deref)] struct P(String); fn f(p: std::pin::Pin<P>) { p.len(); }',
    ],
    [
      'a macro in another module',
      'struct Job; mod m { other::paste! { impl [<J ob>] {} } } fn f() { Job.len(); }',
    ],
    [
      'an attribute on a method',
      'struct Job; mod m { impl super::Job { #[other::twin] fn a() {} } } fn f() { Job.len(); }',
    ],
    ['an impl with its own argument', 'use std::ops::Sub; fn f(s: String) { s.sub(other::make()); }'],
    [
      'an impl of a re-exported trait',
      'struct Job; mod m { impl other::It for super::Job { fn next(&mut self) {} } } fn f() { Job.count(); }',
    ],
    ['its pointer', 'struct Job; impl Job { fn len(self: other::Ptr<Self>) { self.len(); } }'],
    ['its pointer in a `Pin`', 'struct Job; fn f(p: std::pin::Pin<other::Ptr<Job>>) { p.len(); }'],
  ])('%s', (_, items) => expectUntouched(`${decoy('to_string', 'to_vec', 'len', 'sub', 'count')} ${items}`));

  test('a derived `Deref` behind `Pin` may lead to a field', () =>
    expectUntouched(
      '#[derive(other::Deref)] struct P(Box<F>); struct F { size: u8 } fn f(p: std::pin::Pin<P>) { let _ = p.size; } trait S { fn size(&self) {} } impl<T> S for T {}',
    ));

  test('a path dependency brings its trait into scope inside an impl', async () => {
    const lib = `mod m { pub trait Ext { fn end(&self) {} fn f(); } } ${JOB} impl m::Ext for Job { fn f() { Job.end() } }`;
    expect((await desugarFiles({ 'lib.rs': lib }, { roots: ['lib.rs'] })).files['lib.rs'].code).toBe(lib);
  });

  test.each([
    ['a function', 'use other::make; fn f() { make(); Job.end() }'],
    ['a module', 'use other::io; fn f(_: io::Stream) { Job.end() }'],
    ['a macro of std', 'use std::vec; fn f() { println!(); Job.end() }'],
    [
      'a derive in another module',
      'mod m { #[derive(other::Serialize)] struct Other; } #[derive(Debug)] struct Own; #[inline] fn f() { Job.end() }',
    ],
  ])('but %s does not', async (_, items) => {
    expect((await expand(`${JOB} ${items}`)).code).toContain('Box::new(Job).end()');
  });
});

describe('nightly Rust', () => {
  const SIZE = 'pub struct Method; impl Method { fn size(&self) {} } pub struct Field { size: u8 }';
  const PROGRAMS = [
    ['fn_traits', 'fn f<F: Fn()>(job: F) { job.call(()) }'],
    ['iter_intersperse', 'fn f(v: Vec<u8>) { v.into_iter().intersperse(0); }'],
    ['option_zip', 'fn f(o: Option<u8>) { o.zip_with(o, |a, _| a); }'],
    ['range_into_bounds', 'use std::ops::*; fn f() { (0..1).into_bounds(); }'],
    ['try_trait_v2', 'use std::ops::Try; fn f(o: Option<u8>) { o.branch(); }'],
    [
      'arbitrary_self_types',
      'struct P<T>(T); impl<T> std::ops::Receiver for P<T> { type Target = T; } impl Method { fn end(self: P<Self>) {} } fn f(p: P<Method>) { p.end() }',
    ],
    [
      'arbitrary_self_types_pointers',
      'impl Method { fn end(self: *const Self) {} } fn f(p: *const Method) { p.end() }',
    ],
    ['gen_blocks', 'pub gen fn all() -> Method { yield Method; } fn f() { all().count(); }'],
    [
      'gen_blocks',
      'fn f() { gen fn all() -> Method { yield Method; } all().count(); gen { yield 1 }.count(); }',
    ],
    [
      'fn_delegation',
      'mod m { pub trait T { fn end(&self) {} } impl T for u8 {} } struct W(u8); impl W { reuse m::T::end { self.0 } } fn f(w: W) { w.end() }',
    ],
    [
      'trait_alias',
      'mod m { pub trait Out = std::io::Write; } use m::Out; fn f(mut v: Vec<u8>) { v.flush(); }',
    ],
    [
      'decl_macro',
      'macro add($t:ty, $m:ident) { impl $t { fn $m(&self) {} } } add!(Method, end); fn f() { Method.end() }',
    ],
    [
      'const_trait_impl, const_convert',
      'struct W(Field); impl W { fn size(&self) {} } impl const std::ops::Deref for W { type Target = Field; fn deref(&self) -> &Field { &self.0 } } fn f(w: W) -> u8 { w.size }',
    ],
  ];
  const bodyOf = (items) =>
    `${decoy('call', 'intersperse', 'zip_with', 'branch', 'into_bounds', 'end', 'count', 'flush')} ${SIZE} ${items}`;

  test.each(PROGRAMS)('%s', (features, items) =>
    expectUntouched(`#![feature(${features})] ${bodyOf(items)}`),
  );

  test('rustc accepts each of them', () => {
    const features = new Set(PROGRAMS.flatMap(([names]) => names.split(', ')));
    const modules = PROGRAMS.map(([, items], index) => `mod case${index} { ${bodyOf(items)} }`);
    const source = `#![allow(warnings)] #![feature(${[...features].join()})]\n${modules.join('\n')}`;
    expect(complaintsAbout(source, '2024', { RUSTC_BOOTSTRAP: '1' })).toEqual([]);
  });

  test.each([
    ['doc_cfg', 1],
    ['iter_intersperse, never_type', 1],
    ['pin_ergonomics', 0],
    ['not_invented_yet', 0],
  ])('under `%s`, a method value is found %i times', async (features, count) => {
    const { sites } = await expand(`#![feature(${features})] ${SIZE} fn f() { let _f = Method.size; }`);
    expect(sites).toHaveLength(count);
  });

  test('an unstable method does not hide a stable one without its feature', async () => {
    const source = 'trait Mine: Sized { fn intersperse(self, gap: u8) {} } impl<T: Iterator> Mine for T {}';
    const { code } = await expand(
      `${source} fn f(v: Vec<u8>) { let i = v.iter(); Some(1).map(i.intersperse); }`,
    );
    expect(code).toContain('|gap| i.intersperse(gap)');
  });
});
