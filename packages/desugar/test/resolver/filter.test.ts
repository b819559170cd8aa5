// The body filter may spare work, and nothing else: its outcome must be that of inferring every body in full.
import { analyze, visitsByPath } from '../../src/analysis';
import { nodeHost } from '../../src/hosts/node';
import { DEFAULT_OPTIONS } from '../../src/options';
import { analyzeBody } from '../../src/sites/body-sites';
import { findCandidates } from '../../src/sites/candidates';

// `len` is a field of `Field`, a method of `Method`, and both of `Both` and `Callable`.
const PRELUDE = `
#[derive(Clone)] struct Method; #[derive(Clone)] struct Field { len: u8 } #[derive(Clone)] struct Both { len: u8 }
#[derive(Clone)] struct Callable { len: fn() -> u8 } struct Holder<T> { it: T, call: fn() -> u8, n: u8 } struct Wrap<T>(T);
impl Method { fn len(&self) -> u8 { 1 } } impl Both { fn len(&self) -> u8 { 1 } } impl Callable { fn len(&self) -> u8 { 1 } }
impl<T> Holder<T> { fn get(&self) -> &T { &self.it } fn find(&self) -> Option<&T> { None } fn set(&self, n: u8, f: fn() -> u8) {} }
fn show(d: &dyn std::fmt::Debug) {} fn call(d: &dyn Fn() -> u8) {}
fn run(f: impl Fn() -> u8) {} fn take(n: u8) {} fn both(a: u8, f: fn() -> u8) {} fn same<T>(t: T) -> T { t } fn field() -> Field { loop {} }`;

/** Each reaches a value of the type `T` at `@`, and `#` is what is done with its `len`. `x` starts as a `Field`. */
const RECEIVERS = [
  ['t', '#'],
  ['r', '#'],
  ['h.it', '#'],
  ['h.get()', '#'],
  ['h.find().unwrap()', '#'],
  ['h.find()?', '#'],
  ['(*r)', '#'],
  ['t.clone()', '#'],
  ['same(t)', '#'],
  ['make()', '#'],
  ['Wrap(t).0', '#'],
  ['x', 'let x = t; #'],
  ['x', 'let x = &h.it; #'],
  ['x', 'let x: Box<T> = todo!(); #'],
  ['x', 'let x: Box<_> = Box::new(t); #'],
  ['x', 'let x = unsafe { make() }; #'],
  ['x', 'let x = t; { let x = field(); } #'],
  ['x', 'let x = if true { t } else { make() }; #'],
  ['x', 'let x = match x { _ => make() }; #'],
  ['x', 'let x; x = t; #'],
  ['x', 'let (x, _) = (t, 1); #'],
  ['x', 'let Holder { it: x, .. } = h; #'],
  ['x', 'let Some(x) = h.find() else { loop {} }; #'],
  ['x', 'if let Some(x) = h.find() { # }'],
  ['x', 'for x in [t] { # }'],
  ['x', 'match (1, t) { (0, _) => {} (_, x) => { # } }'],
  ['x', 'match t { _ if false => (), x => { # } }'],
  ['x', 'Some(t).map(|x| { # });'],
  ['x', 'let _ = |_: u8| |x: T| { # };'],
  ['x', 'matches!(t, x if { # true });'],
  ['x', 'static x: T = make(); #'],
  ['field()', 'let field = make; #'],
  ['field()', 'fn field() -> T { loop {} } #'],
];

const USES = [
  'let _ = @.len;',
  '@.len + 1;',
  '@.len.max(1);',
  '(@.len)();',
  'run(@.len);',
  'run(&@.len);',
  'take(@.len);',
  'both(@.len, @.len);',
  'h.set(@.len, @.len);',
  'Holder::set(&h, @.len, @.len);',
  'Holder { it: 1, call: @.len, n: @.len };',
  'h.call = @.len; h.n = @.len;',
  'let _: fn() -> u8 = @.len;',
  'let _: Option<fn() -> u8> = Some(@.len);',
  'println!("{}", @.len);',
  'show(&@.len); call(&@.len);',
  'h.n > @.len; [1][@.len]; 0..@.len;',
  'let _: [fn() -> u8; 1] = [@.len];',
  'run(match 1 { _ => @.len });',
];

function programFor(type) {
  const bodies = RECEIVERS.flatMap(([receiver, around]) =>
    USES.map((use) => around.replace('#', use.replaceAll('@', receiver))),
  );
  const functions = bodies.map(
    (body, index) => `fn f${index}(x: Field, t: T, r: &T, h: Holder<T>) { ${body} }`,
  );
  const methods = USES.map(
    (use, index) => `fn m${index}(&self, h: Holder<T>) { ${use.replaceAll('@', 'self.it')} }`,
  );
  const results = ['u8', 'fn() -> u8', 'impl Fn() -> u8'].map(
    (result) => `fn g(t: T) -> ${result} { t.len }`,
  );
  return [
    PRELUDE,
    `type T = ${type}; fn make() -> T { loop {} }`,
    ...functions,
    ...results,
    'impl Holder<T> {',
    ...methods,
    '}',
  ].join('\n');
}

describe.each([
  ['field', ['Method', 'Field', 'Both', 'Callable', 'other::Type']],
  ['strict', ['Both']],
])('under `%s`', (conflicts, types) => {
  test.each(types)('a `len` of %s', (type) => {
    const text = programFor(type);
    const options = { ...DEFAULT_OPTIONS, conflicts };
    const project = {
      crates: [{ name: 'a', root: 'a.rs', edition: '2024', options, expand: true }],
      read: (path) => ({ path, text }),
    };
    const show = ({ sites, findings }) =>
      [...sites, ...findings].map(({ kind, code, span }) => {
        const line = text.slice(text.lastIndexOf('\n', span.start) + 1, text.indexOf('\n', span.start));
        return `${kind ?? code} at ${span.start} in ${line}`;
      });
    const [{ bodies }] = visitsByPath(nodeHost, project).get('a.rs');
    const inFull = bodies.flatMap((source) => show(analyzeBody(source, findCandidates(source), true)));

    expect(show(analyze(nodeHost, project).files[0]).sort()).toEqual(inFull.sort());
    // The filter has to do something, too.
    const spared = bodies.filter((source) => findCandidates(source).tokens.length === 0).length;
    expect(type === 'Field' ? spared : inFull.length).toBeGreaterThan(type === 'Field' ? 100 : 0);
  });
});
