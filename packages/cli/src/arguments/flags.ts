// Flags that several commands share. A command spreads the groups that it takes into its own table.
import {
  DEFAULT_EDITION,
  EDITIONS,
  LANGUAGE_OPTIONS,
  OPTION_NAMES,
  parseOptions,
  RESOLVERS,
  type LanguageOptions,
  type OptionName,
} from '@dotsugar/desugar';
import type { Overrides } from '../project';
import type { Flag, Flags, FlagValues } from './command';

export const LANGUAGE_FLAGS = Object.fromEntries(
  OPTION_NAMES.map((name) => [name, languageFlag(name)]),
) as Record<OptionName, Flag & { type: 'string' | 'list' }>;

export const EDITION_FLAG = {
  edition: {
    type: 'string',
    choices: EDITIONS,
    describe: 'The Rust edition',
    defaultDescription: `from Cargo.toml, else ${DEFAULT_EDITION}`,
    group: 'Language',
  },
} as const satisfies Flags;

const DEPENDENCIES_FLAG = {
  'read-dependencies': {
    type: 'boolean',
    describe:
      'Let the static resolver read the registry dependencies in Cargo.lock that cargo has unpacked, as cargo metadata does',
    group: 'Resolver',
  },
} as const satisfies Flags;

/** The flags that decide how an input is loaded. */
export const INPUT_FLAGS = {
  ...DEPENDENCIES_FLAG,
  ...EDITION_FLAG,
  ...LANGUAGE_FLAGS,
} as const satisfies Flags;

export function overridesOf(flags: FlagValues<typeof INPUT_FLAGS>): Overrides {
  return {
    options: languageOptionsOf(flags),
    edition: flags.edition,
    readsDependencies: flags['read-dependencies'],
  };
}

export const RESOLVER_FLAG = {
  resolver: {
    type: 'string',
    choices: RESOLVERS,
    describe: 'How types are found: static runs nothing, compiler asks rustc, auto does one then the other',
    defaultDescription: 'auto',
    group: 'Resolver',
  },
} as const satisfies Flags;

export const COLOR_FLAG = {
  color: {
    type: 'string',
    choices: ['auto', 'always', 'never'],
    default: 'auto',
    describe: 'When to use colour; auto heeds NO_COLOR and CLICOLOR_FORCE',
    group: 'Messages',
  },
} as const satisfies Flags;

export const MESSAGE_FLAGS = {
  'message-format': {
    type: 'string',
    choices: ['human', 'short', 'json'],
    default: 'human',
    describe: "How to print diagnostics; json is rustc's format, one a line",
    group: 'Messages',
  },
  ...COLOR_FLAG,
  'deny-warnings': { type: 'boolean', describe: "Treat dotsugar's warnings as errors", group: 'Messages' },
} as const satisfies Flags;

export type MessageFlags = FlagValues<typeof MESSAGE_FLAGS>;

/** The language options that the flags set, checked. The others come from `Cargo.toml` or the defaults. */
export function languageOptionsOf(
  flags: Partial<FlagValues<typeof LANGUAGE_FLAGS>>,
): Partial<LanguageOptions> {
  return parseOptions(Object.fromEntries(OPTION_NAMES.map((name) => [name, flags[name]])));
}

function languageFlag(name: OptionName): Flag {
  const { kind, summary, values, default: fallback } = LANGUAGE_OPTIONS[name];
  const shared = { group: 'Language', defaultDescription: [fallback].flat().join(',') || 'none' };
  const choices = Object.keys(values);
  if (kind === 'one') return { ...shared, type: 'string', choices, describe: summary };
  return { ...shared, type: 'list', describe: `${summary}: any of ${choices.join(',')}` };
}
