import { projectOf, sugarProject, surveyProject } from '../../src';
import { nodeHost } from '../../src/hosts/node';

const ITEMS = `use std::{pin::Pin, rc::Rc};
struct Bar { size: u8, id: u8 }
impl Bar {
    fn zoo(&self, val: u8) -> u8 { val }
    fn sum(&self, a: u8, b: u8) -> u8 { a + b }
    fn see(&self, val: &u8) {}
    fn one(&self) -> u8 { 1 }
    fn size(&self) -> u8 { 1 }
    fn me(&self) -> &Bar { self }
    fn any<T>(&self, value: T) {}
}
fn add(a: u8, b: u8) -> u8 { a + b }
fn id(a: u8) -> u8 { a }
`;

function survey(text: string) {
  return surveyProject(nodeHost, projectOf({ 'lib.rs': text }, {}));
}

/** The texts behind the counts whose names start with one of the prefixes. */
function found(text: string, ...prefixes: string[]) {
  const entries = [...survey(text).places].filter(([name]) => prefixes.some((each) => name.startsWith(each)));
  return Object.fromEntries(
    entries.map(([name, places]) => [name, places.map(({ start, end }) => text.slice(start, end))]),
  );
}

const CLOSURES = [
  ['Some(1).map(@)', '|x| bar.zoo(x)', 'expressible'],
  ['assert!(Some(1).map(@).is_some())', '|x| bar.zoo(x)', 'expressible'],
  ['Some(1).map(@)', '|x| far.zoo(x)', 'unresolved.closures'],
  ['Some(1).map(@)', '|x| bar.me().zoo(x)', 'declined.receiver'],
  ['Some(1).map(@)', 'move |x| bar.zoo(x)', 'declined.move'],
  ['None.unwrap_or_else(@)', '|| bar.size()', 'declined.field', 'conflicts.gainedByTyped'],
  ['Some(1).map(@)', '|x: u64| bar.any(x)', 'declined.annotation'],
  ['Some(1).map(@)', '|x| /* why */ bar.zoo(x)', 'declined.comment'],
  ['(@)()', '|| bar.one()', 'declined.context'],
  ['Some(1).map(@)', '|x| bar.sum(x, 2)', 'nearMisses.extraArgument', 'placeholders.methodCalls'],
  ['None.unwrap_or_else(@)', '|| bar.zoo(2)', 'nearMisses.extraArgument'],
  ['Some(1).map(@)', 'move |x| bar.sum(x, 2)', 'nearMisses.extraArgument'],
  ['Some(&bar).map(@)', '|x| bar.zoo(x.id)', 'nearMisses.fieldOfArgument', 'placeholders.methodCalls'],
  ['Some((1, 2)).map(@)', '|(a, b)| bar.sum(a, b)', 'nearMisses.fieldOfArgument'],
  ['Some(1).map(@)', '|_| bar.one()', 'nearMisses.ignoredArgument'],
  ['Some(1).map(@)', '|unused| bar.one()', 'nearMisses.ignoredArgument'],
  ['(0..1).fold(0, @)', '|_, b| bar.zoo(b)', 'nearMisses.ignoredArgument', 'placeholders.methodCalls'],
  ['Some(1).map(@)', '|x| bar.see(&x)', 'nearMisses.borrowedArgument', 'placeholders.methodCalls'],
  ['Some(&1).map(@)', '|&x| bar.zoo(x)', 'nearMisses.borrowedArgument'],
  ['Some(1).map(@)', '|x| bar.zoo(id(x))', 'nearMisses.computedArgument'],
  ['Some(1).map(@)', '|x| bar.any(format!("{x}"))', 'nearMisses.computedArgument'],
  ['(0..1).fold(0, @)', '|a, b| bar.sum(b, a)', 'nearMisses.rearrangedArguments', 'placeholders.methodCalls'],
  ['Some(1).map(@)', '|x| { bar.zoo(x); }', 'nearMisses.discardedResult'],
  ['Some(1).map(@)', '|x| add(x, 2)', 'otherClosures', 'placeholders.functionCalls'],
  ['Some(1).map(@)', '|x| id(x)', 'otherClosures'],
  ['Some(&bar).map(@)', '|x| x.one()', 'otherClosures'],
];

const inFunction = (statement: string, name = 'f') =>
  `fn ${name}(bar: Bar, far: other::Far) { ${statement}; }\n`;

test.each(CLOSURES.map(([place, closure, ...measures]) => [closure, place, measures] as const))(
  'sorts %s in %s',
  (closure, place, measures) => {
    const text = ITEMS + inFunction(place.replace('@', closure));
    const prefixes = [
      'expr',
      'declined',
      'near',
      'otherC',
      'place',
      'unresolved.closures',
      'conflicts.gained',
    ];
    expect(found(text, ...prefixes)).toEqual(Object.fromEntries(measures.map((name) => [name, [closure]])));
  },
);

test('counts every closure once, and as expressible those that `sugar` respells', () => {
  const functions = CLOSURES.map(([place, closure], index) =>
    inFunction(place.replace('@', closure), `f${index}`),
  );
  const text = ITEMS + functions.join('');
  const { counts, places } = survey(text);
  expect(counts).toMatchObject({
    files: 1,
    lines: text.split('\n').length - 1,
    closures: CLOSURES.length,
    'unresolved.hiddenClosures': 0,
  });
  const [{ changes }] = sugarProject(nodeHost, projectOf({ 'lib.rs': text }, {}));
  expect(places.get('expressible')).toMatchObject(changes.map((span) => ({ path: 'lib.rs', ...span })));
});

