import { eachMapping, TraceMap } from '@jridgewell/trace-mapping';
import fc from 'fast-check';
import {
  generatedOffset,
  generatedSpan,
  originalOffset,
  originalSpan,
  overlapsEdit,
  rewrite,
} from '../../src';

const BOX = { constructors: ['Box::new'], derefs: 0, reusesParentheses: false };

function find(text, part) {
  const start = text.indexOf(part);
  if (start < 0) throw new Error(`no ${part} in ${text}`);
  return { start, end: start + part.length };
}

function call(text, whole, receiver, more = {}) {
  const span = find(text, whole);
  const start = span.start + whole.indexOf(receiver);
  const base = { kind: 'autobox', method: 'zoo', substitutions: [], resolver: 'static' };
  return { ...base, span, receiver: { start, end: start + receiver.length }, ...more };
}

function value(text, whole, receiver, { closure = {}, ...more } = {}) {
  const plain = { parameters: [{ name: 'n' }], isMove: !!more.binding, isAsync: false, parenthesized: false };
  return call(text, whole, receiver, { kind: 'method-value', closure: { ...plain, ...closure }, ...more });
}

function bind(text, part, more = {}) {
  return {
    span: find(text, part),
    name: 'recv',
    mode: 'value',
    form: 'block',
    hasStructLiteral: false,
    ...more,
  };
}

const swap = (text, part, replacement = '') => ({ span: find(text, part), text: replacement });
const slice = (text, { start, end }) => text.slice(start, end);
const through = (text, selector, more = {}) => ({
  trait: 'T',
  adjustment: '&',
  selector: find(text, selector),
  turbofish: '',
  hasArguments: false,
  ...more,
});

const borrowed = (text, receiver, more = {}) => [
  value(text, text, receiver, { binding: bind(text, 'v[0]', { mode: 'ref' }), ...more }),
];

const CASES = [
  [
    'v[0].zoo',
    '{ let recv = &v[0]; move |n| recv.zoo(n) }',
    (t) => borrowed(t, 'v[0]', { binding: bind(t, 'v[0]', { mode: 'ref', isAutoref: true }) }),
  ],
  ['v[0].zoo', '{ let recv = &v[0]; move |n| (*recv).zoo(n) }', (t) => borrowed(t, 'v[0]')],
  [
    'v[0].zoo',
    '{ let recv = &v[0]; move |n| Box::new(**recv).zoo(n) }',
    (t) => borrowed(t, 'v[0]', { boxing: { ...BOX, derefs: 1 } }),
  ],
  ['(*v[0]).zoo', '{ let recv = &v[0]; move |n| (**recv).zoo(n) }', (t) => borrowed(t, '(*v[0])')],
  ['(*v[0]).a.zoo', '{ let recv = &v[0]; move |n| (*(*recv)).a.zoo(n) }', (t) => borrowed(t, '(*v[0]).a')],
  ['f(bar.zoo)', 'f(|n| bar.zoo(n))', (t) => [value(t, 'bar.zoo', 'bar')]],
  [
    'b.zoo',
    '(async move |a: &_, b2| b.zoo(a, b2).await)',
    (t) => {
      const parameters = [{ name: 'a', annotation: '&_' }, { name: 'b2' }];
      return [
        value(t, t, 'b', { closure: { parameters, isMove: true, isAsync: true, parenthesized: true } }),
      ];
    },
  ],
  [
    '\uFEFFf(a // é\r\n  .zoo)',
    '\uFEFFf(|n| a // é\r\n  .zoo(n))',
    (t) => [value(t, 'a // é\r\n  .zoo', 'a')],
  ],
  [
    '(*make()).zoo',
    '{ let recv = make(); move |n| (*recv).zoo(n) }',
    (t) => [value(t, t, '(*make())', { binding: bind(t, 'make()') })],
  ],
  [
    '(0..3).zoo',
    '{ let mut recv = 0..3; move |n| recv.zoo(n) }',
    (t) => [value(t, t, '(0..3)', { binding: bind(t, '0..3', { mode: 'mut' }) })],
  ],
  [
    'S { a }.b[0].c.zoo',
    'match (&mut S { a }.b[0]) { recv => move |n| recv.c.zoo(n) }',
    (t) => {
      const binding = bind(t, 'S { a }.b[0]', { mode: 'ref-mut', form: 'match', hasStructLiteral: true });
      return [value(t, t, 'S { a }.b[0].c', { binding })];
    },
  ],
  [
    '(*x.a()).zoo',
    '{ let recv = Box::new(x).a(); move |n| Box::new(*recv).zoo(n) }',
    (t) => [
      call(t, 'x.a', 'x', { boxing: BOX }),
      value(t, t, '(*x.a())', { binding: bind(t, 'x.a()'), boxing: { ...BOX, reusesParentheses: true } }),
    ],
  ],
  [
    '(a + b).zoo()',
    'Rc::new(Box::new(*(a + b))).zoo()',
    (t) => {
      const boxing = { constructors: ['Rc::new', 'Box::new'], derefs: 1, reusesParentheses: true };
      return [call(t, '(a + b).zoo', '(a + b)', { boxing })];
    },
  ],
  [
    'return(x).zoo()',
    'return Box::new(x).zoo()',
    (t) => [call(t, '(x).zoo', '(x)', { boxing: { ...BOX, reusesParentheses: true } })],
  ],
  [
    'S {a:x.zoo()}',
    'S {a: ::std::rc::Rc::new(x).zoo()}',
    (t) => [call(t, 'x.zoo', 'x', { boxing: { ...BOX, constructors: ['::std::rc::Rc::new'] } })],
  ],
  [
    'return(b.zoo)[1]',
    'return b.zoo[1]',
    (t) => [call(t, '(b.zoo)', 'b', { kind: 'method-call', substitutions: [swap(t, '('), swap(t, ')')] })],
  ],
  [
    'b.zoo( /* a /* b */ */\n...)',
    '|n| b.zoo/* a /* b */ */\n(n)',
    (t) => [value(t, t, 'b', { substitutions: [swap(t, t.slice(5))] })],
  ],
  [
    'g.at($0.a(), 2)',
    '|n| g.at(Box::new(n).a(), 2)',
    (t) => [
      value(t, t, 'g', { closure: { hasArguments: true }, substitutions: [swap(t, '$0', 'n')] }),
      call(t, '$0.a', '$0', { boxing: BOX }),
    ],
  ],
  ['v.T::r#zoo', '|n| T::r#zoo(&v, n)', (t) => [value(t, t, 'v', { qualified: through(t, '.T::r#zoo') })]],
  [
    'v.T::zoo(1)',
    'T::zoo(&v, 1)',
    (t) => [
      call(t, t, 'v', {
        qualified: through(t, '.T::zoo', { argumentList: find(t, '(1)'), hasArguments: true }),
      }),
    ],
  ],
  [
    'v.T:: // why\n  zoo::<\nu8>()',
    'T::zoo::< u8>(&v// why\n  \n)',
    (t) => {
      const qualified = through(t, t.slice(1, -2), { argumentList: find(t, '()'), turbofish: '::<\nu8>' });
      return [call(t, t, 'v', { qualified })];
    },
  ],
  [
    '{\r\n  #[autobox] \r\n  fn',
    '{\r\n\r\n  fn',
    (t) => [{ kind: 'attribute', span: find(t, '#[autobox]') }],
  ],
  ['  #[autobox] fn', '  fn', (t) => [{ kind: 'attribute', span: find(t, '#[autobox]') }]],
];

