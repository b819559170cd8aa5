import { oneOf } from './words';

/** The language options, defined once for flags, `Cargo.toml`, the library, cases and the playground. */
export const LANGUAGE_OPTIONS = {
  conflicts: {
    kind: 'one',
    summary: 'What a name means when it is both a field and a method',
    default: 'field',
    values: {
      field: 'The field; reported only where a function is expected',
      typed: 'The method where a function is expected and the field is not callable',
      strict: 'An error wherever either could be meant',
    },
  },
  capture: {
    kind: 'one',
    summary: 'When a closure is `move`, if its receiver stays inside it',
    default: 'inferred',
    values: {
      inferred: "Only when the closure outlives the receiver's scope",
      borrow: "Never, so the receiver is captured as the method's `self` takes it",
      move: 'Always',
    },
  },
  autobox: {
    kind: 'one',
    summary: 'Which methods box their receiver',
    default: 'all',
    values: {
      all: 'Every method that takes `Box<Self>`',
      annotated: 'Only methods marked `#[autobox]`, or in a trait so marked',
      off: 'None',
    },
  },
  pointers: {
    kind: 'many',
    summary: 'The pointers that autobox may allocate',
    default: ['box'],
    values: {
      box: '`Box<Self>`',
      rc: '`Rc<Self>`',
      arc: '`Arc<Self>`',
      pin: '`Pin<Box<Self>>`',
    },
  },
  syntax: {
    kind: 'many',
    summary: 'Further spellings, which always mean the method',
    default: [],
    values: {
      path: '`bar::zoo`',
      ellipsis: '`bar.zoo(...)`',
      'dot-path': '`bar.::zoo`',
      qualified: '`value.Trait::method`',
      placeholder: '`self.func($0, 2)`',
    },
  },
} as const;

type Definitions = typeof LANGUAGE_OPTIONS;
export type OptionName = keyof Definitions;
export type OptionValue<Name extends OptionName> = keyof Definitions[Name]['values'];

export type LanguageOptions = {
  readonly [Name in OptionName]: Definitions[Name]['kind'] extends 'many'
    ? readonly OptionValue<Name>[]
    : OptionValue<Name>;
};
export type Pointer = OptionValue<'pointers'>;
export type SpellingName = OptionValue<'syntax'>;

export const OPTION_NAMES = Object.keys(LANGUAGE_OPTIONS) as OptionName[];

export const DEFAULT_OPTIONS = Object.fromEntries(
  OPTION_NAMES.map((name) => [name, LANGUAGE_OPTIONS[name].default]),
) as unknown as LanguageOptions;

export const EDITIONS = ['2015', '2018', '2021', '2024'] as const;
export type Edition = (typeof EDITIONS)[number];
export const DEFAULT_EDITION: Edition = '2024';

/** An option has an unknown name or value. The message is fit to show as it is. */
export class OptionError extends Error {
  override name = 'OptionError';
}

/**
 * Checks options that came from outside, and returns those that are set.
 * A list may be an array or comma-separated text.
 */
export function parseOptions(given: Readonly<Record<string, unknown>>): Partial<LanguageOptions> {
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries.map(([name, value]) => [name, parseOption(name, value)]));
}

/** Checks an edition given as text or as a number. */
export function parseEdition(given: unknown): Edition {
  return parseChoice('edition', typeof given === 'number' ? String(given) : given, EDITIONS);
}

function parseOption(name: string, value: unknown): string | string[] {
  if (!Object.hasOwn(LANGUAGE_OPTIONS, name)) {
    throw new OptionError(`unknown option \`${name}\`; expected ${oneOf(OPTION_NAMES)}`);
  }
  const definition = LANGUAGE_OPTIONS[name as OptionName];
  const allowed = Object.keys(definition.values);
  if (definition.kind === 'one') return parseChoice(name, value, allowed);

  const items = [value]
    .flat()
    .flatMap((item: unknown) => (typeof item === 'string' ? splitList(item) : [item]));
  return [...new Set(items.map((item) => parseChoice(name, item, allowed)))];
}

function splitList(text: string): unknown[] {
  return text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
}

/** Checks that a flag or a setting has one of its values. */
export function parseChoice<Value extends string>(
  name: string,
  value: unknown,
  allowed: readonly Value[],
): Value {
  const found = allowed.find((candidate) => candidate === value);
  if (found !== undefined) return found;
  const shown = typeof value === 'string' ? value : JSON.stringify(value);
  throw new OptionError(`unknown value \`${shown}\` for \`${name}\`; expected ${oneOf(allowed)}`);
}

/** The core is the static resolver. The command line has the other two. */
export const RESOLVERS = ['auto', 'static', 'compiler'] as const;
export type ResolverName = (typeof RESOLVERS)[number];
