// Name resolution. It assumes that the code compiles, so it checks visibility only where that changes a name's meaning.
import { cached } from '../memo';
import type { Path } from '../syntax/ast';
import { Crate } from './crate';
import type { Def, Module, Namespace } from './model';
import type { Program } from './program';
import { Scope, type Entry, type Import, type Resolution } from './scope';
import { areInterchangeable, SourceItem } from './source-item';

/** A path, resolved as far as modules and enums lead. The segments from `rest` on are associated items. */
export interface ResolvedPath {
  resolution: Resolution;
  rest: number;
}

/** A module's own meaning for a name. `open` when it has none in sight, but an unseen glob or macro may give one. */
type Found = Entry | 'open' | undefined;

const UNKNOWN_ENTRY: Entry = { resolution: 'unknown', conditional: false };

export class Names {
  private readonly found = new Map<Scope, Record<Namespace, Map<string, Found>>>();
  private readonly imported: Record<Namespace, Map<Import, Resolution | 'pending' | undefined>> = {
    type: new Map(),
    value: new Map(),
  };
  /** Counts the times that an import was skipped as pending. A result that skipped one is not kept. */
  private skips = 0;

  constructor(private readonly program: Program) {}

  /** Nothing when the path is known to name nothing. */
  resolve(scope: Scope, path: Path, namespace: Namespace, isImport = false): ResolvedPath | undefined {
    const { segments } = path;
    const namespaceAt = (index: number): Namespace => (index === segments.length - 1 ? namespace : 'type');
    let resolution = this.resolveFirst(scope, path, namespaceAt(0), isImport);
    let rest = Math.min(1, segments.length);
    for (; resolution && resolution !== 'unknown' && rest < segments.length; rest++) {
      const { name } = segments[rest]!;
      const next: Resolution | undefined = this.member(resolution, name, namespaceAt(rest));
      if (!next && resolution.kind !== 'module') break;
      resolution = next;
    }
    return resolution && { resolution, rest: resolution === 'unknown' ? segments.length : rest };
  }

  /** The item that the whole path names. */
  resolveFully(scope: Scope, path: Path, namespace: Namespace): Resolution | undefined {
    const resolved = this.resolve(scope, path, namespace);
    return resolved && (resolved.rest === path.segments.length ? resolved.resolution : 'unknown');
  }

  /** Whether nothing in scope has the name, so that it could only be a dependency that is not listed. */
  isUndeclared(scope: Scope, name: string | undefined): boolean {
    const isUnlisted =
      name !== undefined &&
      scope.crate.hasUnlistedDependencies &&
      this.externCrate(scope.crate, name) === 'unknown';
    return (
      isUnlisted &&
      !scope.crate.externs.has(name) &&
      scope.lexicalChain.every((outer) => !this.lookup(outer, name, 'type'))
    );
  }

  /** What a lone name means in the blocks and module around a place, without the preludes. */
  lexical(scope: Scope, name: string, namespace: Namespace): Entry | undefined {
    let isShadowable = false;
    for (let current = scope; ; current = current.parent!) {
      const found = this.lookup(current, name, namespace);
      if (found && found !== 'open') return isShadowable ? UNKNOWN_ENTRY : found;
      if (!current.isBlock) return undefined;
      isShadowable ||= found === 'open';
    }
  }

  /** What a scope's own items and named imports make of a name. */
  explicit(scope: Scope, name: string, namespace: Namespace): Entry | undefined {
    scope.addDeferred();
    const own = scope.entries[namespace].get(name);
    const imports = scope.imports.get(name);
    const certain = own && onlyCertain(own);
    if (certain || !imports) return certain ?? merge(own ?? []);

    const entries = [...(own ?? [])];
    for (const named of imports) {
      const resolution = this.target(named, namespace) ?? (this.namesNothing(named) ? 'unknown' : undefined);
      if (resolution)
        entries.push({
          resolution,
          visibleIn: named.visibleIn,
          conditional: named.conditional,
          import: named,
        });
    }
    return onlyCertain(entries) ?? merge(entries);
  }

