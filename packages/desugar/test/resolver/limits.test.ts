import { projectOf, sugarProject, surveyProject } from '../../src';
import { nodeHost } from '../../src/hosts/node';
import { desugarFiles } from '../../src/hosts/node-library';
import { LIMITS } from '../../src/limits';
import { codesOf, expand } from './harness';

const PRELUDE =
  '#[derive(Clone)] struct Bar; impl Bar { fn zoo(&self, val: u8) -> u8 { val } fn same(self) -> Bar { self } fn boxed(self: Box<Self>) -> Bar { Bar } }\n';
const SITE = 'Some(1).map(bar.zoo)';
const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const inFunction = (code) => `${PRELUDE}fn f(bar: Bar, n: u8) { ${code}; ${SITE}; }`;

describe('what is long but does not nest is expanded', () => {
  test.each([
    ['a chain of calls', `bar.clone()${'.same()'.repeat(5000)}`, 1],
    ['a chain of autoboxed calls', `bar.clone()${'.boxed()'.repeat(2000)}`, 2001],
    ['a chain of adapters', `(0..1)${'.map(|n| n)'.repeat(400)}`, 1],
    ['a chain of method values', `Some(1)${'.map(bar.zoo)'.repeat(2000)}`, 2001],
    ['an else-if ladder', `${repeat(5000, (index) => `if n == ${index} { ${SITE} } else `)}{ None }`, 5001],
    ['a sum', `n${' + n'.repeat(20_000)}`, 1],
    ['a chain of fields and casts', `n${'.0'.repeat(3000)}${' as u8'.repeat(3000)}`, 1],
    ['alternatives', `match n { 0${' | 1'.repeat(10_000)} => {} _ => {} }`, 1],
    ['a let chain', `if let 1 = n${' && let 1 = n'.repeat(3000)} {}`, 1],
    ['arguments', `g(${'bar.zoo, '.repeat(3000)})`, 3001],
    ['a type that doubles on each line', `let a = 1; ${'let a = (a, a);'.repeat(200)}`, 1],
    ['variables that pass a closure on', `let g = bar.zoo; ${'let g = g;'.repeat(5000)}`, 2],
    [
      'variables of one open type',
      `let a = Default::default(); ${'let b = Default::default(); if true { a } else { b }; let a = b;'.repeat(3000)}`,
      1,
    ],
  ])('%s', async (_, code, count) => {
    const result = await expand(inFunction(code));
    expect(codesOf(result)).toEqual([]);
    expect(result.sites).toHaveLength(count);
  });

  test('a generated table of 5 MB', async () => {
    const table = `static TABLE: &[(u32, &str)] = &[\n${repeat(220_000, (index) => `    (${index}, "entry ${index % 9}"),\n`)}];\n`;
    expect(table.length).toBeGreaterThan(5_000_000);
    expect((await expand(table + inFunction(''))).code).toBe(
      table + inFunction('').replace('bar.zoo', '|val| bar.zoo(val)'),
    );
  });
});

describe('nesting', () => {
  const FORMS = [
    ['parentheses', '(', 'n', ')'],
    ['blocks', '{ ', 'n', ' }'],
    ['calls', 'Some(', 'n', ')'],
    ['methods', 'bar.zoo(', 'n', ')'],
    ['macros', 'vec![', 'bar.zoo', ']'],
    ['closures', '|| ', 'n', ''],
    ['references', '& ', 'n', ''],
    ['matches', 'match n { _ => ', 'n', ' }'],
    ['functions', 'fn g() { ', '', ' }'],
    ['modules', 'mod m { ', '', ' }'],
  ];
  const nested = ([, open, core, close], depth) =>
    inFunction(open.repeat(depth) + core + close.repeat(depth));

  test.each(FORMS)('%s just below the limit', async (...form) => {
    const result = await expand(nested(form, LIMITS.nesting - 8));
    expect(codesOf(result)).toEqual([]);
    expect(result.code).toContain('Some(1).map(|val| bar.zoo(val))');
  });

  test.each(FORMS)('%s past the limit', async (...form) => {
    expect(codesOf(await expand(nested(form, 20_000)))).toEqual(['error limit']);
  });

  test.each(FORMS.filter(([name]) => name !== 'macros'))(
    '%s past the limit, with no sugar, cost nothing',
    async (...form) => {
      const [, open, core, close] = form;
      const deep = `fn deep(bar: Bar, n: u8) { ${open.repeat(2000) + core + close.repeat(2000)}; }\n`;
      const result = await expand(deep + inFunction(''));
      expect(codesOf(result)).toEqual([]);
      expect(result.code).toBe(deep + inFunction('').replace('bar.zoo', '|val| bar.zoo(val)'));
    },
  );

  test('`sugar` and `survey` go on past a deep function', () => {
    const deep = `fn deep(bar: Bar) { ${'('.repeat(2000)}Some(1).map(|n| bar.zoo(n))${')'.repeat(2000)}; }\n`;
    const project = projectOf({ 'lib.rs': deep + inFunction('').replace('bar.zoo', '|n| bar.zoo(n)') }, {});
    expect(sugarProject(nodeHost, project)).toMatchObject([
      { code: deep + inFunction(''), fault: undefined },
    ]);
    const { counts, faults } = surveyProject(nodeHost, project, () => true);
    expect([counts['unresolved.bodies'], counts.closures, faults]).toEqual([1, 1, []]);
  });

  test('sugar that only lies past the limit is reported', async () => {
    const source = `${PRELUDE}fn f(bar: Bar) { ${'('.repeat(2000)}${SITE}${')'.repeat(2000)}; }`;
    expect(codesOf(await expand(source))).toEqual(['error limit']);
  });

  test('a type past the limit is unknown', async () => {
    const source = `${PRELUDE}type T = ${'Box<'.repeat(5000)}Bar${'>'.repeat(5000)}; fn f(bar: T) { ${SITE}; }`;
    expect(codesOf(await expand(source))).toEqual(['warning unresolved']);
  });

  test('a file past the size limit', async () => {
    expect(codesOf(await expand(' '.repeat(LIMITS.fileSize + 1)))).toEqual(['error limit']);
  });
});

