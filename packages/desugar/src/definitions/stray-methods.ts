// A method is often pasted without its `impl`.
import type { SourceFile } from '../items/source-file';
import { SourceFn } from '../items/source-functions';
import type { BodyAnalysis } from '../sites/body-sites';
import { placeBefore } from '../sites/undefined-names';
import type { Span } from '../span';
import { selfParameter } from '../syntax/headers';
import type { Range } from '../syntax/tokens';

/** The free functions that name `self` or `Self`. */
export function strayMethodsIn(bodies: readonly BodyAnalysis[]): SourceFn[] {
  return bodies.flatMap(({ inference }) => {
    const { owner, file } = inference.request.source;
    if (owner?.kind !== 'fn' || owner.owner) return [];
    const isMethod =
      selfParameter(file.tokens, owner.item) || file.tokens.wordsOf(owner.item.header).includes('Self');
    return isMethod ? [owner] : [];
  });
}

/** What to put in an `impl`, with attributes and documentation. Methods that follow one another share one. */
export function runsOf(file: SourceFile, methods: readonly SourceFn[]): Span[] {
  const { tokens } = file;
  const runs: Range[] = [];
  for (const { item } of methods) {
    let { first } = item;
    while (tokens.at(first - 1) === ']' && tokens.at(tokens.partner(first - 1) - 1) === '#')
      first = tokens.partner(first - 1) - 1;
    const last = runs.at(-1);
    if (last?.end === first) last.end = item.end;
    else runs.push({ first, end: item.end });
  }
  return runs.map(({ first, end }) => ({ start: placeBefore(file, first), end: tokens.end(end - 1) }));
}
