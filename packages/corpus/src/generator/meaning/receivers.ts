// The ways to write a receiver. Each leads to one `ITEM`, which logs its calls.

export interface Receiver {
  family: 'place' | 'element' | 'value' | 'guard';
  /** As it is written. `$` is the root, and `#` an index. */
  text: string;
  /** An expression. Without one, the root is the variable `bar`, or else `base`. */
  root?: string;
  /** The value of `bar`, which is declared beside the site. */
  bar?: string;
  /** The type and the value of `base`, a reference to something that outlives the site's function. */
  base?: [type: string, value: string];
  /** How many `*` lead from the text to the item. */
  derefs?: number;
  /** The most that a method can do with the item. */
  access: 'move' | 'mutate' | 'read';
  /** From edition 2021, a closure that takes the item leaves the rest of `bar`. */
  isSeparable?: boolean;
  /** The root is a reference, into a temporary or into something that lasts. */
  pointsTo?: 'temporary' | 'variable';
  isPacked?: boolean;
  /** What the function around it must allow. */
  needs?: '?' | 'await';
  /** Reaches the item afterwards, where the text would evaluate something again. */
  again?: string;
  /** Uses a sibling, which from edition 2021 the closure leaves free. */
  beside?: string;
}

type Row = Omit<Receiver, 'family'>;

const PAIR = 'pair(ITEM::new())';
const BORROWED: Receiver['base'] = ["&'r mut Pair<ITEM>", `&mut ${PAIR}`];
const CELL: Receiver['base'] = ["&'r RefCell<ITEM>", '&RefCell::new(ITEM::new())'];
const LOCK: Receiver['base'] = ["&'r Mutex<Pair<ITEM>>", `&Mutex::new(${PAIR})`];

const PLACES: Record<string, Row> = {
  variable: { text: '$', bar: 'ITEM::new()', access: 'move' },
  field: { text: '$.item', bar: PAIR, access: 'move', isSeparable: true },
  'nested field': { text: '($.0).item', bar: `(${PAIR},)`, access: 'move', isSeparable: true },
  'dereferenced box': { text: '(*$)', bar: 'Box::new(ITEM::new())', access: 'move' },
  'field behind a box': { text: '$.item', bar: `Box::new(${PAIR})`, access: 'move' },
  'shared pointer': { text: '$', bar: 'Arc::new(ITEM::new())', derefs: 1, access: 'read' },
  'field of a borrow': { text: '$.item', base: BORROWED, access: 'mutate', beside: 'base.sibling.0' },
  'shared borrow': { text: '$', base: ["&'r ITEM", '&ITEM::new()'], derefs: 1, access: 'read' },
  reborrow: {
    text: '$',
    base: BORROWED,
    bar: '&mut base.item',
    derefs: 1,
    access: 'mutate',
    again: 'base.item',
  },
};

const ELEMENTS: Record<string, Row> = {
  'element of an array': { text: '$[#]', bar: '[ITEM::new()]', access: 'mutate' },
  'element of a vector': { text: '$[#]', bar: 'vec![ITEM::new()]', access: 'mutate' },
  'element of an element': { text: '$[#][#]', bar: 'vec![[ITEM::new()]]', access: 'mutate' },
  'field of an element': { text: '$[#].item', bar: `vec![${PAIR}]`, access: 'mutate' },
  'element of a field': { text: '$.0[#]', bar: '(vec![ITEM::new()], 0)', access: 'mutate' },
  'element behind a pointer': { text: '$[#]', bar: 'Arc::new(vec![ITEM::new()])', access: 'read' },
  'element of a slice': { text: '$[#]', base: ["&'r mut [ITEM]", '&mut [ITEM::new()]'], access: 'mutate' },
  'element of a temporary': { text: '$[#]', root: 'evaluate(vec![ITEM::new()])', access: 'mutate' },
  'element of a field of a call': {
    text: '$.item[#]',
    root: 'evaluate(pair([ITEM::new()]))',
    access: 'mutate',
  },
  'element of a macro': { text: '$[#]', root: 'vec![evaluate(ITEM::new())]', access: 'mutate' },
  'packed element': { text: '$.1[#]', bar: 'Packed(0, [ITEM::new()])', access: 'read', isPacked: true },
};

