import { memoize } from '../memo';
import type { Pointer } from '../options';
import type { Adt, Def, Module, StdLibrary, Trait } from './model';
import type { Ty } from './ty';

/** The items of std that the language's own rules refer to, each with its module. */
const MODULES = {
  adt: {
    boxed: 'Box',
    rc: 'Rc',
    sync: 'Arc',
    pin: 'Pin',
    vec: 'Vec',
    string: 'String',
    option: 'Option',
    result: 'Result',
    task: 'Poll',
    thread: 'LocalKey',
    ffi: 'CStr',
    fmt: 'Arguments',
    ops: 'Range RangeFrom RangeTo RangeFull RangeInclusive RangeToInclusive',
  },
  trait: {
    ops: `Deref Index Try Fn FnMut FnOnce AsyncFn AsyncFnMut AsyncFnOnce
      Add Sub Mul Div Rem BitAnd BitOr BitXor Shl Shr Neg Not`,
    iter: 'IntoIterator',
    future: 'Future IntoFuture',
    marker: 'Copy Sized',
    clone: 'Clone',
    cmp: 'PartialEq Eq PartialOrd Ord',
    default: 'Default',
    fmt: 'Debug',
    hash: 'Hash',
  },
} as const;

type Words<Text extends string> = Text extends `${infer First}${' ' | '\n'}${infer Rest}`
  ? Words<First> | Words<Rest>
  : Exclude<Text, ''>;
export type LangAdt = Words<(typeof MODULES.adt)[keyof typeof MODULES.adt]>;
export type LangTrait = Words<(typeof MODULES.trait)[keyof typeof MODULES.trait]>;

export interface LangItems {
  adt(name: LangAdt): Adt;
  trait(name: LangTrait): Trait;
  /** Whether the item is the named one. It decodes nothing unless the names agree. */
  is(def: Adt | Trait, name: LangAdt | LangTrait): boolean;
}

/** The pointers of std that `self` may stand behind. */
export const POINTERS = ['Box', 'Rc', 'Arc', 'Pin'] as const;

export function pointerOf(lang: LangItems, ty: Ty): Pointer | undefined {
  const name = ty.kind === 'adt' ? POINTERS.find((each) => lang.is(ty.def, each)) : undefined;
  return name?.toLowerCase() as Pointer | undefined;
}

export function findLangItems(std: StdLibrary): LangItems {
  const modules = [...Object.entries(MODULES.adt), ...Object.entries(MODULES.trait)];
  const find = memoize((name): Def => {
    const [moduleName] = modules.find(([, names]) => names.split(/\s+/).includes(name))!;
    const def = std.lookup(std.lookup(std.root('std'), moduleName, 'type') as Module, name, 'type');
    if (!def) throw new Error(`the std index lacks std::${moduleName}::${name}`);
    return def;
  });
  return {
    adt: (name) => find(name) as Adt,
    trait: (name) => find(name) as Trait,
    is: (def, name) => def.name === name && def === find(name),
  };
}
