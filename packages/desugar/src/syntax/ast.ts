// The syntax that the resolver reads, free of tree-sitter's shapes.
import type { Span } from '../span';

export interface Path {
  /** Starts with `::`. */
  global: boolean;
  /** The `<T>` or `<T as Trait>` that it starts with. */
  qualifier?: { self: TypeNode; trait?: Path };
  segments: Segment[];
}

/** `Fn(A) -> R` is held as `Fn<(A,), Output = R>`. Lifetimes are left out. */
export interface Segment {
  name: string;
  args?: TypeNode[];
  bindings?: { name: string; type?: TypeNode; bounds?: Bounds }[];
}

export type TypeNode =
  | { kind: 'path'; path: Path }
  | { kind: 'ref' | 'pointer'; mutable: boolean; target: TypeNode; lifetime?: string }
  | { kind: 'slice' | 'array'; element: TypeNode }
  | { kind: 'tuple'; items: TypeNode[] }
  | { kind: 'fn'; params: TypeNode[]; result: TypeNode }
  | { kind: 'dyn' | 'impl'; bounds: Bounds }
  | { kind: 'never' | 'infer' | 'unknown' };

export interface Bounds {
  traits: Path[];
  lifetimes: string[];
  maybeUnsized: boolean;
}

export interface GenericsNode {
  params: { name: string; default?: TypeNode }[];
  /** Inline bounds, then the `where` clause. */
  clauses: { subject: TypeNode; bounds: Bounds }[];
  lifetimes: string[];
}

export type Pattern =
  /** A lone name, which may yet turn out to be a constant or a unit variant. */
  | { kind: 'binding'; name: string; at: number; byRef?: 'shared' | 'mut'; isMut: boolean; inner?: Pattern }
  | { kind: 'tuple' | 'slice' | 'or'; items: Pattern[] }
  | { kind: 'tuple-struct'; path: Path; items: Pattern[] }
  | { kind: 'struct'; path: Path; fields: { name: string; pattern: Pattern }[] }
  | { kind: 'ref'; inner: Pattern }
  /** A literal, range or path. */
  | { kind: 'value' | 'wildcard' | 'rest' }
  /** A macro, which may bind any name that it is given. */
  | { kind: 'opaque'; names: string[] };

export type Expr = Node &
  (
    | { kind: 'literal'; text: string }
    /** `otherwise` is another reading, which applies when the path names nothing. */
    | { kind: 'path'; path: Path; otherwise?: Expr }
    | ({ kind: 'field' } & Dot)
    | ({ kind: 'method-call'; args: Expr[]; argumentList: Span } & Dot)
    | { kind: 'call'; callee: Expr; args: Expr[] }
    | { kind: 'index'; base: Expr; index: Expr }
    | { kind: 'paren' | 'try' | 'await'; operand: Expr }
    | { kind: 'unary'; operator: string; operand: Expr }
    | { kind: 'ref'; mutable: boolean; raw: boolean; operand: Expr }
    | { kind: 'cast'; operand: Expr; type: TypeNode }
    | { kind: 'binary' | 'assign'; operator: string; left: Expr; right: Expr }
    | { kind: 'range'; inclusive: boolean; from?: Expr; to?: Expr }
    | { kind: 'tuple' | 'array'; items: Expr[] }
    | { kind: 'repeat'; item: Expr; count: Expr }
    | { kind: 'struct'; path: Path; fields: { name: string; value: Expr }[]; base?: Expr }
    | Block
    /** An `else if` ladder is one node. */
    | { kind: 'if'; branches: { condition: Expr; body: Expr }[]; otherwise?: Expr }
    /** A `let` statement, or one in a condition. */
    | { kind: 'let'; pattern: Pattern; type?: TypeNode; value?: Expr; otherwise?: Expr }
    | { kind: 'match'; scrutinee: Expr; arms: Arm[] }
    | { kind: 'loop'; label?: string; body: Expr }
    | { kind: 'while'; label?: string; condition: Expr; body: Expr }
    | { kind: 'for'; label?: string; pattern: Pattern; iterable: Expr; body: Expr }
    | ClosureSyntax
    | { kind: 'return' | 'break' | 'continue'; label?: string; value?: Expr }
    | Macro
    /** What could not be parsed. It may bind any of `names`. */
    | { kind: 'opaque'; names: string[] }
  );

export type ExprOf<Kind extends Expr['kind']> = Expr & { kind: Kind };
export type DotExpr = ExprOf<'field' | 'method-call'>;

export interface Node extends Span {
  parent?: Expr;
  /** `cfg` may remove it, or the arm or field that it is the value of. */
  conditional?: boolean;
}

export interface Dot {
  receiver: Expr;
  name: string;
  nameSpan: Span;
  typeArgs?: TypeNode[];
  /** Where the name or its turbofish ends. */
  selectorEnd: number;
  /** Set by a spelling that always means the method. */
  spelled?: Spelled;
}

