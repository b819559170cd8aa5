import {
  OptionError,
  parseEdition,
  parseOptions,
  RESOLVERS,
  type Edition,
  type LanguageOptions,
  type ResolverName,
} from '@dotsugar/desugar';
import { CorpusError } from '../corpus-error';

/** A case's `case.json`, checked. docs/corpus.md describes each key. */
export interface CaseSpec {
  title?: string;
  description?: string;
  /** The case's place in the playground's menu. */
  example?: number;
  edition?: Edition;
  options: Partial<LanguageOptions>;
  /** Is used whichever resolver the run asks for. */
  resolver?: ResolverName;
  /** The one resolver that manages the case alone. A run with the other skips it. */
  only?: 'static' | 'compiler';
  diagnostics?: ExpectedDiagnostic[];
  mayWarnOn?: number[];
  contains?: string[];
  stdout?: string;
  /** The lints that the input's own code sets off. */
  allow?: string[];
  builds?: boolean;
}

export interface ExpectedDiagnostic {
  /** Within `input/`. Absent for `input.rs`. */
  file?: string;
  line: number;
  level: 'error' | 'warning';
  /** Without `dotsugar::`. */
  code: string;
  /** Text that the rendered diagnostic holds. */
  contains?: string;
}

type Reader = (value: unknown, key: string) => unknown;
type Json = Record<string, unknown>;

const text = expect('text', (value) => typeof value === 'string');
const positive = expect('a whole number from 1', (value) => Number.isInteger(value) && Number(value) > 0);

const DIAGNOSTIC_KEYS: Record<string, Reader> = {
  file: text,
  line: positive,
  level: oneOf(['error', 'warning']),
  code: (value, key) => String(text(value, key)).replace(/^dotsugar::/, ''),
  contains: text,
};

const KEYS: Record<string, Reader> = {
  title: text,
  description: text,
  example: positive,
  edition: parseEdition,
  options: (value, key) => parseOptions(object(value, `\`${key}\``)),
  args: listOf(text),
  resolver: oneOf(RESOLVERS),
  only: oneOf(['static', 'compiler']),
  diagnostics: listOf(readDiagnostic),
  mayWarnOn: listOf(positive),
  contains: (value, key) => listOf(text)([value].flat(), key),
  stdout: text,
  allow: listOf(text),
  builds: expect('`true` or `false`', (value) => typeof value === 'boolean'),
};

/** Throws a `CorpusError` that names the key at fault. */
export function parseSpec(json: unknown): CaseSpec {
  try {
    const { args = [], ...spec } = readKeys(object(json, 'the file'), KEYS, '');
    const { edition, resolver, ...options } = flagsIn(args as string[]);
    const fromArgs = readKeys(
      { ...(edition && { edition }), ...(resolver && { resolver }), options },
      KEYS,
      '',
    );
    return { ...spec, ...fromArgs, options: { ...(spec.options as Json), ...(fromArgs.options as Json) } };
  } catch (error) {
    throw error instanceof OptionError ? new CorpusError(error.message) : error;
  }
}

/** Reads `args`, which holds flags of `expand` that each take a value. */
function flagsIn(args: readonly string[]): Record<string, string> {
  const flags = new Map<string, string>();
  for (let index = 0; index < args.length; index++) {
    const [, name, attached] = /^--([a-z-]+)(?:=(.*))?$/.exec(args[index] ?? '') ?? [];
    if (!name) throw new CorpusError(`\`args\` holds \`${args[index]}\` where a flag is expected`);
    const value = attached ?? args[++index];
    if (value === undefined) throw new CorpusError(`\`--${name}\` in \`args\` needs a value`);
    const isRepeatedList = flags.has(name) && (name === 'pointers' || name === 'syntax');
    flags.set(name, isRepeatedList ? `${flags.get(name)},${value}` : value);
  }
  return Object.fromEntries(flags);
}

function readDiagnostic(value: unknown, key: string): Json {
  const diagnostic = readKeys(object(value, `\`${key}\``), DIAGNOSTIC_KEYS, `${key}.`);
  const missing = ['line', 'level', 'code'].find((name) => !(name in diagnostic));
  if (missing) throw new CorpusError(`\`${key}\` needs a \`${missing}\``);
  return diagnostic;
}

function readKeys(json: Json, readers: Record<string, Reader>, prefix: string): Json {
  const entries = Object.entries(json).map(([key, value]) => {
    const read = Object.hasOwn(readers, key) ? readers[key] : undefined;
    if (read) return [key, read(value, prefix + key)];
    throw new CorpusError(
      `unknown key \`${prefix}${key}\`; expected one of ${Object.keys(readers).join(', ')}`,
    );
  });
  return Object.fromEntries(entries);
}

function object(value: unknown, what: string): Json {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Json;
  throw new CorpusError(`${what} must hold an object`);
}

function expect(what: string, isValid: (value: unknown) => boolean): Reader {
  return (value, key) => {
    if (isValid(value)) return value;
    throw new CorpusError(`\`${key}\` must be ${what}, not ${JSON.stringify(value)}`);
  };
}

function oneOf(words: readonly string[]): Reader {
  return expect(`one of ${words.join(', ')}`, (value) => words.includes(value as string));
}

function listOf(read: Reader): Reader {
  return (value, key) =>
    (expect('a list', Array.isArray)(value, key) as unknown[]).map((item, index) =>
      read(item, `${key}[${index}]`),
    );
}
