// How a program comes by its receiver: what is known of its type, what holds it, and how it is written.
import type { Dice } from '../dice';
import type { Model } from './model';

/** The scenario's parameter `seed`. */
export interface Seed {
  generics: string;
  type: string;
  /** Turns the outermost layer into the argument. */
  wrap?: string;
}

export interface LookupReceiver {
  /** Statements that come first. */
  setup: string;
  text: string;
  /** It is a reference to the held value. */
  isReference?: boolean;
  /** Present where a part of it is evaluated once: that part, and the receiver in terms of it, as `held`. */
  once?: { value: string; rest: string; borrowsTemporary?: boolean };
}

/** Each way to hold a value, as the functions that wrap it, outermost first. One `*` undoes each. */
export const HOLDERS: Readonly<Record<string, readonly string[]>> = {
  value: [],
  '&': ['shared'],
  '&&': ['shared', 'shared'],
  '&mut': ['exclusive'],
  Box: ['Box::new'],
  '&mut Box': ['exclusive', 'Box::new'],
  Rc: ['Rc::new'],
  '&Rc': ['shared', 'Rc::new'],
  Arc: ['Arc::new'],
  'Pin<Box>': ['Box::pin'],
  'Pin<&mut>': ['pinned'],
  RefMut: ['guarded'],
};

export function pickSeed(dice: Dice, { outermost, isCopy, method }: Model): Seed {
  const concrete = { generics: '', type: outermost };
  if (dice.chance(8))
    return { generics: `<S: DerefMut<Target = ${outermost}> + Plain>`, type: 'S', wrap: 'Box::new' };
  if (method.trait?.implementor !== outermost || dice.chance(40)) return concrete;
  const bound = `model::${dice.pick(['', '', 'Sub'])}${method.trait.name}`;
  return dice.pick([
    { generics: `<S: ${bound} + Plain>`, type: 'S' },
    { generics: `<S: ${bound} + Plain${isCopy ? ' + Copy' : ''}>`, type: 'S' },
    { generics: '', type: `impl ${bound} + Plain` },
    { generics: '', type: `Box<dyn ${bound}>`, wrap: 'Box::new' },
  ]);
}

interface Parts {
  /** The held value. */
  value: string;
  variable: string;
  /** The method's name. `Decoy` has a field of that name. */
  name: string;
  /** `&` or `&mut `, as the method needs. */
  borrow: string;
}

/** Whether a variable needs `mut` depends on the method that wins. */
const LET = '#[allow(unused_mut, unused_variables)] let';

const place = (setup: string, text: string): LookupReceiver => ({ setup, text });
const computed = (value: string, before = '', after = ''): LookupReceiver => ({
  setup: '',
  text: before + value + after,
  once: { value, rest: `${before}held${after}` },
});

export const LOOKUP_RECEIVERS: Readonly<Record<string, (parts: Parts) => LookupReceiver>> = {
  variable: ({ value, variable }) => place(`${LET} mut ${variable} = ${value};`, variable),
  'late variable': ({ value, variable }) =>
    place(`${LET} mut ${variable}; ${variable} = ${value};`, variable),
  parenthesized: ({ value, variable }) => place(`${LET} mut ${variable} = ${value};`, `(${variable})`),
  'tuple field': ({ value, variable }) =>
    place(`${LET} mut ${variable} = (0, (${value},));`, `${variable}.1.0`),
  'struct field': ({ value, variable }) =>
    place(`${LET} mut ${variable} = Slot { item: ${value} };`, `${variable}.item`),
  dereferenced: ({ value, variable }) =>
    place(`${LET} mut ${variable} = Box::new(${value});`, `(*${variable})`),
  pattern: ({ value, variable }) =>
    place(`${LET} Some((mut ${variable}, _)) = Some((${value}, 0)) else { panic!() };`, variable),
  'default binding mode': ({ value, variable, borrow }) => ({
    ...place(`${LET} Slot { item: ${variable} } = ${borrow}Slot { item: ${value} };`, variable),
    isReference: true,
  }),
  'shadows a decoy': ({ value, variable, name }) =>
    place(`${LET} ${variable} = Decoy { ${name}: 1 }; ${LET} mut ${variable} = ${value};`, variable),
  'shadowed by a decoy': ({ value, variable, name }) =>
    place(`${LET} ${variable} = ${value}; ${LET} ${variable} = Decoy { ${name}: 1 };`, variable),
  'shadowed for a while': ({ value, variable, name }) =>
    place(
      `${LET} mut ${variable} = ${value}; if let Some(${variable}) = Some(Decoy { ${name}: 1 }) { noted(${variable}.${name}); }`,
      variable,
    ),
  call: ({ value }) => computed(`traced(${value})`),
  'method call': ({ value }) => computed(`Some(traced(${value})).unwrap()`),
  'field of a call': ({ value }) => computed(`traced(Slot { item: ${value} })`, '', '.item'),
  'dereferenced call': ({ value }) => computed(`Box::new(traced(${value}))`, '(*', ')'),
  block: ({ value }) => computed(`{ noted(1); ${value} }`, '(', ')'),
  conditional: ({ value }) => computed(`if noted(1) == 1 { ${value} } else { panic!() }`, '(', ')'),
  'question mark': ({ value }) => computed(`Some(traced(${value}))?`),
  element: ({ value, variable, borrow }) => ({
    setup: `${LET} mut ${variable} = [${value}];`,
    text: `${variable}[noted(0) as usize]`,
    once: { value: `${borrow}${variable}[noted(0) as usize]`, rest: '(*held)' },
  }),
  'borrow of a temporary': ({ value, borrow }) => {
    const text = `traced(Slot { item: ${value} }).${borrow === '&' ? 'get' : 'get_mut'}()`;
    return {
      setup: '',
      text,
      isReference: true,
      once: { value: text, rest: 'held', borrowsTemporary: true },
    };
  },
};
