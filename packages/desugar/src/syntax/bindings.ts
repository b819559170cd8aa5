// Finds from tokens alone where a body may bind each name. It may only err towards a binding.
import { append } from '../memo';
import { isMacroName } from './outline';
import { STANDARD_MACROS } from './standard-macros';
import { Kind, type Range, type Tokens } from './tokens';

export interface BoundName {
  /** The token at which it is met. */
  at: number;
  /** The tokens that may see it. */
  scope: Range;
  /** For a statement `let name: type = value;` that has at least one of the two. */
  type?: Range;
  value?: Range;
}

/** Each name's bindings, in the order of the text. */
export function possibleBindings(tokens: Tokens, body: Range): Map<string, BoundName[]> {
  const bindings = new Map<string, BoundName[]>();
  const add = (nameAt: number, binding: BoundName): void => append(bindings, tokens.name(nameAt), binding);
  const addPattern = (first: number, end: number, scopeEnd: number): void => {
    const binding: BoundName = { at: first, scope: { first, end: scopeEnd } };
    for (let index = first; index < end; index++)
      if (tokens.isName(index) && !tokens.isDot(index + 1) && !tokens.isDot(index - 1)) add(index, binding);
  };
  const scan = ({ first, end }: Range): void => {
    const find = (from: number, stop: RegExp): number => {
      let index = from;
      while (index < end && !stop.test(tokens.at(index))) index = tokens.after(index);
      return index;
    };
    // The `=` of `let 0..=9 | x = …` ends no pattern.
    const patternEnd = (from: number): number => {
      const stop = find(from, /^[=;]$/);
      return stop < end && tokens.at(stop - 1) === '.' ? patternEnd(stop + 1) : stop;
    };
    let arm = first;
    for (let index = first; index < end; index = tokens.after(index)) {
      const word = tokens.at(index);
      if (word === 'let') {
        const nameAt = tokens.at(index + 1) === 'mut' ? index + 2 : index + 1;
        const isStatement = index === first || /^[;}]$/.test(tokens.at(index - 1));
        if (
          isStatement &&
          tokens.isName(nameAt) &&
          (tokens.isColon(nameAt + 1) || tokens.at(nameAt + 1) === '=')
        )
          add(nameAt, letBinding(tokens, { first: nameAt + 1, end: find(nameAt, /^;$/) }, end));
        else addPattern(index, patternEnd(index), end);
      } else if (word === 'for') {
        addPattern(index, find(index, /^(?:in|;)$/), end);
      } else if (word === '|' && !endsOperand(tokens, index - 1)) {
        const close = find(index + 1, /^[|;]$/);
        if (tokens.at(close) === '|') addPattern(index, close, end);
      } else if (word === '=' && tokens.isOperator(index, '=>')) {
        addPattern(arm, index, end);
        arm = tokens.at(index + 2) === '{' ? tokens.after(index + 2) : index + 2;
      } else if (tokens.isOpener(index)) {
        const macro = isMacroName(tokens, index - 2) ? tokens.name(index - 2) : undefined;
        if (macro && STANDARD_MACROS.get(macro)?.arguments !== 'expressions')
          addPattern(index, tokens.partner(index), end);
        else scan(tokens.inside(index));
      }
    }
  };
  scan(body);
  // An arm's pattern is known only at its `=>`, after the groups in it.
  for (const all of bindings.values()) all.sort((left, right) => left.at - right.at);
  return bindings;
}

/** `rest` is what follows the name. */
function letBinding(tokens: Tokens, rest: Range, scopeEnd: number): BoundName {
  const scope = { first: rest.end, end: scopeEnd };
  if (tokens.at(rest.first) === '=')
    return { at: rest.first, scope, value: { first: rest.first + 1, end: rest.end } };
  const end = tokens.findOutsideAngles(rest, (at) => tokens.at(at) === '=');
  return { at: rest.first, scope, type: { first: rest.first + 1, end } };
}

function endsOperand(tokens: Tokens, index: number): boolean {
  return tokens.isName(index) || tokens.kind(index) === Kind.Literal || tokens.at(index) === ')';
}
