import { nodeHost } from '../../src/hosts/node';
import { openStdLibrary } from '../../src/items/std/library';
import { BLANKET } from '../../src/items/ty';

const text = nodeHost.stdIndex();
const std = openStdLibrary(text);

function find(path, namespace = 'type') {
  const [crate, ...names] = path.split('::');
  return names.reduce(
    (module, name, index) => std.lookup(module, name, index === names.length - 1 ? namespace : 'type'),
    std.root(crate),
  );
}

const method = (head, name) => std.inherentImpls(head).flatMap((impl) => impl.members(name))[0];

function show(ty) {
  const args = ty.args.map(show).join(', ');
  const applied = (name) => (args ? `${name}<${args}>` : name);
  if (ty.kind === 'param') return ty.param.name;
  if (ty.kind === 'adt') return applied(ty.def.name);
  if (ty.kind === 'ref') return `&${ty.mutable ? 'mut ' : ''}${args}`;
  if (ty.kind === 'tuple') return `(${args})`;
  if (ty.kind === 'projection') return `${applied(ty.trait.name)}::${ty.name}`;
  if (ty.kind === 'dyn') return `dyn ${ty.traits.map(({ name }) => name).join(' + ')}`;
  return applied(ty.name ?? ty.kind);
}

const showBound = ({ trait, args, bindings }) =>
  `${trait.name}<${[...args.map(show), ...bindings.map(({ name, ty }) => `${name} = ${show(ty)}`)].join(', ')}>`;

function showFn({ signature: { receiver, params, result } }) {
  const inputs = params.map(({ name, ty }) => `${name}: ${show(ty)}`);
  return `(${[...(receiver ? [show(receiver)] : []), ...inputs].join(', ')}) -> ${show(result)}`;
}

test('the three crates are one graph', () => {
  expect(find('std::vec::Vec').name).toBe('Vec');
  expect(find('std::vec::Vec')).toBe(find('alloc::vec::Vec'));
  expect(find('std::fmt::Display')).toBe(find('core::fmt::Display'));
  expect(find('std::collections::HashMap')).toBe(find('std::collections::hash_map::HashMap'));
  expect(find('std::collections::hash_map').parent).toBe(find('std::collections'));
  expect(std.owns(find('std::os::unix::fs'))).toBe(true);
  expect(std.owns({ kind: 'module', name: 'std' })).toBe(false);
});

test('each edition has its prelude', () => {
  const some = find('std::option::Option').variants[1];
  expect(find('std::prelude::rust_2015::Some', 'value')).toBe(some);
  expect(find('core::prelude::rust_2024::Some')).toBe(some);
  const exports = (edition, trait) => std.exportsTrait(find(`std::prelude::rust_${edition}`), find(trait));
  expect([2018, 2021].map((edition) => exports(edition, 'std::convert::TryInto'))).toEqual([false, true]);
  expect([2021, 2024].map((edition) => exports(edition, 'std::future::Future'))).toEqual([false, true]);
});

test('primitives, constructors and constants have names', () => {
  expect(show(find('std::primitive::u8').ty)).toBe('u8');
  expect(find('std::cmp::Reverse', 'value')).toBe(find('std::cmp::Reverse').variants[0]);
  expect(find('std::sync::Arc', 'value')).toBeUndefined();
  expect(show(find('std::f64::consts::PI', 'value').ty)).toBe('f64');
  expect(show(method('u8', 'MAX').ty)).toBe('u8');
  expect(find('std::ops::Range').variants[0].fields.map(({ name }) => name)).toEqual(['start', 'end']);
  expect(find('std::vec::Vec').variants[0].fields).toEqual([]);
});

test.each([
  ['slice', 'to_vec', '(&slice<T>) -> Vec<T, Global>'],
  ['slice', 'get', '(&slice<T>, index: I) -> Option<&SliceIndex<I, slice<T>>::Output>'],
  ['slice', 'join', '(&slice<T>, sep: Separator) -> Join<slice<T>, Separator>::Output'],
  ['slice', 'to_ascii_uppercase', '(&slice<u8>) -> Vec<u8, Global>'],
  ['str', 'to_uppercase', '(&str) -> String'],
  ['str', 'parse', '(&str) -> Result<F, FromStr<F>::Err>'],
  ['f64', 'powi', '(f64, n: i32) -> f64'],
  ['array', 'map', '(array<T>, f: F) -> array<U>'],
  ['*const', 'is_null', '(pointer<T>) -> bool'],
])('%s has %s', (head, name, signature) => {
  expect(showFn(method(head, name))).toBe(signature);
});

