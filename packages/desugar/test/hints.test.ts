import { hinter, memberNamesIn } from '../src';

const ITEMS = `type Hook = Box<dyn Fn()>;
struct S<F> { size: u8, run: fn(u8), hook: Hook, map: F }
impl<F: Fn()> S<F> { fn size(&self) {} fn run(&self) {} fn hook(&self) {} fn map(&self) {} fn add(&self) {} }
`;

test.each([
  ['f(s.add)', ['likely', 'possible']],
  ['(s.unheard)(1)', ['likely', 'possible']],
  ['f(s.unheard, 1)', ['possible']],
  ['f(s.size)', ['possible']],
  ['f(s.run)', ['possible', 'conflicts']],
  ['let g: Hook = s.hook;', ['conflicts']],
  ['{ s.map }', ['conflicts']],
  ['f(s.add(), s.size + 1, s.add::<A<_>, _>(), 0..add, s.await)', []],
  ['// f(s.add)', []],
])('%s gives %j', (code, kinds) => {
  const hints = hinter([memberNamesIn([ITEMS + code])])(code);
  expect(Object.keys(hints).filter((kind) => hints[kind].length > 0)).toEqual(kinds);
});
