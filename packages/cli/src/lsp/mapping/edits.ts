// Moves rust-analyzer's edits from the expansion onto the user's text. No generated text may come along, so an edit
// either leaves each site standing, or takes it whole and puts it back as the user spelled it. Any other is withheld.
import {
  applyReplacements,
  contains,
  hull,
  inOrder,
  originalOffset,
  overlaps,
  touches,
  type DotSite,
  type Span,
} from '@dotsugar/desugar';
import type { TextEdit } from 'vscode-languageserver-protocol';
import type { Snapshot } from '../documents';
import {
  bindsTightly,
  isName,
  nameOffsetOf,
  needsItsWrapper,
  NAME,
  skeletonOf,
  standsBetween,
  withoutSpace,
} from '../text/shapes';
import { Template, withoutTabStops } from './copies';
import type { Mirror, ShownSite } from './mirror';

/** rust-analyzer marks a snippet in any edit, as the protocol does only in a completion. */
export type SnippetEdit = TextEdit & { insertTextFormat?: number };
const SNIPPET = 2;
/** How much of the text before a site is looked at. */
const LEAD_LENGTH = 200;

export interface FileEdits {
  mirror: Mirror | undefined;
  edits: SnippetEdit[];
}

export class Withheld extends Error {
  constructor(what = 'the sugar here') {
    super(`this edit would change the code that ${what} stands for; write that out first`);
  }
}

/** An edit at its place in the expansion. */
interface Change extends Span {
  edit: SnippetEdit;
  /** The sites that it replaces whole, and whether it was widened to do so. */
  taken: ShownSite<DotSite>[];
  isWidened?: boolean;
}

export interface EditOptions {
  /** No edit may be joined to another. */
  keepsEach?: boolean;
  /** A name in generated text, such as a type's in a signature, is then left out, since it is generated anew. */
  isRename?: boolean;
}

/** Maps edits that apply together, since code may move from one file to another. Throws `Withheld`. */
export function mapEdits(
  snapshot: Snapshot,
  files: readonly FileEdits[],
  { keepsEach, isRename }: EditOptions = {},
): SnippetEdit[][] {
  const moved: { template: Template; isWidened: boolean | undefined; quoted: string }[] = [];
  const leads = new Map<SnippetEdit, string>();
  let [replaced, surroundings] = ['', ''];
  const mapped = files.map(({ mirror, edits }) => {
    if (!mirror) return edits.map((edit) => ({ ...edit }));
    const isWritten = ({ range }: SnippetEdit): boolean =>
      mirror.toUserExactly(mirror.shown.spanOf(range)) !== undefined;
    const changes = changesIn(mirror, isRename ? edits.filter(isWritten) : edits);
    if (keepsEach && edits.some((edit, index) => changes[index]?.edit !== edit)) throw new Withheld();
    return changes.map(({ edit, taken, isWidened, ...shown }) => {
      const span = mirror.toUser(shown);
      if (!span) throw new Withheld();
      replaced += `${mirror.user.slice(span)}\n`;
      surroundings += plainCodeIn(mirror, mirror.user.linesAround(span));
      for (const each of taken)
        moved.push({ template: Template.of(mirror, each.site), isWidened, quoted: quote(mirror, each) });
      const result = { ...edit, range: mirror.user.rangeOf(span) };
      leads.set(result, mirror.user.slice({ start: Math.max(0, span.start - LEAD_LENGTH), end: span.start }));
      return result;
    });
  });
  const all = mapped.flat();
  const fold = (template: Template): boolean => {
    let isFound = false;
    for (const edit of all)
      edit.newText = template.fold(
        edit.newText,
        leads.get(edit) ?? '',
        edit.insertTextFormat === SNIPPET,
        () => (isFound = true),
      );
    return isFound;
  };
  const written = (): string => all.map(plainTextOf).join('\n');

  // Where the user has also written the closure out, its copy cannot be told from the site's.
  const found = new Set<string>();
  moved.sort((first, second) => lengthOf(first.template) - lengthOf(second.template));
  for (const { template, quoted } of moved) if (!template.isIn(replaced) && fold(template)) found.add(quoted);
  for (const { template, isWidened, quoted } of moved) {
    // From `|| bar.len()`, an edit may keep only the call, whose `()` is generated.
    const pieces =
      template.generated.length > 0
        ? [...template.generated, ...['(', '::<'].map((next) => template.site.method + next)]
        : [];
    const leaks = pieces.some((piece) => countOf(piece, written()) > countOf(piece, replaced));
    if (!found.has(quoted) && (isWidened || leaks)) throw new Withheld(quoted);
  }

  // "Inline" copies a body from elsewhere. What the edited lines hold already is no such copy.
  const names = /\||::/.test(written()) ? new Set(written().match(NAME)) : [];
  const named = [...names].flatMap((name) => snapshot.sitesNamed(name.replace('r#', '')));
  const suspects = named
    .filter(([mirror, { site }]) =>
      mirror.editsOf(site).some(({ generated }) => generated.start < generated.end),
    )
    .map(([mirror, each]) => ({ template: Template.of(mirror, each.site), quoted: quote(mirror, each) }))
    .sort((first, second) => lengthOf(first.template) - lengthOf(second.template));
  const isCopied = ({ template }: { template: Template }): boolean =>
    template.likenessesIn(written()).some((call) => !withoutSpace(surroundings).includes(call));
  for (const suspect of suspects) if (isCopied(suspect)) fold(suspect.template);
  const changed = suspects.find(isCopied);
  if (changed) throw new Withheld(changed.quoted);
  return mapped;
}

