// Finds where each item starts and ends, from tokens alone. tree-sitter then parses only the
// headers and bodies that are asked for, and a form that it rejects costs no other item.
import { afterAttribute } from './attributes';
import { isPathKeyword } from './keywords';
import { takesExpressions } from './standard-macros';
import { Kind, type Range, type Tokens } from './tokens';

export interface Item {
  kind: ItemKind;
  /** The first token after the attributes, which is `pub` where there is one. */
  first: number;
  end: number;
  /** From the keyword up to the body, initializer or `;`. A macro call's is its path, and an ADT's is all of it. */
  header: Range;
  /** The name's token, or the keyword's where there is no name. */
  nameAt: number;
  /** Of an inline module, a trait, an impl or an `extern` block. */
  members?: Item[];
  body?: Body;
}

export type ItemKind =
  | 'fn'
  | 'struct'
  | 'enum'
  | 'union'
  | 'trait'
  | 'impl'
  | 'mod'
  | 'use'
  | 'extern-crate'
  | 'extern-block'
  | 'type'
  | 'const'
  | 'macro-rules'
  | 'macro-call'
  /** Tokens that start no item of stable Rust, such as `reuse to::name;`. */
  | 'unknown';

/** A function's statements, without their braces, or an initializer. */
export interface Body extends Range {
  /** The blocks that hold items or macro statements, outer ones first. The body's own opens at `first - 1`. */
  blocks: ItemBlock[];
  /** The name tokens of the macro calls that are no statements, but for those that take expressions. */
  macroCalls: number[];
}

export interface ItemBlock {
  open: number;
  close: number;
  items: Item[];
}

/** The items of a file, module, trait or impl. */
export function outlineItems(tokens: Tokens, { first, end }: Range): Item[] {
  const items: Item[] = [];
  for (let index = first; index < end;) {
    const next = tokens.at(index) === ';' ? index + 1 : afterAttribute(tokens, index);
    if (next > index) {
      index = next;
      continue;
    }
    const item = itemAt(tokens, index, end) ?? macroCallAt(tokens, index) ?? unknownItem(tokens, index);
    const last = items.at(-1);
    if (item.kind === 'unknown' && last?.kind === 'unknown' && last.end === index) last.end = item.end;
    else items.push(item);
    index = item.end;
  }
  return items;
}

function unknownItem(tokens: Tokens, first: number): Item {
  return { kind: 'unknown', first, end: tokens.after(first), header: { first, end: first }, nameAt: first };
}

/** Most bodies have neither, and share this list. */
const NONE: never[] = [];

export function outlineBody(tokens: Tokens, range: Range): Body {
  const body: Body = { first: range.first, end: range.end, blocks: NONE, macroCalls: NONE };
  collectBlocks(tokens, range.first, range.end, true, body);
  if (body.blocks.length > 1) body.blocks.sort((left, right) => left.open - right.open);
  return body;
}

/** The group that a macro call or definition ends with. */
export function macroGroupOf(item: Item): number {
  return item.kind === 'macro-rules' ? item.nameAt + 1 : item.header.end + 1;
}

/** Whether the token is the name in `name!(…)`. */
export function isMacroName(tokens: Tokens, index: number): boolean {
  return tokens.at(index + 1) === '!' && tokens.isName(index) && tokens.isOpener(index + 2);
}

function collectBlocks(tokens: Tokens, first: number, end: number, isBlock: boolean, body: Body): void {
  let items: Item[] | undefined;
  let atStatement = isBlock;
  for (let index = first; index < end;) {
    const word = tokens.at(index);
    if (word === '#' && afterAttribute(tokens, index) > index) {
      index = afterAttribute(tokens, index);
      continue;
    }
    const item = atStatement
      ? (itemAt(tokens, index, end) ?? macroStatementAt(tokens, index, end))
      : undefined;
    if (item) {
      (items ??= []).push(item);
      index = item.end;
      continue;
    }
    atStatement = isBlock && (word === ';' || word === '{');
    if (!tokens.isOpener(index)) {
      index++;
      continue;
    }
    const isMacroInput = tokens.at(index - 1) === '!' && tokens.isName(index - 2);
    if (!isMacroInput || takesExpressions(tokens.name(index - 2)))
      collectBlocks(tokens, index + 1, tokens.partner(index), word === '{' && !isMacroInput, body);
    else body.macroCalls = appended(body.macroCalls, index - 2);
    index = tokens.after(index);
  }
  if (items) body.blocks = appended(body.blocks, { open: first - 1, close: end, items });
}

function appended<Entry>(list: Entry[], entry: Entry): Entry[] {
  if (list === NONE) return [entry];
  list.push(entry);
  return list;
}

/** A macro that is a whole statement may define items, unless it is one that takes expressions. */
function macroStatementAt(tokens: Tokens, first: number, limit: number): Item | undefined {
  const call = macroCallAt(tokens, first);
  if (!call || takesExpressions(tokens.name(call.nameAt))) return undefined;
  const isWhole = call.end === limit || tokens.at(call.end) === ';' || tokens.at(call.end - 1) === '}';
  return isWhole ? call : undefined;
}

