import { expandProject, programOf, projectOf, withDefinitions } from '../src';
import { nodeHost } from '../src/hosts/node';
import { complaintsAbout } from './resolver/harness';

/** Each paste, and the expansion that its definitions are to bring about. */
const PASTES = [
  ['foo.map(bar.zoo)', 'foo.map(|val| bar.zoo(val))'],
  ['x.owned()', 'Box::new(x).owned()'],
  ['x.begin().commit();', 'Box::new(Box::new(x).begin()).commit()'],
  ['fn all(&self) -> Vec<String> { self.items.iter().map(self.name).collect() }', '|val| self.name(val)'],
  ['impl Foo { fn go(&self) { self.items.iter().for_each(self.handle); } }', '|val| self.handle(val)'],
  ['let all: Vec<Box<dyn Shape>> = vec![];\nall.iter().for_each(canvas.draw);', '|val| canvas.draw(val)'],
  ['let p: Point = origin();\nSome(p.x + 1).map(p.shift)', '|val| p.shift(val)'],
  ['foo.map(|val| bar.zoo(val))', 'foo.map(|val| bar.zoo(val))'],
  ['(bar.zoo)(1, "a");', 'bar.zoo(1, "a")'],
  ['let f = bar.zoo;\nf(1);', '|val| bar.zoo(val)'],
  ['let all: Vec<_> = foo.map(bar.zoo).collect();\nall', '|val| bar.zoo(val)'],
  ['items.iter().filter(rules.allows).count()', '|val| rules.allows(val)'],
  ['items.iter().map(self.convert).count()', '|val| self.convert(val)'],
  ['self.items().for_each(self.log.write);', '|val| self.log.write(val)'],
  ['items.sort_by(order.compare);', '|val1, val2| order.compare(val1, val2)'],
  ['(1..4).fold(0, total.add)', '|val1, val2| total.add(val1, val2)'],
  ['opt.and_then(cache.lookup).unwrap_or_else(config.fallback)', '|| config.fallback()'],
  ['v.push(4);\ntrue.then(v.len)', '|| v.len()'],
  ['button.on_click(handler.process);', '|val| handler.process(val)'],
  ['register(server.handle);', '|val| server.handle(val)'],
  ['xs.map(make().zoo)', 'move |val| recv.zoo(val)'],
  ['let bar = Bar::new(2);\n["a"].map(bar.zoo)', '|val| bar.zoo(val)'],
  ['let bar = Bar { base: 1 };\nSome(bar.base + 1).map(bar.zoo)', '|val| bar.zoo(val)'],
  ['Some(1.5).map(Scale(2).apply)', 'recv.apply(val)'],
  ['thread::spawn(worker.run).join().unwrap();', 'move || worker.run()'],
  ['for item in items { if ready { Some(item).map(result.get); } }', '|val| result.get(val)'],
  ['/// Docs.\nfn f(bar: &Bar) {\n    foo.map(bar.zoo);\n}\nfn g() { x.owned(); }', 'Box::new(x).owned()'],
  ['/// Ends it.\n#[autobox] fn owned(self: Box<Self>) {}\nx.owned();', 'Box::new(x).owned()'],
  [
    'fn new() -> Self { todo!() }\nfn go(&self) { Some(1).map(self.step); }\nfn free() {}',
    '|val| self.step(val)',
  ],
  [
    "fn f(cache: &Cache<'_, String, Vec<u8>>, keys: &[String]) { keys.iter().for_each(cache.warm); }",
    '|val| cache.warm(val)',
  ],
  ['fn f(shape: &dyn Shape) { Some(1.5).map(shape.scale); }', '|val| shape.scale(val)'],
  ['fn f(sink: impl Sink<u8>) { Some(1).map(sink.put); }', '|val| sink.put(val)'],
  ['fn f<T: Shape + Solid>(shape: T) { Some(1).map(shape.scale); }', '|val| shape.scale(val)'],
  ['people.iter().map(Person::age).filter(banned.contains).count()', '|val| banned.contains(val)'],
  ['if let Some(n) = found { Some(n).map(bar.zoo); }', '|val| bar.zoo(val)'],
  ['struct Counter { n: u32 }\nlet c = Counter { n: 0 };\n(0..3).for_each(c.add);', '|val| c.add(val)'],
  ['fn main() {\n    enum Job { A }\n    let job = Job::A;\n    job.retire();\n}', 'Box::new(job).retire()'],
  ['struct Bar;\nimpl Bar { fn new() -> Bar { Bar } }\nfoo.map(Bar::new().zoo)', 'recv.zoo(val)'],
  ['match msg { Some(m) => queue.iter().for_each(m.deliver), None => {} }', '|val| m.deliver(val)'],
  ['for job in jobs { ids.iter().for_each(job.run); }', '|val| job.run(val)'],
  ['if let Ok(user) = found { Some(user.age + 1).map(user.greet); }', '|val| user.greet(val)'],
  ['jobs.iter().filter(rules.allows).for_each(|job| { Some(1).map(job.run); });', '|val| job.run(val)'],
  ['hooks.iter().for_each(|hook| events.iter().for_each(hook.call));', '|val| hook.call(val)'],
  [
    'users.iter().map(|user| user.age).map(chart.plot).count()',
    '.map(|user| user.age).map(|val| chart.plot(val))',
  ],
  ['let db = connect()?;\nSome(1).map(db.fetch);', '|val| db.fetch(val)'],
  ['#![allow(unused)]\nfn main() {\n    let n = foo.map(bar.zoo);\n}\n', '|val| bar.zoo(val)'],
];

const projectFor = (text) => projectOf({ 'a.rs': text }, {});
const expanded = (paste) =>
  expandProject(nodeHost, projectFor(withDefinitions(nodeHost, projectFor(paste)))).files[0];

test.each(PASTES)('makes sugar of %j', (paste, expansion) => {
  const { rewritten, diagnostics } = expanded(paste);
  expect([rewritten.code, diagnostics]).toEqual([expect.stringContaining(expansion), []]);
});

test('adds only what is missing', () => {
  expect(withDefinitions(nodeHost, projectFor('fn owned(self: Box<Self>) {}\nx.owned();'))).toBe(
    '#[derive(Debug, Default)]\nstruct This;\n\nlet x = This;\nimpl This {\nfn owned(self: Box<Self>) {}\n}\nx.owned();',
  );
  expect(withDefinitions(nodeHost, projectFor('fn f(e: &dyn Error) { true.then(e.source); }'))).toBe(
    'use std::error::Error;\n\nfn f(e: &dyn Error) { true.then(e.source); }',
  );
});

test('rustc accepts every result', () => {
  const modules = PASTES.map(([paste], index) => {
    const { snippet, rewritten } = expanded(paste);
    return `mod case${index} {\n${snippet ? programOf(snippet, rewritten) : rewritten.code}\n}`;
  });
  expect(complaintsAbout(modules.join('\n'))).toEqual([]);
});

test.each([
  '',
  'foo.map(',
  'struct A; impl A { fn push(&self) {} } true.then(A.psuh);',
  'struct A<T: Copy>(T); true.then(A(1).zoo);',
  'struct A; A.size + 1',
  'fn f(c: other::Client) { Some(1).map(c.get); }',
])('has nothing for %j', (text) => {
  expect(withDefinitions(nodeHost, projectFor(text))).toBeUndefined();
});
