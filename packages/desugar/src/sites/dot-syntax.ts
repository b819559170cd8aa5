// What syntax alone says about a dot that the compiler has pointed at, wherever it stands: also in
// any macro's arguments, and in a `macro_rules!` body.
import { cached, once } from '../memo';
import { spanOf, type Span } from '../span';
import { descendantsOf, type DotExpr, type Expr, type ExprOf } from '../syntax/ast';
import { parseBody, parseExpression } from '../syntax/bodies';
import { unlessTooDeep, type Piece } from '../syntax/fragment';
import type { Mask } from '../syntax/gaps';
import type { Dialect } from '../syntax/lowering';
import { isMacroName } from '../syntax/outline';
import type { Parser } from '../syntax/parser';
import { isSnippet } from '../syntax/snippet';
import { STANDARD_MACROS } from '../syntax/standard-macros';
import { Kind, type Tokens } from '../syntax/tokens';
import { callSite, methodValueSite, spansOf, type CallPlan, type ClosurePlan } from './build-sites';
import { positionOf, type DotPosition } from './position';
import type { MethodCallSite, MethodValueSite, TextChange } from './site';
import { dialectOf, spellingsAt, type Use } from './spellings';
import { isInsideNamesake, isKept, laterUseOf } from './surroundings';
import { unusedBinding } from './unused';

export interface DotSyntax {
  name: string;
  /** Of the name. */
  span: Span;
  /** From the start of the receiver to the end of the name and its turbofish. */
  expression: Span;
  receiver: Span;
  position: DotPosition | { kind: 'called' };
  /** It is `self.name` inside a function of that name. */
  isInsideNamesake(): boolean;
  /** The value is stored or returned. */
  isKept(): boolean;
  /** Where the receiver is read again. */
  laterUse(): Span | undefined;
  /** What turns a spelling into a plain dot. Absent for a plain dot. */
  spelling?: TextChange[];
  /** For a dot that is not called. */
  valueSite(plan: Omit<ClosurePlan, 'resolver' | 'isReserved'>): MethodValueSite;
  /** For one that is called, directly or in parentheses. */
  callSite(plan: Omit<CallPlan, 'resolver'>): MethodCallSite;
}

export interface DotParser {
  /** The dot whose name starts at the offset. */
  dotAt(offset: number): DotSyntax | undefined;
  /** The simplest site for the call whose `$0` starts at the offset. */
  callWithHolesAt(offset: number, isMove: boolean): MethodValueSite | undefined;
}

/** A dot, or a call with holes. */
type Parsed = DotExpr | ExprOf<'closure'>;

/** A receiver longer than this is found only where the statements around it parse. */
const MAX_RECEIVER_TOKENS = 400;

export function createDotParser(parser: Parser, tokens: Tokens): DotParser {
  const uses: Use[] = [];
  for (let index = 0; index < tokens.length; index++) uses.push(...spellingsAt(tokens, index));
  const dialect = dialectOf({ parser, tokens, masks: maskVariables(tokens) }, uses);
  const reserved = declaredConstants(tokens);
  const parsedGroups = new Map<number, Map<number, Parsed>>();
  const topLevel = once(() => dotsIn(isSnippet(tokens) ? parseBody(dialect, tokens.whole) : undefined));

  const find = (name: number): Parsed | undefined => {
    const offset = tokens.start(name);
    for (let open = tokens.enclosing(name); open >= 0; open = tokens.enclosing(open)) {
      const isMacroInput = isMacroName(tokens, open - 2);
      if (tokens.at(open) !== '{' && !isMacroInput) continue;
      const found = cached(parsedGroups, open, () => dotsIn(parseGroup(dialect, open, isMacroInput))).get(
        offset,
      );
      if (found) return found;
      if (isMacroInput) return parseAlone(dialect, name);
    }
    return topLevel().get(offset) ?? parseAlone(dialect, name);
  };

  const findAt = (offset: number): Parsed | undefined => {
    const found = unlessTooDeep(() => find(tokens.indexAt(offset)));
    return found && isInOneGroup(tokens, found) ? found : undefined;
  };

  return {
    dotAt(offset) {
      const found = findAt(offset);
      return found && found.kind !== 'closure' ? syntaxOf(tokens, found, reserved) : undefined;
    },
    callWithHolesAt(offset, isMove) {
      const found = findAt(offset);
      if (found?.kind !== 'closure') return undefined;
      return methodValueSite(tokens, found, {
        resolver: 'compiler',
        parameters: found.params.map(() => ({})),
        isMove,
        isAsync: false,
        bind: ({ isPlace }) => ({ mode: isPlace ? 'ref' : 'value', form: 'block' }),
        isReserved: (name) => reserved.has(name),
      });
    },
  };
}

