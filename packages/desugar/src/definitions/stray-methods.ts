// A method is often pasted without its `impl`.
import type { SourceFile } from '../items/source-file';
import type { SourceFn } from '../items/source-functions';
import type { BodyAnalysis } from '../sites/body-sites';
import { placeBefore, undefinedNamesIn } from '../sites/undefined-names';
import type { Span } from '../span';
import { beforeAttributes } from '../syntax/attributes';
import type { Range } from '../syntax/tokens';

/** The free functions that name `self` or `Self`. */
export function strayMethodsIn(bodies: readonly BodyAnalysis[]): SourceFn[] {
  return bodies.flatMap(({ inference }) => {
    const { owner } = inference.request.source;
    return owner?.kind === 'fn' && undefinedNamesIn(inference).some(({ name }) => name === 'Self')
      ? owner
      : [];
  });
}

/** What to put in an `impl`, with attributes and documentation. Methods that follow one another share one. */
export function runsOf(file: SourceFile, methods: readonly SourceFn[]): Span[] {
  const { tokens } = file;
  const runs: Range[] = [];
  for (const { item } of methods) {
    const first = beforeAttributes(tokens, item.first);
    const last = runs.at(-1);
    if (last?.end === first) last.end = item.end;
    else runs.push({ first, end: item.end });
  }
  return runs.map(({ first, end }) => ({ start: placeBefore(file, first), end: tokens.end(end - 1) }));
}
