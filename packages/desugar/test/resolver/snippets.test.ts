import { expandProject, programOf, projectOf } from '../../src';
import { nodeHost } from '../../src/hosts/node';
import { desugarFiles } from '../../src/hosts/node-library';
import { codesOf, complaintsAbout, expand, inputOf, outputOf } from './harness';

const BAR = 'struct Bar; impl Bar { fn zoo(&self, val: u8) -> u8 { val } fn owned(self: Box<Self>) {} }';

const SNIPPETS = {
  'a lone expression': 'Some(3).map(«2u32.pow ⇒ |exp| 2u32.pow(exp)»)',
  'a lone site': '«true.then_some::<u8> ⇒ |t| true.then_some::<u8>(t)»',
  'a lone macro': 'println!("{:?}", true.then(«"a".len ⇒ || "a".len()»));',
  'a macro without its semicolon': 'std::vec![true.then(«"a".len ⇒ || "a".len()»)]',
  statements: 'let v = vec![1];\nfor n in [true] { n.then(«v.len ⇒ || v.len()»); }\n',
  'items before': `${BAR}\nlet bar = Bar;\nSome(1).map(«bar.zoo ⇒ |val| bar.zoo(val)»);\n«bar ⇒ Box::new(bar)».owned()`,
  'items after': `«Bar ⇒ Box::new(Bar)».owned();\n${BAR}\npub fn f(b: Bar) -> impl Fn(u8) -> u8 { «b.zoo ⇒ move |val| b.zoo(val)» }`,
  'a last expression that borrows': 'let v = vec![1u8];\n(0..2).map(«v.get ⇒ |index| v.get(index)») // lazy',
  'a last `let` without its semicolon': 'let v = vec![1u8];\nlet _n = true.then(«v.len ⇒ || v.len()»)',
  'crate attributes':
    '//! Docs.\n#![allow(unused)]\nextern crate alloc;\ntrue.then(«"a".len ⇒ || "a".len()»);',
  'a question mark': 'let n: u32 = "3".parse()?;\nSome(n).map(«2u32.pow ⇒ |exp| 2u32.pow(exp)»)',
  'a result':
    'let s = "3".parse::<u8>()?.to_string();\nstd::thread::spawn(«s.len ⇒ move || s.len()»);\nOk(())',
  'an await': 'let s = async { "3".parse::<u8>() }.await?.to_string();\ntrue.then(«s.len ⇒ || s.len()»)',
  'a named error': 'true.then(«"a".len ⇒ || "a".len()»);\nOk::<(), String>(())',
  'a macro of its own': `macro_rules! make { () => { ${BAR} } }\nmake!();\nSome(1).map(«Bar.zoo ⇒ |val| Bar.zoo(val)»);`,
  'a BOM and CRLF': '\ufefflet v = [1];\r\ntrue.then(«v.len ⇒ || v.len()»)\r\n',
  'no sugar': 'let range = 1..2;\nrange.start',
};

const expandedFile = (source) => expandProject(nodeHost, projectOf({ 'a.rs': source }, {})).files[0];

test.each(Object.entries(SNIPPETS))('%s', async (_, snippet) => {
  const result = await expand(inputOf(snippet));
  expect([result.code, codesOf(result)]).toEqual([outputOf(snippet), []]);
});

test('rustc accepts each as a program, on the same lines', () => {
  const programs = Object.values(SNIPPETS).map((text) => {
    const { snippet, rewritten } = expandedFile(inputOf(text));
    const program = programOf(snippet, rewritten).replace('\ufeff', '');
    const [line] = rewritten.code.split('\n').slice(1, 2);
    if (line && !snippet.last && !snippet.isUnended) expect(program.split('\n')[1]).toContain(line.trim());
    return program;
  });
  const modules = programs.map((program, index) => `mod case${index} {\n${program}}`);
  expect(complaintsAbout(modules.join('\n'))).toEqual([]);
});

test.each([
  '',
  'fn main() {};',
  'thread_local!(static N: u8 = 1);',
  'macro_rules! assert { ($name:ident) => { struct $name; } }\nassert!(A);',
  'use checks::assert_eq;\nassert_eq!(A, B);',
  '#![feature(decl_macro, fn_delegation)]\npub macro m() {}\nfn f() {}\nreuse to::name;',
])('%j is a file of items', (source) => {
  expect(expandedFile(source).snippet).toBeUndefined();
});

test('lines without semicolons are expanded each', async () => {
  const lines = 'true.then(«"a".len ⇒ || "a".len()»)\nSome(3).map(«2u32.pow ⇒ |exp| 2u32.pow(exp)»)';
  expect((await expand(inputOf(lines))).code).toBe(outputOf(lines));
});

test('a forgotten call is an error there too', async () => {
  expect(codesOf(await expand('let mut v = vec![1];\nv.clear;'))).toEqual(['error not-called']);
});

test('one of several files is no snippet', async () => {
  const table = '[true.then("a".len)]';
  expect((await desugarFiles({ 'table.rs': table, 'main.rs': '' })).files['table.rs'].code).toBe(table);
});
