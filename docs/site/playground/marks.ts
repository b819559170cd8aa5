import type { Span } from '@dotsugar/desugar';
import { StateEffect, StateField, type Extension } from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';
import type { MarkedSite } from './protocol';

/** A set of decorations that is replaced as a whole, and follows edits until then. */
export interface Layer {
  extension: Extension;
  set(decorations: DecorationSet): StateEffect<DecorationSet>;
}

/** An `outer` layer's marks wrap the syntax colours, and are not split by them. */
export function createLayer(placement: 'outer' | 'inner'): Layer {
  const effect = StateEffect.define<DecorationSet>();
  const extension = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (decorations, { effects, changes }) =>
      effects.findLast((each) => each.is(effect))?.value ?? decorations.map(changes),
    provide: (field) =>
      (placement === 'outer' ? EditorView.outerDecorations : EditorView.decorations).from(field),
  });
  return { extension, set: (decorations) => effect.of(decorations) };
}

export const siteLayer = createLayer('outer');

/** More marks than this would hold up the page. */
export const MARKS_SHOWN = 20_000;

export function marksAt(spans: readonly Span[], classOf: (index: number) => string): DecorationSet {
  const ranges = spans
    .slice(0, MARKS_SHOWN)
    .flatMap(({ start, end }, index) =>
      start < end ? [Decoration.mark({ class: classOf(index) }).range(start, end)] : [],
    );
  return Decoration.set(ranges, true);
}

/** `spans` has one for each site, in the input or in an output. */
export function siteMarks(spans: readonly Span[], sites: readonly MarkedSite[]): DecorationSet {
  return marksAt(spans, (index) => `site site-${sites[index]?.kind}`);
}

/** The index of the shortest span that holds an offset, or -1. */
export function innermostAt(spans: readonly Span[], offset: number): number {
  let best = -1;
  let shortest = Infinity;
  spans.forEach(({ start, end }, index) => {
    if (start <= offset && offset < end && end - start < shortest) [best, shortest] = [index, end - start];
  });
  return best;
}
