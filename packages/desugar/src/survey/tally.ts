import { append } from '../memo';
import type { Patch } from '../rewrite/patch';
import type { Location, Span } from '../span';
import { noCounts, type Measure } from './measures';

export interface CountedPlace extends Location {
  /** What would write it with the sugar. */
  patches?: readonly Patch[];
}

/** The counts of one project, with the place of each thing that was counted. */
export class Tally {
  readonly counts = noCounts();
  readonly places = new Map<Measure, CountedPlace[]>();
  private readonly seen = new Set<string>();

  /** A place counts once, however many targets or modules load its file. */
  add(measure: Measure, path: string, { start, end }: Span, patches?: readonly Patch[]): void {
    const key = `${measure} ${start} ${end} ${path}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    this.counts[measure]++;
    append(this.places, measure, { path, start, end, ...(patches && { patches }) });
  }
}
