// What code that cannot be seen, such as a derive's or a dependency's macro's, may have added to a type.
import { append, cached } from '../memo';
import { pathOf } from '../syntax/ast';
import { isMacroName } from '../syntax/outline';
import type { Range, Tokens } from '../syntax/tokens';
import type { Crate, OpaqueCall } from './crate';
import { indexOf } from './crate-index';
import { UNKNOWN_TRAIT } from './lower-ty';
import { findMacros, wordsIn } from './macros';
import type { Adt, Def } from './model';
import type { Resolution, Scope } from './scope';
import { SourceAdt } from './source-adt';
import type { SourceImpl, SourceTrait } from './source-traits';
import { headOf, UNKNOWN, type Head, type Ty } from './ty';

/** The types that a hidden `Deref` could lead to, besides those of the type's own fields. */
export type DerefTargets = Ty[] | 'any-in-project' | 'any';

const CALLS = new WeakMap<Crate, Map<Head | undefined, OpaqueCall[]>>();

export function mayHaveHiddenImpls(adt: Adt): boolean {
  if (!(adt instanceof SourceAdt)) return false;
  const { crate } = adt.scope;
  return adt.hasUnknownAttribute || crate.hasUnseenCode || callsByType(crate).has(adt);
}

/** Whether a macro may have implemented the trait for types that it was not given. */
export function mayHaveHiddenImplementors(trait: SourceTrait): boolean {
  const { crate } = trait.scope;
  return trait.isIncomplete || crate.hasUnseenCode || callsByType(crate).has(trait);
}

/** Whether code out of sight in the type's crate names a method of this name, which may be the type's own. */
export function mayHaveHiddenMethod(adt: Adt, name: string): boolean {
  return adt instanceof SourceAdt && adt.scope.crate.hiddenMemberNames.has(name) && mayHaveHiddenImpls(adt);
}

/** Nothing when the type can have no hidden `Deref`. A macro can name only what it is given. */
export function hiddenDerefTargets(adt: Adt): DerefTargets | undefined {
  if (!(adt instanceof SourceAdt)) return undefined;
  const { crate } = adt.scope;
  const calls = (callsByType(crate).get(adt) ?? []).filter(({ impl }) => impl !== 'other');
  if (calls.some(({ impl }) => impl === 'deref')) return 'any';
  if (crate.hasUnseenCode) return 'any-in-project';
  if (calls.length === 0 && !adt.hasUnknownAttribute) return undefined;

  const inCalls = calls.flatMap(({ scope, words }) =>
    [...words].flatMap((word) => typeNamed(scope, word) ?? []),
  );
  const inAttributes = adt.attributeNames
    .flatMap((word) => typeNamed(adt.scope, word) ?? [])
    .filter(({ kind }) => kind === 'adt');
  return [...inCalls, ...inAttributes].filter((ty) => headOf(ty) !== adt);
}

function callsByType(crate: Crate): Map<Head | undefined, OpaqueCall[]> {
  return cached(CALLS, crate, () => {
    const byName = new Map<string, Head[]>();
    for (const def of [...crate.adts, ...crate.traits]) append(byName, def.name, def);
    const calls = new Map<Head | undefined, OpaqueCall[]>();
    for (const call of [
      ...crate.opaqueCalls,
      ...unreadableImpls(crate),
      ...implsInExpressions(crate),
      ...implsInTypes(crate),
    ]) {
      for (const word of call.words) {
        const def = itemNamed(call.scope, word);
        const named = def?.kind === 'alias' ? headOf(def.ty) : def?.kind === 'adt' ? def : undefined;
        // A name that does not resolve here may end a longer path.
        const heads = named ? [named] : (byName.get(word) ?? []);
        for (const head of heads) append(calls, head, call);
      }
    }
    return calls;
  });
}

/** Impls with members from a macro, and those of what may be `Deref` that cannot be filed under a type. */
function unreadableImpls(crate: Crate): OpaqueCall[] {
  const { byTrait } = indexOf(crate).grouped();
  const derefs = [
    ...(byTrait.get(UNKNOWN_TRAIT) ?? []).filter((impl) => impl.values.has('deref')),
    ...(byTrait.get(crate.program.lang.trait('Deref')) ?? []).filter(({ head }) => head === 'unknown'),
  ];
  const isIncomplete = (impl: SourceImpl): boolean =>
    (impl.isIncomplete && impl.traitPath === 'inherent') ||
    holdsMacroCall(impl.file.tokens, impl.item.header);
  return [...new Set([...derefs, ...crate.impls.filter(isIncomplete)])].map((impl) => ({
    scope: impl.scope,
    words: withMacroWords(crate, wordsIn(impl.file.tokens, impl.item.header)),
    impl: derefs.includes(impl) ? 'deref' : 'other',
  }));
}

/** An expression may hold a block, and that an impl. */
function implsInExpressions(crate: Crate): OpaqueCall[] {
  return crate.bodies.flatMap(({ body, scope, file: { tokens } }) =>
    body.macroCalls.flatMap((name): OpaqueCall[] => {
      const words = withMacroWords(crate, wordsIn(tokens, { first: name, end: tokens.after(name + 2) }));
      return words.has('impl') ? [{ scope, words, impl: words.has('deref') ? 'deref' : 'other' }] : [];
    }),
  );
}

/** So may the length of an array, as in `[u8; { impl Job { … } 1 }]`, or a discriminant. */
function implsInTypes(crate: Crate): OpaqueCall[] {
  const headers = [...crate.adts, ...crate.impls, ...crate.bodies.flatMap(({ owner }) => owner ?? [])];
  return headers.flatMap(({ scope, file: { tokens }, item: { header } }): OpaqueCall[] => {
    for (let index = header.first + 1; index < header.end; index++) {
      if (tokens.at(index) !== 'impl' || !/^[{;}]$/.test(tokens.at(index - 1))) continue;
      const words = wordsIn(tokens, header);
      return [{ scope, words, impl: words.has('deref') ? 'deref' : 'other' }];
    }
    return [];
  });
}

/** Adds the words of the macros that are called, and of those that they call. */
function withMacroWords(crate: Crate, words: Set<string>): Set<string> {
  for (const word of words) {
    const macros = word.endsWith('!') ? findMacros(crate.root, pathOf(word.slice(0, -1))) : [];
    for (const macro of macros) for (const inner of macro.words()) words.add(inner);
  }
  return words;
}

function holdsMacroCall(tokens: Tokens, { first, end }: Range): boolean {
  for (let index = first; index < end - 2; index++) if (isMacroName(tokens, index)) return true;
  return false;
}

function itemNamed(scope: Scope, word: string): Def | undefined {
  const def = resolveName(scope, word);
  return def === 'unknown' ? undefined : def;
}

function resolveName(scope: Scope, word: string): Resolution | undefined {
  return /^\p{Lu}/u.test(word)
    ? scope.crate.program.names.resolveFully(scope, pathOf(word), 'type')
    : undefined;
}

function typeNamed(scope: Scope, word: string): Ty | undefined {
  const def = resolveName(scope, word);
  if (!def || def === 'unknown') return def && UNKNOWN;
  if (def.kind === 'alias') return def.ty;
  return def.kind === 'adt' ? { kind: 'adt', def, args: def.generics.params.map(() => UNKNOWN) } : undefined;
}
