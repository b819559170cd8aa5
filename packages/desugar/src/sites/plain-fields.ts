// Most dots that are named like some method read a field. This tells so from declarations, so that their
// bodies need not be parsed. It may only err towards no.
import { SourceItem } from '../items/source-item';
import { argAt, type Ty } from '../items/ty';
import { isMacroName } from '../syntax/outline';
import { STANDARD_MACROS } from '../syntax/standard-macros';
import type { Tokens } from '../syntax/tokens';
import type { DeclaredTypes } from '../types/declared-types';

/** Before these, a name is a field under every conflict policy. */
const POSTFIX = /^[.[?]$/;
/** Before these, no function is expected. */
const OPERATOR = /^(?:[-=+*/%<>!&|^{]|as)$/;

/** Whether inference would find neither a site nor anything to report at the dot. */
export function isPlainField(types: DeclaredTypes, dot: number): boolean {
  const { file, scope } = types.source;
  const { tokens } = file;
  const name = tokens.name(dot + 1);
  const receiver = types.typeBefore(dot);
  if (!receiver || !types.hasField(receiver, name)) return false;
  if (POSTFIX.test(tokens.at(dot + 2))) return true;

  // A field gives a conflict if it has a namesake, and an unknown type a warning, but only where a function is expected.
  const holder = types.structBehind(receiver);
  const { world } = types;
  const hasNoMethod =
    holder &&
    world.inherentMembers(holder.def, name).length === 0 &&
    !types.hasOtherMethod(name) &&
    world.traitImpls(world.program.lang.trait('Deref'), holder.def).length === 0;
  if (holder && scope.crate.spec.options.conflicts === 'strict') return hasNoMethod!;
  return OPERATOR.test(tokens.at(dot + 2)) || hasNoMethod || expectsData(types, dot + 2);
}

/** Whether the place of the chain that ends before `end` is one where no function is expected. */
function expectsData(types: DeclaredTypes, end: number): boolean {
  const { file, body, owner } = types.source;
  const { tokens } = file;
  let before = types.startOf(end) - 1;
  if (/^(?:[-+*/%^!<]|if|while|match|in)$/.test(tokens.at(before))) return true;
  const isCompared = tokens.at(before) === '>' && tokens.at(before - 1) !== '=';
  const isIndex = tokens.at(before) === '[' && tokens.isName(before - 1);
  if (isCompared || isIndex || tokens.isOperator(before - 1, '..')) return true;
  while (/^(?:&|mut)$/.test(tokens.at(before))) before--;
  const [previous, next] = [tokens.at(before), tokens.at(end)];

  if (end === body.end && (before < body.first || previous === ';'))
    return owner?.kind === 'fn' && isData(owner.signature.result);
  if (previous === '=') {
    if (tokens.touchesNext(before - 1) && /^[-=+*/%^!<&|]$/.test(tokens.at(before - 1))) return true;
    const isLet =
      tokens.at(before - 2) === 'let' || (tokens.at(before - 3) === 'let' && tokens.at(before - 2) === 'mut');
    return next === ';' && (isLet || (tokens.isDot(before - 2) && isData(types.typeBefore(before))));
  }
  if (!/^[,)}]$/.test(next)) return false;
  const isNamed = tokens.isColon(before) && /^[,{]$/.test(tokens.at(before - 2));
  const argument = isNamed || /^[,(]$/.test(previous) ? argumentAt(tokens, before) : undefined;
  if (!argument || tokens.at(argument.open) !== (isNamed ? '{' : '(')) return false;
  const { open, position } = argument;
  if (isMacroName(tokens, open - 2))
    return STANDARD_MACROS.get(tokens.name(open - 2))?.formatAt !== undefined;
  return isData(types.calleeAt(open)?.param(isNamed ? tokens.name(before - 1) : position));
}

/** The list that the token is in, and how many commas precede. Nothing if some may belong to a closure or a type. */
function argumentAt(tokens: Tokens, token: number): { open: number; position: number } | undefined {
  let position = 0;
  for (let index = token; index >= 0 && position < 100; index = tokens.partner(index) - 1) {
    if (tokens.isOpener(index)) return { open: index, position };
    if (/^[|<;]$/.test(tokens.at(index))) return undefined;
    if (tokens.at(index) === ',') position++;
  }
  return undefined;
}

function isData(ty: Ty | undefined): boolean {
  if (ty?.kind === 'ref') return isData(argAt(ty, 0));
  // `&dyn Debug` is no function, but a trait of the project may have `Fn` as a supertrait.
  if (ty?.kind === 'dyn')
    return ty.traits.every((trait) => !(trait instanceof SourceItem) && !trait.name.includes('Fn'));
  return ty !== undefined && !/^(?:fn|opaque|projection|param)$/.test(ty.kind);
}
