// The scan that decides whether a body is parsed at all. Most are not.
import { countLeading } from '../binary-search';
import type { BodySource } from '../items/crate';
import { mayHaveUnknownTrait } from '../items/traits-in-scope';
import { worldOf } from '../items/world';
import { afterAttribute } from '../syntax/attributes';
import { isMacroName, type Body } from '../syntax/outline';
import { takesExpressions } from '../syntax/standard-macros';
import { Kind, type Range, type Tokens } from '../syntax/tokens';
import { DeclaredTypes } from '../types/declared-types';
import { isPlainField } from './plain-fields';
import { spellingsAt, type Use } from './spellings';
import { mayNameMethod } from './unknown-dots';

export interface Candidates {
  /** The tokens at which there may be a site or something to report, in order. */
  tokens: number[];
  uses: Use[];
}

export function findCandidates(source: BodySource): Candidates {
  const { tokens } = source.file;
  const { body } = source;
  const nested = nestedItems(body);
  let declared: DeclaredTypes | undefined;
  const types = (): DeclaredTypes => (declared ??= new DeclaredTypes(source));
  const found: Candidates = { tokens: [], uses: [] };
  for (let index = body.first; index < body.end; index++) {
    if (!nested && tokens.kind(index) !== Kind.Punctuation) continue;
    const word = tokens.at(index);
    const skipTo =
      word === '#'
        ? afterAttribute(tokens, index)
        : word === '!'
          ? afterOtherMacro(tokens, index)
          : nested?.get(index);
    if (skipTo !== undefined && skipTo > index) {
      index = skipTo - 1;
      continue;
    }
    const count = found.uses.length;
    for (const use of spellingsAt(tokens, index)) {
      if (!use.yieldsTo || mayNameNothing(source, use, types)) found.uses.push(use);
    }
    if (found.uses.length > count || (word === '.' && isPossibleSite(source, index, types)))
      found.tokens.push(index);
  }
  return found;
}

export function hasCandidateIn(candidates: Candidates, { first, end }: Range): boolean {
  const next = countLeading(candidates.tokens, (token) => token < first);
  return (candidates.tokens[next] ?? end) < end;
}

/** Where each item in the body ends, by its first token. Those have bodies of their own. */
function nestedItems(body: Body): Map<number, number> | undefined {
  if (body.blocks.length === 0) return undefined;
  const items = body.blocks.flatMap((block) => block.items).filter(({ kind }) => kind !== 'macro-call');
  return new Map(items.map(({ first, end }) => [first, end]));
}

function afterOtherMacro(tokens: Tokens, bang: number): number | undefined {
  if (tokens.at(bang - 1) === 'macro_rules') return tokens.after(bang + 2);
  return isMacroName(tokens, bang - 1) && !takesExpressions(tokens.name(bang - 1))
    ? tokens.after(bang + 1)
    : undefined;
}

function isPossibleSite(
  { file: { tokens }, scope }: BodySource,
  dot: number,
  types: () => DeclaredTypes,
): boolean {
  if (!tokens.isName(dot + 1) || !tokens.isDot(dot)) return false;
  if (scope.crate.spec.isThorough || scope.crate.isSnippet) return true;
  const world = worldOf(scope.crate);
  const name = tokens.name(dot + 1);
  if (tokens.at(tokens.afterTurbofish(dot + 2)) === '(')
    return world.hasPointerMethod(name) && !mayHaveUnknownTrait(scope);
  // The methods of other crates are not all known, so more names count where a value ends.
  const endsValue = /^[,;:)}\]]$/.test(tokens.at(dot + 2));
  const mayBeMethod =
    world.hasMethod(name) || (endsValue && (world.mayHaveMethod(name) || mayNameMethod(scope.crate, name)));
  return mayBeMethod && !isPlainField(types(), dot);
}

/** Whether `bar::zoo` may start at a variable, and be no path that resolves today. */
function mayNameNothing(
  { scope }: BodySource,
  { yieldsTo: segments = [], at }: Use,
  types: () => DeclaredTypes,
): boolean {
  const [first = '', last = ''] = segments;
  const { spec, program } = scope.crate;
  if (
    /^\p{Lu}/u.test(first) ||
    !(worldOf(scope.crate).hasMethod(last) || spec.options.syntax.includes('path'))
  )
    return false;
  const path = { global: false, segments: segments.map((name) => ({ name })) };
  const namesNothing =
    !program.names.resolve(scope, path, 'value') || program.names.isUndeclared(scope, first);
  return namesNothing && types().isVariable(at - 3);
}
