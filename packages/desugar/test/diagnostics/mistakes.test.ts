import { createDotParser } from '../../src';
import { lex } from '../../src/syntax/lexer';
import { nodeHost } from '../../src/hosts/node';
import { codesOf, complaintsAbout, expand } from '../resolver/harness';

const PRELUDE = `use std::{cell::RefCell, sync::Mutex};
#[derive(Clone, Copy, Debug)] pub struct Clicks(u32);
impl Clicks {
    pub fn bump(&mut self) { self.0 += 1 }
    pub fn get(&self) -> u32 { self.0 }
}
pub fn keep(_: impl FnMut() + 'static) {}
`;

const inFunction = (body) =>
  `${PRELUDE}fn f(mut v: Vec<u8>, mut c: Clicks, m: Mutex<Vec<u8>>, cell: RefCell<Clicks>, yes: bool) { ${body} }`;

const applied = (source, { edits: [{ start, end, text }] }) =>
  source.slice(0, start) + text + source.slice(end);

const NOT_CALLED = [
  ['v.clear;', 'as a statement'],
  ['if yes { v.clear } else { v.sort };', 'as a statement'],
  ['for _ in 0..2 { v.clear }', 'as a statement'],
  ['for _ in 0..v.len {}', 'bound of a range'],
  ['match v.first { Some(_) => {} None => {} }', 'against a pattern'],
  ['let _n = *cell.borrow;', 'dereferenced'],
  ['v.clear', 'expected here, `()`'],
  ['let _n: Option<usize> = Some(v.len);', 'expected here, `usize`'],
  ['Vec::<u8>::new().extend(v.iter);', 'expected here, `impl IntoIterator`'],
  ['let _g: Box<dyn Fn() -> u32> = c.get;', 'expected here, `Box<dyn Fn() -> u32>`'],
];

const WARNINGS = [
  ['let _guard = m.lock;', 'never-called'],
  ['_ = v.pop;', 'never-called'],
  ['let (_a, b) = (v.len, 1); let _a = b; v.push(_a);', 'never-called'],
  ['keep(c.bump); println!("{c:?}");', 'copied-receiver'],
  ['for _ in 0..2 { keep(c.bump); }', 'copied-receiver'],
  ['let mut all = [c; 2]; keep(all[0].bump); all[0].get();', 'copied-receiver'],
  ['yes.then(c.bump); c.get();', 'copied-receiver', { capture: 'move' }],
  ['let mut g = cell.borrow_mut().bump; g();', 'held-guard'],
  ['let g = m.lock().unwrap()[0].count_ones; g();', 'held-guard'],
  ['let it = (0..2).map(m.lock().unwrap().push); it.count();', 'held-guard'],
];

test.each(NOT_CALLED)('%s is not called', async (body, place) => {
  const { diagnostics } = await expand(inFunction(body));
  expect(diagnostics[0].code).toContain('not-called');
  expect(diagnostics[0].notes.map(({ message }) => message).join()).toContain(place);
});

test.each(WARNINGS.map(([body, code, options = {}]) => [body, code, options]))(
  '%s warns with %s',
  async (body, code, options) => {
    expect(codesOf(await expand(inFunction(body), options))).toEqual([`warning ${code}`]);
  },
);

test('each fix ends its diagnostic, and builds', async () => {
  const modules = [];
  for (const [body, , options] of [...NOT_CALLED.filter(([body]) => !body.includes('else')), ...WARNINGS]) {
    const source = inFunction(body);
    const [{ fixes }] = (await expand(source, options)).diagnostics;
    expect(fixes).not.toEqual([]);
    for (const fix of fixes) {
      const fixed = await expand(applied(source, fix), options);
      expect(codesOf(fixed)).toEqual([]);
      modules.push(`mod case${modules.length} { ${fixed.code} }`);
    }
  }
  expect(complaintsAbout(`#![allow(warnings)]\n${modules.join('\n')}`)).toEqual([]);
});

test.each([
  'let g = if yes { c.get } else { panic!() }; g();',
  'let _g = c.get; println!("{}", _g());',
  'macro_rules! call { ($f:ident) => { $f() } } let g = c.get; call!(g);',
  'fn any(_: impl Clone + Send + std::any::Any) {} any(c.get);',
  'struct H; impl<F: Fn() -> u32> From<F> for H { fn from(_: F) -> H { H } } fn h(_: impl Into<H>) {} h(c.get);',
  'c.get(); keep(c.bump); let c = 1; println!("{c}");',
  'if yes { keep(c.bump); return; } c.get();',
  'keep(c.bump); c = Clicks(0); c.get();',
  'let mut pair = (c, c); keep(pair.0.bump); pair.1.get();',
  'yes.then(c.bump); c.get();',
  'let n = (0..2).map(m.lock().unwrap().push).count(); v.truncate(n);',
  'yes.then(if yes { cell.borrow().get } else { panic!() });',
  'let guard = cell.borrow(); let g = guard.get; g();',
])('%s raises no alarm', async (body) => {
  expect(codesOf(await expand(inFunction(body)))).toEqual([]);
});

test.each([
  ['struct S(u8); impl S { fn len(&self) -> usize { self.len } }', []],
  ['struct S { size: u8 } impl S { fn size(&self) -> u8 { self.size } }', ['self.size.clone()']],
  [
    'struct S { size: u8 } impl S { fn size(&self) -> u8 { 0 } fn at(&mut self) -> &mut u8 { &mut self.size } }',
    [],
  ],
  [
    'struct S { run: fn(u8) } impl S { fn run(&self, n: u8) {} } fn f(s: S) -> impl Fn(u8) { s.run }',
    ['move |n| s.run(n)', 'move |arg| (s.run)(arg)'],
  ],
])('only the fixes that work are offered for %s', async (source, texts) => {
  const [{ fixes }] = (await expand(source, { conflicts: 'strict' })).diagnostics;
  expect(fixes.map(({ edits }) => edits[0].text)).toEqual(texts);
});

test.each([
  ['fn f() { let _g = a.run; }', 'value', '_g'],
  ['fn f() { a.run; }', 'not-called', undefined],
  ['fn f() { handlers! { a.run; b.stop; } }', 'value', undefined],
  ['macro_rules! bind { ($name:ident) => { let $name = a.run; } }', 'value', undefined],
])('syntax alone places the dot in %s', (text, kind, unused) => {
  const dot = createDotParser(nodeHost.parser, lex(text, '2024').tokens).dotAt(text.indexOf('run'));
  const { warning } = dot.valueSite({ parameters: [], isMove: false, isAsync: false });
  expect([dot.position.kind, warning?.variable]).toEqual([kind, unused]);
});
