import { dotsugar, folderWith } from './dotsugar';

const SNIPPET = `#![allow(dead_code)]
struct Bar(u8);
impl Bar { fn zoo(&self, arg: u8) -> u8 { self.0 + arg } fn owned(self: Box<Self>) -> u8 { self.0 } }
let (bar, far) = (Bar("1".parse()?), Bar(2));
let zoo = far.zoo;
let sum = std::thread::spawn(move || zoo(1)).join().unwrap();
(Some(sum).map(bar.zoo), Bar(5).owned()) // The last expression.`;

const EXPANDED = SNIPPET.replace('far.zoo', 'move |arg| far.zoo(arg)')
  .replace('bar.zoo', '|arg| bar.zoo(arg)')
  .replace('Bar(5)', 'Box::new(Bar(5))');

describe.each(['static', 'auto', 'compiler'])('under `%s`', (resolver) => {
  test('a snippet is expanded in place', () => {
    const result = dotsugar(['-', '--resolver', resolver], { input: SNIPPET });
    expect(result).toEqual({ status: 0, stdout: EXPANDED, stderr: '' });
  });

  test('a forgotten call in one is an error at its place', () => {
    const cwd = folderWith({ 'a.rs': 'let mut v = vec![1]; v.clear;' });
    const { status, stderr } = dotsugar(['a.rs', '--resolver', resolver, '--message-format=short'], { cwd });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^a\.rs:1:24: error\[dotsugar::not-called\].*\n$/),
    ]);
  });
});

test('`run` prints the last expression', () => {
  const result = dotsugar(['run', 'a.rs'], { cwd: folderWith({ 'a.rs': SNIPPET }) });
  expect(result).toEqual({ status: 0, stdout: '(Some(4), 5)\n', stderr: '' });
});

test('`run` awaits', () => {
  const input = 'struct Db;\nimpl Db { async fn get(&self, id: u8) -> u8 { id + 1 } }\n(Db.get)(1).await';
  expect(dotsugar(['run', '-'], { input })).toEqual({ status: 0, stdout: '2\n', stderr: '' });
});

test("rustc's errors quote the snippet, and not the `main` around it", () => {
  const { stderr } = dotsugar(['run', 'a.rs'], { cwd: folderWith({ 'a.rs': 'let n: u8 = "a"; n' }) });
  expect(stderr).toContain(' --> a.rs:1:13\n  |\n1 | let n: u8 = "a"; n\n');
});
