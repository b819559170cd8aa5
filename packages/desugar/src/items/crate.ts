import type { CrateSpec } from '../project';
import type { Rule } from '../syntax/macro-rules';
import type { Body } from '../syntax/outline';
import type { Module } from './model';
import type { Program } from './program';
import { Scope, type Resolution } from './scope';
import type { SourceAdt } from './source-adt';
import type { SourceFile } from './source-file';
import type { SourceConst, SourceFn } from './source-functions';
import type { SourceImpl, SourceTrait } from './source-traits';

/** Code that may hold sites: a function's body, an initializer or a doc test. */
export interface BodySource {
  file: SourceFile;
  body: Body;
  /** The scope around the body. */
  scope: Scope;
  /** The scopes of its blocks that hold items, by the token that opens each. */
  blocks: Map<number, Scope>;
  owner?: SourceFn | SourceConst;
}

export interface MacroDef {
  crate: Crate;
  /** The scope in which its name is visible. */
  scope: Scope;
  isExported: boolean;
  /** Where its definition ends. */
  file: SourceFile;
  end: number;
  conditional: boolean;
  rules(): Rule[];
  /** Every word in its rules. */
  words(): ReadonlySet<string>;
}

/** A macro call that could not be expanded, or one impl in its input. */
export interface OpaqueCall {
  scope: Scope;
  /** The words that it is given. It may hold impls for any type among them. */
  words: ReadonlySet<string>;
  impl?: 'deref' | 'other';
}

/** All that is collected from one crate's files. Signatures and bodies are parsed later, on demand. */
export class Crate {
  readonly root: Scope;
  readonly files = new Set<SourceFile>();
  readonly bodies: BodySource[] = [];
  readonly adts: SourceAdt[] = [];
  readonly traits: SourceTrait[] = [];
  readonly impls: SourceImpl[] = [];
  readonly macros = new Map<string, MacroDef[]>();
  /** The root's `extern crate` names, which every module sees. */
  readonly externs = new Map<string, Resolution>();
  readonly opaqueCalls: OpaqueCall[] = [];
  readonly methodNames = new Set<string>();
  readonly pointerMethodNames = new Set<string>();
  /** Its root is statements, which are read as the body of a function. */
  isSnippet = false;
  /** A module or included file could not be read, and may hold any impl. */
  hasUnseenCode = false;
  /** Some scope of it has opaque items. */
  hasOpaqueItems = false;
  /** The names of the functions in the input of its opaque macros, or that may be such. */
  readonly hiddenMemberNames = new Set<string>();
  /** What its `#![feature(…)]` attributes name, under any `cfg`. */
  features: readonly string[] = [];
  /** `maybe` is `cfg_attr(…, no_std)`. */
  linksStd: 'yes' | 'no' | 'maybe' = 'yes';
  /** Set when a name is first looked up in it. */
  prelude?: Module;
  /** The name that stands for `$crate` in the expansions of this crate's macros. */
  readonly dollarName: string;

  constructor(
    readonly program: Program,
    readonly spec: CrateSpec,
    /** Any name that resolves to nothing else may be a dependency. */
    readonly hasUnlistedDependencies = !spec.dependencies,
  ) {
    this.root = new Scope(this, spec.name);
    this.dollarName = program.registerDollarName(this);
  }

  /** `undefined` when the crate is known to have no dependency of that name. */
  dependency(name: string): Crate | 'unknown' | undefined {
    const { dependencies = {} } = this.spec;
    if (!Object.hasOwn(dependencies, name)) {
      return this.hasUnlistedDependencies || name === 'proc_macro' || name === 'test' ? 'unknown' : undefined;
    }
    const root = dependencies[name];
    return (root && this.program.crateAt(root)) || 'unknown';
  }

  /** Whether it may depend on a crate whose impls are not all read. */
  get hasUnreadDependencies(): boolean {
    const roots = Object.values(this.spec.dependencies ?? {});
    return (
      this.hasUnlistedDependencies || roots.some((root) => root === null || this.program.isExternal(root))
    );
  }

  /** The direct dependencies that are part of the project. */
  ownDependencies(): Crate[] {
    const roots = Object.values(this.spec.dependencies ?? {}).filter((root) => root !== null);
    return roots.flatMap((root) => (this.program.isExternal(root) ? [] : (this.program.crateAt(root) ?? [])));
  }
}