describe.each(CASES)('%j', (text, expected, sitesIn) => {
  const sites = sitesIn(text);

  test('expands, whatever the order of its sites', () => {
    expect(rewrite(text, sites).code).toBe(expected);
    expect(rewrite(text, sites.toReversed()).code).toBe(expected);
  });

  test('has edits that rebuild the output', () => {
    let rebuilt = text;
    for (const { original, generated } of rewrite(text, sites).edits.toReversed()) {
      rebuilt = rebuilt.slice(0, original.start) + slice(expected, generated) + rebuilt.slice(original.end);
    }
    expect(rebuilt).toBe(expected);
  });

  test('maps each token to itself', () => {
    const [before, after] = [text.split('\n'), expected.split('\n')];
    const pairs = [];
    eachMapping(new TraceMap(rewrite(text, sites).map()), (at) => {
      pairs.push([
        before[at.originalLine - 1][at.originalColumn],
        after[at.generatedLine - 1][at.generatedColumn],
      ]);
    });
    expect(pairs.length).toBeGreaterThan(0);
    expect(pairs.filter(([from, to]) => from !== to && from !== '$' && to !== ' ')).toEqual([]);
  });
});

test('a file without sites comes back as it is, with a map that counts lines as Rust does', () => {
  const text = '// \u2028\nfn main() {}';
  const { code, edits, map } = rewrite(text, []);
  expect([code, edits]).toEqual([text, []]);
  expect(map({ source: 'a.rs' })).toMatchObject({ version: 3, sources: ['a.rs'], sourcesContent: [text] });
  expect(map().mappings.split(';')).toHaveLength(2);
});

test('sites that change the same text are refused', () => {
  const site = { kind: 'attribute', span: { start: 0, end: 10 } };
  expect(() => rewrite('#[autobox]', [site, { ...site }])).toThrow('two sites');
});

test('spans map both ways', () => {
  const text = 'f(bar.zoo, other)';
  const { code, edits, siteSpans } = rewrite(text, [value(text, 'bar.zoo', 'bar')]);
  const back = (part) => slice(text, originalSpan(edits, find(code, part)));
  expect(slice(code, siteSpans[0])).toBe('|n| bar.zoo(n)');
  expect(['n', '(n)', 'bar', 'zoo', 'other', code].map(back)).toEqual([
    'bar.zoo',
    'bar.zoo',
    'bar',
    'zoo',
    'other',
    text,
  ]);
  expect(slice(code, generatedSpan(edits, find(text, 'bar.zoo')))).toBe('bar.zoo');
  expect(['bar.zoo', 'zoo(', ', other'].map((part) => overlapsEdit(edits, find(code, part)))).toEqual([
    false,
    true,
    false,
  ]);
});

test('any chain of sites nests as its expression does', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom('box', 'value', 'plain'), { maxLength: 12 }), (links) => {
      let [text, expected] = ['x', 'x'];
      const sites = [];
      const expansions = [];
      for (const link of links) {
        const receiver = text;
        if (link === 'plain') {
          [text, expected] = [`${text}.p()`, `${expected}.p()`];
        } else if (link === 'box') {
          [text, expected] = [`${text}.b()`, `Box::new(${expected}).b()`];
          sites.push(call(text, text, receiver, { boxing: BOX }));
        } else {
          [text, expected] = [`${text}.v`, `{ let recv = ${expected}; move |n| recv.v(n) }`];
          sites.push(value(text, text, receiver, { binding: bind(text, receiver) }));
        }
        if (link !== 'plain') expansions.push(expected);
      }
      const { code, edits, siteSpans } = rewrite(text, sites);
      expect(code).toBe(expected);
      expect(siteSpans.map((span) => slice(code, span))).toEqual(expansions);
      [...text].forEach((character, offset) => {
        expect(code[generatedOffset(edits, offset)]).toBe(character);
        expect(originalOffset(edits, generatedOffset(edits, offset))).toBe(offset);
      });
    }),
    { seed: 1 },
  );
});
