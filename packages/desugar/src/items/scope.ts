import { append } from '../memo';
import type { UseLeaf } from '../syntax/use-tree';
import { readPlainPath } from '../syntax/use-tree';
import type { Tokens } from '../syntax/tokens';
import type { Crate } from './crate';
import type { Def, Module, Namespace } from './model';
import type { SourceFile } from './source-file';
import type { SourceImpl, SourceTrait } from './source-traits';

/** What a name means. `unknown` is something from a dependency or a macro, or one of several `cfg` twins. */
export type Resolution = Def | 'unknown';

interface Declared {
  /** Absent when public. */
  visibleIn?: Module;
  /** `cfg` may remove it. */
  conditional: boolean;
}

export interface Entry extends Declared {
  resolution: Resolution;
  /** The `use` that brought it in. */
  import?: Import;
}

export interface Import extends UseLeaf, Declared {
  scope: Scope;
  file: SourceFile;
  /** The first token of its `use`. */
  at: number;
}

/** A module of source code, or a block that holds items. */
export class Scope implements Module {
  readonly kind = 'module';
  readonly entries: Record<Namespace, Map<string, Entry[]>> = { type: new Map(), value: new Map() };
  readonly imports = new Map<string, Import[]>();
  readonly globs: Import[] = [];
  /** The names given to macros here that could not be expanded. Such a macro may define any of them. */
  readonly mentioned = new Set<string>();
  /** It has items or imports that cannot be seen. */
  isOpen = false;
  /** A macro that was not expanded, or an item that was not understood, may bring any trait into scope here. */
  hasOpaqueItems = false;
  /** For a block, the impl or trait that it stands in. That trait is in scope without a `use`. */
  owner?: SourceImpl | SourceTrait;
  hasPrelude: boolean;
  /** `cfg` may remove it. */
  conditional = false;
  /** Its `macro_rules!` stay visible after it, by `#[macro_use]`. */
  exportsMacros = false;
  private deferred?: (() => void)[];

  constructor(
    readonly crate: Crate,
    readonly name: string,
    readonly parent?: Scope,
    readonly isBlock = false,
  ) {
    this.hasPrelude = parent?.hasPrelude ?? true;
  }

  /** The nearest scope that is no block, which is what `self::` means. */
  get module(): Scope {
    return this.isBlock ? this.parent!.module : this;
  }

  /** This scope and the blocks around it, up to and with their module. */
  get lexicalChain(): Scope[] {
    return this.isBlock ? [this, ...this.parent!.lexicalChain] : [this];
  }

  /** Puts off adding some items until a name is first looked up here. */
  defer(add: () => void): void {
    (this.deferred ??= []).push(add);
  }

  addDeferred(): void {
    const { deferred } = this;
    if (!deferred) return;
    this.deferred = undefined;
    for (const add of deferred) add();
  }

  define(namespace: Namespace, name: string, entry: Entry): void {
    append(this.entries[namespace], name, entry);
  }

  addImport(added: Import): void {
    if (added.name === '*') this.globs.push(added);
    else append(this.imports, added.name, added);
  }

  canSee(visibleIn: Module | undefined): boolean {
    return visibleIn === undefined || visibleIn === this || (this.parent?.canSee(visibleIn) ?? false);
  }

  /** Whether `cfg` may remove this scope and still leave all of the others. */
  isRemovableBeside(others: readonly Scope[]): boolean {
    if (others.some((other) => other.canSee(this))) return false;
    return this.conditional || (this.parent?.isRemovableBeside(others) ?? false);
  }

  /** Where something that is declared here, starting at the token, is visible. */
  visibilityAt(tokens: Tokens, first: number): Module | undefined {
    if (tokens.at(first) !== 'pub') return this.module;
    const restriction = tokens.at(first + 1) === '(' ? tokens.inside(first + 1) : undefined;
    const isPath = tokens.at(first + 2) === 'in';
    const isKeyword = restriction?.end === first + 3 && /^(?:crate|self|super)$/.test(tokens.at(first + 2));
    if (!restriction || !(isPath || isKeyword)) return undefined;

    // The path can only name an ancestor, so its length tells which.
    const ancestors: Scope[] = [];
    for (let scope: Scope | undefined = this.module; scope; scope = scope.parent?.module)
      ancestors.unshift(scope);
    const { segments } = readPlainPath(tokens, {
      first: first + (isPath ? 3 : 2),
      end: restriction.end,
    }).path;
    let depth = /^(?:self|super)$/.test(segments[0]?.name ?? '') ? ancestors.length - 1 : 0;
    for (const { name } of segments) {
      if (name === 'super') depth--;
      else if (name !== 'self' && name !== 'crate') depth++;
    }
    return ancestors[Math.max(depth, 0)] ?? this.module;
  }
}
