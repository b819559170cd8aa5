// The names that a body uses and nothing defines, as in a few lines pasted from a discussion.
import { isPrimitive } from '../items/lower-ty';
import type { Def, Module } from '../items/model';
import type { Scope } from '../items/scope';
import type { SourceFile } from '../items/source-file';
import { cached } from '../memo';
import { contains, type Span } from '../span';
import { bindingsIn, isCallee, loneName, pathOf, type Expr, type ExprOf, type Param } from '../syntax/ast';
import { selfParameter } from '../syntax/headers';
import { headLengthOf } from '../syntax/snippet';
import type { Range } from '../syntax/tokens';
import type { Inference } from '../types/inference';
import type { Local } from '../types/locals';

export interface UndefinedName {
  name: string;
  span: Span;
  /** The one item of std that has this name. */
  stdPath?: string;
  isTrait?: boolean;
  /** For a variable or a function. */
  expr?: Expr;
}

const FOUND = new WeakMap<Inference, UndefinedName[]>();

/** In the order of the text, with those in the headers around it. The first name of `rand::random` may be a crate. */
export function undefinedNamesIn(cx: Inference): UndefinedName[] {
  return cached(FOUND, cx, () => {
    const { body, owner, file } = cx.request.source;
    const values = [...cx.types.keys()].flatMap((expr): UndefinedName[] => {
      const name = expr.kind === 'path' && !cx.localOfPath.has(expr) && variableIn(cx, expr);
      const isMissing = name && !/^[\p{Lu}$]/u.test(name) && !isDefined(cx, expr.start, name, 'value');
      return isMissing ? [{ name, span: file.tokens.span(file.tokens.indexAt(expr.start)), expr }] : [];
    });
    const ranges = [owner?.owner?.item.header ?? [], owner?.item.header ?? [], body].flat();
    const types = ranges.flatMap((range) => undefinedTypesIn(cx, range));
    return [...values, ...types, ...undefinedSelfIn(cx)].sort(
      (left, right) => left.span.start - right.span.start,
    );
  });
}

/** A method is often pasted without its `impl`. */
function undefinedSelfIn(cx: Inference): UndefinedName[] {
  const {
    owner,
    file: { tokens },
  } = cx.request.source;
  if (owner?.kind !== 'fn' || owner.owner) return [];
  const { header } = owner.item;
  const named = tokens.wordsOf(header).indexOf('Self');
  const index = selfParameter(tokens, owner.item)?.first ?? (named < 0 ? undefined : header.first + named);
  return index === undefined ? [] : [{ name: 'Self', span: tokens.span(index) }];
}

/** The undefined name that the receiver's value comes from: `Bar` for the `bar` of `let bar = Bar::new();`. */
export function undefinedBehind(cx: Inference, receiver: Expr): UndefinedName | undefined {
  const all = undefinedNamesIn(cx);
  if (all.length === 0) return undefined;
  const followed = new Set<Local>();
  for (const spans: Span[] = [receiver]; spans.length > 0 && followed.size < MAX_VARIABLES;) {
    const within = spans.shift()!;
    const found = all.find(({ span }) => contains(within, span));
    if (found) return found;
    for (const [use, local] of cx.localOfPath) {
      if (!contains(within, use) || followed.has(local)) continue;
      followed.add(local);
      spans.push(sourceOf(cx, local) ?? declarationOf(cx, local));
    }
  }
  return undefined;
}

const MAX_VARIABLES = 8;

/** The shortest path to an item of std that has the name, unless two items do, as with `Error`. */
export function stdPathOf({ crate }: Scope, name: string, fits?: (def: Def) => boolean): string | undefined {
  const { std } = crate.program;
  let level: [string, Module][] = [['std', std.root('std')]];
  for (let depth = 0; depth < 3; depth++) {
    const found = level.flatMap(([path, module]) => {
      const def = std.lookup(module, name, 'type');
      return def && (fits?.(def) ?? true) ? [{ path: `${path}::${name}`, def }] : [];
    });
    if (found[0]) return found.every(({ def }) => def === found[0]!.def) ? found[0].path : undefined;
    level = level.flatMap(([path, module]) =>
      std.submodules(module).map(([inner, next]): [string, Module] => [`${path}::${inner}`, next]),
    );
  }
  return undefined;
}

/** Where an import or an item can be added: after the crate's attributes. */
export function topOf(file: SourceFile): number {
  return placeBefore(file, headLengthOf(file.tokens));
}

/** Before the item that starts at this token, and before its documentation. */
export function placeBefore({ tokens, docComments }: SourceFile, first: number): number {
  const between = { start: tokens.end(first - 1), end: tokens.start(first) };
  const isOuter = (comment: Span): boolean => contains(between, comment) && tokens.slice(comment)[2] !== '!';
  return docComments.find(isOuter)?.start ?? between.end;
}

