// Where a program puts its site.
import type { FnTrait, Parameter } from './signatures';

export interface UsePosition {
  /** A method value, a call in either form, or a number that only a field can be. */
  use: 'value' | 'call' | 'callee' | 'number';
  /** The closure outlives the receiver's scope. */
  escapes?: boolean;
  /** Nothing where the position cannot take the signature. */
  place(parts: Parts): Placed | undefined;
}

export interface Parts {
  /** The statements that declare the receiver. */
  setup: string;
  site: string;
  trait: FnTrait;
  /** Such as `Fn(u8) -> u32`. */
  bound: string;
  parameters: readonly Parameter[];
  /** An expression that calls a function, twice if it can. */
  call(callee: string): string;
}

export interface Placed {
  items?: string;
  /** Statements that end by declaring `result`. */
  body: string;
  /** The type of `result`, where it is a function for the scenario's caller to call. */
  returns?: string;
}

const LET = '#[allow(unused_mut)] let mut';

/** The site is an argument of a function with these generics and this parameter type. */
function passed(generics: string, type: string, argument = 'SITE', escapes = false): UsePosition {
  return {
    use: 'value',
    escapes,
    place: ({ setup, site, bound, trait, call }) => {
      if (trait === 'FnOnce' && type.startsWith('&')) return undefined;
      const borrow = (text: string): string => text.replace(/^&/, trait === 'Fn' ? '&' : '&mut ');
      const head = `fn apply${generics}(mut f: ${borrow(type)}) -> u32`.replace('BOUND', bound);
      return {
        items: `#[allow(unused_mut)] ${head} { ${call('f')} }`,
        body: `${setup}\nlet result = apply(${borrow(argument).replace('SITE', () => site)});`,
      };
    },
  };
}

/** The site is kept in the variable `f`, and called through `callee`. */
function kept(statement: string, callee = 'f', escapes = false): UsePosition {
  return {
    use: 'value',
    escapes,
    place: ({ setup, site, bound, call }) => {
      const parts: Record<string, string> = { SETUP: setup, SITE: site, BOUND: bound, LET };
      const filled = statement.replace(/SETUP|SITE|BOUND|LET/g, (hole) => parts[hole]!);
      return { body: `${filled}\nlet result = ${call(callee)};` };
    },
  };
}

/** The site is an argument of a method of std that passes `arity` arguments. */
function standard(arity: number, write: (site: string, argument: string) => string): UsePosition {
  return {
    use: 'value',
    place: ({ setup, site, parameters }) =>
      parameters.length === arity
        ? { body: `${setup}\nlet result = ${write(site, parameters[0]?.argument ?? '')};` }
        : undefined,
  };
}

function returned(type: string, write: (site: string) => string): UsePosition {
  return {
    use: 'value',
    escapes: true,
    place: ({ setup, site, bound }) => ({
      body: `${setup}\n${write(site)}`,
      returns: type.replace('BOUND', bound),
    }),
  };
}

function direct(use: UsePosition['use'], after = ''): UsePosition {
  return { use, place: ({ setup, site }) => ({ body: `${setup}\nlet result: u32 = ${site}${after};` }) };
}

export const POSITIONS: Readonly<Record<string, UsePosition>> = {
  'impl argument': passed('', 'impl BOUND'),
  'generic argument': passed('<F: BOUND>', 'F'),
  'optional argument': {
    use: 'value',
    place: ({ setup, site, bound, call }) => ({
      items: `fn apply<F>(f: Option<F>) -> u32 where F: ${bound} { ${LET} f = f.unwrap(); ${call('f')} }`,
      body: `${setup}\nlet result = apply(Some(${site}));`,
    }),
  },
  'borrowed object': passed('', '&dyn BOUND', '&SITE'),
  'boxed object': passed('', "Box<dyn BOUND + '_>", 'Box::new(SITE)'),
  'tail of a block': passed('', 'impl BOUND', '{ noted(2); SITE }'),
  'static bound': passed('', "impl BOUND + 'static", 'SITE', true),
  'static object': passed('', 'Box<dyn BOUND>', 'Box::new(SITE)', true),
  'Option::map': standard(1, (site, argument) => `Some(${argument}).map(${site}).unwrap()`),
  'Option::unwrap_or_else': standard(0, (site) => `None.unwrap_or_else(${site})`),
  'standard macro': standard(0, (site) => `{ assert!(None.unwrap_or_else(${site}) > 0); 1 }`),
  variable: kept('SETUP\nLET f = SITE;'),
  tuple: kept('SETUP\nLET f = (1, SITE);', '(f.1)'),
  'struct field': kept('SETUP\nLET f = Slot { item: SITE };', '(f.item)'),
  'match arm': kept('SETUP\nLET f = match noted(2) { 2 => SITE, _ => panic!() };'),
  'annotated variable': kept("SETUP\nLET f: Box<dyn BOUND + '_> = Box::new(SITE);"),
  'out of a block': kept('LET f = { SETUP\nSITE };', 'f', true),
  'out of a loop': kept('LET f = loop { SETUP\nbreak SITE; };', 'f', true),
  'out of a closure': kept('let make = || { SETUP\nSITE }; LET f = make();', 'f', true),
  'assigned outwards': kept('LET f; { SETUP\nf = SITE; }', 'f', true),
  'stored outwards': kept('let mut slot = None; { SETUP\nslot.replace(SITE); } LET f = slot?;', 'f', true),
  returned: returned('impl BOUND', (site) => `let result = ${site};`),
  'returned in a box': returned('Box<dyn BOUND>', (site) => `let result = Box::new(${site});`),
  called: direct('call'),
  'called in a chain': direct('call', '.min(9999)'),
  'called in parentheses': direct('callee'),
  arithmetic: direct('number', ' + 1'),
  'before a dot': direct('number', '.min(9999)'),
};
