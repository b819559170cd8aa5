// A file's surface is the part of it that code elsewhere can depend on. Most function bodies are no part of
// it, so a change to one cannot change what a dot in another means. This is told from tokens alone.
import type { Span } from '../span';
import { afterAttribute, attributesBefore, STANDARD_DERIVES } from './attributes';
import {
  FOREIGN_MACRO,
  foreignImportsOf,
  macroCallsIn,
  type ForeignImports,
  type MacroCall,
} from './macro-calls';
import { isMacroName } from './outline';
import type { Range, Tokens } from './tokens';

export interface Surface {
  /** The text that may matter anywhere: imports, the headers of impls and traits, macros and their input. */
  shared: string;
  /** What matters only to code that names it: the signature of each function, and each type and constant. */
  signatures: { name: string; text: string }[];
  /** The names that the shared text and the signatures refer to. */
  references: Set<string>;
  /** Those items, and what lies between them, in order. */
  sections: Section[];
  /** Each `macro_rules!`, with the macros that it calls. */
  macros: { name: string; calls: string[] }[];
  imports: ForeignImports;
}

export interface Section extends Span {
  /** The length of `shared` before it, which tells what module or impl it stands in. */
  context: number;
  /** The macros that it calls, but for the standard ones. They may make it use names that it does not spell. */
  calls: string[];
  /** A body whose place `{ loop {} }` can take, with no effect on the types of any other code. */
  omittable?: Span;
}

/**
 * Stands for every name. It is also the name of the body of an `async fn` or of one that returns `impl Trait`,
 * which matters elsewhere only by whether its result is `Send`.
 */
export const ANY_NAME = '*';

/** Any other attribute may be a macro, which can make anything of its item. */
const INERT_ATTRIBUTE =
  /^(?:doc|cfg|inline|cold|allow|warn|deny|forbid|expect|must_use|track_caller|deprecated|test|ignore|should_panic|repr|non_exhaustive|default|autobox|(?:rustfmt|clippy|diagnostic)::.*)$/;
