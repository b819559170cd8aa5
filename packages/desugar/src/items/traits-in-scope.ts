import { cached } from '../memo';
import { mayUseUnstable } from './features';
import { mayBeTrait } from './imported-traits';
import { UNKNOWN_TRAIT } from './lower-ty';
import { findMacros, standardMacroName } from './macros';
import type { Module, Trait } from './model';
import { Scope, type Import } from './scope';
import { SourceTrait } from './source-traits';

interface TraitSet {
  traits: Set<Trait>;
  /** Those of `traits` that may be out of scope, as when only an import under `cfg` brings them. */
  conditional: Set<Trait>;
  /** Modules of std whose traits are all in scope. */
  stdModules: Module[];
  /** Imports that could not be followed. */
  unknown: Import[];
  /** A glob or a macro may bring any trait. */
  isOpen: boolean;
  hasUnknown?: boolean;
  byMember: Map<string, readonly Trait[]>;
}

const SETS = new WeakMap<Scope, TraitSet>();

/** The traits in scope that declare a function or constant of this name. */
export function traitsWithMember(scope: Scope, name: string): readonly Trait[] {
  const { std, names } = scope.crate.program;
  const set = traitSetOf(scope);
  return cached(set.byMember, name, () => {
    const prelude = scope.isBlock ? undefined : names.prelude(scope);
    const modules = prelude ? [prelude, ...set.stdModules] : set.stdModules;
    const exported = std
      .traitsWithMember(name)
      .filter((trait) => modules.some((module) => std.exportsTrait(module, trait)));
    const named = [...set.traits].filter((trait) => trait.member(name));
    return [
      ...new Set([...named, ...exported, ...(scope.isBlock ? traitsWithMember(scope.parent!, name) : [])]),
    ];
  });
}

export function isConditionallyInScope(scope: Scope, trait: Trait): boolean {
  return (
    traitSetOf(scope).conditional.has(trait) ||
    (scope.isBlock && isConditionallyInScope(scope.parent!, trait))
  );
}

/** Whether a trait whose methods cannot be seen, such as a dependency's, may be in scope. */
export function mayHaveUnknownTrait(scope: Scope): boolean {
  return scope.lexicalChain.some((outer) => {
    const set = traitSetOf(outer);
    // The index leaves most unstable traits out of std's modules.
    set.hasUnknown ??=
      set.isOpen ||
      (set.stdModules.length > 0 && mayUseUnstable(scope.crate)) ||
      [...set.traits].some(hasUnknownMembers) ||
      set.unknown.some(mayBeTrait);
    return set.hasUnknown;
  });
}

export function hasUnknownMembers(trait: Trait): boolean {
  return trait === UNKNOWN_TRAIT || (trait instanceof SourceTrait && trait.isIncomplete);
}

/** The trait that is being defined or implemented, which is in scope there. */
export function traitOf(owner: Scope['owner']): Trait | undefined {
  return owner?.kind === 'impl' ? owner.trait?.trait : owner;
}

function traitSetOf(scope: Scope): TraitSet {
  return cached(SETS, scope, () => {
    const set: TraitSet = {
      traits: new Set(),
      conditional: new Set(),
      stdModules: [],
      unknown: [],
      isOpen: false,
      byMember: new Map(),
    };
    const enclosing = traitOf(scope.owner);
    if (enclosing) set.traits.add(enclosing);
    addTraitsOf(scope, scope, set);
    scope.crate.program.names.followGlobs(scope, (source, glob) => {
      if (source === 'unknown') set.isOpen = true;
      else if (source instanceof Scope) addTraitsOf(source, scope, set, glob);
      else if (source.kind === 'module') set.stdModules.push(source);
      return true;
    });
    return set;
  });
}

function addTraitsOf(source: Scope, viewer: Scope, set: TraitSet, glob?: Import): void {
  const { names } = source.crate.program;
  const add = (trait: Trait, name: string, conditional: boolean): void => {
    // A trait that a glob brings is out of scope where the module gives its name to something else.
    const mayBeHidden = glob && name !== '_' && (viewer.entries.type.has(name) || viewer.imports.has(name));
    if (!conditional && !mayBeHidden && !glob?.conditional) set.conditional.delete(trait);
    else if (!set.traits.has(trait)) set.conditional.add(trait);
    set.traits.add(trait);
  };
  source.addDeferred();
  set.isOpen ||= source.isOpen || source.hasOpaqueItems;
  for (const [name, entries] of source.entries.type) {
    for (const { resolution, visibleIn } of entries) {
      if (resolution !== 'unknown' && resolution.kind === 'trait' && viewer.canSee(visibleIn))
        add(resolution, name, false);
    }
  }
  for (const imports of source.imports.values()) {
    for (const named of imports) {
      if (!viewer.canSee(named.visibleIn)) continue;
      const target = names.target(named, 'type');
      if (target === 'unknown' || (!target && !isFunctionOrMacro(named))) set.unknown.push(named);
      else if (target?.kind === 'trait') add(target, named.name, named.conditional);
    }
  }
}

function isFunctionOrMacro(named: Import): boolean {
  const { scope, path } = named;
  return (
    scope.crate.program.names.target(named, 'value') !== undefined ||
    findMacros(scope, path).length > 0 ||
    standardMacroName(scope, path) !== undefined
  );
}
