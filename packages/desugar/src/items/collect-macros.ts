// Macro calls where items stand. The project's own `macro_rules!` are expanded, to see what they define.
import { append, cached, once } from '../memo';
import { contains } from '../span';
import { attributesBefore, hasAttribute, stringValue } from '../syntax/attributes';
import { expandRules, readRules } from '../syntax/macro-rules';
import { macroGroupOf, type Item } from '../syntax/outline';
import { STANDARD_MACROS } from '../syntax/standard-macros';
import type { Range, Tokens } from '../syntax/tokens';
import { readPlainPath } from '../syntax/use-tree';
import type { Collector } from './collect';
import { findAutoboxAttributes } from './autobox-attributes';
import type { MacroDef } from './crate';
import { findMacros, holdsItemKeyword, mayContain, wordsIn } from './macros';
import { directoriesBeside, joinPath } from './module-files';
import { addOpaqueCall, takeApart } from './opaque-macros';
import { define, isRemovable, type Place } from './place';
import { openSource } from './source-file';
import { SourceConst } from './source-functions';

interface MacroCall {
  item: Item;
  place: Place;
}

/** Text that expansions may add for free, and for each token of input. Past that, macros are opaque. */
const BUDGET = { fixed: 2_000_000, perToken: 20 };

export function defineMacro(item: Item, place: Place): void {
  const { tokens } = place.file;
  const { crate } = place.scope;
  let { scope } = place;
  while (scope.exportsMacros && scope.parent) scope = scope.parent;
  const open = macroGroupOf(item);
  append(crate.macros, tokens.name(item.nameAt), {
    crate,
    scope,
    file: place.file,
    end: item.end,
    isExported: hasAttribute(attributesBefore(tokens, item.first), 'macro_export'),
    conditional: isRemovable(item, place),
    rules: once(() => readRules(tokens, open)),
    words: once(() => wordsIn(tokens, tokens.inside(open))),
  });
}

/** Calls wait here until the macros that they name have been collected. */
export class MacroQueue {
  private waiting: MacroCall[] = [];
  private isSettling = false;
  private budget = BUDGET.fixed;
  private readonly makesItems = new Map<MacroDef, boolean>();

  constructor(private readonly collector: Collector) {}

  add(item: Item, place: Place): void {
    if (place.file.origin) this.budget += (item.end - item.first) * BUDGET.perToken;
    this.waiting.push({ item, place });
  }

  expandAll(): void {
    while (this.waiting.length > 0) {
      const round = this.waiting;
      this.waiting = [];
      const stuck = round.filter((call) => !this.expand(call));
      if (stuck.length < round.length) this.waiting = [...stuck, ...this.waiting];
      else for (const call of stuck) addOpaqueCall(this.collector, call.item, call.place, []);
    }
  }

  /** False when the macro is not known, or not yet. */
  private expand(call: MacroCall): boolean {
    const { item, place } = call;
    const { tokens } = place.file;
    const { path } = readPlainPath(tokens, item.header);
    const macros = findMacros(place.scope, path, { file: place.file, token: item.first });
    const isStandard = path.segments.length === 1 || /^(?:std|core)$/.test(path.segments[0]!.name);
    if (macros.length === 0) return isStandard && this.expandStandard(tokens.name(item.nameAt), call);

    const input = tokens.inside(macroGroupOf(item));
    if (place.scope.isBlock && !this.mayMakeItems(macros, tokens, input)) return true;
    if (place.scope.isBlock && !this.isSettling && !mayMakeImpls(macros, tokens, input)) {
      // Only the block itself can see these items.
      place.scope.defer(() => this.expandLater(call));
      return true;
    }
    const maxLength = this.budget;
    const { pieces, docComments } = place.file;
    const group = tokens.span(input.first - 1, input.end);
    const hasDocs = docComments.some((comment) => contains(group, comment));
    const expansions = macros.flatMap(
      ({ rules, crate }) =>
        expandRules(rules(), { tokens, pieces, input, crateName: crate.dollarName, maxLength, hasDocs }) ??
        [],
    );
    if (expansions.length < macros.length) {
      addOpaqueCall(this.collector, item, place, macros);
      return true;
    }
    // Each of several definitions is expanded, as if `cfg` chose between the results.
    const distinct = expansions.filter(
      ({ text }, index) => expansions.findIndex((each) => each.text === text) === index,
    );
    for (const expansion of distinct) {
      this.budget -= expansion.text.length;
      const file = openSource(place.file.parser, expansion.text, tokens.edition);
      // Only the calls in it need these.
      if (file.tokens.includes('!')) file.pieces = expansion.pieces;
      // The attribute is the language's only if it comes out on an item, and not as text.
      if (findAutoboxAttributes(file).length > 0)
        (place.file.attributeCarriers ??= new Set()).add(macroGroupOf(item));
      this.collector.addFile(file, {
        ...place,
        conditional: distinct.length > 1 || isRemovable(item, place),
      });
    }
    return true;
  }

  private expandLater(call: MacroCall): void {
    const wasSettling = this.isSettling;
    this.isSettling = true;
    this.waiting.push(call);
    this.expandAll();
    this.isSettling = wasSettling;
  }

  private expandStandard(name: string, { item, place }: MacroCall): boolean {
    const { file, scope } = place;
    const input = file.tokens.inside(macroGroupOf(item));
    if (name === 'include') {
      const path = stringValue(file.tokens, input.first);
      const including = place.trail.findLast(({ origin }) => origin)?.origin?.path ?? '';
      const target = path && joinPath(directoriesBeside(including).forPaths, path);
      const included = target ? scope.crate.program.file(target, file.tokens.edition) : undefined;
      if (included || !scope.isBlock)
        this.collector.addFile(included, { ...place, directories: directoriesBeside(target ?? '') });
    } else if (name === 'thread_local') {
      for (const key of takeApart(file.tokens, input).items) {
        const def = new SourceConst(file, key, scope, undefined, true);
        define(key, { ...place, conditional: isRemovable(item, place) }, 'value', def);
        this.collector.addBody(key.body, place, def);
      }
    }
    return STANDARD_MACROS.has(name);
  }

  private mayMakeItems(macros: readonly MacroDef[], tokens: Tokens, input: Range): boolean {
    const inRules = (macro: MacroDef): boolean =>
      cached(this.makesItems, macro, () => mayContain([macro], (word) => holdsItemKeyword([word])));
    return macros.some(inRules) || holdsItemKeyword(wordsIn(tokens, input));
  }
}

function mayMakeImpls(macros: readonly MacroDef[], tokens: Tokens, input: Range): boolean {
  const isGlobal = (word: string): boolean => word === 'impl' || word === 'trait' || word === 'macro_export';
  return mayContain(macros, isGlobal) || [...wordsIn(tokens, input)].some(isGlobal);
}
