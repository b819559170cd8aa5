// The item's method: how it takes `self`, and its parameters and result.

export interface MethodKind {
  self: '&self' | '&mut self' | 'self' | 'self: Box<Self>';
  /** For an `async fn`, whether its callers ask for an `AsyncFn*`, or for a function that returns a future. */
  async?: 'closure' | 'future';
}

export const KINDS: Readonly<Record<string, MethodKind>> = {
  shared: { self: '&self' },
  mutable: { self: '&mut self' },
  owned: { self: 'self' },
  boxed: { self: 'self: Box<Self>' },
  async_shared: { self: '&self', async: 'closure' },
  async_mutable: { self: '&mut self', async: 'closure' },
  async_owned: { self: 'self', async: 'closure' },
  future_shared: { self: '&self', async: 'future' },
  future_owned: { self: 'self', async: 'future' },
};

interface Parameter {
  declared: string;
  /** The type that callers pass, where it is another. */
  given?: string;
  /** A borrow is of a temporary, so each call has a lifetime of its own. */
  argument: string;
  /** What `{:?}` makes of it. */
  shown: string;
}

interface Result {
  declared: string;
  /** The type that callers expect, where it is another. `'r` is the receiver's borrow, and `'a` the argument's. */
  expected?: string;
  value: string;
  shown: string;
}

export interface Signature {
  generics?: string;
  turbofish?: string;
  parameters: Parameter[];
  result: Result;
}

const NUMBER: Parameter = { declared: 'u32', argument: '3', shown: '3' };
const TEXT: Parameter = { declared: '&str', argument: 'text().as_str()', shown: '"text"' };
const STRING: Parameter = { ...TEXT, given: '&String', argument: '&text()' };
const OPTIONAL: Parameter = {
  declared: 'Option<&str>',
  argument: 'Some(text().as_str())',
  shown: 'Some("text")',
};
const VIEW: Parameter = { declared: "View<'_>", argument: 'View(&text())', shown: 'View("text")' };
const SEVEN: Result = { declared: 'u32', value: '7', shown: '7' };
const CHANGES: Result = { declared: '&u32', expected: "&'r u32", value: '&self.changes', shown: '0' };

const taking = (...parameters: Parameter[]): Signature => ({ parameters, result: SEVEN });

export const SIGNATURES: Readonly<Record<string, Signature>> = {
  nothing: taking(),
  number: taking(NUMBER),
  borrow: taking(TEXT),
  several: taking(NUMBER, TEXT, { declared: '&mut Vec<u8>', argument: '&mut vec![1]', shown: '[1]' }),
  coerced_argument: taking(STRING),
  double_borrow: taking({ ...TEXT, given: '&&String', argument: '&&text()' }),
  optional_borrow: taking(OPTIONAL),
  tuple_with_borrow: taking({
    declared: '(u32, &str)',
    argument: '(3, text().as_str())',
    shown: '(3, "text")',
  }),
  view: taking(VIEW),
  borrowed_view: taking({ ...VIEW, declared: "&mut View<'_>", argument: '&mut View(&text())' }),
  generic: taking({ declared: 'impl Debug', given: 'u8', argument: '4u8', shown: '4' }),
  generic_borrow: { ...taking({ ...STRING, declared: 'T' }), generics: '<T: Debug>' },
  turbofish: {
    generics: '<T: From<u8>>',
    turbofish: '::<u64>',
    parameters: [],
    result: { declared: 'T', expected: 'u64', value: 'T::from(7)', shown: '7' },
  },
  lends_argument: {
    generics: "<'a>",
    parameters: [{ ...TEXT, declared: "&'a str" }],
    result: { declared: "&'a str", value: 'first', shown: TEXT.shown },
  },
  lends_optional: {
    generics: "<'a>",
    parameters: [{ ...OPTIONAL, declared: "Option<&'a str>" }],
    result: { declared: "Option<&'a str>", value: 'first', shown: OPTIONAL.shown },
  },
  lends_receiver: { parameters: [NUMBER], result: CHANGES },
  lends_coerced: { parameters: [NUMBER], result: { ...CHANGES, expected: "&'r dyn Debug" } },
  coerced_result: {
    parameters: [NUMBER],
    result: { declared: 'Box<u32>', expected: 'Box<dyn Debug>', value: 'Box::new(7)', shown: '7' },
  },
};

export function parameterKind({ parameters }: Signature): 'values' | 'references' | 'inner borrows' {
  const types = parameters.map(({ declared, given }) => given ?? declared);
  if (types.some((type) => /.&|'_/.test(type))) return 'inner borrows';
  return types.some((type) => type.startsWith('&')) ? 'references' : 'values';
}

export function resultKind({
  result: { declared, expected },
}: Signature): 'plain' | 'coerced' | 'borrows the argument' | 'borrows the receiver' {
  if (expected?.includes("'r")) return 'borrows the receiver';
  if (declared.includes("'a")) return 'borrows the argument';
  return expected?.includes('dyn') ? 'coerced' : 'plain';
}
