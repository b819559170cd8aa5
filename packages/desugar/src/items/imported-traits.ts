// Tells from the way that a file uses a name whether its import, which leads out of sight, may be a trait.
import { isMacroName } from '../syntax/outline';
import { takesExpressions } from '../syntax/standard-macros';
import type { Tokens } from '../syntax/tokens';
import type { Import } from './scope';

export function mayBeTrait({ name, at, file: { tokens } }: Import): boolean {
  // `use other::Ext as _;` is good for nothing else.
  if (name === '_') return true;
  const open = tokens.enclosing(at);
  const { first, end } = open < 0 ? tokens.whole : tokens.inside(open);
  let isNoTrait = false;
  let isInWhere = false;
  for (let index = first; index < end; index++) {
    const word = tokens.name(index);
    // In another module the name may mean something else, and a macro's input may mean anything.
    const isText = isMacroName(tokens, index - 2) && !takesExpressions(tokens.name(index - 2));
    const isModule = word === '{' && /^(?:mod|!)$/.test(tokens.at(index - 2)) && tokens.isName(index - 1);
    if (isText || isModule) index = tokens.partner(index);
    isInWhere = word === 'where' || (isInWhere && word !== '{');
    if (word !== name || tokens.isOperator(index - 2, '::') || tokens.isDot(index - 1)) continue;
    if (isDeclared(tokens, index)) return true;
    // In `where i32: Into<T>`, a trait stands where a variable's type would.
    isNoTrait ||= !isInWhere && isUsedAsOther(tokens, index);
  }
  return !isNoTrait;
}

/** Whether an item of a block, or a type parameter, takes the name for itself. */
function isDeclared(tokens: Tokens, index: number): boolean {
  if (/^(?:struct|enum|union|type)$/.test(tokens.at(index - 1))) return true;
  const opensParameters =
    tokens.at(index - 2) === 'impl' || /^(?:fn|struct|enum|trait|type)$/.test(tokens.at(index - 3));
  return tokens.at(index - 1) === '<' && opensParameters;
}

function isUsedAsOther(tokens: Tokens, index: number): boolean {
  // A derive shares its name with its trait, as `Serialize` does. A function, a module or a `name!` does not.
  if (/^\p{Ll}/u.test(tokens.name(index))) {
    const isModule = tokens.isOperator(index + 1, '::') && /^\p{Lu}.*\p{Ll}/u.test(tokens.at(index + 3));
    const isCalled = tokens.at(tokens.afterTurbofish(index + 1)) === '(' && tokens.at(index - 1) !== 'fn';
    return isModule || isCalled || isMacroName(tokens, index);
  }
  // Before edition 2021, a trait is a type too.
  if (tokens.edition < '2021' || tokens.isOperator(index + 1, '::')) return false;
  const isAnnotation = tokens.isColon(index - 1) && /^\p{Ll}/u.test(tokens.at(index - 2));
  return isAnnotation || /^(?:[<&]|mut)$/.test(tokens.at(index - 1)) || tokens.isOperator(index - 2, '->');
}