function changesIn(mirror: Mirror, edits: readonly SnippetEdit[]): Change[] {
  const isRename = (change: Change): boolean =>
    isName(mirror.shown.slice(change)) &&
    isName(change.edit.newText) &&
    mirror.toUserExactly(change) !== undefined;
  const changes = edits.map((edit): Change => ({ ...mirror.shown.spanOf(edit.range), edit, taken: [] }));

  let result = changes;
  for (const { site, shown } of mirror.sites) {
    if (site.kind === 'attribute') {
      // rust-analyzer does not see it, so it would stay behind when its item moves.
      const item = shown.end + mirror.shown.content.slice(shown.end).search(/\S|$/);
      const isMoved = (change: Change): boolean =>
        change.start <= item && item < change.end && !isRename(change);
      if (result.some(isMoved)) throw new Withheld('`#[autobox]`');
      continue;
    }
    const each = { site, shown };
    if (!result.some(({ start, end }) => start <= shown.end && end >= shown.start - LEAD_LENGTH)) continue;
    const near = result.filter((change) => touches(change, shown));
    const whole = near.find((change) => contains(change, shown));
    if (whole) whole.taken.push(each);
    else if (needsItsWrapper(site, mirror.user.content, () => leadAfter(mirror, result, shown.start)))
      throw new Withheld(quote(mirror, each));
    else if (!near.every((change) => isRename(change) || leavesStanding(mirror, each, change))) {
      result = [...result.filter((change) => !near.includes(change)), widened(mirror, each, near)];
    }
  }
  return result === changes ? changes : inOrder(result);
}

/** The text before an offset of the expansion, once the changes are made. */
function leadAfter(mirror: Mirror, changes: readonly Change[], end: number): string {
  const earlier = changes
    .filter((change) => change.end <= end)
    .map((change) => ({ ...change, text: plainTextOf(change.edit) }));
  return applyReplacements(mirror.shown.content.slice(0, end), earlier).slice(-LEAD_LENGTH);
}

/** One change in place of those that cut into a site, which takes all of it. */
function widened(mirror: Mirror, each: ShownSite<DotSite>, changes: readonly Change[]): Change {
  const span = hull(each.shown, changes);
  const newText = applyReplacements(
    mirror.shown.slice(span),
    changes.map(({ start, end, edit }) => ({
      start: start - span.start,
      end: end - span.start,
      text: plainTextOf(edit),
    })),
  );
  const edit = { ...changes[0]!.edit, newText, insertTextFormat: undefined };
  return { ...span, edit, taken: [...changes.flatMap(({ taken }) => taken), each], isWidened: true };
}

/** Whether the change means to the sugar what it means to the expansion. */
function leavesStanding(mirror: Mirror, { site, shown }: ShownSite<DotSite>, change: Change): boolean {
  const text = plainTextOf(change.edit);
  // `|val| bar.zoo(val)` can be followed by `.into()`, and `bar.zoo` cannot.
  if (change.end <= shown.start) return standsBetween(site, text, '');
  if (change.start >= shown.end) return standsBetween(site, '', text);
  const own = mirror.editsOf(site);
  if (!contains(shown, change) || own.some(({ generated }) => overlaps(generated, change))) return false;
  if (mirror.isGenerated(change.start - 1) && mirror.isGenerated(change.start) && change.start === change.end)
    return false;
  if (withoutSpace(text) === withoutSpace(mirror.shown.slice(change))) return true;

  const start = originalOffset(mirror.edits, change.start, 'start');
  const end = Math.max(start, originalOffset(mirror.edits, change.end, 'end'));
  const part =
    start < site.receiver.end || end === site.receiver.end
      ? site.receiver
      : { ...site.span, start: site.receiver.end };
  if (!contains(part, { start, end })) return false;
  const before = mirror.user.slice(part);
  const after = applyReplacements(before, [{ start: start - part.start, end: end - part.start, text }]);
  // `Box::new(a + b).end()` is not `a + b.end()`.
  return skeletonOf(after) === skeletonOf(before) || (part === site.receiver && bindsTightly(after));
}

/** The user's text, without the dot and the name of each site. */
function plainCodeIn(mirror: Mirror, { start, end }: Span): string {
  const selectors = mirror.sites.flatMap(({ site }) => {
    if (site.kind === 'attribute') return [];
    const selector = {
      start: site.receiver.end,
      end: nameOffsetOf(site, mirror.user.content) + site.method.length,
    };
    return contains({ start, end }, selector)
      ? { start: selector.start - start, end: selector.end - start, text: '' }
      : [];
  });
  return applyReplacements(mirror.user.slice({ start, end }), selectors);
}

/** Inner sites are folded first. */
function lengthOf({ site: { span } }: { site: DotSite }): number {
  return span.end - span.start;
}

function plainTextOf({ newText, insertTextFormat }: SnippetEdit): string {
  return insertTextFormat === SNIPPET ? withoutTabStops(newText) : newText;
}

function countOf(piece: string, text: string): number {
  return withoutSpace(text).split(piece).length - 1;
}

function quote(mirror: Mirror, { site }: ShownSite): string {
  return `\`${mirror.user.slice(site.span).replace(/\s*\n\s*/g, ' ')}\``;
}
