// Decides whether a closure outlives what it borrows. It follows the closure's value outwards from
// its site, and the types tell whether each further value may still hold it.
import type { Ty } from '../items/ty';
import { contains, type Span } from '../span';
import { bindingsIn, childrenOf, descendantsOf, type Expr, type ExprOf, type Pattern } from '../syntax/ast';
import type { Inference } from '../types/inference';
import type { Local } from '../types/locals';
import type { CaptureReason } from './explanation';

export interface BodyContext {
  cx: Inference;
  outliving(): Outliving;
}

/** The types in a body that bounds require to outlive a lifetime, with all their parts. */
export interface Outliving {
  static: Set<Identity>;
  named: Set<Identity>;
}

/** A closure's origin, or else the type's own object, which unification hands on as it is. */
type Identity = number | Ty;

export function findOutliving(cx: Inference): Outliving {
  const partsOf = (types: readonly Ty[]): Set<Identity> => {
    const parts = new Set<Identity>();
    for (const ty of types) cx.table.some(ty, (part) => !parts.add(identityOf(part)));
    return parts;
  };
  // What a `'static` closure captures is `'static` too, as the receiving end of a channel is in its thread.
  const required = partsOf(cx.outliveStatic);
  const captured = [...cx.localOfPath].flatMap(([use, local]) => {
    const captor = required.size > 0 ? captorOf(use, local) : undefined;
    return captor && required.has(identityOf(cx.typeOf(captor))) ? local.ty : [];
  });
  return { static: partsOf([...cx.outliveStatic, ...captured]), named: partsOf(cx.outliveNamed) };
}

/**
 * Why the closure at the site outlives the variables in `borrowed`, if it does.
 * `mutates` tells that a needless `move` could change what the program does.
 */
export function captureReason(
  body: BodyContext,
  site: Expr,
  mutates: boolean,
  borrowed = site,
): CaptureReason {
  const captured = [...descendantsOf(borrowed)]
    .flatMap((expr) => body.cx.localOfPath.get(expr) ?? [])
    .filter(({ region }) => !contains(site, region));
  return (captured.length > 0 && new Flow(body, site, captured).outwards(!mutates)) || 'stays-local';
}

/** Whether the closure is still there after its statement, or after its temporaries, which a branch drops sooner. */
export function isKeptPast(body: BodyContext, site: Expr, limit: Limit): boolean {
  return new Flow(body, site, limit).outwards(false) !== undefined;
}

type Limit = 'statement' | 'temporaries';

function identityOf(ty: Ty): Identity {
  return ty.kind === 'closure' ? ty.origin : ty;
}

type Jump = ExprOf<'return' | 'break' | 'continue'>;

/** More variables than this pass a closure on only in generated code. */
const MAX_VARIABLES = 64;

class Flow {
  private readonly cx: Inference;
  private readonly identity: Identity;
  /** A bound or a boxed trait object ties it to a lifetime, so that a type may hold it without naming it. */
  private readonly isErased: boolean;

  constructor(
    private readonly body: BodyContext,
    private readonly closure: Expr,
    private readonly captured: readonly Local[] | Limit,
    private readonly followed = new Set<Local>(),
  ) {
    this.cx = body.cx;
    this.identity = identityOf(this.cx.typeOf(closure));
    this.isErased = body.outliving().named.has(this.identity);
  }

  /** `throughUnknown` takes a call of unknown type to hold the closure. */
  outwards(throughUnknown: boolean): CaptureReason | undefined {
    if (this.body.outliving().static.has(this.identity)) return 'static-bound';
    return this.from(this.closure, throughUnknown);
  }

  private from(start: Expr, throughUnknown: boolean): CaptureReason | undefined {
    for (let value: Expr | undefined = start; value;) {
      const next = this.step(value, throughUnknown);
      if (typeof next === 'string') return next;
      value = next;
    }
    return undefined;
  }

