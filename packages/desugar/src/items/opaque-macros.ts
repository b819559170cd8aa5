// Records what a macro that cannot be expanded, or an item that cannot be read, might define.
import {
  afterAttribute,
  attributesBefore,
  mayInvokeMacro,
  mayBeMacro,
  someAttributeBefore,
} from '../syntax/attributes';
import { bareNames } from '../syntax/lowering';
import { itemAt, macroGroupOf, type Item } from '../syntax/outline';
import type { Range, Tokens } from '../syntax/tokens';
import { readUseTree } from '../syntax/use-tree';
import type { Collector } from './collect';
import type { MacroDef } from './crate';
import { holdsItemKeyword, wordsIn } from './macros';
import type { Place } from './place';
import type { Scope } from './scope';

/** `macros` are the project's own definitions, whose rules did not match. */
export function addOpaqueCall(
  collector: Collector,
  call: Item,
  place: Place,
  macros: readonly MacroDef[],
): void {
  const { file, scope, owner } = place;
  const { tokens } = file;
  const input = tokens.inside(macroGroupOf(call));
  const inRules = macros.flatMap((macro) => [...macro.words()]);
  if (owner) return addHiddenMembers(owner, [...wordsIn(tokens, input), ...inRules]);
  markOpaque(scope);
  const isValue = scope.isBlock && tokens.at(call.end) === '}' && tokens.at(call.end - 1) !== '}';
  if (isValue && !wordsIn(tokens, input).has('impl')) return;
  if (scope.isBlock && !holdsItemKeyword(wordsIn(tokens, input))) {
    // Among statements, a macro uses the names that it is given, and defines none.
    const words = bareNames(tokens, input).filter((name) => /^\p{Lu}/u.test(name));
    if (words.length > 0) scope.crate.opaqueCalls.push({ scope, words: new Set(words) });
    return;
  }

  const { items, loose } = takeApart(tokens, input);
  const words = new Set([...loose, ...inRules]);
  addMentions(scope, words);
  for (const item of items) addPossibleItem(collector, item, place);
}

/** An attribute or a derive from outside std may add anything beside its item, and change the body of a function. */
export function addMacroAttributes({ kind, first }: Item, { file: { tokens }, scope }: Place): void {
  if (kind !== 'struct' && kind !== 'enum' && kind !== 'union') {
    if (someAttributeBefore(tokens, first, mayBeMacro)) markOpaque(scope);
  } else if (!scope.hasOpaqueItems) {
    // What it adds to types is taken to be for this type alone.
    scope.hasOpaqueItems = mayInvokeMacro(tokens, attributesBefore(tokens, first));
  }
}

/** It is taken for a macro that is given its words. */
export function addUnknownItem(item: Item, { file, scope, owner }: Place): void {
  // Among the items of a block, these are the statements that a macro expands to.
  if (scope.isBlock && !owner) return;
  const words = wordsIn(file.tokens, item);
  if (owner) return addHiddenMembers(owner, words);
  markOpaque(scope);
  addMentions(scope, words);
}

function markOpaque(scope: Scope): void {
  scope.hasOpaqueItems = true;
  scope.crate.hasOpaqueItems ||= !scope.isBlock;
}

function addMentions(scope: Scope, words: ReadonlySet<string>): void {
  for (const word of words) {
    scope.mentioned.add(word);
    scope.crate.hiddenMemberNames.add(word);
  }
  scope.crate.opaqueCalls.push({ scope, words });
}

function addHiddenMembers(owner: NonNullable<Place['owner']>, words: Iterable<string>): void {
  owner.isIncomplete = true;
  for (const word of words) owner.scope.crate.hiddenMemberNames.add(word);
}

/** What looks like an item in a macro's input, at any depth, and the words outside those. */
export function takeApart(tokens: Tokens, { first, end }: Range): { items: Item[]; loose: string[] } {
  const [items, loose]: [Item[], string[]] = [[], []];
  const limits = [end];
  for (let index = first; index < end;) {
    while (limits.at(-1)! < index) limits.pop();
    const item = afterAttribute(tokens, index) > index ? undefined : itemAt(tokens, index, limits.at(-1)!);
    // `static ref NAME`, which some macros take, names its item one token later.
    const isStaticRef = tokens.at(index) === 'static' && tokens.at(index + 1) === 'ref';
    const found = isStaticRef ? staticRefAt(tokens, index, limits.at(-1)!) : item;
    if (found) items.push(found);
    else if (tokens.isOpener(index) && tokens.at(index - 1) !== '#') limits.push(tokens.partner(index));
    else if (tokens.isName(index)) loose.push(tokens.name(index));
    index = Math.max(found?.end ?? 0, afterAttribute(tokens, index), index + 1);
  }
  return { items, loose };
}

function staticRefAt(tokens: Tokens, first: number, limit: number): Item {
  const { end } = tokens.split({ first, end: limit }, ';')[0]!;
  return { kind: 'const', first, end, header: { first, end }, nameAt: first + 2 };
}

function addPossibleItem(collector: Collector, item: Item, place: Place): void {
  const { scope, file } = place;
  const { tokens } = file;
  const hide = (name: string): void => {
    const entry = { resolution: 'unknown', conditional: true } as const;
    if (item.kind !== 'fn' && item.kind !== 'const') scope.define('type', name, entry);
    scope.define('value', name, entry);
  };
  switch (item.kind) {
    case 'impl': {
      const names = (item.members ?? []).map(({ nameAt }) => tokens.name(nameAt));
      for (const name of names) scope.crate.hiddenMemberNames.add(name);
      scope.crate.opaqueCalls.push({
        scope,
        words: wordsIn(tokens, item.header),
        impl: names.includes('deref') ? 'deref' : 'other',
      });
      return;
    }
    case 'use':
      for (const { name } of readUseTree(tokens, { first: item.nameAt, end: item.header.end })) {
        if (name === '*') scope.isOpen = true;
        else hide(name);
      }
      return;
    case 'mod':
      // The file of a `mod name;` is plain Rust, whatever the macro does with the declaration.
      if (!item.members && !scope.isBlock) return collector.addModule(item, { ...place, conditional: true });
      break;
    case 'extern-block':
      for (const member of item.members ?? []) addPossibleItem(collector, member, place);
      return;
    case 'macro-rules':
      return;
  }
  for (const member of item.members ?? item.body?.blocks.flatMap(({ items }) => items) ?? [])
    if (member.kind === 'impl') addPossibleItem(collector, member, place);
  hide(tokens.name(item.nameAt));
}
