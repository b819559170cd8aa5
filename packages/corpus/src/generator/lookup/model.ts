// A program's types: a `Deref` chain, on whose layers methods and fields compete for one name.
import type { Dice } from '../dice';
import { pickParameters, SELF_TYPES, type Parameter, type SelfType } from './signatures';

export interface Model {
  /** The module that defines the types, and the imports from it. */
  lines: string[];
  /** The outermost layer's type. */
  outermost: string;
  isCopy: boolean;
  /** The method that the program means to use. A rival may win the lookup. */
  method: Method;
  /** How many `*` lead from the outermost layer to the first that has a `Box<Self>` method. */
  boxedDepth?: number;
}

export interface Method {
  kind: 'method';
  layer: number;
  self: SelfType;
  parameters: Parameter[];
  /** Absent for an inherent method. */
  trait?: { name: string; implementor: string };
}

type Member = Method | { kind: 'field' | 'callable-field' | 'function'; layer: number };

const VISIBILITIES = ['pub ', 'pub ', 'pub(crate) ', 'pub(super) ', 'pub(self) ', ''];

export function pickModel(dice: Dice, name: string): Model {
  const layers = Array.from({ length: dice.pick([1, 1, 2, 2, 3]) }, (_, layer) => layer);
  const self = dice.pick(SELF_TYPES);
  // Few methods that take a value or a pointer can be called through a `Deref`.
  const isOutermost = (self.trait === 'FnOnce' || self.holders.length < 3) && dice.chance(75);
  const method = pickMethod(dice, self, isOutermost ? layers.length - 1 : dice.pick(layers), 'Main');
  const members: Member[] = [method];
  for (const trait of ['Rival', 'Third'].slice(0, dice.pick([0, 1, 1, 2]))) {
    const rival = pickRival(dice, dice.pick(layers), trait, method);
    if (!members.some((member) => clashes(member, rival))) members.push(rival);
  }

  const isCopy = dice.chance(60);
  const derive = isCopy ? '#[derive(Clone, Copy)] ' : '';
  const methods = members.filter((member) => member.kind === 'method');
  const boxed = methods.filter(({ self }) => self.isBoxed).map(({ layer }) => layers.length - 1 - layer);
  return {
    lines: [
      'mod model { use crate::support::*;',
      ...layers.map((layer) => derive + layerText(dice, name, layer, members)),
      ...members.flatMap((member, index) => memberText(dice, name, member, index)),
      '}',
      `use self::model::{${layers.map((layer) => `Layer${layer}`).join(', ')}};`,
      ...methods.flatMap(({ trait }) => (trait ? importOf(dice, trait.name) : [])),
    ],
    outermost: `Layer${layers.length - 1}`,
    isCopy,
    method,
    boxedDepth: boxed.length > 0 ? Math.min(...boxed) : undefined,
  };
}

function pickMethod(dice: Dice, self: SelfType, layer: number, trait: string): Method {
  const method: Method = { kind: 'method', layer, self, parameters: pickParameters(dice) };
  if (dice.chance(50)) return method;
  const own = `Layer${layer}`;
  const isOdd = !self.isBoxed && dice.chance(trait === 'Main' ? 15 : 50);
  const implementor = isOdd ? dice.pick([`&${own}`, `&mut ${own}`, `Box<${own}>`, `Rc<${own}>`, 'T']) : own;
  return { ...method, trait: { name: trait, implementor } };
}

function pickRival(dice: Dice, layer: number, trait: string, { parameters }: Method): Member {
  const kind = dice.pick(['method', 'method', 'method', 'field', 'callable-field', 'function'] as const);
  if (kind !== 'method') return { kind, layer };
  return { ...pickMethod(dice, dice.pick(SELF_TYPES), layer, trait), ...(dice.chance(65) && { parameters }) };
}

function clashes(left: Member, right: Member): boolean {
  const namespaceOf = (member: Member): string =>
    member.kind.endsWith('field') ? 'fields' : (member.kind === 'method' && member.trait?.name) || 'inherent';
  return left.layer === right.layer && namespaceOf(left) === namespaceOf(right);
}

function layerText(dice: Dice, name: string, layer: number, members: readonly Member[]): string {
  const [own, inner] = [`Layer${layer}`, `Layer${layer - 1}`];
  const fields = [['pub state', 'u32', `${layer + 1}`]];
  if (layer > 0) fields.push(['inner', inner, `${inner}::new()`]);
  const field = members.find((member) => member.layer === layer && member.kind.endsWith('field'));
  if (field) {
    const { parameters } = members[0] as Method;
    const callable = [
      `fn(${parameters.map(({ given }) => given).join(', ')}) -> u32`,
      `|${parameters.map(() => '_').join(', ')}| 900`,
    ];
    fields.push([dice.pick(VISIBILITIES) + name, ...(field.kind === 'field' ? ['u32', '800'] : callable)]);
  }
  const declared = fields.map(([label, type]) => `${label}: ${type}`).join(', ');
  const values = fields.map(([label, , value]) => `${label!.split(' ').at(-1)}: ${value}`).join(', ');
  const total = layer > 0 ? 'self.state + 10 * self.inner.total()' : 'self.state';
  return [
    `pub struct ${own} { ${declared} }`,
    `impl ${own} { pub fn new() -> Self { ${own} { ${values} } } pub fn total(&self) -> u32 { ${total} } }`,
    ...(layer > 0
      ? [
          `impl Deref for ${own} { type Target = ${inner}; fn deref(&self) -> &${inner} { &self.inner } }`,
          `impl DerefMut for ${own} { fn deref_mut(&mut self) -> &mut ${inner} { &mut self.inner } }`,
        ]
      : []),
  ].join('\n');
}

function memberText(dice: Dice, name: string, member: Member, index: number): string[] {
  const own = `Layer${member.layer}`;
  if (member.kind === 'function') return [`impl ${own} { pub fn ${name}(_: &Self) -> u32 { 700 } }`];
  if (member.kind !== 'method') return [];

  const { self, parameters, trait } = member;
  const headOf = (list: string[]): string => `fn ${name}(${[self.text, ...list].join(', ')}) -> u32`;
  const head = headOf(parameters.map(({ declared }) => declared));
  const hasState = !trait || trait.implementor === own;
  const terms = [
    `${index + 1}000`,
    ...(hasState ? ['self.state'] : []),
    ...parameters.map(({ value }) => value),
  ];
  const body = `{ ${hasState && self.trait === 'FnMut' ? 'self.state += 1; ' : ''}${terms.join(' + ')} }`;
  if (!trait) {
    const visibility = dice.pick(index === 0 ? VISIBILITIES.slice(0, 4) : VISIBILITIES);
    return [`impl ${own} { ${visibility}${head} ${body} }`];
  }
  // A method without a body cannot have patterns.
  const required = headOf(parameters.map(({ declared }) => declared.replace(/^\(.*?\):/, '_:')));
  const generics = trait.implementor === 'T' ? '<T>' : '';
  return [
    `pub trait ${trait.name} { ${required}; } pub trait Sub${trait.name}: ${trait.name} {}`,
    `impl${generics} ${trait.name} for ${trait.implementor} { ${head} ${body} }`,
    `impl${generics} Sub${trait.name} for ${trait.implementor} {}`,
  ];
}

function importOf(dice: Dice, trait: string): string[] {
  if (dice.chance(trait === 'Main' ? 10 : 40)) return [];
  return [`use self::model::${dice.pick([trait, trait, `${trait} as _`, `${trait} as Any${trait}`, '*'])};`];
}
