// Which macros a file defines, calls and imports. Only a macro of the crate's own has all its names in the crate's text.
import { attributesBefore } from './attributes';
import { isMacroName } from './outline';
import { STANDARD_MACROS } from './standard-macros';
import type { Range, Tokens } from './tokens';

/** The name of a macro that no `macro_rules!` of this crate can be, as in `log::warn!`, `$given!` or `#[traced]`. */
export const FOREIGN_MACRO = '';

export interface MacroCall extends Range {
  name: string;
}

/** The calls of other macros than the standard ones, each with its path. */
export function macroCallsIn(tokens: Tokens, range: Range): MacroCall[] {
  const calls: MacroCall[] = [];
  for (let name = range.first; name < range.end; name++) {
    if (!isMacroName(tokens, name) || (STANDARD_MACROS.has(tokens.at(name)) && tokens.at(name) !== 'include'))
      continue;
    let first = name;
    while (tokens.isOperator(first - 2, '::')) first -= 3;
    const mayBeOwn = first === name ? tokens.at(name - 1) !== '$' : tokens.at(first) === 'crate';
    calls.push({ first, end: tokens.after(name + 2), name: mayBeOwn ? tokens.name(name) : FOREIGN_MACRO });
  }
  return calls;
}

/** What may stand in for a `macro_rules!` that is out of scope, or that `cfg` removes. */
export interface ForeignImports {
  /** Each name in a `use` of another crate, such as `debug` in `use log::debug`. */
  names: string[];
  /** `use log::*`, which may bring any macro into this file. */
  hasGlob: boolean;
  /** `#[macro_use] extern crate log`, which may bring any into the whole crate. */
  hasMacroUse: boolean;
}

/** The first token after a `use` that leads to no dependency's macro. */
const OWN_ROOTS = ['crate', 'self', 'super', 'std', 'core', 'alloc', '$', '<'];

export function foreignImportsOf(tokens: Tokens): ForeignImports {
  const imports: ForeignImports = { names: [], hasGlob: false, hasMacroUse: false };
  // `use Kind::*` imports variants, but a crate may have a capital too, as `Inflector` has.
  const ownRoots = new Set(OWN_ROOTS);
  for (let keyword = 0; keyword < tokens.length; keyword++)
    if (tokens.at(keyword) === 'enum') ownRoots.add(tokens.at(keyword + 1));
  for (let keyword = 0; keyword < tokens.length; keyword++) {
    if (tokens.at(keyword) === 'extern' && tokens.at(keyword + 1) === 'crate')
      imports.hasMacroUse ||= attributesBefore(tokens, keyword).some(({ path }) => path === 'macro_use');
    // `pub(crate) use own;` gives a macro of the crate's a path.
    if (
      tokens.at(keyword) !== 'use' ||
      ownRoots.has(tokens.at(keyword + 1)) ||
      tokens.at(keyword + 2) === ';'
    )
      continue;
    for (let index = keyword + 1; index < tokens.length && tokens.at(index) !== ';'; keyword = index++) {
      if (tokens.isName(index)) imports.names.push(tokens.name(index));
      imports.hasGlob ||= tokens.at(index) === '*';
    }
  }
  return imports;
}
