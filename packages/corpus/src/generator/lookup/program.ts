// A program that tests which method a name means, with the twins that a person would write in place of its sugar.
import type { Edition } from '@dotsugar/desugar';
import type { Dice } from '../dice';
import type { Module, GeneratedProgram } from '../program';
import { pickModel, type Model } from './model';
import { POSITIONS, type Parts, type UsePosition } from './positions';
import { HOLDERS, pickSeed, LOOKUP_RECEIVERS, type LookupReceiver } from './receivers';

export interface LookupProgram extends GeneratedProgram {
  /** With a closure or a plain call. Absent where no function can stand. */
  twin?: Module;
  /** The same with the receiver in a box, where some method takes one. */
  boxedTwin?: Module;
}

/** What the programs of a crate share. `noted` prints, so that the order of evaluation shows. */
const SUPPORT = `mod support {
pub use std::{cell::{RefCell, RefMut}, ops::{Deref, DerefMut}, pin::Pin, rc::Rc, sync::Arc};
pub type Owned<T> = Box<T>;
pub trait Plain: Unpin + 'static {} impl<T: Unpin + 'static> Plain for T {}
pub struct Slot<T> { pub item: T }
impl<T> Slot<T> { pub fn get(&self) -> &T { &self.item } pub fn get_mut(&mut self) -> &mut T { &mut self.item } }
pub fn noted(number: u32) -> u32 { print!("{} ", number); number }
pub fn traced<T>(value: T) -> T { noted(99); value }
pub fn text() -> String { String::from("text") }
pub fn size(text: &str) -> u32 { text.len() as u32 }
pub fn exclusive<T: 'static>(value: T) -> &'static mut T { Box::leak(Box::new(value)) }
pub fn shared<T: 'static>(value: T) -> &'static T { exclusive(value) }
pub fn pinned<T: Plain>(value: T) -> Pin<&'static mut T> { Pin::new(exclusive(value)) }
pub fn guarded<T: 'static>(value: T) -> RefMut<'static, T> { shared(RefCell::new(value)).borrow_mut() }
}`;

/** Names that std's types and blanket impls also use. */
const CONTESTED_NAMES = ['len', 'count', 'take', 'as_ref', 'borrow', 'pointer', 'r#match'];
const VARIABLES = ['bar', 'bar', 'val', 'recv', 'arg', 'arg1', 'größe', 'r#type'];
const CONSTANTS = ['const NAME: u8 = 0;', 'static NAME: u8 = 0;', 'struct NAME;'];

export function lookupProgram(dice: Dice, index: number, edition: Edition): LookupProgram {
  for (;;) {
    const program = tryProgram(dice, index, edition);
    if (program) return program;
  }
}

