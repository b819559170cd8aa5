import { lex, surfaceOf } from '../src';

const surface = (text) => surfaceOf(lex(text, '2024').tokens);

/** Who can tell the two texts apart: any code, only code that names these items, or none. */
function reach(before, after) {
  const [old, now] = [surface(before), surface(after)];
  if (old.shared !== now.shared) return 'any';
  const lines = ({ signatures }) => signatures.map(({ name, text }) => `${name} ${text}`);
  const changed = [...lines(old), ...lines(now)].filter(
    (line) => lines(old).includes(line) !== lines(now).includes(line),
  );
  return [...new Set(changed.map((line) => line.split(' ')[0]))].join() || 'none';
}

// `«old ⇒ new»` marks the edit.
test.each([
  ['fn f() { «1 ⇒ 2»; }', 'none'],
  ['impl A { pub fn f(A { x }: A, g: impl Fn() -> u8, h: impl Eq) { «1 ⇒ vec![2]»; } }', 'none'],
  ['fn f() { log::warn!("x"); «1 ⇒ 2»; }', 'none'],
  ['fn f() {}« ⇒ \n/// Docs.\n#[inline] pub fn g() {}»\nuse a::b;', 'g'],
  ['use a::b;« ⇒ #[derive(Debug, Clone)] struct S(u8); const C: S = S { 0: 1 };»', 'S,C'],
  ["mod m { fn f(g: impl Fn() « ⇒ + 'static») {} }", 'f'],
  ['impl A {« fn f() {} ⇒ » } impl B {« ⇒  fn f() {}» }', 'f'],
  ['struct S { « ⇒ size: u8» }', 'S'],
  ['async fn f() { «1 ⇒ 2»; }', '*'],
  ['fn f() -> impl Sized { «1 ⇒ 2» }', '*'],
  ['fn f() { « ⇒ impl Deref for A {}» }', 'any'],
  ['const _: () = { impl «A ⇒ B» {} };', 'any'],
  ['fn f() { implement!(«A ⇒ B»); }', 'any'],
  ['fn f() { « ⇒ struct A;» implement!(A); }', 'any'],
  ['fn f() { « ⇒ #[cfg(test)]» implement!(A); }', 'any'],
  ['const fn f() -> usize { «1 ⇒ 2» }', 'any'],
  ['#[rewrite] impl A { fn f() { «1 ⇒ 2»; } }', 'any'],
  ['#[derive(Debug, Made)] struct S { /** «a ⇒ b» */ x: u8 }', 'any'],
  ['items! { fn f() { «1 ⇒ 2»; } }', 'any'],
  ['impl Deref for A { type Target = «B ⇒ C»; }', 'any'],
])('%s reaches %s', (marked, expected) => {
  const [before, after] = ['$1', '$2'].map((side) => marked.replace(/«([^]*?) ⇒ ([^]*?)»/g, side));
  expect(reach(before, after)).toBe(expected);
});

test('a surface refers to the types in its signatures, and not to the names in its bodies', () => {
  const { references } = surface('use a::f as g; struct S { x: Field } fn h(y: Param) -> Out { inner() }');
  expect([...references]).toEqual(['a', 'f', 'g', 'Field', 'Param', 'Out']);
  expect(surface('impl<T: Send> Deref for W<T> {}').references).toContain('*');
});

test('only a body that declares nothing and has no hidden type can be left out', () => {
  const text =
    'fn a() { 1 } async fn b() { 2 } fn c() { m!(3) } fn d() { impl A {} } trait T { fn e(); fn f() { 4 } }';
  const omitted = surface(text).sections.flatMap(({ omittable: at }) =>
    at ? text.slice(at.start, at.end) : [],
  );
  expect(omitted).toEqual(['{ 1 }', '{ 4 }']);
});

test('a call may be of an own macro only where its path allows that', () => {
  const { macros, sections } = surface(`fn f() { own!(); crate::also!(); log::own!(); println!() }
macro_rules! own { () => { $crate::also!(); format!("") } }
macro_rules! given { ($own:ident) => { $own!() } }
macro_rules! traced { () => { #[trace] fn g() {} } }`);
  expect(sections[0].calls).toEqual(['own', 'also', '']);
  expect(macros.map(({ name, calls }) => [name, ...calls])).toEqual([
    ['own', 'also'],
    ['given', ''],
    ['traced', ''],
  ]);
});

test.each([
  [
    'use log::{debug, info as note};',
    { names: ['log', 'debug', 'info', 'note'], hasGlob: false, hasMacroUse: false },
  ],
  ['use Logs::*;', { names: ['Logs'], hasGlob: true, hasMacroUse: false }],
  ['use ::log::*;', { names: ['log'], hasGlob: true, hasMacroUse: false }],
  ['#[macro_use] extern crate log;', { names: [], hasGlob: false, hasMacroUse: true }],
  [
    'pub(crate) use own; use crate::also; use super::*; use Kind::*; enum Kind {} fn f() -> impl Sized + use<> { 2 * 3; }',
    { names: [], hasGlob: false, hasMacroUse: false },
  ],
])('finds what may be a foreign macro in %s', (text, expected) => {
  expect(surface(text).imports).toEqual(expected);
});

test("beside a dependency's glob, no call counts as one of an own macro", () => {
  expect(surface('use log::*; fn f() { own!() }').sections.at(-1).calls).toEqual(['']);
});
