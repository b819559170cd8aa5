// Sites are plain data. Both resolvers yield them, and the rewriter needs nothing else but the text.
import type { Span } from '../span';
import type { Explanation } from './explanation';

export type Site = DotSite | AttributeSite;

export type DotSite = MethodValueSite | MethodCallSite;

interface DotSiteParts {
  span: Span;
  /** The method's name, without `r#`. */
  method: string;
  receiver: Span;
  /** Allocations around the receiver, for autobox. */
  boxing?: Boxing;
  /** Call through the trait, as `Trait::method(&receiver, …)`. */
  qualified?: Qualified;
  /** A spelling's own tokens and what takes their place: `(...)` and nothing, `$0` and `arg`. */
  substitutions: TextChange[];
  resolver: 'static' | 'compiler';
  why?: Explanation;
}

/** `bar.zoo`, which becomes a closure. */
export interface MethodValueSite extends DotSiteParts {
  kind: 'method-value';
  closure: Closure;
  /** Present when the receiver, or a part of it, is evaluated once, before the closure is made. */
  binding?: Binding;
  /** What the compiler resolver has to say of it. The static one gives its warnings as findings. */
  warning?: SiteWarning;
}

/** A finding of the same code, without the site. */
export type SiteWarning = { span: Span; name: string; expression: Span } & (
  | { code: 'never-called'; arity: number; variable?: string; hasType: boolean; isInsideMethod: boolean }
  | { code: 'copied-receiver'; laterUse: Span; isByOption: boolean }
  | { code: 'held-guard'; guard: Span; guardType: string }
);

/** A call that stays one: `x.owned()` with `boxing`, or `(bar.zoo)(1)` with its parentheses substituted away. */
export interface MethodCallSite extends DotSiteParts {
  kind: 'autobox' | 'method-call';
}

/** `#[autobox]`, which is removed. */
export interface AttributeSite {
  kind: 'attribute';
  span: Span;
}

export interface Closure {
  parameters: Parameter[];
  /** The site already ends in its argument list, as `f($0, 2)` does. Otherwise the parameters are passed on. */
  hasArguments?: boolean;
  isMove: boolean;
  /** An `async` closure that awaits the call. */
  isAsync: boolean;
  /** The expansion needs parentheses to parse where it stands. */
  parenthesized: boolean;
  /** What follows would join the body of a bare closure, as in `&dial.turn as &dyn Fn(u8)`. */
  isBeforeOperator?: boolean;
  /** `call as &str`, for a result that must coerce where rustc does not know the signature. `_` mostly does. */
  resultType?: string;
  /** The closure passes through a function with this bound, which says what annotations cannot. */
  signature?: ClosureSignature;
}

export interface ClosureSignature {
  /** Such as `for<'a> Fn(&'a T1) -> &'a str`. */
  bound: string;
  /** The type parameters that the bound mentions, such as `T1: ?Sized`. */
  generics: string[];
}

export interface Parameter {
  name: string;
  /** Such as `&_` or `&mut _`. */
  annotation?: string;
}

export interface Binding {
  /** What is evaluated once: the receiver or a part of it, such as `make()` in `(*make()).log.has`. */
  span: Span;
  name: string;
  /** `let recv = x`, `let mut recv = x`, `let recv = &x` or `let recv = &mut x`. */
  mode: 'value' | 'mut' | 'ref' | 'ref-mut';
  /** `{ let recv = …; closure }`, or `match … { recv => closure }`, which keeps temporaries alive. */
  form: 'block' | 'match';
  /** `let recv: &_ = x`, which borrows anew from a `&mut`. The mode is `value`, and the form a block. */
  type?: '&_' | '&mut _';
  /** The expression is something like `a + b`, so a `&` needs it in parentheses. */
  isOperation?: boolean;
  /** The call would take this very borrow of the receiver, so `recv.zoo(…)` finds what `(*recv).zoo(…)` does. */
  isAutoref?: boolean;
  /** The expression holds a struct literal, so `match` needs it in parentheses. */
  hasStructLiteral: boolean;
  /** The closure mentions the whole value. From edition 2021 it would capture only the `log` of `recv.log`. */
  keepsWhole?: boolean;
  /** For an indexed element: what it is reached from, and the indexes, as far as they need evaluating. In order. */
  parts?: IndexedPart[];
  /** The `parts` are bound and the element is not, so the closure owns what is indexed. The form is a block. */
  ownsIndexed?: boolean;
}

export interface IndexedPart {
  span: Span;
  name: string;
  /** `base` is the `rows()` of `rows()[i]`. It is `mut` where the binding's mode is `mut` or `ref-mut`. */
  role: 'base' | 'index';
  /** For an index that is not `Copy`: it is cloned at each call, or stays where it is, as `key` may in `map[&key]`. */
  passing?: 'clone' | 'borrow';
  /** As for a binding. */
  keepsWhole?: boolean;
}

export interface Boxing {
  /** The functions to apply, outermost first, as they are to be written: `['::std::rc::Rc::new', 'Box::new']`. */
  constructors: string[];
  /** How many `*` reach the value from the receiver. */
  derefs: number;
  /** The receiver is in parentheses, which the innermost call takes over. */
  reusesParentheses: boolean;
}

export interface Qualified {
  /** The trait's path, as it is to be written. */
  trait: string;
  /** What autoderef and autoref put before the receiver, such as `&mut *`. */
  adjustment: string;
  /** From the dot through the method's name and turbofish. It may hold comments and line breaks. */
  selector: Span;
  /** The turbofish as written, or nothing. */
  turbofish: string;
  /** The argument list with its parentheses, where one is written. */
  argumentList?: Span;
  hasArguments: boolean;
}

export interface TextChange {
  span: Span;
  text: string;
}

/** All that decides a site's expansion, to compare it with another's. */
export function meaningOf(site: Site): string {
  return JSON.stringify({ ...site, why: undefined });
}

/** What a method value binds before its closure is made. */
export function boundBy({ binding }: MethodValueSite): readonly (Binding | IndexedPart)[] {
  return (binding?.ownsIndexed && binding.parts) || (binding ? [binding] : []);
}