  /** The expression that the value goes into, or why it escapes there. */
  private step(value: Expr, throughUnknown: boolean): Expr | CaptureReason | undefined {
    const { parent } = value;
    if (!parent) {
      // A snippet's last expression goes to no caller.
      const { owner, scope } = this.cx.request.source;
      return (owner || !scope.crate.isSnippet) && this.isReturnedFromBody(value) ? 'returned' : undefined;
    }
    switch (parent.kind) {
      case 'block':
        if (parent.tail !== value) return undefined;
        if (parent.flavour.startsWith('async')) return this.leaves(parent, parent.flavour === 'async-move');
        return parent.parent && parent.parent.kind !== 'closure' && this.isDeclaredIn(parent)
          ? 'stored'
          : parent;
      case 'closure':
        return this.leaves(parent, parent.isMove);
      case 'return':
        return this.returned(parent);
      case 'break':
        return this.broken(parent);
      case 'let':
        if (parent.value !== value) return undefined;
        if (typeof this.captured !== 'string' || parent.parent?.kind !== 'block')
          return this.bound([parent.pattern]);
        return bindingsIn(parent.pattern).length > 0 ? 'stored' : undefined;
      case 'assign':
        return parent.right === value ? this.stored(parent.left) : undefined;
      case 'match':
        if (parent.scrutinee === value) return this.bound(parent.arms.map(({ pattern }) => pattern));
        return this.endsWith((region) => region === parent) ? 'stored' : parent;
      case 'call':
      case 'method-call':
        return this.passed(value, parent, throughUnknown);
      case 'path':
      case 'paren':
      case 'cast':
      case 'if':
        return parent;
      default:
        return this.holds(parent, false) ? parent : undefined;
    }
  }

  private isReturnedFromBody(value: Expr): boolean {
    const { owner } = this.cx.request.source;
    const hides = (part: Ty): boolean => part.kind === 'opaque' || part.kind === 'dyn';
    return (
      this.holds(value, false) || (owner?.kind === 'fn' && this.cx.table.some(owner.signature.result, hides))
    );
  }

  /** The value is the result of a closure or `async` block. A `move` one has its own copy of what it captures. */
  private leaves(frame: Expr, isMove: boolean): CaptureReason | undefined {
    return isMove || this.captured === 'statement' || this.isDeclaredIn(frame) ? 'returned' : undefined;
  }

  private returned(exit: Jump): CaptureReason | undefined {
    for (let outer = exit.parent; outer; outer = outer.parent) {
      if (outer.kind === 'closure') return this.leaves(outer, outer.isMove);
      if (outer.kind === 'block' && outer.flavour.startsWith('async'))
        return this.leaves(outer, outer.flavour === 'async-move');
    }
    return this.isReturnedFromBody(exit.value!) ? 'returned' : undefined;
  }

  private broken({ parent, label }: Jump): Expr | CaptureReason | undefined {
    for (let outer = parent; outer; outer = outer.parent) {
      if (label ? 'label' in outer && outer.label === label : outer.kind === 'loop')
        return this.isDeclaredIn(outer) ? 'stored' : outer;
    }
    return undefined;
  }

  private bound(patterns: readonly Pattern[]): CaptureReason | undefined {
    for (const binding of patterns.flatMap(bindingsIn)) {
      const local = this.cx.localOfPattern.get(binding);
      const reason = local && this.mayHold(local.ty, false) ? this.usesOf(local) : undefined;
      if (reason) return reason;
    }
    return undefined;
  }

  private usesOf(local: Local): CaptureReason | undefined {
    if (this.followed.has(local) || this.followed.size > MAX_VARIABLES) return undefined;
    this.followed.add(local);
    const mustBeStatic = (ty: Ty): boolean => ty.kind === 'dyn' && this.body.outliving().static.has(ty);
    if (this.isErased && this.cx.table.some(local.ty, mustBeStatic)) return 'static-bound';
    for (const use of local.uses) {
      // In `spawn(move || f())`, the outer closure takes `f` wherever it goes itself.
      const captor = captorOf(use, local);
      const reason =
        this.from(use, false) ??
        (captor && new Flow(this.body, captor, this.captured, this.followed).outwards(false));
      if (reason) return reason;
    }
    return undefined;
  }