export interface Spelled {
  /** The spelling's own text, and what takes its place in plain Rust. */
  substitutions: { span: Span; text: string }[];
  /** The trait to take the method from, and its text. */
  trait?: { path: Path; span: Span };
  /** It spells a function wherever it stands, so that parentheses cannot have been forgotten. */
  isExplicit?: boolean;
}

interface Block {
  kind: 'block';
  flavour: 'plain' | 'unsafe' | 'async' | 'async-move' | 'const';
  label?: string;
  /** The token of its `{`. */
  open: number;
  statements: Expr[];
  tail?: Expr;
}

export interface ClosureSyntax {
  kind: 'closure';
  params: Param[];
  result?: TypeNode;
  body: Expr;
  isMove: boolean;
  isAsync: boolean;
  /** Set for a closure that is not written out: the places in its body that stand for its parameters. */
  holes?: { span: Span; parameter: number }[];
}

interface Macro {
  kind: 'macro';
  path: Path;
  /** The token that opens its input. */
  open: number;
  /** Set once the macro is known to be a standard one and its arguments are needed. */
  args?: Expr[];
}

export interface Arm {
  pattern: Pattern;
  guard?: Expr;
  body: Expr;
}

export interface Param {
  pattern: Pattern;
  type?: TypeNode;
}

export function pathOf(name: string): Path {
  return { global: false, segments: [{ name }] };
}

/** The name that a path consists of, if that is all of it. */
export function loneName(path: Path): string | undefined {
  return path.segments.length === 1 && !path.global && !path.qualifier ? path.segments[0]?.name : undefined;
}

export function isCallee(expr: Expr): boolean {
  return expr.parent?.kind === 'call' && expr.parent.callee === expr;
}

export function withoutParentheses(expr: Expr): Expr {
  let inner = expr;
  while (inner.kind === 'paren') inner = inner.operand;
  return inner;
}

/** Makes the node the parent of its children, and returns it. */
export function adopt<Parent extends Expr>(parent: Parent): Parent {
  for (const child of childrenOf(parent)) if (child) child.parent = parent;
  return parent;
}

/** The expressions directly inside, in the order in which they are written. */
export function childrenOf(expr: Expr): readonly (Expr | undefined)[] {
  switch (expr.kind) {
    case 'literal':
    case 'opaque':
      return [];
    case 'path':
      return [expr.otherwise];
    case 'field':
      return [expr.receiver];
    case 'method-call':
      return [expr.receiver, ...expr.args];
    case 'call':
      return [expr.callee, ...expr.args];
    case 'index':
      return [expr.base, expr.index];
    case 'paren':
    case 'try':
    case 'await':
    case 'unary':
    case 'ref':
    case 'cast':
      return [expr.operand];
    case 'binary':
    case 'assign':
      return [expr.left, expr.right];
    case 'range':
      return [expr.from, expr.to];
    case 'tuple':
    case 'array':
      return expr.items;
    case 'repeat':
      return [expr.item, expr.count];
    case 'struct':
      return [...expr.fields.map((field) => field.value), expr.base];
    case 'block':
      return [...expr.statements, expr.tail];
    case 'if':
      return [...expr.branches.flatMap(({ condition, body }) => [condition, body]), expr.otherwise];
    case 'let':
      return [expr.value, expr.otherwise];
    case 'match':
      return [expr.scrutinee, ...expr.arms.flatMap(({ guard, body }) => [guard, body])];
    case 'loop':
    case 'closure':
      return [expr.body];
    case 'while':
      return [expr.condition, expr.body];
    case 'for':
      return [expr.iterable, expr.body];
    case 'return':
    case 'break':
    case 'continue':
      return [expr.value];
    case 'macro':
      return expr.args ?? [];
  }
}

/** The expression and all inside it, outer ones first. It does not recurse, so any depth is safe. */
export function* descendantsOf(root: Expr): Generator<Expr> {
  for (const stack = [root]; stack.length > 0;) {
    const expr = stack.pop()!;
    yield expr;
    const children = childrenOf(expr);
    for (let index = children.length - 1; index >= 0; index--)
      if (children[index]) stack.push(children[index]!);
  }
}

/** The names that a pattern may bind. */
export function bindingsIn(pattern: Pattern): (Pattern & { kind: 'binding' })[] {
  switch (pattern.kind) {
    case 'binding':
      return [pattern, ...(pattern.inner ? bindingsIn(pattern.inner) : [])];
    case 'ref':
      return bindingsIn(pattern.inner);
    case 'struct':
      return pattern.fields.flatMap((field) => bindingsIn(field.pattern));
    default:
      return 'items' in pattern ? pattern.items.flatMap(bindingsIn) : [];
  }
}