function syntaxOf(tokens: Tokens, dot: DotExpr, reserved: ReadonlySet<string>): DotSyntax {
  const found = positionOf(dot, ({ path }) => path.segments.at(-1)?.name);
  const position =
    dot.kind === 'method-call'
      ? ({ kind: 'called' } as const)
      : found.kind === 'not-called' && dot.spelled?.isExplicit
        ? ({ kind: 'value' } as const)
        : found;
  const isReserved = (name: string): boolean => reserved.has(name);
  return {
    ...spansOf(dot),
    receiver: spanOf(dot.receiver),
    position,
    isInsideNamesake: () => isInsideNamesake(tokens, dot),
    isKept: () => isKept(tokens, dot),
    laterUse: () => laterUseOf(tokens, dot),
    spelling: dot.spelled?.substitutions,
    valueSite(plan) {
      const site = methodValueSite(tokens, dot as ExprOf<'field'>, {
        ...plan,
        resolver: 'compiler',
        isReserved,
      });
      const unused = unusedBinding(tokens, dot);
      if (!unused) return site;
      const details = { arity: plan.parameters.length, isInsideMethod: isInsideNamesake(tokens, dot) };
      return { ...site, warning: { code: 'never-called', ...spansOf(dot), ...unused, ...details } };
    },
    callSite: (plan) =>
      callSite(tokens, dot, position.kind === 'callee' ? position.parentheses : [], {
        ...plan,
        resolver: 'compiler',
      }),
  };
}

function parseGroup(dialect: Dialect, open: number, isMacroInput: boolean): Expr | undefined {
  const { tokens } = dialect;
  const inside = tokens.inside(open);
  const list = isMacroInput ? parseExpression(dialect, ['[', inside, '];']) : undefined;
  if (!list) {
    const block = parseExpression(dialect, ['{', inside, '}']);
    // In `handlers! { a.run; b.run; }`, only the macro knows whether these are statements.
    if (isMacroInput && block?.kind === 'block') for (const each of block.statements) each.parent = undefined;
    return block;
  }
  if (list.kind !== 'array' || !STANDARD_MACROS.has(tokens.name(open - 2))) return list;

  const path = { global: false, segments: [{ name: tokens.name(open - 2) }] };
  const macro: Expr = { kind: 'macro', path, open, args: list.items, ...tokens.span(open - 2, inside.end) };
  for (const item of list.items) item.parent = macro;
  return macro;
}

/** Parses the longest run of tokens that ends with the dot, or its call, and is an expression. */
function parseAlone(dialect: Dialect, name: number): Parsed | undefined {
  const { tokens } = dialect;
  const afterName = tokens.afterTurbofish(tokens.at(name) === '$' ? name + 2 : name + 1);
  const end = tokens.at(afterName) === '(' ? tokens.after(afterName) : afterName;
  const starts: number[] = [];
  for (
    let index = name - 1;
    index >= 0 && !tokens.isOpener(index) && starts.length < MAX_RECEIVER_TOKENS;
    index--
  ) {
    if (tokens.at(index) === ';' || tokens.isOperator(index, '=>')) break;
    index = tokens.partner(index);
    starts.unshift(index);
  }
  for (const first of starts) {
    const pieces: Piece[] = ['(', { first, end }, ');'];
    const found = dotsIn(parseExpression(dialect, pieces)).get(tokens.start(name));
    if (!found) continue;
    // The parentheses around it are not the user's.
    if (found.parent?.kind === 'paren' && !found.parent.parent) found.parent = undefined;
    return found;
  }
  return undefined;
}

function dotsIn(root: Expr | undefined): Map<number, Parsed> {
  const dots = new Map<number, Parsed>();
  for (const expr of root ? descendantsOf(root) : []) {
    if ('nameSpan' in expr) dots.set(expr.nameSpan.start, expr);
    if (expr.kind === 'closure') for (const { span } of expr.holes ?? []) dots.set(span.start, expr);
  }
  return dots;
}

/** A repetition is parsed without its `$(` and `)*`, so an expression may seem to start or end inside one. */
function isInOneGroup(tokens: Tokens, expr: Parsed): boolean {
  const parts = expr.kind === 'closure' ? [expr] : [expr, expr.receiver];
  return parts.every(({ start, end }) => {
    const last = tokens.indexAt(end - 1);
    let index = tokens.indexAt(start);
    while (index <= last && tokens.partner(index) >= index) index = tokens.after(index);
    return index === last + 1;
  });
}

/** Makes `$name` a name, and shows a repetition as one round of it. */
function maskVariables(tokens: Tokens): Map<number, Mask> {
  const masks = new Map<number, Mask>();
  for (let index = 0; index < tokens.length; index++) {
    if (tokens.at(index) !== '$') continue;
    if (tokens.isName(index + 1) || tokens.kind(index + 1) === Kind.Keyword)
      masks.set(index, { text: 'x', end: index + 2 });
    if (tokens.at(index + 1) !== '(') continue;
    const close = tokens.partner(index + 1);
    const operator =
      [1, 2, 3].map((step) => close + step).find((at) => /^[*+?]$/.test(tokens.at(at))) ?? close;
    masks.set(index, { text: '', end: index + 2 });
    masks.set(close, { text: tokens.at(close + 1) === ';' ? ';' : '', end: operator + 1 });
  }
  return masks;
}

/** The names that the file declares as constants, statics or structs, or imports. It cannot tell their scopes. */
function declaredConstants(tokens: Tokens): Set<string> {
  const names = new Set<string>();
  let isInUse = false;
  for (let index = 0; index < tokens.length; index++) {
    const word = tokens.at(index);
    isInUse = word === 'use' || (isInUse && word !== ';');
    const keyword = tokens.at(index - 1) === 'mut' ? tokens.at(index - 2) : tokens.at(index - 1);
    const isImported = isInUse && !tokens.isOperator(index + 1, '::');
    if (tokens.isName(index) && (isImported || /^(?:const|static|struct)$/.test(keyword)))
      names.add(tokens.name(index));
  }
  return names;
}