  /** What an import's path names. */
  target(named: Import, namespace: Namespace): Resolution | undefined {
    if (named.typesOnly && namespace === 'value') return undefined;
    const results = this.imported[namespace];
    if (results.get(named) === 'pending') this.skips++;
    if (!results.has(named)) {
      results.set(named, 'pending');
      const resolved = this.program.descend(() => this.resolve(named.scope, named.path, namespace, true));
      results.set(named, resolved?.rest === named.path.segments.length ? resolved.resolution : undefined);
    }
    const result = results.get(named);
    return result === 'pending' ? undefined : result;
  }

  /**
   * Calls `visit` for each module or enum that the scope's globs reach, nearest first, and with
   * `unknown` for one that cannot be seen. The globs of a module are followed if `visit` returns true.
   */
  followGlobs(scope: Scope, visit: (source: Resolution, glob: Import) => boolean | 'stop'): void {
    const seen = new Set<Resolution>([scope]);
    const queue = [scope];
    for (const module of queue) {
      for (const glob of module.globs) {
        if (!scope.canSee(glob.visibleIn)) continue;
        const source =
          this.target(glob, 'type') ?? (this.imported.type.get(glob) === 'pending' ? scope : 'unknown');
        if (seen.has(source)) continue;
        seen.add(source);
        const verdict = visit(source, glob);
        if (verdict === 'stop') return;
        if (verdict && source instanceof Scope) queue.push(source);
      }
    }
  }

  prelude(scope: Scope): Module | undefined {
    if (!scope.hasPrelude) return undefined;
    const { std } = this.program;
    const { crate } = scope;
    if (crate.prelude) return crate.prelude;
    const preludes = std.lookup(std.root(crate.linksStd === 'no' ? 'core' : 'std'), 'prelude', 'type');
    return (crate.prelude = std.lookup(preludes as Module, `rust_${crate.spec.edition}`, 'type') as Module);
  }

  /** The crate that `extern crate name` gives. */
  externCrate(crate: Crate, name: string): Resolution | undefined {
    if (name === 'self') return crate.root;
    const dependency = crate.dependency(name);
    if (dependency instanceof Crate) return dependency.root;
    return name === 'std' || name === 'core' || name === 'alloc' ? this.program.std.root(name) : dependency;
  }

  private resolveFirst(
    scope: Scope,
    path: Path,
    namespace: Namespace,
    isImport: boolean,
  ): Resolution | undefined {
    const { crate } = scope;
    const name = path.segments[0]?.name;
    if (name === undefined || name === 'crate') return crate.root;
    if (name === 'self') return namespace === 'type' ? scope.module : undefined;
    if (name === 'super') return scope.module.parent?.module ?? 'unknown';
    if (name.startsWith('__')) {
      const owner = this.program.crateOfDollarName(name);
      if (owner) return owner.root;
    }

    const isFromRoot = crate.spec.edition === '2015' && (path.global || isImport);
    const entry =
      path.global && !isFromRoot ? undefined : this.lexical(isFromRoot ? crate.root : scope, name, namespace);
    if (entry) return entry.resolution;

    const declared =
      namespace === 'type' ? (crate.externs.get(name) ?? this.externCrate(crate, name)) : undefined;
    if (declared && (declared !== 'unknown' || !crate.hasUnlistedDependencies)) return declared;
    const prelude = path.global ? undefined : this.prelude(scope);
    const isOpen = (): boolean =>
      scope.lexicalChain.some((outer) => this.lookup(outer, name, namespace) === 'open');
    return (
      (prelude && this.program.std.lookup(prelude, name, namespace)) ??
      declared ??
      (isOpen() ? 'unknown' : undefined)
    );
  }

  private member(parent: Def, name: string, namespace: Namespace): Resolution | undefined {
    if (parent instanceof Scope) {
      if (name === 'super') return parent.parent?.module ?? 'unknown';
      const found = name === 'self' ? { resolution: parent } : this.lookup(parent, name, namespace);
      if (found) return found === 'open' ? 'unknown' : found.resolution;
      return parent.mentioned.size > 0 && !this.explicit(parent, name, otherThan(namespace))
        ? 'unknown'
        : undefined;
    }
    if (parent.kind === 'module') return this.program.std.lookup(parent, name, namespace);
    return parent.kind === 'adt' && parent.isEnum
      ? parent.variants.find((variant) => variant.name === name)
      : undefined;
  }

