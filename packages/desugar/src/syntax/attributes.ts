import type { Range, Tokens } from './tokens';

export interface Attribute {
  /** Such as `derive` or `rustfmt::skip`. */
  path: string;
  /** What follows the path: a group, `= value` or nothing. */
  input: Range;
  /** Stands in a `cfg_attr`. */
  conditional: boolean;
}

/** The index after the outer or inner attribute that starts here, or `index` when none does. */
export function afterAttribute(tokens: Tokens, index: number): number {
  if (tokens.at(index) !== '#') return index;
  const open = tokens.at(index + 1) === '!' ? index + 2 : index + 1;
  return tokens.at(open) === '[' ? tokens.after(open) : index;
}

/** The first token from here on that is in no attribute. */
export function afterAttributes(tokens: Tokens, first: number): number {
  let index = first;
  while (afterAttribute(tokens, index) > index) index = afterAttribute(tokens, index);
  return index;
}

/** The first token of the outer attributes directly before a token, or `index` when there are none. */
export function beforeAttributes(tokens: Tokens, index: number): number {
  let first = index;
  while (tokens.at(first - 1) === ']' && tokens.at(tokens.partner(first - 1) - 1) === '#')
    first = tokens.partner(first - 1) - 1;
  return first;
}

/** The outer attributes directly before a token. */
export function attributesBefore(tokens: Tokens, index: number): Attribute[] {
  const attributes: Attribute[] = [];
  for (let hash = beforeAttributes(tokens, index); hash < index; hash = tokens.after(hash + 1))
    attributes.push(...readAttribute(tokens, tokens.inside(hash + 1), false));
  return attributes;
}

/** The inner attributes that start at a token. */
export function innerAttributes(tokens: Tokens, first: number): Attribute[] {
  const attributes: Attribute[] = [];
  for (let hash = first; tokens.at(hash + 1) === '!' && afterAttribute(tokens, hash) > hash;) {
    attributes.push(...readAttribute(tokens, tokens.inside(hash + 2), false));
    hash = afterAttribute(tokens, hash);
  }
  return attributes;
}

export function hasAttribute(attributes: readonly Attribute[], path: string): boolean {
  return attributes.some((attribute) => attribute.path === path);
}

/** Whether `cfg` may remove what starts at the token. */
export function isConditional(tokens: Tokens, index: number): boolean {
  return someAttributeBefore(tokens, index, isCfg);
}

const BUILT_IN = new Set(
  `cfg doc derive repr allow warn deny forbid expect must_use non_exhaustive deprecated inline cold test bench
  ignore should_panic path macro_use macro_export no_implicit_prelude track_caller target_feature unsafe no_mangle
  export_name link link_name link_section used automatically_derived collapse_debuginfo coverage proc_macro
  proc_macro_derive proc_macro_attribute global_allocator panic_handler autobox`.split(/\s+/),
);

/** Whether the attribute may be a procedural macro, which the compiler's own and the tools' are not. */
export function mayBeMacro(path: string): boolean {
  return !BUILT_IN.has(path) && !/^(?:rustfmt|clippy|diagnostic)::/.test(path);
}

export const STANDARD_DERIVES = [
  'Clone',
  'Copy',
  'Debug',
  'Default',
  'PartialEq',
  'Eq',
  'PartialOrd',
  'Ord',
  'Hash',
] as const;

function isStandardDerive(name: string): boolean {
  return STANDARD_DERIVES.some((known) => known === name);
}

/** The last segment of each path that is derived. */
export function derivesIn(tokens: Tokens, attributes: readonly Attribute[]): string[] {
  return attributes
    .filter(({ path, input }) => path === 'derive' && tokens.isOpener(input.first))
    .flatMap(({ input }) => tokens.split(tokens.inside(input.first), ','))
    .map(({ end }) => tokens.name(end - 1));
}

/** Whether one of a type's attributes or derives is from outside std. */
export function mayInvokeMacro(tokens: Tokens, attributes: readonly Attribute[]): boolean {
  return (
    attributes.some(({ path }) => mayBeMacro(path)) || !derivesIn(tokens, attributes).every(isStandardDerive)
  );
}

function isCfg(path: string): boolean {
  return path === 'cfg';
}

export function someAttributeBefore(tokens: Tokens, index: number, test: (path: string) => boolean): boolean {
  for (let hash = beforeAttributes(tokens, index); hash < index; hash = tokens.after(hash + 1)) {
    const open = hash + 1;
    const word = tokens.at(open + 1);
    const isPlain = word !== 'cfg_attr' && tokens.at(open + 2) !== ':';
    if (
      isPlain ? test(word) : readAttribute(tokens, tokens.inside(open), false).some(({ path }) => test(path))
    )
      return true;
  }
  return false;
}

/** The value of a plain or raw string literal. */
export function stringValue(tokens: Tokens, index: number): string | undefined {
  const source = tokens.source(index);
  if (source.startsWith('"')) return source.slice(1, -1).replace(/\\(["\\'])/g, '$1');
  return /^r(#*)"([^]*)"\1$/.exec(source)?.[2];
}

function readAttribute(tokens: Tokens, { first, end }: Range, conditional: boolean): Attribute[] {
  let pathEnd = first;
  let path = '';
  while (pathEnd < end && !tokens.isOpener(pathEnd) && tokens.at(pathEnd) !== '=')
    path += tokens.name(pathEnd++);
  if (path !== 'cfg_attr' || !tokens.isOpener(pathEnd))
    return [{ path, input: { first: pathEnd, end }, conditional }];
  const [, ...inner] = tokens.split(tokens.inside(pathEnd), ',');
  return inner.flatMap((range) => readAttribute(tokens, range, true));
}