test('trait objects have inherent methods, and lifetimes by the default rules', () => {
  expect(showFn(method(find('std::any::Any'), 'downcast_ref'))).toMatch(/^\(&dyn Any.*\) -> Option<&T>$/);
  expect(showFn(method(find('std::error::Error'), 'downcast'))).toMatch(/^\(Box<dyn Error/);
  expect(find('std::panic::set_hook', 'value').signature.params[0].ty.args[0].isStatic).toBe(true);
  expect(find('std::fmt::write', 'value').signature.params[0].ty.args[0].isStatic).toBe(false);
});

test("a method's types use its owner's parameters", () => {
  const push = method(find('std::vec::Vec'), 'push');
  expect(push).toBe(method(find('std::vec::Vec'), 'push'));
  expect(push.signature.params[0].ty.param).toBe(push.owner.generics.params[0]);
  const iterator = find('std::iter::Iterator');
  expect(iterator.member('map').signature.receiver.param).toBe(iterator.generics.params[0]);
});

test('bounds are complete', () => {
  const bounds = ({ generics }) => generics.predicates.map(showBound);
  expect(bounds(find('std::iter::Iterator').member('map').signature)).toEqual([
    'Sized<Self>',
    'FnMut<F, (Iterator<Self>::Item), Output = B>',
  ]);
  expect(bounds(find('std::cmp::Ord'))).toEqual(['Eq<Self>', 'PartialOrd<Self, Self>']);
  expect(find('std::iter::IntoIterator').associatedType('IntoIter').map(showBound)).toEqual([
    'Iterator<IntoIterator<Self>::IntoIter, Item = IntoIterator<Self>::Item>',
  ]);
  expect(showFn(find('std::ops::IndexMut').member('index_mut'))).toBe(
    '(&mut Self, index: Idx) -> &mut Index<Self, Idx>::Output',
  );
  expect(find('std::thread::spawn', 'value').signature.generics.outliveStatic.map(show)).toEqual(['F', 'T']);
  expect(find('std::boxed::Box').generics.params[0].maybeUnsized).toBe(true);
});

test('an `impl Trait` argument is a synthetic parameter', () => {
  const { generics, params } = method(find('std::option::Option'), 'is_some_and').signature;
  expect(generics.params).toMatchObject([{ synthetic: true }]);
  expect(params[0].ty.param).toBe(generics.params[0]);
  expect(generics.predicates.map(showBound)).toEqual(['FnOnce<impl FnOnce, (T), Output = bool>']);
});

test('impls are found by head', () => {
  const [deref] = std.traitImpls(find('std::ops::Deref'), find('std::string::String'));
  expect(show(deref.associatedType('Target'))).toBe('str');
  expect(std.traitImpls(find('std::string::ToString'), BLANKET)).toHaveLength(1);
  expect(std.traitImpls(find('std::string::ToString'), find('std::vec::Vec'))).toEqual([]);
  expect(std.traitImpls(find('std::fmt::Debug'), BLANKET)).toEqual([]);
  for (const head of ['fn', 'tuple3', '&', 'array']) {
    expect(std.traitImpls(find('std::fmt::Debug'), head)).toHaveLength(1);
  }
  expect(std.traitImpls(find('std::marker::Send'), find('std::rc::Rc'))).toEqual([]);
});

test('only stable functions are known by name', () => {
  const names = ['len', 'new', 'map_windows', 'constructor', ''];
  expect(names.map(std.hasMethod)).toEqual([true, false, false, false, false]);
  expect(['into_vec', 'wake', 'poll', 'len'].map(std.hasPointerMethod)).toEqual([true, true, false, false]);
});

test('unstable methods and library features are known by name', () => {
  const declared = std
    .traitsWithMember('write_str')
    .map((trait) => [trait.name, trait.member('write_str').isUnstable]);
  expect(declared).toEqual([
    ['Write', false],
    ['Hasher', true],
  ]);
  expect(['iter_intersperse', 'iter_zip', 'never_heard_of', 'len'].map(std.hasFeature)).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

test('the index is ASCII, and other text is refused', () => {
  expect(text).toMatch(/^[\n -~]+$/);
  expect(() => openStdLibrary('{}')).toThrow('damaged');
});