  lookup(scope: Scope, name: string, namespace: Namespace): Found {
    const results = cached(this.found, scope, () => ({ type: new Map(), value: new Map() }))[namespace];
    if (results.has(name)) return results.get(name);
    const skipsBefore = this.skips;
    const explicit = this.explicit(scope, name, namespace);
    const found =
      explicit && !explicit.conditional ? explicit : this.withGlobs(scope, name, namespace, explicit);
    if (this.skips === skipsBefore) results.set(name, found);
    return found;
  }

  private withGlobs(scope: Scope, name: string, namespace: Namespace, explicit: Entry | undefined): Found {
    const entries = explicit ? [explicit] : [];
    let isOpen = scope.isOpen;
    let isMentioned = scope.mentioned.has(name);
    let isConditional = false;
    this.followGlobs(scope, (source, glob) => {
      isOpen ||= source === 'unknown' || (source instanceof Scope && source.isOpen);
      isConditional ||= glob.conditional;
      if (source === 'unknown') return false;
      const resolution = source instanceof Scope ? undefined : this.member(source, name, namespace);
      const entry =
        source instanceof Scope
          ? this.explicit(source, name, namespace)
          : resolution && { resolution, conditional: false };
      if (!entry) isMentioned ||= source instanceof Scope && source.mentioned.has(name);
      if (!entry || !scope.canSee((entry as Entry).visibleIn)) return !entry;
      entries.push(entry);
      // Two globs that disagree are an error, unless `cfg` removes one.
      return entry.conditional || isConditional || entry.resolution === 'unknown'
        ? entry.conditional
        : 'stop';
    });
    if (entries.length === 0) return isOpen || isMentioned ? 'open' : undefined;
    return isMentioned && !explicit ? UNKNOWN_ENTRY : merge(entries);
  }

  /** Whether an import names nothing in sight: a macro, or an item that a macro makes. */
  private namesNothing(named: Import): boolean {
    const isPending =
      this.imported.type.get(named) === 'pending' || this.imported.value.get(named) === 'pending';
    return !isPending && !this.target(named, 'type') && !this.target(named, 'value');
  }
}

function otherThan(namespace: Namespace): Namespace {
  return namespace === 'type' ? 'value' : 'type';
}

/** An entry that is always there rules out the others. Two such are twins under a `cfg` that is out of sight. */
function onlyCertain(entries: readonly Entry[]): Entry | undefined {
  const isAlways = ({ conditional, resolution }: Entry): boolean => !conditional && resolution !== 'unknown';
  const certain = entries.filter(isAlways);
  return certain.length === 1 ? certain[0] : undefined;
}

/** Entries that `cfg` chooses between mean something only when they agree. */
function merge(entries: readonly Entry[]): Entry | undefined {
  const [first] = entries;
  if (!first || entries.length === 1) return first;
  const visibleIn = entries.every((entry) => entry.visibleIn === first.visibleIn)
    ? first.visibleIn
    : undefined;
  const itemOf = ({ resolution }: Entry): unknown =>
    resolution !== 'unknown' && resolution.kind === 'variant' && !resolution.adt.isEnum
      ? resolution.adt
      : resolution;
  if (entries.every((entry) => areInterchangeable(itemOf(entry), itemOf(first)))) {
    // The longest definition has the most defaults.
    const length = (entry: Entry): number => {
      const def = itemOf(entry);
      return def instanceof SourceItem ? def.item.header.end - def.item.header.first : 0;
    };
    const longest = entries.reduce((best, entry) => (length(entry) > length(best) ? entry : best));
    return longest.visibleIn === visibleIn ? longest : { ...longest, visibleIn };
  }
  return { resolution: 'unknown', conditional: false, visibleIn };
}