const INERT_DERIVE = new RegExp(String.raw`^\((?:(?:${STANDARD_DERIVES.join('|')})\b|[\s,])*\)$`);
const QUALIFIER = /^(?:pub|\(|default|async|gen|unsafe|safe|extern|)$/;
const STARTS_ITEM = /^(?:use|struct|enum|union|trait|type|const|static|fn|extern|macro_rules|#)$/;
/** By this, whether a value is `Send` decides what fields it has. */
const DEREF_IF_SEND = /\bimpl\b(?=[^{;]*\bDeref\b)[^{;]*\b(?:Send|Sync|Unpin|\w*UnwindSafe)\b/;

export function surfaceOf(tokens: Tokens): Surface {
  const [macros, imports] = [macrosDefinedIn(tokens), foreignImportsOf(tokens)];
  const surface: Surface = {
    shared: '',
    signatures: [],
    references: new Set(),
    sections: [],
    macros,
    imports,
  };
  // A range takes the comments before it along, which a derive may read.
  const spanOf = ({ first, end }: Range): Span => ({
    start: tokens.end(first - 1),
    end: tokens.end(end - 1),
  });
  const refer = ({ first, end }: Range, isReference: (index: number) => boolean = () => true): void => {
    for (let index = first; index < end; index++)
      if (tokens.isName(index) && isReference(index)) surface.references.add(tokens.name(index));
  };
  const share = (range: Range): void => {
    surface.shared += tokens.slice(spanOf(range));
    refer(range);
  };
  let passed = 0;
  const passTo = (end: number): void => {
    if (passed === end) return;
    surface.sections.push({
      ...spanOf({ first: passed, end }),
      context: surface.shared.length,
      calls: [FOREIGN_MACRO],
    });
    share({ first: passed, end });
  };

  for (const item of namedItemsIn(tokens, tokens.whole, true)) {
    passTo(item.first);
    passed = item.end;
    const calls = macroCallsIn(tokens, { first: item.name, end: item.end });
    const section: Section = {
      ...spanOf(item),
      context: surface.shared.length,
      calls: imports.hasGlob && calls.length > 0 ? [FOREIGN_MACRO] : namesOf(calls),
    };
    surface.sections.push(section);
    if (reachesOut(tokens, item, calls.length > 0)) {
      share(item);
      continue;
    }
    const sign = (name: string, end: number): unknown =>
      surface.signatures.push({
        name,
        text: `${section.context} ${tokens.textOf({ first: item.first, end })}`,
      });
    sign(tokens.name(item.name), item.body);
    refer({ first: item.name + 1, end: item.body }, (index) => !tokens.isColon(index + 1));
    // What a macro is given may become an `impl`.
    calls.forEach(share);
    if (tokens.at(item.body) !== '{' || item.body === item.end) continue;
    if (isOpaque(tokens, item)) sign(ANY_NAME, item.end);
    else if (calls.length === 0) section.omittable = tokens.span(item.body, item.end - 1);
  }
  passTo(tokens.length);
  if (surface.references.has('Deref') && DEREF_IF_SEND.test(surface.shared)) surface.references.add(ANY_NAME);
  return surface;
}

/** A function, type or constant. `body` is a function's `{` or `;`, and the `end` of any other item. */
interface NamedItem extends Range {
  name: number;
  body: number;
}

/** Those in modules, and the functions in impls and traits. What is a macro's input is left out. */
function namedItemsIn(tokens: Tokens, range: Range, isModule: boolean): NamedItem[] {
  const found: NamedItem[] = [];
  for (let first = range.first; first < range.end;) {
    let keyword = first;
    while (afterAttribute(tokens, keyword) > keyword) {
      const isInner = tokens.at(keyword + 1) === '!';
      keyword = afterAttribute(tokens, keyword);
      if (isInner) first = keyword;
    }
    const isInert = hasInertAttributes(tokens, keyword);
    while (keyword < range.end && QUALIFIER.test(tokens.at(keyword))) keyword = tokens.after(keyword);

    // `[u8; size()]` takes the value of a `const fn`, so that is no named item.
    const [word, name] = [tokens.at(keyword), tokens.at(keyword + 1) === 'mut' ? keyword + 2 : keyword + 1];
    const isValue = /^(?:const|static)$/.test(word) && tokens.isColon(name + 1);
    const isLast = (index: number): boolean =>
      tokens.at(index) === ';' || (tokens.at(index) === '{' && !isValue);
    const open = tokens.findOutsideAngles({ first: keyword, end: range.end }, isLast);
    const end = tokens.after(open);
    if (isInert && open < range.end) {
      if (word === 'fn') found.push({ first, name, body: open, end });
      else if (isModule && (isValue || /^(?:struct|enum|type)$/.test(word)))
        found.push({ first, name, body: end, end });
      else if (tokens.at(open) === '{' && /^(?:impl|trait|mod)$/.test(word))
        for (const inner of namedItemsIn(tokens, tokens.inside(open), word === 'mod')) found.push(inner);
    }
    first = end;
  }
  return found;
}

function hasInertAttributes(tokens: Tokens, item: number): boolean {
  return attributesBefore(tokens, item).every(({ path, input }) =>
    path === 'derive' ? INERT_DERIVE.test(tokens.textOf(input)) : INERT_ATTRIBUTE.test(path),
  );
}

function isActiveAttribute(tokens: Tokens, index: number): boolean {
  return tokens.at(index) === '#' && !hasInertAttributes(tokens, afterAttribute(tokens, index));
}

/** Whether the item can matter to code that does not name it. */
function reachesOut(tokens: Tokens, { name, body, end }: NamedItem, hasMacros: boolean): boolean {
  let blockEnd = name;
  for (let index = name; index < end; index++) {
    const word = tokens.at(index);
    if (word === '{') blockEnd = Math.max(blockEnd, tokens.partner(index));
    // An `impl` counts everywhere, also from inside a block. Outside one, it is `impl Trait`.
    if ((word === 'impl' && index < blockEnd) || word === 'mod') return true;
    if (isActiveAttribute(tokens, index)) return true;
    if (index < body && isMacroName(tokens, index)) return true;
    // `struct Job; implement!(Job);` means another `Job` without its first half.
    if (hasMacros && index > body && STARTS_ITEM.test(word)) return true;
  }
  return false;
}

function isOpaque(tokens: Tokens, { first, name, body }: NamedItem): boolean {
  const parameters = tokens.afterGenerics(name + 1);
  for (let index = first; index < body; index++) {
    const word = tokens.at(index);
    if (
      index < name
        ? word === 'async' || word === 'gen'
        : word === 'impl' && index > tokens.partner(parameters)
    )
      return true;
  }
  return false;
}

function macrosDefinedIn(tokens: Tokens): Surface['macros'] {
  const macros: Surface['macros'] = [];
  for (let keyword = 0; keyword < tokens.length; keyword++) {
    if (tokens.at(keyword) !== 'macro_rules' || !tokens.isOpener(keyword + 3)) continue;
    const rules = tokens.inside(keyword + 3);
    const calls = namesOf(macroCallsIn(tokens, rules));
    for (let index = rules.first; index < rules.end; index++)
      if (isActiveAttribute(tokens, index)) calls.push(FOREIGN_MACRO);
    macros.push({ name: tokens.name(keyword + 2), calls });
  }
  return macros;
}

function namesOf(calls: readonly MacroCall[]): string[] {
  return [...new Set(calls.map(({ name }) => name))];
}