function macroCallAt(tokens: Tokens, first: number): Item | undefined {
  let nameAt = tokens.isOperator(first, '::') ? first + 2 : first;
  while ((tokens.isName(nameAt) || isPathKeyword(tokens.at(nameAt))) && tokens.isOperator(nameAt + 1, '::'))
    nameAt += 3;
  if (!isMacroName(tokens, nameAt)) return undefined;
  return {
    kind: 'macro-call',
    first,
    end: tokens.after(nameAt + 2),
    header: { first, end: nameAt + 1 },
    nameAt,
    members: undefined,
    body: undefined,
  };
}

const QUALIFIERS = new Set(['const', 'async', 'unsafe', 'safe', 'default', 'auto', 'extern', 'gen', 'final']);
const QUALIFIED = new Set([...QUALIFIERS, 'fn', 'impl', 'trait', 'static', 'type', 'mod']);

/** The item that starts at the token. No expression starts as an item does. */
export function itemAt(tokens: Tokens, first: number, limit: number): Item | undefined {
  let keyword = first;
  if (tokens.at(keyword) === 'pub')
    keyword = tokens.at(keyword + 1) === '(' ? tokens.after(keyword + 1) : keyword + 1;
  while (QUALIFIERS.has(tokens.at(keyword))) {
    const next = tokens.kind(keyword + 1) === Kind.Literal ? keyword + 2 : keyword + 1;
    if (!QUALIFIED.has(tokens.at(next)) || tokens.at(next + 1) === ':') break;
    keyword = next;
  }
  const kind = kindAt(tokens, keyword);
  if (!kind || keyword >= limit) return undefined;

  const item: Item = {
    kind,
    first,
    end: limit,
    header: { first: keyword, end: limit },
    nameAt: keyword + 1,
    members: undefined,
    body: undefined,
  };
  switch (kind) {
    case 'macro-rules':
      return { ...item, nameAt: keyword + 2, end: tokens.after(keyword + 3) };
    case 'use':
    case 'extern-crate':
    case 'type':
      item.header.end = findSemicolon(tokens, item.header);
      item.end = Math.min(item.header.end + 1, limit);
      return item;
    case 'const':
      return constantItem(tokens, item);
    default:
      return bracedItem(tokens, item);
  }
}

function kindAt(tokens: Tokens, keyword: number): ItemKind | undefined {
  const word = tokens.at(keyword);
  switch (word) {
    case 'fn':
    case 'struct':
    case 'enum':
    case 'trait':
    case 'mod':
    case 'type':
    case 'union':
      return tokens.isName(keyword + 1) ? word : undefined;
    case 'impl':
    case 'use':
      return word;
    case 'const':
    case 'static':
      return tokens.at(keyword + 2) === ':' || tokens.at(keyword + 1) === 'mut' ? 'const' : undefined;
    case 'extern':
      return tokens.at(keyword + 1) === 'crate' ? 'extern-crate' : 'extern-block';
    case 'macro_rules':
      return tokens.at(keyword + 1) === '!' && tokens.isOpener(keyword + 3) ? 'macro-rules' : undefined;
    default:
      return undefined;
  }
}

function constantItem(tokens: Tokens, item: Item): Item {
  const semicolon = findSemicolon(tokens, item.header);
  const equals = tokens.findOutsideAngles(
    { first: item.nameAt, end: semicolon },
    (at) => tokens.at(at) === '=',
  );
  if (tokens.at(item.nameAt) === 'mut') item.nameAt++;
  if (equals < semicolon) item.body = outlineBody(tokens, { first: equals + 1, end: semicolon });
  item.header.end = equals;
  item.end = Math.min(semicolon + 1, item.end);
  return item;
}

function bracedItem(tokens: Tokens, item: Item): Item {
  const endsHeader = (at: number): boolean =>
    tokens.at(at) === ';' || (tokens.at(at) === '{' && !isMacroName(tokens, at - 2));
  const open = tokens.findOutsideAngles(item.header, endsHeader);
  const hasBraces = open < item.end && tokens.at(open) === '{';
  item.end = Math.min(tokens.after(open), item.end);

  const isAdt = item.kind === 'struct' || item.kind === 'enum' || item.kind === 'union';
  item.header.end = isAdt ? item.end : open;
  if (item.kind === 'impl' || item.kind === 'extern-block') item.nameAt = item.header.first;
  if (isAdt || !hasBraces) return item;
  if (item.kind === 'fn') item.body = outlineBody(tokens, tokens.inside(open));
  else item.members = outlineItems(tokens, tokens.inside(open));
  return item;
}

function findSemicolon(tokens: Tokens, { first, end }: Range): number {
  let index = first;
  while (index < end && tokens.at(index) !== ';') index = tokens.after(index);
  return Math.min(index, end);
}