function tryProgram(dice: Dice, index: number, edition: Edition): LookupProgram | undefined {
  const name = dice.chance(15) ? dice.pick(CONTESTED_NAMES) : `zoo${index}`;
  const model = pickModel(dice, name);
  const { self, parameters } = model.method;
  const seed = pickSeed(dice, model);
  const holder = dice.pick(dice.chance(95) ? self.holders : Object.keys(HOLDERS));
  const [receiverKind, makeReceiver] = dice.pick(Object.entries(LOOKUP_RECEIVERS));
  const [positionKind, position] = dice.pick(Object.entries(POSITIONS));
  const variable = dice.pick(VARIABLES);
  const value = HOLDERS[holder]!.reduceRight((inner, wrap) => `${wrap}(${inner})`, 'seed');
  const receiver = makeReceiver({ value, variable, name, borrow: self.trait === 'FnMut' ? '&mut ' : '&' });
  const borrowsLocally = /element|temporary|binding mode/.test(receiverKind);
  if (borrowsLocally && (position.escapes || (self.trait === 'FnOnce' && dice.chance(70)))) return undefined;
  if (receiverKind === 'shadowed by a decoy' && position.use !== 'number' && dice.chance(80))
    return undefined;
  if (receiverKind === 'question mark' && positionKind === 'out of a closure') return undefined;

  const list = parameters.map(({ argument }) => argument).join(', ');
  const parts: Omit<Parts, 'site'> = {
    setup: receiver.setup,
    trait: self.trait,
    bound: `${self.trait}(${parameters.map(({ given }) => given).join(', ')}) -> u32`,
    parameters,
    call: (callee) =>
      self.trait === 'FnOnce' ? `${callee}(${list})` : `{ noted(${callee}(${list})); ${callee}(${list}) }`,
  };
  if (!position.place({ ...parts, site: '' })) return undefined;

  const taken = dice.pick(['val', 'recv', 'arg', 'arg1', 'other'].filter((word) => word !== variable));
  const constant = dice.chance(20) ? dice.pick(CONSTANTS).replace('NAME', taken) : '';
  // Reading the receiver afterwards shows a closure that took it, or changed a copy of it.
  const isReadAfter =
    !receiver.once &&
    !position.escapes &&
    !seed.generics &&
    seed.type === model.outermost &&
    self.trait !== 'FnOnce' &&
    receiverKind !== 'shadowed by a decoy' &&
    positionKind !== 'annotated variable';

  const made = `${model.outermost}::new()`;
  const scenario = `scenario(${seed.wrap ? `${seed.wrap}(${made})` : made})`;
  const write = (site: string): Module => {
    const { items = '', body, returns } = position.place({ ...parts, site })!;
    const text = [
      'use crate::support::*;',
      ...model.lines,
      `struct Decoy { ${name}: u32 } ${constant}`,
      items,
      `fn scenario${seed.generics}(seed: ${seed.type}) -> Option<${returns ?? 'u32'}> {`,
      body,
      `${isReadAfter ? `noted(${receiver.text}.total()); ` : ''}Some(result) }`,
      returns
        ? `fn outcome() -> Option<u32> { #[allow(unused_mut)] let mut f = ${scenario}?; Some(${parts.call('f')}) }`
        : `fn outcome() -> Option<u32> { ${scenario} }`,
      'pub fn run() { print!("{:?}", outcome()); }',
    ].join('\n');
    return { prelude: [SUPPORT], text };
  };

  const dot = `${receiver.text}.${name}`;
  const sugar = { value: dot, number: dot, call: `${dot}(${list})`, callee: `(${dot})(${list})` }[
    position.use
  ];
  const derefs = HOLDERS[holder]!.length + (seed.wrap ? 1 : 0) + (model.boxedDepth ?? 0);
  const twinWith = (wrap: (text: string) => string): Module =>
    write(byHand(model, receiver, position, (text) => `${wrap(text)}.${name}`));
  const hasTwin = position.use !== 'number';
  return {
    index,
    edition,
    features: [
      `self: ${self.text}`,
      `holder: ${holder}`,
      `written: ${receiverKind}`,
      `position: ${positionKind}`,
      `edition: ${edition}`,
    ],
    sugared: write(sugar),
    twin: hasTwin ? twinWith((text) => text) : undefined,
    boxedTwin:
      hasTwin && model.boxedDepth !== undefined
        ? twinWith((text) => `Box::new(${'*'.repeat(derefs + (receiver.isReference ? 1 : 0))}${text})`)
        : undefined,
  };
}

/** The closure or call of a person who knows every type. */
function byHand(
  { method: { parameters } }: Model,
  { text, once }: LookupReceiver,
  { use, escapes }: UsePosition,
  methodOn: (receiver: string) => string,
): string {
  if (use !== 'value') return `${methodOn(text)}(${parameters.map(({ argument }) => argument).join(', ')})`;
  const head = parameters.map(({ given }, index) => `p${index}: ${given}`).join(', ');
  const call = `${methodOn(once?.rest ?? text)}(${parameters.map((_, index) => `p${index}`).join(', ')})`;
  if (!once) return `${escapes ? 'move ' : ''}|${head}| ${call}`;
  return once.borrowsTemporary
    ? `match ${once.value} { held => move |${head}| ${call} }`
    : `{ #[allow(unused_mut)] let mut held = ${once.value}; move |${head}| ${call} }`;
}