test('counts what each capture policy spells, and where it would change a copy', () => {
  const text = `${ITEMS}
    #[derive(Clone, Copy)] struct Sum(u8);
    impl Sum { fn add(&mut self, n: u8) {} }
    fn f(bar: &Bar, mut sum: Sum, by: &mut Sum) {
      Some(1).map(|a| sum.add(a)); Some(1).map(|b| by.add(b)); Some(1).map(move |c| bar.zoo(c));
    }
    fn g(bar: Bar) -> impl Fn(u8) -> u8 { move |d| bar.zoo(d) }`;
  const [copied, borrowed, needless, needed] = [
    '|a| sum.add(a)',
    '|b| by.add(b)',
    'move |c| bar.zoo(c)',
    'move |d| bar.zoo(d)',
  ];
  expect(found(text, 'capture')).toEqual({
    'capture.inferred': [copied, borrowed, needed],
    'capture.borrow': [copied, borrowed],
    'capture.copiedByMove': [copied],
    'capture.move': [needed, needless],
  });
});

test('counts methods and calls by their pointer', () => {
  const text = `${ITEMS}
    type Boxed<T> = Box<T>;
    trait Job { fn run(self: Box<Self>); fn plain(self); }
    impl Job for Box<u8> { fn run(self: Box<Self>) {} fn plain(self) {} }
    impl Bar {
      fn owned(self: Boxed<Bar>) {}
      fn shared(self: Rc<Self>) {}
      fn parked(self: Pin<Box<Self>>) {}
      fn poll(self: Pin<&mut Self>) {}
    }
    fn f(a: Bar, b: Box<Bar>, c: Bar, d: Bar, e: other::E) {
      Box::new(a).owned(); b.owned(); Rc::new(c).shared(); Box::pin(d).parked();
      Box::new(1u8).plain(); Box::new(e).go();
    }`;
  expect(found(text, 'autobox', 'otherPointers', 'unresolved.boxed')).toEqual({
    'autobox.methods': ['run', 'run', 'owned'],
    'autobox.calls': ['owned', 'owned'],
    'autobox.shortened': ['Box::new(a).owned()'],
    'otherPointers.methods': ['shared', 'parked'],
    'otherPointers.calls': ['shared', 'parked'],
    'otherPointers.shortened': ['Rc::new(c).shared()', 'Box::pin(d).parked()'],
    'unresolved.boxedCalls': ['Box::new(e).go()'],
  });
});

test('counts shared names, and the uses that each policy flags', () => {
  const text = `
    #[derive(Clone)]
    struct S { size: u8, hook: fn() -> u8, clone: bool, new: u8, len: u8 }
    impl S {
      fn new() {}
      fn size(&self) -> u8 { self.size }
      fn hook(&self) -> u8 { (self.hook)() }
    }
    fn f(mut s: S, far: other::Far) {
      s.size = s.len; s.size.pow(2);
      None.unwrap_or_else(s.hook);
      None.unwrap_or_else(s.size);
      let _ = (far.size, far.len); far.size.pow(2);
    }`;
  expect(found(text, 'conflicts', 'unresolved.conflictUses')).toEqual({
    'conflicts.names': ['size', 'hook', 'clone'],
    'conflicts.field': ['hook', 'size'],
    'conflicts.typed': ['hook'],
    'conflicts.strict': ['size', 'hook', 'size'],
    'unresolved.conflictUses': ['size'],
  });
});

test('counts what the other spellings gain and lose', () => {
  const text = `${ITEMS}
    fn f(bar: Bar, pair: (Bar, Bar)) {
      Some(1).map(|x| bar.zoo(x)); Some(1).map(|x| pair.0.zoo(x));
      None.unwrap_or_else(|| bar.size()); None.unwrap_or_else(move || pair.1.size());
      Clone::clone(&1); Bar::one(&bar); let _: u8 = From::from(1);
    }`;
  expect(found(text, 'spellings')).toEqual({
    'spellings.beyondPath': ['|x| pair.0.zoo(x)'],
    'spellings.gainedByExplicit': ['|| bar.size()'],
    'spellings.traitCalls': ['Clone::clone(&1)'],
  });
});

test('estimates the closures that macros hide', () => {
  const text = `
    macro_rules! m { ($e:expr) => { $e.map(|a| a | 1) } }
    fn f(n: u8) -> bool {
      other::m!(move || 1, n | n, |b, c| b || c);
      match n { | 1 | 2 => {} | 3 | 4 | 5 => {} _ => {} }
      Some(n).map(|seen| seen); n > 1 || n < 1
    }`;
  expect(found(text, 'unresolved.hidden')).toEqual({ 'unresolved.hiddenClosures': ['|a|', '||', '|b, c|'] });
});

test('counts a file once, however many crates load it', () => {
  const files = {
    'one.rs': 'mod shared;\n#[path = "shared.rs"] mod again;\n',
    'two.rs': 'mod shared;',
    'shared.rs': ITEMS + inFunction('Some(1).map(|x| bar.zoo(x))'),
  };
  const { counts } = surveyProject(nodeHost, projectOf(files, {}));
  expect(counts).toMatchObject({ files: 3, closures: 1, expressible: 1, 'conflicts.names': 1 });
});

test('goes on past a body that nests too deeply and a file that is not Rust', () => {
  const deep = inFunction(`${'!'.repeat(5000)}true`, 'deep');
  const files = { 'lib.rs': `mod broken; ${ITEMS}${deep}${inFunction('|| 1')}`, 'broken.rs': 'fn f() {' };
  const { counts, faults } = surveyProject(nodeHost, projectOf(files, {}));
  expect(counts).toMatchObject({ closures: 1, 'unresolved.bodies': 1, 'unresolved.files': 1 });
  expect(faults.map(({ path }) => path)).toEqual(['broken.rs']);
});