/** In a snippet, the `bar` of `foo.map(bar::zoo)` is more likely a variable than a crate. */
function variableIn(cx: Inference, expr: ExprOf<'path'>): string | undefined {
  const { path, start } = expr;
  const [{ name = '' } = {}, method, further] = path.segments;
  if (!method || further || path.global || path.qualifier) return loneName(path);
  const mayBe = cx.scope.crate.isSnippet && !isCallee(expr) && /^\p{Ll}/u.test(method.name);
  if (!mayBe || isDefined(cx, start, name, 'type') || stdPathOf(cx.scope, name)) return undefined;
  return [...cx.localOfPattern.values()].some((local) => local.name === name) ? undefined : name;
}

/** Types are not expressions, so they are read from the tokens. */
function undefinedTypesIn(cx: Inference, { first, end }: Range): UndefinedName[] {
  const { file, body } = cx.request.source;
  const { tokens } = file;
  const items = new Map(body.blocks.flatMap((block) => block.items.map((item) => [item.first, item.end])));
  const found: UndefinedName[] = [];
  for (
    let at = first;
    at < end;
    at = items.get(at) ?? (tokens.at(at) === '#' ? tokens.after(at + 1) : at + 1)
  ) {
    if (!tokens.isName(at) || items.has(at) || tokens.isDot(at - 1) || tokens.isOperator(at - 2, '::'))
      continue;
    const name = tokens.name(at);
    // `Item` in `Iterator<Item = u8>` is the trait's.
    const isBinding = tokens.at(at + 1) === '=' && /^[<,]$/.test(tokens.at(at - 1));
    const isType = /^\p{Lu}/u.test(name) && !isBinding && tokens.at(at + 1) !== '!';
    if (!isType && !tokens.isOperator(at + 1, '::')) continue;
    const span = tokens.span(at);
    if (isDefined(cx, span.start, name, 'type') || isDefined(cx, span.start, name, 'value')) continue;
    const before = tokens.at(at - 1);
    const isTrait =
      before === 'dyn' ||
      (before === 'impl' && at - 1 > first) ||
      (before === ':' && Boolean(cx.generics?.find(tokens.at(at - 2)))) ||
      (before === '+' && first !== body.first) ||
      tokens.at(at + 1) === 'for';
    const isLast = !tokens.isOperator(at + 1, '::');
    const stdPath = stdPathOf(cx.scope, name, ({ kind }) => !(isTrait && isLast) || kind === 'trait');
    if (stdPath || isType) found.push({ name, span, stdPath, isTrait });
  }
  return found;
}

function isDefined(cx: Inference, offset: number, name: string, namespace: 'type' | 'value'): boolean {
  if (name === 'self') return false;
  if (name === 'Self' || name === '_' || isPrimitive(name) || cx.generics?.find(name)) return true;
  const { file, body, blocks, scope: outermost } = cx.request.source;
  const at = file.tokens.indexAt(offset);
  const block = body.blocks.findLast(({ open, close }) => open < at && at < close);
  const scope = (block && blocks.get(block.open)) ?? outermost;
  const { names } = scope.crate.program;
  // A macro that was not expanded may define anything.
  if (scope.lexicalChain.some(({ mentioned }) => mentioned.has(name))) return true;
  const resolution = names.resolveFully(scope, pathOf(name), namespace);
  const isOnlyMaybeCrate =
    resolution === 'unknown' && namespace === 'type' && names.isUndeclared(scope, name);
  return resolution !== undefined && !isOnlyMaybeCrate;
}

/** What an arm matches, or the `items` of `items.map(|item| …)`. */
function sourceOf(cx: Inference, local: Local): Expr | undefined {
  const binds = ({ pattern, type }: Param): boolean =>
    !type && bindingsIn(pattern).some(({ at }) => at === local.at);
  for (const expr of cx.types.keys()) {
    if (expr.kind === 'match' && expr.arms.some(binds)) return expr.scrutinee;
    if (expr.kind === 'closure' && expr.parent?.kind === 'method-call' && expr.params.some(binds))
      return expr.parent.receiver;
  }
  return undefined;
}

/** From a variable's name to the end of its `let`, its parameter, or the head of its `for`. */
function declarationOf(cx: Inference, { name, at }: Local): Span {
  const { file, owner } = cx.request.source;
  const { tokens } = file;
  if (name === 'self' && owner) {
    const { first, end } = (owner.owner ?? owner).item.header;
    return tokens.span(first, end - 1);
  }
  let last = tokens.indexAt(at);
  // In `let (tx, rx) = …`, the name stands inside a pattern.
  const afterGroup = tokens.after(tokens.enclosing(last));
  if (afterGroup > last && /^(?:=|in)$/.test(tokens.at(afterGroup))) last = afterGroup;
  while (last < tokens.length && !/^[;,|)}]$/.test(tokens.at(last))) {
    if (tokens.at(last) === '{') return { start: at, end: tokens.end(last) };
    last = tokens.after(last);
  }
  return { start: at, end: tokens.end(last - 1) };
}
