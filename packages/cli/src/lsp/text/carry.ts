// Moves sites across an edit, so that they stand until a resolver has seen the new text.
import {
  countLeading,
  generatedSpan,
  mapSpans,
  touches,
  type Edit,
  type Site,
  type Span,
} from '@dotsugar/desugar';
import { editsBetween } from './changes';
import { NAME, skeletonOf, standsBetween, withoutSpace } from './shapes';

/** How much of the text on each side of a site is looked at. */
const NEIGHBOURHOOD = 40;

export class Carrier {
  #edits?: Edit[];

  constructor(
    readonly before: string,
    readonly after: string,
    /** Whether one name has become the other by a rename, so that it is still the same method. */
    private readonly isRenamed: (from: string, to: string) => boolean = () => false,
  ) {}

  get edits(): Edit[] {
    return (this.#edits ??= editsBetween(this.before, this.after));
  }

  /** Moves every span in plain data. Nothing where one has lost an end. A place with a `path` is left alone. */
  data<Value>(value: Value): Value | undefined {
    if (this.edits.length === 0) return value;
    let isLost = false;
    const moved = mapSpans(value, (span) => {
      if ('path' in span) return span;
      isLost ||= this.#isReplaced(span.start) || this.#isReplaced(span.end);
      return generatedSpan(this.edits, span);
    });
    return isLost ? undefined : moved;
  }

  /** Nothing where the edit may have made it another kind of site, or none. */
  site(site: Site): Site | undefined {
    const moved = this.data(site);
    const near = { start: site.span.start - NEIGHBOURHOOD, end: site.span.end + NEIGHBOURHOOD };
    if (!moved || !this.edits.some(({ original }) => touches(original, near))) return moved;
    const renamed = this.#renamed(moved);
    const holds =
      essenceOf(site, this.before) === essenceOf(renamed, this.after) &&
      (stands(moved, this.after) || !stands(site, this.before));
    return holds ? renamed : undefined;
  }

  sites(sites: readonly Site[]): Site[] {
    return sites.flatMap((site) => this.site(site) ?? []);
  }

  #renamed(site: Site): Site {
    if (site.kind === 'attribute') return site;
    const names = this.after.slice(site.receiver.end, site.span.end).match(NAME) ?? [];
    const method = names.find((name) => this.isRenamed(site.method, name));
    return method ? { ...site, method } : site;
  }

  #isReplaced(offset: number): boolean {
    const next = this.edits[countLeading(this.edits, ({ original }) => original.end <= offset)];
    return next !== undefined && next.original.start < offset;
  }
}

function stands(site: Site, text: string): boolean {
  const { start, end } = site.span;
  return standsBetween(
    site,
    text.slice(Math.max(0, start - NEIGHBOURHOOD), start),
    text.slice(end, end + NEIGHBOURHOOD),
  );
}

/** What the expansion depends on. The names in the receiver may change, and so may a call's arguments. */
function essenceOf(site: Site, text: string): string {
  const slice = ({ start, end }: Span): string => text.slice(start, end);
  if (site.kind === 'attribute') return slice(site.span);
  const { receiver, span, substitutions } = site;
  const rest = withoutSpace(slice({ start: receiver.end, end: span.end }));
  const bound = site.kind === 'method-value' && site.binding ? site.binding.span : receiver;
  return JSON.stringify([
    [receiver, bound].map((part) => skeletonOf(slice(part))),
    rest.split('(')[0]!.replace(NAME, (name) => (name.replace('r#', '') === site.method ? '' : name)),
    skeletonOf(rest),
    substitutions.map((substitution) => slice(substitution.span)),
  ]);
}
