import { DEFAULT_OPTIONS, analyze } from '@dotsugar/desugar';
import { nodeHost } from '@dotsugar/desugar/node';
import {
  PINS,
  STATIC_ROUND_TRIPS,
  buildReport,
  hasFailed,
  measureCrate,
  renderReport,
} from '../src/round-trips';
import { findRespellables } from '../src/round-trips/candidates';
import { respellCalls, respellClosures } from '../src/round-trips/respell';

const inBody = (code) => `fn f() { ${code}; }`;

test.each([
  ['f(|a, b| x.y.m(a, b))', 'f(x.y.m)'],
  ['f(move |a: u8| { x.m::<u8>(a) })', 'f(x.m::<u8>)'],
  ['f(|| g(|a| x.m(a)).n())', 'f(g(x.m).n)'],
  ['f(|a| {\n x.m(a)\n})', 'f(\nx.m\n)'],
  ['assert!(vec![f(|a| x.m(a))].is_empty(), "é")', 'assert!(vec![f(x.m)].is_empty(), "é")'],
])('the closure in %j is respelled', (before, after) => {
  const text = inBody(before);
  expect(respellClosures(text, findRespellables(text).closures).text).toBe(inBody(after));
});

test.each([
  '|a| a.m(a)',
  '|a| x[a].m(a)',
  '|a| format!("{a}").m(a)',
  '|a, b| x.m(b, a)',
  '|a| x.m(a, 1)',
  '|a| x.m(&a)',
  '|&a| x.m(a)',
  '|_| x.m()',
  '|a| { x.m(a); }',
  '|a| -> u8 { x.m(a) }',
  '|a| (x.m)(a)',
  'other!(|a| x.m(a))',
])('%s is not of the simple shape', (code) => {
  expect(findRespellables(inBody(`f(${code})`)).closures).toEqual([]);
});

test('every method call is respelled, and the names are followed', () => {
  const text = inBody('x.a(y.b())?.c::<T>().0(1); matches!(x.d(), P); quote!(x.e())');
  const respelled = respellCalls(text, findRespellables(text).calls);
  expect(respelled.text).toBe(inBody('((x.a)((y.b)())?.c::<T>)().0(1); matches!((x.d)(), P); quote!(x.e())'));
  expect(respelled.names.map((offset) => respelled.text[offset]).join('')).toBe('abcd');
});

const SOURCE = `
struct Shelf { size: u8 }
impl Shelf {
    fn size(&self) -> u8 { self.size }
    fn with(&self, extra: u8) -> u8 { self.size() + extra }
}
fn new() -> Shelf { Shelf { size: 1 } }
fn run(shelf: Shelf, other: elsewhere::Thing) {
    Some(1).map(move |n| shelf.with(n));
    Some(1).map(|n| new().with(n));
    other.first().second();
}
`;

/** Measures `SOURCE` with the real resolver, whose sites `tamper` may change. */
function measure(tamper = (sites) => sites, isSetAside = false, text = SOURCE) {
  const source = { path: '/crate/lib.rs', text };
  const crates = [{ name: 'a', root: source.path, edition: '2024', options: DEFAULT_OPTIONS, expand: true }];
  const tool = {
    open: () => ({
      project: { crates, read: (path) => (path === source.path ? source : undefined) },
      sources: [source],
    }),
    isStdMethod: () => false,
    analyze(project) {
      const { files, explain } = analyze(nodeHost, project);
      return { files: files.map((file) => ({ ...file, sites: tamper(file.sites, file.text) })), explain };
    },
  };
  return measureCrate({ name: 'a', version: '1.0.0', isSetAside }, '/crate', STATIC_ROUND_TRIPS, tool);
}

const causesOf = (entries) => entries.map(({ line, cause }) => `${line}: ${cause}`);

test('every site is accounted for', async () => {
  const result = await measure();
  expect(hasFailed(result)).toBe(false);
  expect(result.closures).toMatchObject({ sites: 2, restored: 2 });
  expect(causesOf(result.closures.differences)).toEqual([
    '9: `move` is dropped',
    '10: the receiver is evaluated once',
  ]);
  expect(result.calls).toMatchObject({ sites: 7, restored: 4 });
  expect(causesOf(result.calls.misses)).toEqual([
    '5: a field has the name',
    '11: unknown type: a variable',
    '11: unknown type: after a miss in the same chain',
  ]);
});

test('a wrong arity and a wrong text are not counted as restored', async () => {
  const spoil = (site) =>
    site.closure
      ? { ...site, closure: { ...site.closure, parameters: [] } }
      : { ...site, boxing: { constructors: ['Box::new'], derefs: 0, reusesParentheses: false } };
  const result = await measure((sites) => sites.map(spoil));
  expect(causesOf(result.closures.wrong)).toEqual(['9: the arity is 0, not 1', '10: the arity is 0, not 1']);
  expect([result.closures.restored, result.calls.restored, result.calls.wrong.length]).toEqual([0, 0, 4]);
  expect(hasFailed(result)).toBe(true);
});

test('a rewrite of legal code is wrong in every measure', async () => {
  const result = await measure((sites) => [{ kind: 'attribute', span: { start: 1, end: 7 } }, ...sites]);
  expect(STATIC_ROUND_TRIPS.map((name) => result[name].wrong.map(({ line }) => line))).toEqual([
    [2],
    [2],
    [2, 2],
    [2],
    [2],
    [2],
  ]);
});

test('a decoy tempts the resolver at every dot', async () => {
  const texts = [];
  const result = await measure((sites, text) => (texts.push(text), sites));
  expect(result.decoys).toEqual({ dots: 8, wrong: [] });
  expect(texts.join()).toContain('fn r#with<A, B, C, R>(self: ::std::boxed::Box<Self>)');
  expect(texts.join()).toContain('fn r#size<A, B, C, R>(&self)');
});

test('methods that take `self` by value are boxed, unless a path or a trait names them', async () => {
  const text = `
struct Job(u8);
trait Stop { fn stop(self); }
impl Job {
    fn next(mut self) -> Job { self.0 += 1; self }
    fn end(self) -> u8 { self.next().0 }
    fn stop(self) {}
    fn named(self) {}
}
fn run(other: elsewhere::Thing) { Job(1).next().end(); Job(1).stop(); Job::named(Job(1)); Job(1).named(); other.end(); }
`;
  const texts = [];
  const { autobox } = await measure((sites, text) => (texts.push(text), sites), false, text);
  expect(autobox).toMatchObject({ sites: 4, restored: 3, wrong: [] });
  expect(causesOf(autobox.misses)).toEqual(['10: unknown type: a variable']);
  expect(texts.at(-1)).toContain(
    'fn next(self: ::std::boxed::Box<Self>) -> Job { let mut _unboxed = *self; _unboxed.0 += 1; _unboxed }',
  );
});

test('the misses of a crate that is set aside are shown only when asked for', async () => {
  const results = [await measure(undefined, true)];
  for (const format of ['text', 'markdown', 'json']) {
    const render = (reveal) => renderReport(buildReport(results, { list: /./, reveal }), format);
    expect(render(false)).not.toMatch(/unknown type|other\.first/);
    expect(render(true)).toContain('other.first().second();');
  }
});

test('a third of the pinned crates is set aside', () => {
  expect(PINS.filter(({ isSetAside }) => isSetAside)).toHaveLength(Math.floor(PINS.length / 3));
});
