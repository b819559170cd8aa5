// One text of a file, the expansion that rust-analyzer is shown in its place, and the way between them.
import {
  contains,
  generatedOffset,
  generatedSpan,
  hull,
  originalOffset,
  originalSpan,
  outerFirst,
  overlaps,
  overlapsEdit,
  rewrite,
  type Edit,
  type Site,
  type Span,
} from '@dotsugar/desugar';
import { Text, type Encoding } from '../text/positions';
import { NAME } from '../text/shapes';

/** A site with the place of its expansion. */
export interface ShownSite<Kind extends Site = Site> {
  site: Kind;
  shown: Span;
}

/** A name that the expansion has moved, as it does `Trait` and `method` in `value.Trait::method()`. */
type Link = Omit<Edit, 'site'>;

export class Mirror {
  readonly user: Text;
  readonly shown: Text;
  readonly edits: readonly Edit[] = [];
  /** Outer ones first. */
  readonly sites: readonly ShownSite[] = [];
  #links?: Link[];

  /** Where the sites cannot be expanded together, the text is shown as it is. */
  constructor(text: string, sites: readonly Site[], encoding: Encoding) {
    this.shown = this.user = new Text(text, encoding);
    if (sites.length === 0) return;
    try {
      const sorted = sites.toSorted(outerFirst);
      const { code, edits, siteSpans } = rewrite(text, sorted);
      this.shown = new Text(code, encoding);
      this.edits = edits;
      this.sites = sorted.map((site, index) => ({ site, shown: siteSpans[index]! }));
    } catch {
      // Sites that were carried across an edit may have come to overlap.
    }
  }

  /** A cursor stays with the word that it touches: after `bar.zoo` it is before the generated `(val)`. */
  cursorToShown(offset: number): number {
    const linked = this.#across({ start: offset, end: offset }, 'original', 'generated');
    if (linked) return linked.start;
    const { content } = this.user;
    const endsWord =
      /[\p{XID_Continue}.]$/u.test(content.slice(Math.max(0, offset - 2), offset)) &&
      !/^[\p{XID_Continue}$]/u.test(content.slice(offset, offset + 2));
    return generatedOffset(this.edits, offset, endsWord ? 'end' : 'start');
  }

  /** A selection that holds a site holds all of its expansion. */
  toShown(span: Span): Span {
    if (span.start === span.end)
      return { start: this.cursorToShown(span.start), end: this.cursorToShown(span.end) };
    const held = this.sites.filter(({ site }) => contains(span, site.span)).map(({ shown }) => shown);
    return this.#across(span, 'original', 'generated') ?? hull(generatedSpan(this.edits, span), held);
  }

  /** Nothing for text that is generated throughout, unless it stands for the user's, as `arg` does for `$0`. */
  toUser(span: Span): Span | undefined {
    const { edits } = this;
    if (span.start === span.end) {
      const offset = this.cursorToUser(span.start);
      return offset === undefined ? undefined : { start: offset, end: offset };
    }
    const exact = this.toUserExactly(span);
    if (exact && !this.sites.some(({ shown }) => contains(span, shown))) return exact;
    const start = originalOffset(edits, span.start, 'start');
    const end = Math.max(start, originalOffset(edits, span.end, 'end'));
    if (this.#isAllGenerated(span)) return start < end ? { start, end } : undefined;
    const held = this.sites.filter(({ shown }) => shown.start < shown.end && contains(span, shown));
    return hull(
      { start, end },
      held.map(({ site }) => site.span),
    );
  }

  /** Only for text that the user wrote, character for character. */
  toUserExactly(span: Span): Span | undefined {
    if (overlapsEdit(this.edits, span)) return this.#across(span, 'generated', 'original');
    const start = originalOffset(this.edits, span.start, 'start');
    return { start, end: start + span.end - span.start };
  }

  /** Generated text stands for its whole site. */
  toUserOrSite(span: Span): Span {
    return this.toUser(span) ?? originalSpan(this.edits, span);
  }

  /** Nothing strictly inside generated text. */
  cursorToUser(offset: number): number | undefined {
    const linked = this.#across({ start: offset, end: offset }, 'generated', 'original');
    if (linked) return linked.start;
    for (const { site, shown } of this.sites) {
      if (shown.start === offset) return site.span.start;
      if (shown.end === offset) return site.span.end;
    }
    if (this.isGenerated(offset - 1) && this.isGenerated(offset)) return undefined;
    return originalOffset(this.edits, offset, this.isGenerated(offset - 1) ? 'start' : 'end');
  }

  /** Whether the character at the offset of the expansion is. */
  isGenerated(offset: number): boolean {
    return overlapsEdit(this.edits, { start: offset, end: offset + 1 });
  }

  /** The edits of this very site, and not of those inside it. */
  editsOf(site: Site): Edit[] {
    return this.edits.filter((edit) => edit.site === site.span);
  }

  #isAllGenerated(span: Span): boolean {
    for (let offset = span.start; offset < span.end; offset++) if (!this.isGenerated(offset)) return false;
    return true;
  }

  #across(span: Span, from: keyof Link, to: keyof Link): Span | undefined {
    this.#links ??= this.sites.flatMap(({ site }) => this.#linksOf(site));
    const link = this.#links.find((each) => contains(each[from], span));
    const shift = link && link[to].start - link[from].start;
    return shift === undefined ? undefined : { start: span.start + shift, end: span.end + shift };
  }

  /** A path is written again after the closure's parameters. The `rows` of `rows[next()].len` moves as it is. */
  #linksOf(site: Site): Link[] {
    if (site.kind === 'attribute' || !(site.qualified || (site.kind === 'method-value' && site.binding)))
      return [];
    const edits = this.editsOf(site);
    const textOf = ({ generated }: Edit): string => this.shown.slice(generated);
    const path = edits.find((edit) => new RegExp(`::(?:r#)?${site.method}(?:\\(|::)`).test(textOf(edit)));
    const links: Link[] = [];
    for (const { original } of edits) {
      const removed = this.user.slice(original);
      const isSelector = site.qualified && overlaps(original, site.qualified.selector);
      const isFree = ({ generated }: Edit): boolean =>
        !links.some((link) => contains(generated, link.generated));
      const host =
        removed && (isSelector ? path : edits.find((edit) => textOf(edit) === removed && isFree(edit)));
      if (!host) continue;
      const from = textOf(host).lastIndexOf('|');
      const written = [...textOf(host).matchAll(NAME)].filter(({ index }) => index > from);
      for (const { 0: name, index } of removed.matchAll(NAME)) {
        const start = written
          .filter((word) => word[0] === name)
          .map((word) => host.generated.start + word.index)
          .find((at) => !links.some(({ generated }) => generated.start === at));
        if (start === undefined) continue;
        links.push({
          original: { start: original.start + index, end: original.start + index + name.length },
          generated: { start, end: start + name.length },
        });
      }
    }
    return links;
  }
}
