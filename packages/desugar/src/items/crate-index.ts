import { append, cached, once } from '../memo';
import type { Crate } from './crate';
import { UNKNOWN_TRAIT } from './lower-ty';
import type { Const, Fn, Impl, Trait } from './model';
import type { SourceAdt } from './source-adt';
import type { SourceImpl } from './source-traits';
import type { Head } from './ty';

const INDEXES = new WeakMap<Crate, CrateIndex>();

export function indexOf(crate: Crate): CrateIndex {
  return cached(INDEXES, crate, () => new CrateIndex(crate));
}

/** One crate's impls. They are filed by their type only once their trait, or the name of a member, is asked for. */
class CrateIndex {
  private readonly inherent = new Map<string, Map<Head, (Fn | Const)[]>>();
  private readonly byTraitAndHead = new Map<Trait, Map<Head, Impl[]>>();

  constructor(private readonly crate: Crate) {}

  inherentMembers(name: string): ReadonlyMap<Head, (Fn | Const)[]> {
    return cached(this.inherent, name, () => {
      const byHead = new Map<Head, (Fn | Const)[]>();
      for (const impl of this.grouped().inherentByMember.get(name) ?? []) {
        for (const member of impl.members(name)) append(byHead, impl.head, member);
      }
      return byHead;
    });
  }

  traitImpls(trait: Trait): ReadonlyMap<Head, Impl[]> {
    return cached(this.byTraitAndHead, trait, () => {
      const byHead = new Map<Head, Impl[]>();
      for (const impl of this.grouped().byTrait.get(trait) ?? []) {
        append(byHead, impl.head, impl);
      }
      return byHead;
    });
  }

  /** The structs and unions that may have a field of each name, told from their tokens. */
  readonly structsByField = once(() => {
    const structs = new Map<string, SourceAdt[]>();
    for (const adt of this.crate.adts) {
      const { tokens } = adt.file;
      for (let index = adt.item.nameAt; index < adt.item.end && !adt.isEnum; index++) {
        if (tokens.isColon(index + 1)) append(structs, tokens.name(index), adt);
      }
    }
    return structs;
  });

  readonly grouped = once(() => {
    const inherentByMember = new Map<string, SourceImpl[]>();
    const byTrait = new Map<Trait, SourceImpl[]>();
    for (const impl of this.crate.impls) {
      const path = impl.traitPath;
      if (path === 'inherent') for (const name of impl.values.keys()) append(inherentByMember, name, impl);
      if (typeof path === 'string') continue;
      const trait = this.crate.program.names.resolveFully(impl.scope, path, 'type');
      append(byTrait, trait && trait !== 'unknown' && trait.kind === 'trait' ? trait : UNKNOWN_TRAIT, impl);
    }
    return { inherentByMember, byTrait };
  });
}
