/** A range of a file's text, in UTF-16 units from the start of the file as stored. `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

export interface Location extends Span {
  path: string;
}

/** A plain copy of the range of anything that has one. */
export function spanOf({ start, end }: Span): Span {
  return { start, end };
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** Whether they share a character, or an empty one lies strictly inside the other. */
export function overlaps(first: Span, second: Span): boolean {
  return first.start < second.end && second.start < first.end;
}

export function touches(first: Span, second: Span): boolean {
  return first.start <= second.end && second.start <= first.end;
}

/** The shortest span that holds them all. */
export function hull(first: Span, others: readonly Span[]): Span {
  return others.reduce(
    (all, { start, end }) => ({ start: Math.min(all.start, start), end: Math.max(all.end, end) }),
    spanOf(first),
  );
}

/** By their start. Of two that start together, the shorter comes first. */
export function inOrder<Item extends Span>(spans: readonly Item[]): Item[] {
  return spans.toSorted((first, second) => first.start - second.start || first.end - second.end);
}

/** Sorts sites by their start, and each before those inside it. */
export function outerFirst({ span: left }: { span: Span }, { span: right }: { span: Span }): number {
  return left.start - right.start || right.end - left.end;
}

/** Moves every span in plain data. A `Location` may lie in another file, and stays. */
export function shifted<Value>(value: Value, by: number): Value {
  return mapSpans(value, (span) => ('path' in span ? span : { start: span.start + by, end: span.end + by }));
}

/** A copy of plain data, with every span in it replaced. */
export function mapSpans<Value>(value: Value, map: (span: Span) => Span): Value {
  if (Array.isArray(value)) return value.map((item: unknown) => mapSpans(item, map)) as Value;
  if (typeof value !== 'object' || value === null) return value;
  const copy: Record<string, unknown> = {};
  for (const [key, item] of Object.entries(value)) copy[key] = mapSpans(item, map);
  return ('start' in copy && 'end' in copy ? { ...copy, ...map(value as unknown as Span) } : copy) as Value;
}
