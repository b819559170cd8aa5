import {
  oneOf,
  OPTION_NAMES,
  OptionError,
  parseChoice,
  parseOptions,
  RESOLVERS,
  type LanguageOptions,
  type ResolverName,
} from '@dotsugar/desugar';
import { booleanAt, manifestFailure, stringAt, tableAt, type KeyPath, type Manifest } from './manifest';

/** What `[package.metadata.dotsugar]` or `[workspace.metadata.dotsugar]` sets. */
export interface Settings {
  options: Partial<LanguageOptions>;
  resolver?: ResolverName;
  denyWarnings?: boolean;
}

export const NO_SETTINGS: Settings = { options: {} };

const KEYS: readonly string[] = [...OPTION_NAMES, 'resolver', 'deny-warnings'];

export function readSettings(manifest: Manifest, section: 'package' | 'workspace'): Settings {
  const keys = [section, 'metadata', 'dotsugar'];
  const table = tableAt(manifest, keys) ?? {};
  const unknown = Object.keys(table).find((key) => !KEYS.includes(key));
  if (unknown !== undefined) {
    const message = `unknown key \`${unknown}\` in \`[${keys.join('.')}]\`; expected ${oneOf(KEYS)}`;
    throw manifestFailure(manifest, [...keys, unknown], message);
  }

  const options = OPTION_NAMES.map((name) =>
    checkAt(manifest, [...keys, name], () => parseOptions({ [name]: table[name] })),
  );
  return {
    options: Object.assign({}, ...options),
    resolver: resolverAt(manifest, [...keys, 'resolver']),
    denyWarnings: booleanAt(manifest, [...keys, 'deny-warnings']),
  };
}

/** Each setting comes from `nearer` where that has it. */
export function mergeSettings(farther: Settings, nearer: Settings): Settings {
  return {
    options: { ...farther.options, ...nearer.options },
    resolver: nearer.resolver ?? farther.resolver,
    denyWarnings: nearer.denyWarnings ?? farther.denyWarnings,
  };
}

/** Runs one of the core's checks of an option, and puts its error on the manifest's line. */
export function checkAt<Value>(manifest: Manifest, keys: KeyPath, check: () => Value): Value {
  try {
    return check();
  } catch (error) {
    throw error instanceof OptionError ? manifestFailure(manifest, keys, error.message) : error;
  }
}

function resolverAt(manifest: Manifest, keys: KeyPath): ResolverName | undefined {
  const given = stringAt(manifest, keys);
  return given === undefined
    ? undefined
    : checkAt(manifest, keys, () => parseChoice('resolver', given, RESOLVERS));
}
