// A file's surface is the part of it that code elsewhere can depend on. Most function bodies are no part of
// it, so a change to one cannot change what a dot in another means. This is told from tokens alone.
import { afterAttribute, attributesBefore } from './attributes';
import { isMacroName } from './outline';
import type { Span } from './span';
import { STANDARD_MACROS } from './standard-macros';
import type { Range, Tokens } from './tokens';

export interface Surface {
  /** The text that may matter anywhere: types, imports, the headers of impls, macros and their input. */
  shared: string;
  /** The names in `shared`. */
  sharedNames: Set<string>;
  /** A function's signature is not in `shared`, since it matters only to code that names the function. */
  signatures: { name: string; text: string }[];
  /** The outermost functions, and what lies between them, in order. */
  sections: Section[];
}

export interface Section extends Span {
  /** The length of `shared` before it, which tells what module or impl it stands in. */
  depth: number;
  /** A macro may make it use names that it does not spell. */
  hasMacros: boolean;
  /** A body whose place `{ loop {} }` can take, with no effect on the types of any other code. */
  omittable?: Span;
}

/** Any other attribute may be a macro, which can make anything of its item. */
const INERT_ATTRIBUTE =
  /^(?:doc|cfg|inline|cold|allow|warn|deny|forbid|expect|must_use|track_caller|deprecated|test|ignore|should_panic|autobox|(?:rustfmt|clippy|diagnostic)::.*)$/;
const QUALIFIER = /^(?:pub|\(|default|const|async|gen|unsafe|safe|extern|)$/;
const STARTS_ITEM = /^(?:use|struct|enum|union|trait|type|const|static|fn|extern|macro_rules|#)$/;

export function surfaceOf(tokens: Tokens): Surface {
  const surface: Surface = { shared: '', sharedNames: new Set(), signatures: [], sections: [] };
  // A range takes the comments before it along, which a derive may read.
  const spanOf = ({ first, end }: Range): Span => ({
    start: tokens.end(first - 1),
    end: tokens.end(end - 1),
  });
  const share = (range: Range): void => {
    surface.shared += tokens.slice(spanOf(range));
    for (const name of namesIn(tokens, range)) surface.sharedNames.add(name);
  };
  let passed = 0;
  const passTo = (end: number): void => {
    if (passed === end) return;
    surface.sections.push({
      ...spanOf({ first: passed, end }),
      depth: surface.shared.length,
      hasMacros: true,
    });
    share({ first: passed, end });
  };

  for (const fn of functionsIn(tokens, { first: 0, end: tokens.length })) {
    passTo(fn.first);
    passed = fn.end;
    const macros = macroCallsIn(tokens, fn);
    const section = { ...spanOf(fn), depth: surface.shared.length, hasMacros: macros.length > 0 };
    if (reachesOut(tokens, fn, section.hasMacros)) {
      surface.sections.push(section);
      share(fn);
      continue;
    }
    const header = tokens.slice(tokens.span(fn.first, fn.open - 1));
    surface.signatures.push({ name: tokens.name(fn.keyword + 1), text: `${section.depth} ${header}` });
    // What a macro is given may become an `impl`.
    macros.forEach(share);
    const isOmittable = macros.length === 0 && tokens.at(fn.open) === '{';
    surface.sections.push(
      isOmittable ? { ...section, omittable: tokens.span(fn.open, fn.end - 1) } : section,
    );
  }
  passTo(tokens.length);
  return surface;
}

export function namesIn(tokens: Tokens, { first, end }: Range): Set<string> {
  const names = new Set<string>();
  for (let index = first; index < end; index++) if (tokens.isName(index)) names.add(tokens.name(index));
  return names;
}

interface FunctionRange extends Range {
  /** The token `fn`, and the `{` or `;` that ends the signature. */
  keyword: number;
  open: number;
}

/** The functions in modules, impls and traits, except those that are a macro's input. */
function functionsIn(tokens: Tokens, range: Range): FunctionRange[] {
  const found: FunctionRange[] = [];
  const isLast = (index: number): boolean => tokens.at(index) === '{' || tokens.at(index) === ';';
  for (let first = range.first; first < range.end;) {
    let keyword = first;
    while (afterAttribute(tokens, keyword) > keyword) {
      const isInner = tokens.at(keyword + 1) === '!';
      keyword = afterAttribute(tokens, keyword);
      if (isInner) first = keyword;
    }
    const isInert = hasInertAttributes(tokens, keyword);
    while (keyword < range.end && QUALIFIER.test(tokens.at(keyword))) keyword = tokens.after(keyword);

    const open = tokens.findOutsideAngles({ first: keyword, end: range.end }, isLast);
    const end = tokens.after(open);
    if (isInert && open < range.end && tokens.at(keyword) === 'fn') found.push({ first, keyword, open, end });
    else if (isInert && tokens.at(open) === '{' && /^(?:impl|trait|mod)$/.test(tokens.at(keyword)))
      for (const inner of functionsIn(tokens, tokens.inside(open))) found.push(inner);
    first = end;
  }
  return found;
}

function hasInertAttributes(tokens: Tokens, item: number): boolean {
  return attributesBefore(tokens, item).every(({ path }) => INERT_ATTRIBUTE.test(path));
}

/** Whether more than the signature of a function can matter outside it. */
function reachesOut(
  tokens: Tokens,
  { first, keyword, open, end }: FunctionRange,
  hasMacros: boolean,
): boolean {
  let isInResult = false;
  for (let index = first; index < end; index++) {
    const word = tokens.at(index);
    if (index < keyword) {
      // `[u8; size()]` takes a `const fn`'s value, and a future is `Send` or not by its body.
      if (word === 'const' || word === 'async' || word === 'gen') return true;
    } else if (index < open) {
      isInResult ||= tokens.isOperator(index, '->');
      if ((isInResult && word === 'impl') || word === '{' || isMacroName(tokens, index)) return true;
    } else {
      // An `impl` counts everywhere, also from inside a body.
      if (word === 'impl' || word === 'mod') return true;
      if (word === '#' && !hasInertAttributes(tokens, afterAttribute(tokens, index))) return true;
      // `struct Job; implement!(Job);` means another `Job` without its first half.
      if (hasMacros && STARTS_ITEM.test(word)) return true;
    }
  }
  return false;
}

/** The calls of other macros than the standard ones, each with its path. */
function macroCallsIn(tokens: Tokens, { open, end }: FunctionRange): Range[] {
  const calls: Range[] = [];
  for (let name = open; name < end; name++) {
    if (!isMacroName(tokens, name)) continue;
    if (STANDARD_MACROS.has(tokens.at(name)) && tokens.at(name) !== 'include') continue;
    let first = name;
    while (tokens.isOperator(first - 2, '::')) first -= 3;
    calls.push({ first, end: tokens.after(name + 2) });
  }
  return calls;
}
