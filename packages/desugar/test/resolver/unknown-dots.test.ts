import { expandProject, projectOf } from '../../src';
import { nodeHost } from '../../src/hosts/node';
import { desugarFiles } from '../../src/hosts/node-library';
import { codesOf, complaintsAbout, expand } from './harness';

const CALC = `struct Calc { factor: u8 }
impl Calc { fn double(&self, n: u8) -> u8 { n * self.factor } fn finish(self: Box<Self>) {} }`;

test.each([
  ['foo.map(bar.zoo)', 'bar', '|…| bar.zoo(…)'],
  ['x.owned()', 'x', 'Box::new(x).owned()'],
  ['(bar.zoo)(1);', 'bar', 'bar.zoo(…)'],
  ['Some(1).map(make().zoo)', 'make', '{ let recv = make(); move |…| recv.zoo(…) }'],
  ['let bar = Bar::new();\nlet other = &bar;\nSome(1).map(other.zoo)', 'Bar', '|…| other.zoo(…)'],
  ['fn f(bar: &Bar) { Some(1).map(bar.zoo); }', 'Bar', '|…| bar.zoo(…)'],
  ['fn all(&self) { Some(1).map(self.zoo); }', 'Self', '|…| self.zoo(…)'],
  ['impl Bar { fn all(&self) { Some(1).map(self.zoo); } }', 'Bar', '|…| self.zoo(…)'],
  ['match msg { Some(m) => queue.map(m.zoo), None => None }', 'msg', '|…| m.zoo(…)'],
  ['hooks.for_each(|hook| events.for_each(hook.call))', 'hooks', '|…| hook.call(…)'],
  ['items.iter().map(self.convert)', 'self', '|…| self.convert(…)'],
])('in %j, says that `%s` is not defined', async (source, name, expansion) => {
  const { code, diagnostics } = await expand(source);
  expect([code, diagnostics.length]).toEqual([source, 1]);
  expect(diagnostics[0].message).toContain(`\`${name}\` is not defined`);
  expect(diagnostics[0].notes.map(({ message }) => message.split('becomes ')[1])).toEqual([
    `\`${expansion}\``,
  ]);
});

test.each([
  'use other::Bar; fn f(bar: Bar) { Some(1).map(bar.zoo); }',
  'use other::*; fn f() { Some(1).map(bar.zoo); }',
  'fn f() { other::declare!(bar); Some(1).map(bar.zoo); }',
  'fn f() { Some(1).map(other::make().zoo); }',
  'struct Own { zoo: u8 } fn f(bar: other::Bar) { Some(1).map(bar.zoo); }',
])('warns of a type from elsewhere, though no known method has the name: %s', async (source) => {
  const { diagnostics } = await expand(source);
  expect(diagnostics.map(({ message }) => message)).toEqual([
    'cannot tell whether `zoo` is a field or a method',
  ]);
});

test('warns in a crate of several files too', async () => {
  const files = {
    'main.rs': 'mod a;',
    'a.rs': 'fn f(bar: other::Bar) { Some(1).map(bar.zoo); drop(bar.data); }',
  };
  expect(codesOf(await desugarFiles(files))).toEqual(['warning unresolved']);
});

test('each fix gives a program that rustc accepts', async () => {
  const mistakes = [
    `${CALC} fn f(calc: Calc) { Some(1).map(calc.doubel); }`,
    `${CALC} fn f(calc: Calc) { true.then(calc.finnish); }`,
    'fn f(v: Vec<u8>) { true.then(v.is_emtpy); }',
    '/// Docs.\nfn f(m: HashMap<u8, u8>) { Some(&1).map(m.get); }',
    'fn f() { let (tx, _rx) = mpsc::channel::<u8>(); Some(1).map(tx.send); }',
    'fn f(mut out: std::io::Stdout) { true.then(out.flush); }',
  ];
  const modules = [];
  for (const source of mistakes) {
    const [{ start, end, text }] = (await expand(source)).diagnostics[0].fixes[0].edits;
    const fixed = await expand(source.slice(0, start) + text + source.slice(end));
    expect([source, fixed.sites.length, codesOf(fixed)]).toEqual([source, 1, []]);
    modules.push(`mod case${modules.length} {\n${fixed.code}\n}`);
  }
  expect(complaintsAbout(modules.join('\n'))).toEqual([]);
});

test('offers no name that the type lacks', async () => {
  const { diagnostics } = await expand(`${CALC} fn f(calc: Calc) { Some(1).map(calc.pussh); }`);
  expect(diagnostics).toMatchObject([
    { message: 'no field or method `pussh` was found for `Calc`', fixes: [] },
  ]);
});

describe('a thorough analysis', () => {
  /** The names that are reported, with `?` after those that are most likely no sugar. */
  function reported(source) {
    const { crates, read } = projectOf({ 'a.rs': source }, {});
    const [{ findings }] = expandProject(nodeHost, {
      read,
      crates: [{ ...crates[0], isThorough: true }],
    }).files;
    return findings
      .sort((left, right) => left.span.start - right.span.start)
      .map(({ name, isUnlikely }) => name + (isUnlikely ? '?' : ''))
      .join(' ');
  }

  test.each([
    ['fn f(c: other::Client) { let g = c.get; c.send(c.body); c.count + 1; }', 'get send? body count?'],
    [`${CALC} fn f(c: Calc, o: other::Job) { c.factr + 1; c.finsh(); o.finish(); }`, 'factr finsh finish'],
    ['fn f(v: Vec<u8>) { other::log!(run(v.len), v.0, v.pop()); stringify!(v.len); }', 'len pop?'],
    ['fn f(bar: other::Bar) { run(bar.zoo) @ 1; }', 'zoo'],
    ['run(bar::zoo, u8::count_ones, mem::drop, other::make(), Some);', 'zoo'],
    ['macro_rules! m { ($v:expr) => { run($v.len) } }', 'len'],
    [`${CALC} fn f(c: Calc) -> u8 { println!("{}", c.factor); c.double(1) }`, ''],
  ])('passes over no dot of %s', (source, names) => {
    expect(reported(source)).toBe(names);
  });
});
