// What the options make of a dot. Each rule stands here once. A resolver finds the facts, by inference or by
// asking rustc, and takes the verdict from here.
import type { LanguageOptions, Pointer } from './options';

/** A method whose `self` is the receiver inside pointers, where ordinary lookup finds none. */
export interface AutoboxFacts {
  /** Outermost first: `Pin<Box<Self>>` is `['pin', 'box']`. */
  pointers: readonly Pointer[];
  /** `#[autobox]` stands on the method or on its trait, or on the impl or its method. */
  isAnnotated: boolean;
  isSized: boolean;
  /** The value can be moved out of the receiver, or is `Copy`. */
  isMovable: boolean;
}

export type AutoboxRefusal =
  | { reason: 'not-owned' | 'unsized' | 'not-annotated' | 'off' }
  | { reason: 'pointer-off'; pointers: Pointer[] };

/** Why the receiver may not be boxed, or nothing where it may. */
export function autoboxRefusal(options: LanguageOptions, facts: AutoboxFacts): AutoboxRefusal | undefined {
  if (options.autobox === 'off') return { reason: 'off' };
  if (options.autobox === 'annotated' && !facts.isAnnotated) return { reason: 'not-annotated' };
  const pointers = unlistedPointers(options, facts.pointers);
  if (pointers.length > 0) return { reason: 'pointer-off', pointers };
  if (!facts.isSized) return { reason: 'unsized' };
  return facts.isMovable ? undefined : { reason: 'not-owned' };
}

/** Those that the option `pointers` would have to list. `pin` stands for `Pin<Box<Self>>` as a whole. */
export function unlistedPointers(options: LanguageOptions, pointers: readonly Pointer[]): Pointer[] {
  const needed = pointers.filter((pointer, index) => pointer !== 'box' || pointers[index - 1] !== 'pin');
  return [...new Set(needed)].filter((pointer) => !options.pointers.includes(pointer));
}

const POINTER_PATHS = { box: 'boxed::Box', rc: 'rc::Rc', arc: 'sync::Arc' } as const;

/** The functions that make the pointers, outermost first, as paths within `alloc`. */
export function constructorsOf(pointers: readonly Pointer[]): string[] {
  return pointers.flatMap((pointer, index) => {
    if (pointer !== 'pin')
      return `${POINTER_PATHS[pointer]}::${pointers[index - 1] === 'pin' ? 'pin' : 'new'}`;
    // The receiver is a box already, and only needs pinning.
    return index === pointers.length - 1 ? `${POINTER_PATHS.box}::into_pin` : [];
  });
}

/** A name that is both an accessible field and a method, where either could be meant. */
export interface ConflictFacts {
  expectsFunction: boolean;
  /** The field is known not to be a function. */
  isData: boolean;
}

export interface Ambiguity {
  level: 'error' | 'warning';
  /** Where a function is expected, whether the field is one. `strict` where none is expected. */
  reason: 'callable-field' | 'data-field' | 'strict';
}

export function conflictVerdict(
  { conflicts: policy }: LanguageOptions,
  { expectsFunction, isData }: ConflictFacts,
): 'field' | 'method' | Ambiguity {
  if (!expectsFunction) return policy === 'strict' ? { level: 'error', reason: 'strict' } : 'field';
  if (isData) return policy === 'typed' ? 'method' : { level: 'error', reason: 'data-field' };
  return { level: policy === 'field' ? 'warning' : 'error', reason: 'callable-field' };
}

/** Whether the policy refuses programs that rustc accepts, so that rustc cannot be asked about it. */
export function forbidsLegalRust({ conflicts }: LanguageOptions): boolean {
  return conflicts !== 'field';
}

/** Whether a closure is `move`, where its receiver stays inside it. `outlives` is that it would not build otherwise. */
export function capturesByMove({ capture }: LanguageOptions, outlives: boolean): boolean {
  return capture === 'inferred' ? outlives : capture === 'move';
}

/** Whether the type of this name guards a lock or a `RefCell`. Other crates' locks follow std's names. */
export function isGuard(typeName: string, isFromStd: boolean): boolean {
  return (
    /(?:Mutex|Lock(?:Read|Write)?)Guard$/.test(typeName) || (isFromStd && /^Ref(?:Mut)?$/.test(typeName))
  );
}