describe('cycles and long trails end, and leave other sites alone', () => {
  const deref = (from, to, generics = '') =>
    `impl${generics} std::ops::Deref for ${from} { type Target = ${to}; fn deref(&self) -> &${to} { loop {} } }`;
  test.each([
    ['Deref to itself', `struct T; ${deref('T', 'T')}`],
    ['Deref in a ring', `struct T; struct U; ${deref('T', 'U')} ${deref('U', 'T')}`],
    ['Deref that grows', `struct W<A>(A); type T = W<u8>; ${deref('W<A>', 'W<(A, A)>', '<A>')}`],
    ['an alias', 'type T = U; type U = Vec<T>;'],
    ['a default', 'struct T<A = T>(A);'],
    ['a supertrait', 'trait A: B {} trait B: A {} type T = Box<dyn A>;'],
    ['a supertrait that grows', 'trait A<X>: A<(X, X)> + A<[X]> {} type T = Box<dyn A<u8>>;'],
    [
      'an associated type',
      'trait A { type X; } impl A for u8 { type X = <u8 as A>::X; } type T = <u8 as A>::X;',
    ],
    [
      'an associated type that grows',
      'trait A { type X; } impl<Y> A for Y { type X = (<(Y,) as A>::X, <[Y; 1] as A>::X); } type T = <u8 as A>::X;',
    ],
    [
      'a bound that needs itself',
      'trait A { fn zoo(&self, n: u8); } impl<X> A for X where Vec<X>: A, Box<X>: A {} struct T;',
    ],
    ['an import', 'use self::U as T; use self::T as U;'],
    [
      'globs',
      `${repeat(40, (a) => `pub mod m${a} { ${repeat(40, (b) => `pub use crate::m${b}::*;`)} }`)} use m0::*;`,
    ],
    ['a macro', 'macro_rules! again { () => { again!(); } } again!(); struct T;'],
    [
      'a macro that doubles',
      'macro_rules! twice { ($($t:tt)*) => { twice!($($t)* $($t)*); twice!($($t)*); } } twice!(a); struct T;',
    ],
    ['a trail of aliases', `type T = A0; ${repeat(5000, (index) => `type A${index} = A${index + 1};`)}`],
    [
      'aliases that double',
      `type T = A0; ${repeat(100, (index) => `type A${index} = (A${index + 1}, A${index + 1});`)} type A100 = u8;`,
    ],
    [
      'a trail of imports',
      `use m0::T; ${repeat(5000, (index) => `mod m${index} { pub use crate::m${index + 1}::T; }`)}`,
    ],
  ])('%s', async (_, items) => {
    const { code } = await expand(
      `${PRELUDE}${items} fn f(t: T, bar: &Bar) { let _ = t.zoo; t.len(); ${SITE}; }`,
    );
    expect(code).toContain('Some(1).map(|val| bar.zoo(val))');
  });

  test('goals that branch at every level end as unknown', async () => {
    const wrappers = repeat(
      12,
      (n) =>
        `struct W${n}<T>(T); impl<T> Show for View<W${n}<T>> where View<(T, T)>: Show, View<[T; 1]>: Show {}`,
    );
    const pairs =
      'impl<A, B> Show for View<(A, B)> where View<A>: Show, View<B>: Show {} impl<A> Show for View<[A; 1]> where View<A>: Show {}';
    const uses = repeat(200, (n) => `fn g${n}(v: View<other::T>) { let _ = v.show().len; }`);
    const { code } = await expand(
      `${PRELUDE}struct View<T>(T); trait Show { fn show(&self) {} } ${wrappers} ${pairs} ${uses} fn f(bar: &Bar) { ${SITE}; }`,
    );
    expect(code).toContain('Some(1).map(|val| bar.zoo(val))');
  });

  test('a module that many targets share is rewritten where they all agree', async () => {
    const root = (type) => `${PRELUDE}struct Field { zoo: u8 } type T = ${type}; mod shared;`;
    const shared = `fn f(bar: super::Bar) { ${SITE}; }\nfn g(x: super::T) { let _ = x.zoo; }`;
    for (const types of [
      ['Bar', 'Field', 'Bar'],
      ['Field', 'Bar', 'Bar'],
    ]) {
      const roots = Object.fromEntries(types.map((type, index) => [`t${index}.rs`, root(type)]));
      const { files } = await desugarFiles({ ...roots, 'shared.rs': shared }, { roots: Object.keys(roots) });
      expect(files['shared.rs'].code).toBe(shared.replace('bar.zoo', '|val| bar.zoo(val)'));
    }
  });

  test('a module that loads itself', async () => {
    const { files } = await desugarFiles(
      {
        'lib.rs': `#[path = "a.rs"] mod a; ${inFunction('')}`,
        'a.rs': '#[path = "./lib.rs"] mod back; #[path = "a.rs"] mod again;',
      },
      { roots: ['lib.rs'] },
    );
    expect(files['lib.rs'].code).toContain('|val| bar.zoo(val)');
  });
});
