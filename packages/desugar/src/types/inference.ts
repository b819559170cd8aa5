import type { BodySource } from '../items/crate';
import type { GenericScope } from '../items/generics';
import type { LangAdt, LangItems } from '../items/lang-items';
import { lowerTy, withDefaults, type TypeContext } from '../items/lower-ty';
import type { Trait } from '../items/model';
import type { Scope } from '../items/scope';
import { traitOf } from '../items/traits-in-scope';
import { UNKNOWN, type Predicate, type Ty } from '../items/ty';
import { worldOf, type World } from '../items/world';
import type { Span } from '../span';
import type { DotExpr, Expr, ExprOf, Pattern, TypeNode } from '../syntax/ast';
import type { Dialect } from '../syntax/lowering';
import type { Range } from '../syntax/tokens';
import type { Indirection } from './autoderef';
import type { Merge } from './coercion';
import type { Expectation, FunctionExpectation } from './expectation';
import type { DotFacts } from './facts';
import { Locals, type Local } from './locals';
import type { Lookup } from './method-lookup';
import { Solver } from './solver';
import { Table } from './table';

export interface InferenceRequest {
  source: BodySource;
  dialect: Dialect;
  /** Whether the tokens hold a dot that matters. The arguments of other macros are left unparsed. */
  isOfInterest(range: Range): boolean;
  /** Look for a method of a field's name everywhere, and not only where a function is expected. */
  findsAllConflicts: boolean;
}

/** A function, closure or `async` block: what `return` leaves. */
export interface Frame {
  result: Ty;
  returns: Merge;
  /** The loops and labelled blocks that `break` may leave, outermost first. */
  targets: { label?: string; isLoop: boolean; values: Merge }[];
}

/** The state of inferring one body, and its results. It goes through the body once, in order, as rustc does. */
export class Inference implements Lookup {
  readonly table = new Table();
  readonly solver: Solver;
  readonly world: World;
  readonly lang: LangItems;
  readonly locals: Locals;
  readonly generics?: GenericScope;
  readonly enclosingTrait?: Trait;
  scope: Scope;
  frame!: Frame;
  /** How many expressions around this place `cfg` may remove. */
  conditionalDepth = 0;
  /** A method value has been met, so it matters where later statements take it. */
  hasMethodValue = false;

  readonly types = new Map<Expr, Ty>();
  readonly dots = new Map<DotExpr, DotFacts>();
  readonly localOfPath = new Map<Expr, Local>();
  readonly localOfPattern = new Map<Pattern, Local>();
  /** The dereferences that a field access, `*` or index makes on the way to its place. */
  readonly indirections = new Map<Expr, Indirection[]>();
  /** The operands of a `&` that must be a function. rustc tells a closure there nothing of its signature. */
  readonly behindReference = new Set<Expr>();
  /** The arguments whose expected type comes from that of their call, as in `Some(…)` and `Box::new(…)`. */
  readonly hinted = new Set<Expr>();
  /** What is first expected of a closure that is kept in a variable, by its origin. */
  readonly expectedLater = new Map<number, FunctionExpectation>();
  /** The names of the macro calls that are std's. */
  readonly standardMacros = new Map<Expr, string>();
  /** The types that a bound or a trait object requires to be `'static`. */
  readonly outliveStatic: Ty[] = [];
  /** Those that must outlive some other lifetime. */
  readonly outliveNamed: Ty[] = [];
  /** The closures that are not written out, with what is expected of each. */
  readonly impliedClosures = new Map<ExprOf<'closure'>, { expectation: Expectation; scope: Scope }>();

  constructor(
    readonly request: InferenceRequest,
    region: Span,
  ) {
    const { scope, owner, body } = request.source;
    const container = owner?.owner;
    this.scope = scope;
    this.world = worldOf(scope.crate);
    this.lang = scope.crate.program.lang;
    this.locals = new Locals(region);
    this.generics = owner?.kind === 'fn' ? owner.signature.generics : container?.generics;
    this.enclosingTrait = traitOf(container);

    const clauses: Predicate[] = container?.kind === 'trait' ? [container.selfPredicate] : [];
    for (let generics = this.generics; generics; generics = generics.parent)
      clauses.push(...generics.predicates);
    this.solver = new Solver(this.table, this.world, clauses, body.end - body.first);
  }

  get typeContext(): TypeContext {
    return { scope: this.scope, generics: this.generics, infer: this.table.fresh };
  }

  /** The type as far as it is known by now, with no bound variable at its top. */
  known(ty: Ty): Ty {
    this.solver.settle();
    return this.table.shallow(ty);
  }

  typeOf(expr: Expr): Ty {
    return this.table.shallow(this.types.get(expr) ?? UNKNOWN);
  }

  lower(node: TypeNode): Ty {
    return this.solver.normalize(lowerTy(node, this.typeContext));
  }

  std(name: LangAdt, ...args: Ty[]): Ty {
    const def = this.lang.adt(name);
    return { kind: 'adt', def, args: withDefaults(def.generics.params, args) };
  }

  /** After code that may have bound these names anew, nothing is known of them. */
  forget(names: readonly string[], at: number): void {
    for (const name of names) {
      const local = this.locals.find(name);
      if (local) this.table.poison(local.ty);
      this.locals.declare(name, UNKNOWN, at, this.scope);
    }
  }
}