  /** An argument may end up in the call's result, or in another of its operands, as with `push`. */
  private passed(
    value: Expr,
    call: ExprOf<'call' | 'method-call'>,
    throughUnknown: boolean,
  ): Expr | CaptureReason | undefined {
    if (call.kind === 'call' && call.callee === value) return undefined;
    const isReceiver = call.kind === 'method-call' && call.receiver === value;
    const others = isReceiver ? [] : childrenOf(call).slice(call.kind === 'call' ? 1 : 0);
    for (const other of others) {
      const reason = other && other !== value && this.mayKeep(other) ? this.stored(other) : undefined;
      if (reason) return reason;
    }
    return this.holds(call, throughUnknown) || this.cx.typeOf(call).kind === 'future' ? call : undefined;
  }

  private mayKeep(operand: Expr): boolean {
    const ty = this.cx.typeOf(operand);
    return (
      ty.kind !== 'closure' &&
      this.cx.table.some(ty, (part) => this.isItself(part) || (this.isErased && hasLifetime(part)))
    );
  }

  /** The value is put into a place, or into something that is reached from one. */
  private stored(place: Expr): CaptureReason | undefined {
    let root: Expr | undefined = place;
    while (root && root.kind !== 'path') root = childrenOf(root)[0];
    const target = root && this.cx.localOfPath.get(root);
    if (!target) return undefined;
    if (typeof this.captured === 'string') return 'stored';

    const { table, scope } = this.cx;
    const outlives = (local: Local): boolean => {
      if (local === target || !contains(target.region, local.region)) return false;
      // What a parameter refers to outlives the whole function.
      if (
        !contains(local.region, target.region) ||
        (isParameter(target) && table.shallow(target.ty).kind === 'ref')
      )
        return true;
      // Variables drop in reverse order, and a trait object's destructor may use what it borrows.
      const borrowsTarget = table.shallow(local.ty).kind === 'ref' && scope.crate.spec.edition >= '2021';
      return this.isErased && target.at < local.at && !borrowsTarget;
    };
    return this.captured.some(outlives) ? 'stored' : this.usesOf(target);
  }

  private isDeclaredIn(expr: Expr): boolean {
    return this.endsWith((region) => contains(expr, region));
  }

  /** Whether something that the closure borrows goes out of scope with a region that passes the test. */
  private endsWith(test: (region: Span) => boolean): boolean {
    const { captured } = this;
    return typeof captured === 'string'
      ? captured === 'temporaries'
      : captured.some(({ region }) => test(region));
  }

  private holds(expr: Expr, throughUnknown: boolean): boolean {
    return this.mayHold(this.cx.typeOf(expr), throughUnknown);
  }

  private mayHold(ty: Ty, throughUnknown: boolean): boolean {
    if (this.cx.table.shallow(ty).kind === 'unknown') return throughUnknown;
    return this.cx.table.some(ty, (part) => this.isItself(part) || (this.isErased && hasLifetime(part)));
  }

  private isItself(ty: Ty): boolean {
    return identityOf(ty) === this.identity;
  }
}

/** The outermost closure or `async` block that captures the variable for this use. */
export function captorOf(use: Expr, local: Local): Expr | undefined {
  let captor: Expr | undefined;
  for (let outer = use.parent; outer && outer.start > local.at; outer = outer.parent)
    if (outer.kind === 'closure' || (outer.kind === 'block' && outer.flavour.startsWith('async')))
      captor = outer;
  return captor;
}

function hasLifetime(ty: Ty): boolean {
  return (ty.kind === 'dyn' && !ty.isStatic) || (ty.kind === 'adt' && ty.def.borrows);
}

/** A function's parameter is declared before the start of its region. */
function isParameter({ at, region }: Local): boolean {
  return at < region.start || (region as Expr).kind === 'closure';
}
