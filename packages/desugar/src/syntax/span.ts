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

/** A copy of plain data, with every span in it replaced. */
export function mapSpans<Value>(value: Value, map: (span: Span) => Span): Value {
  if (Array.isArray(value)) return value.map((item: unknown) => mapSpans(item, map)) as Value;
  if (typeof value !== 'object' || value === null) return value;
  const copy: Record<string, unknown> = {};
  for (const [key, item] of Object.entries(value)) copy[key] = mapSpans(item, map);
  return ('start' in copy && 'end' in copy ? { ...copy, ...map(value as unknown as Span) } : copy) as Value;
}