const VALUES: Record<string, Row> = {
  call: { text: '$', root: 'evaluate(ITEM::new())', access: 'move' },
  'method call': { text: '$', root: 'evaluate(Some(ITEM::new())).unwrap()', access: 'move' },
  'field of a call': { text: '$.item', root: `evaluate(${PAIR})`, access: 'move' },
  'nested field of a call': { text: '$.0.item', root: `evaluate((${PAIR},))`, access: 'move' },
  'field of a boxed call': { text: '$.item', root: `evaluate(Box::new(${PAIR}))`, access: 'move' },
  'dereferenced call': { text: '(*$)', root: 'evaluate(Box::new(ITEM::new()))', access: 'move' },
  'field of a tuple': { text: '$.0', root: '(evaluate(ITEM::new()), Sibling(0))', access: 'move' },
  block: { text: '$', root: '({ let made = ITEM::new(); evaluate(made) })', access: 'move' },
  'field of a conditional': {
    text: '$.item',
    root: `(if evaluate(true) { ${PAIR} } else { panic!() })`,
    access: 'move',
  },
  'question mark': { text: '$', root: 'evaluate(Some(ITEM::new()))?', access: 'move', needs: '?' },
  'field after a question mark': {
    text: '$.item',
    root: `evaluate(Some(${PAIR}))?`,
    access: 'move',
    needs: '?',
  },
  await: { text: '$', root: 'later(ITEM::new()).await', access: 'move', needs: 'await' },
  'field after await': { text: '$.item', root: `later(${PAIR}).await`, access: 'move', needs: 'await' },
  'borrow of a variable': {
    text: '$',
    bar: PAIR,
    root: 'bar.get_mut()',
    derefs: 1,
    access: 'mutate',
    pointsTo: 'variable',
    again: 'bar.item',
  },
  'borrow of a borrow': {
    text: '$',
    base: BORROWED,
    root: 'base.get()',
    derefs: 1,
    access: 'read',
    pointsTo: 'variable',
    again: 'base.item',
  },
  'borrow of a temporary': {
    text: '$',
    root: `${PAIR}.get_mut()`,
    derefs: 1,
    access: 'mutate',
    pointsTo: 'temporary',
  },
};

// `again` panics if the guard is still held.
const GUARDS: Record<string, Row> = {
  Ref: {
    text: '$',
    base: CELL,
    root: 'base.borrow()',
    derefs: 1,
    access: 'read',
    again: 'base.borrow_mut()',
  },
  RefMut: {
    text: '$',
    base: CELL,
    root: 'base.borrow_mut()',
    derefs: 1,
    access: 'mutate',
    again: 'base.borrow()',
  },
  'guard of a variable': {
    text: '$',
    bar: 'Mutex::new(ITEM::new())',
    root: 'bar.lock().unwrap()',
    derefs: 1,
    access: 'mutate',
    again: 'bar.try_lock().unwrap()',
  },
  'field of a guard': {
    text: '$.item',
    base: LOCK,
    root: 'base.lock().unwrap()',
    access: 'mutate',
    again: 'base.try_lock().unwrap().item',
  },
  'borrow of a guard': {
    text: '$',
    base: LOCK,
    root: 'base.lock().unwrap().get()',
    derefs: 1,
    access: 'read',
    pointsTo: 'temporary',
    again: 'base.try_lock().unwrap().item',
  },
};

const inFamily = (family: Receiver['family'], rows: Record<string, Row>): Record<string, Receiver> =>
  Object.fromEntries(Object.entries(rows).map(([name, row]) => [name, { family, ...row }]));

export const RECEIVERS: Readonly<Record<string, Receiver>> = {
  ...inFamily('place', PLACES),
  ...inFamily('element', ELEMENTS),
  ...inFamily('value', VALUES),
  ...inFamily('guard', GUARDS),
};

/** Whether a `Sibling`, which logs its drop, is made along with the item. */
export function hasSibling({ root, bar, base }: Receiver): boolean {
  return /pair\(|Sibling/.test([root, bar, base].join());
}

export function spell(receiver: Receiver, index = () => 'index()', root = rootTextOf(receiver)): string {
  return receiver.text.replace(/#/g, index).replace('$', root);
}

export function rootTextOf({ root, bar }: Receiver): string {
  return root ?? (bar ? 'bar' : 'base');
}
