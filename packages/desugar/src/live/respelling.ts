// `dotsugar sugar` for the one closure or call at a cursor.
import { candidatesIn } from '../inverse/find';
import { respell } from '../inverse/respell';
import { failuresOf } from '../inverse/trial';
import type { SugarCandidate } from '../inverse/candidate';
import type { BodySource } from '../items/crate';
import { generatedOffset } from '../rewrite/edits';
import { readBody } from '../sites/body-sites';
import type { Replacement } from '../text';

export interface Respelling {
  kind: SugarCandidate['kind'];
  changes: Replacement[];
}

/** `bodiesAt` gives the body around an offset of a text, once for each module that loads the file. */
export function respellingAt(
  text: string,
  offset: number,
  bodiesAt: (text: string, offset: number) => (BodySource | undefined)[],
): Respelling | undefined {
  const before = bodiesAt(text, offset);
  const analysis = before[0] && readBody(before[0]);
  const around = (analysis ? candidatesIn(analysis) : [])
    .filter(({ span, refusal }) => !refusal && span.start <= offset && offset <= span.end)
    .sort((left, right) => right.span.start - left.span.start);
  // In `|| Box::new(job).end()` the closure is offered, which takes the box away too.
  const chosen = around.find((each) => !around.some((other) => other.kind !== 'box' && other.box === each));
  if (!chosen) return undefined;

  const candidates = chosen.kind !== 'box' && chosen.box ? [chosen.box, chosen] : [chosen];
  const { code, edits } = respell(text, candidates);
  const after = bodiesAt(code, generatedOffset(edits, chosen.span.start));
  if (before.some((body, index) => failuresOf(candidates, body, after[index], edits).length > 0))
    return undefined;
  const changes = edits.map(({ original, generated }) => ({
    ...original,
    text: code.slice(generated.start, generated.end),
  }));
  return { kind: chosen.kind, changes };
}
