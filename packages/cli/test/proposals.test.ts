// Feeds the compiler resolver proposals that are wrong on purpose. rustc alone must set them right.
import { join } from 'node:path';
import { createDotParser, lex, rewrite } from '@dotsugar/desugar';
import { nodeHost } from '@dotsugar/desugar/node';
import { proposalsOf, resolveWithCompiler } from '../src/compiler';
import { loadInput } from '../src/project';
import { folderWith } from './dotsugar';

const ITEMS = `
pub struct Both { pub run: fn(u8) -> u8, pub size: u8 }
impl Both { pub fn run(&self, n: u8) -> u8 { n } pub fn size(&self) -> u8 { 9 } pub fn add(&self, n: u8) -> u8 { n } }
pub struct Job;
pub struct Boxed;
impl Boxed { pub fn run(&self, n: u8) -> u8 { n } }
pub trait Plain { fn end(self) -> Both; }
impl Plain for Job { fn end(self) -> Both { todo!() } }
pub trait Heap { fn end(self: Box<Self>) -> Boxed { Boxed } }
impl Heap for Job {}
pub mod both { pub fn add(n: u8) -> u8 { n } }
`;

const value = (arity) => (dot) => ({
  sites: [
    dot.valueSite({ parameters: Array(arity).fill({ name: 'proposed' }), isMove: false, isAsync: false }),
  ],
});
const call = (plan) => (dot) => ({ sites: [dot.callSite(plan)] });
const boxed = call({ boxing: { constructors: ['Box::new'], derefs: 0 } });
const finding =
  (rest) =>
  ({ span, name, expression, receiver }) => ({ findings: [{ span, name, expression, receiver, ...rest }] });
const definition = { kind: 'method', name: 'size', owner: 'Both', signature: 'fn size(&self)' };

/** Each `«` stands before a name, and takes the next of the proposers. */
async function resolve(marked, proposers, options = {}) {
  const parts = `${ITEMS}${marked}`.split('«');
  const text = parts.join('');
  const input = loadInput(join(folderWith({ 'lib.rs': text }), 'lib.rs'), { options });
  const dotParser = createDotParser(nodeHost.parser, lex(text, '2024').tokens);
  const made = proposers.map((propose, index) => {
    const offset = parts.slice(0, index + 1).join('').length;
    return propose(dotParser.dotAt(offset), offset);
  });
  const [sites, findings] = ['sites', 'findings'].map((kind) => made.flatMap((one) => one[kind] ?? []));
  const analysis = { path: input.name, text, edition: '2024', sites, findings };
  const { files, errors } = await resolveWithCompiler(
    input,
    proposalsOf(input.project, [analysis], 'auto'),
    [],
  );
  return {
    code: rewrite(text, files[0].sites).code.slice(ITEMS.length),
    said: [...files[0].findings.map(({ code }) => code), ...errors.map(({ message }) => message)],
  };
}

test.each([
  ['a method value for a field', 'pub fn f(b: Both) { Some(1).map(b.«run); }', value(1)],
  ['a call for a field in parentheses', 'pub fn f(b: Both) { (b.«run)(1); }', call({})],
  ['a box for an ordinary call', 'pub fn f() { Job.«end(); }', boxed],
  ['a box in a standard macro', 'pub fn f() { let _ = vec![Job.«end()]; }', boxed],
  ['a box in a test', '#[test] fn f() { Job.«end(); }', boxed],
  [
    'a method value for a path',
    'pub fn f(both: Both) { Some(1).map(both::«add); }',
    value(1),
    { syntax: ['path'] },
  ],
  [
    'a method that the field gives way to',
    'pub fn f(b: Both) { Some(1).map(b.«run); }',
    value(1),
    { conflicts: 'typed' },
  ],
  [
    "the removal of another's attribute",
    'use std::prelude::v1::test as autobox; «#[autobox] fn f() {}',
    (_, start) => ({ sites: [{ kind: 'attribute', span: { start, end: start + '#[autobox]'.length } }] }),
  ],
  [
    '`not-called`',
    'pub fn f(b: Both) -> u8 { b.«size * 2 }',
    finding({ code: 'not-called', position: 'arithmetic', arity: 0 }),
  ],
  [
    '`cannot-autobox`',
    'pub fn f() { Job.«end(); }',
    finding({ code: 'cannot-autobox', reason: 'not-owned', valueType: 'Job' }),
  ],
  [
    '`ambiguous`',
    'pub fn f(b: Both) { Some(1).map(b.«run); }',
    finding({
      code: 'ambiguous',
      level: 'error',
      reason: 'data-field',
      field: definition,
      method: definition,
      methodParameters: [],
    }),
  ],
  [
    '`syntax`',
    'pub fn f(both: Both) { Some(1).map(both::«add); }',
    ({ span }) => ({ findings: [{ code: 'syntax', reason: 'spelling-off', spelling: 'path', span }] }),
  ],
  [
    '`limit`',
    'pub fn f(b: Both) -> u8 { b.«size }',
    ({ span }) => ({ findings: [{ code: 'limit', reason: 'nesting', span }] }),
  ],
  // Behind the wrong box, `run` is a method, and rustc says so.
  ['a box that would make the next dot sugar', 'pub fn f() { Some(1).map(Job.«end().run); }', boxed],
])('legal Rust stays as it is, despite a proposal of %s', async (_, program, propose, options = {}) => {
  expect(await resolve(program, [propose], options)).toEqual({ code: program.replace('«', ''), said: [] });
});

test('a proposal that only a wrong one makes true is not confirmed', async () => {
  const program = 'pub fn f() { let ended = Job.«end(); Some(1).map(ended.«run); }';
  expect(await resolve(program, [boxed, value(1)])).toEqual({ code: program.replaceAll('«', ''), said: [] });
});

test('a true proposal beside a wrong one keeps its form', async () => {
  const { code } = await resolve('pub fn f() { let b = Job.«end(); Some(1).map(b.«add); }', [
    boxed,
    value(1),
  ]);
  expect(code).toBe('pub fn f() { let b = Job.end(); Some(1).map(|proposed| b.add(proposed)); }');
});

test('a proposal with the wrong arity is corrected', async () => {
  const { code } = await resolve('pub fn f(b: Both) { Some(1).map(b.«add); }', [value(0)]);
  expect(code).toBe('pub fn f(b: Both) { Some(1).map(|arg| b.add(arg)); }');
});

test('code that `cfg` disables stays with its proposals', async () => {
  const program = '#[cfg(any())] fn f(b: Both) { Job.«end(); b.«size * 2; }';
  expect(
    await resolve(program, [boxed, finding({ code: 'not-called', position: 'arithmetic', arity: 0 })]),
  ).toEqual({
    code: '#[cfg(any())] fn f(b: Both) { Box::new(Job).end(); b.size * 2; }',
    said: ['not-called'],
  });
});
