// The items that programs share, by the name that calls for each.

const item = (name: string): string =>
  `struct ${name} { changes: u32 } impl ${name} { fn new() -> Self { ${name} { changes: 0 } } }`;

const ITEMS: Readonly<Record<string, string>> = {
  Arc: 'use std::sync::Arc;',
  Debug: 'use std::fmt::Debug;',
  Future: 'use std::future::Future;',
  Mutex: 'use std::sync::Mutex;',
  RefCell: 'use std::cell::RefCell;',
  thread: 'use std::thread;',
  log: 'fn log(event: &str) { print!("{}; ", event); }',
  show: 'fn show(value: impl Debug) { print!("{:?}; ", value); }',
  called: `fn called(changes: u32, arguments: &[&dyn Debug]) { print!("call {} {:?}; ", changes, arguments); }`,
  evaluate: 'fn evaluate<T>(value: T) -> T { log("evaluate"); value }',
  later: 'async fn later<T>(value: T) -> T { evaluate(value) }',
  index: 'fn index() -> usize { log("index"); 0 }',
  text: 'fn text() -> String { String::from("text") }',
  keep: 'fn keep<T: ?Sized>(_: &T) {}',
  block_on: `fn block_on<F: Future>(future: F) -> F::Output {
    let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    match std::pin::pin!(future).poll(&mut context) { std::task::Poll::Ready(output) => output, _ => panic!() }
}`,
  Item: `${item('Item')}\nimpl Drop for Item { fn drop(&mut self) { print!("drop item {}; ", self.changes); } }`,
  Word: `#[derive(Clone, Copy)] ${item('Word')}`,
  Sibling: 'struct Sibling(u32); impl Drop for Sibling { fn drop(&mut self) { log("drop sibling"); } }',
  pair: `struct Pair<T> { item: T, sibling: Sibling }
fn pair<T>(item: T) -> Pair<T> { Pair { item, sibling: Sibling(0) } }`,
  get: 'impl<T> Pair<T> { fn get(&self) -> &T { evaluate(&self.item) } }',
  get_mut: 'impl<T> Pair<T> { fn get_mut(&mut self) -> &mut T { evaluate(&mut self.item) } }',
  Packed: '#[repr(C, packed)] struct Packed(u8, [Word; 1]);',
  View: "#[derive(Debug)] struct View<'a>(&'a str);",
  Wrapper: 'struct Wrapper<F>(F);',
};

/** The items that a text needs, and no others: a program stays short, and edition 2015 sees no `async`. */
export function supportFor(text: string): string[] {
  const namesIn = (code: string): string[] =>
    code.match(/\w+/g)!.filter((name) => Object.hasOwn(ITEMS, name));
  const needed = new Set(namesIn(text));
  for (const name of needed) for (const other of namesIn(ITEMS[name]!)) needed.add(other);
  return Object.entries(ITEMS).flatMap(([name, code]) => (needed.has(name) ? [code] : []));
}
