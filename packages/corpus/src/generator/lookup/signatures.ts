// The `self` types and parameters of generated methods.
import type { Dice } from '../dice';

export type FnTrait = 'Fn' | 'FnMut' | 'FnOnce';

export interface SelfType {
  text: string;
  /** What a closure that calls the method can be. */
  trait: FnTrait;
  /** The ways to hold a value from which the method can usually be called. */
  holders: readonly string[];
  isBoxed?: boolean;
}

export interface Parameter {
  declared: string;
  /** The type that callers pass, which may coerce to the declared one. */
  given: string;
  argument: string;
  /** A `u32` that the method makes of it. */
  value: string;
}

const MUTABLE = ['value', 'value', '&mut', 'Box', '&mut Box', 'Pin<Box>', 'RefMut'];
const ANY = [...MUTABLE, '&', '&', '&&', 'Rc', 'Arc', '&Rc', 'Pin<&mut>'];
const BOXABLE = ['value', 'value', 'value', 'value', 'Box', '&', 'Rc'];

const SHARED: SelfType = { text: '&self', trait: 'Fn', holders: ANY };
const EXCLUSIVE: SelfType = { text: '&mut self', trait: 'FnMut', holders: MUTABLE };
const OWNED: SelfType = { text: 'self', trait: 'FnOnce', holders: ['value', 'value', 'Box', '&'] };
const BOXED: SelfType = { text: 'self: Box<Self>', trait: 'FnOnce', holders: BOXABLE, isBoxed: true };

export const SELF_TYPES: readonly SelfType[] = [
  ...[SHARED, SHARED, SHARED, SHARED, EXCLUSIVE, EXCLUSIVE, EXCLUSIVE, OWNED, OWNED, BOXED, BOXED],
  { ...SHARED, text: 'self: &Self' },
  { ...BOXED, text: 'self: Owned<Self>' },
  { text: 'self: Rc<Self>', trait: 'FnOnce', holders: ['Rc'] },
  { text: 'self: Arc<Self>', trait: 'FnOnce', holders: ['Arc'] },
  { text: 'self: &Rc<Self>', trait: 'Fn', holders: ['Rc', '&Rc'] },
  { text: 'self: &mut Box<Self>', trait: 'FnMut', holders: ['Box', '&mut Box'] },
  { text: 'self: Pin<&mut Self>', trait: 'FnOnce', holders: ['Pin<&mut>'] },
  { text: 'self: Pin<Box<Self>>', trait: 'FnOnce', holders: ['Pin<Box>'] },
];

const PARAMETERS: readonly ((name: string) => Parameter)[] = [
  (name) => ({ declared: `${name}: u32`, given: 'u32', argument: '3', value: name }),
  (name) => ({ declared: `${name}: u8`, given: 'u8', argument: '4', value: `${name} as u32` }),
  (name) => ({ declared: `${name}: &u32`, given: '&u32', argument: '&noted(5)', value: `*${name}` }),
  (name) => ({ declared: `${name}: &str`, given: '&str', argument: '&*text()', value: `size(${name})` }),
  (name) => ({ declared: `${name}: &str`, given: '&String', argument: '&text()', value: `size(${name})` }),
  (name) => ({ declared: `${name}: &mut u32`, given: '&mut u32', argument: '&mut 6', value: `*${name}` }),
  (name) => ({ declared: `${name}: impl Into<u32>`, given: 'u8', argument: '7u8', value: `${name}.into()` }),
  (name) => ({ declared: `(${name}, _): (u32, u8)`, given: '(u32, u8)', argument: '(8, 9)', value: name }),
  () => ({ declared: '_: bool', given: 'bool', argument: 'true', value: '0' }),
];

export function pickParameters(dice: Dice): Parameter[] {
  const names = dice.pick([
    ['val', 'other', 'last'],
    ['recv', 'arg', 'val'],
    ['arg2', 'arg1', 'r#type'],
  ]);
  return names.slice(0, dice.pick([0, 0, 1, 1, 1, 2, 2, 3])).map((name) => dice.pick(PARAMETERS)(name));
}
