import type { Span } from '../span';
import { isMacroName } from '../syntax/outline';
import type { Range } from '../syntax/tokens';
import type { SourceFile } from './source-file';

/** The `#[autobox]` attributes of a file, with those that a `macro_rules!` emits. A macro's input is text, unless it is known to pass them on. */
export function findAutoboxAttributes({ tokens, attributeCarriers }: SourceFile): Span[] {
  if (!tokens.includes('autobox')) return [];
  const spans: Span[] = [];
  const search = ({ first, end }: Range, isRules: boolean): void => {
    for (let index = first; index < end; index = tokens.after(index)) {
      if (!tokens.isOpener(index)) continue;
      const isAttribute =
        tokens.at(index - 1) === '#' &&
        tokens.at(index + 1) === 'autobox' &&
        tokens.partner(index) === index + 2;
      if (isAttribute) spans.push(tokens.span(index - 1, index + 2));
      const isPattern = isRules && tokens.isOperator(tokens.after(index), '=>');
      const isText = isMacroName(tokens, index - 2) && !attributeCarriers?.has(index);
      if (!isPattern && !isText) search(tokens.inside(index), tokens.at(index - 3) === 'macro_rules');
    }
  };
  search(tokens.whole, false);
  return spans;
}
