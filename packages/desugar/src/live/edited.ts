// Puts the bodies of an edited file into the scopes that were collected from an earlier text of it.
import { Collector } from '../items/collect';
import type { BodySource } from '../items/crate';
import { directoriesBeside } from '../items/module-files';
import { openSource, type SourceFile } from '../items/source-file';
import { SourceConst, SourceFn } from '../items/source-functions';
import { cached } from '../memo';
import type { Visit } from '../sites/crate-sites';
import type { Span } from '../span';
import { outlineItems, type Item } from '../syntax/outline';

/** Gives the visits with only the bodies whose span passes the test. */
type VisitsFor = (isWanted: (body: Span) => boolean) => Visit[];

/** A file's functions and constants in order. */
interface Outline {
  owners: Item[];
  interface: string;
}

const OUTLINES = new WeakMap<SourceFile, Outline>();

/** Nothing where more than the bodies of functions has changed. */
export function editedVisits(visits: readonly Visit[], text: string): VisitsFor | undefined {
  const files = new Map<SourceFile, SourceFile>();
  for (const { file: old } of visits) {
    const origin = { path: old.origin!.path, text };
    const file = cached(files, old, () =>
      old.origin!.text === text ? old : openSource(old.parser, text, old.tokens.edition, origin),
    );
    if (file !== old && (file.fault || interfaceOf(file) !== interfaceOf(old))) return undefined;
  }
  return (isWanted) =>
    visits.map((visit) => {
      const file = files.get(visit.file)!;
      if (file === visit.file)
        return { ...visit, bodies: visit.bodies.filter((body) => isWanted(spanOfBody(body))) };
      const sources = new Map(visit.bodies.map((source) => [source.owner?.item, source]));
      const before = outlineOf(visit.file).owners;
      const bodies = outlineOf(file).owners.flatMap((item, index) => {
        const source = sources.get(before[index]);
        return source && isWanted(spanOfBody({ file, body: item.body! })) ? moved(source, file, item) : [];
      });
      return { crate: visit.crate, file, bodies };
    });
}

/** With its braces. */
export function spanOfBody({ file, body }: Pick<BodySource, 'file' | 'body'>): Span {
  return file.tokens.span(Math.max(0, body.first - 1), Math.min(body.end, file.tokens.length - 1));
}

/** The item's body, and those of the functions in it. The crate is left without them. */
function moved({ scope, owner }: BodySource, file: SourceFile, item: Item): BodySource[] {
  const { crate } = scope;
  const { bodies, adts, traits, impls, opaqueCalls } = crate;
  const lengths = [adts, traits, impls, opaqueCalls].map((list) => [list, list.length] as const);
  const first = bodies.length;
  const collector = new Collector(crate);
  collector.addBody(
    item.body,
    { file, scope, directories: directoriesBeside(file.origin!.path), trail: [file], conditional: false },
    new (item.kind === 'fn' ? SourceFn : SourceConst)(file, item, scope, owner?.owner),
  );
  collector.macros.expandAll();
  for (const [list, length] of lengths) list.length = length;
  return bodies.splice(first);
}

/** All of a file that code outside its functions can depend on, without comments and spacing. */
export function interfaceOf(file: SourceFile): string {
  return outlineOf(file).interface;
}

function outlineOf(file: SourceFile): Outline {
  return cached(OUTLINES, file, () => {
    const { tokens } = file;
    const owners = ownersIn((file.items ??= outlineItems(tokens, tokens.whole)));
    const words: string[] = [];
    let index = 0;
    const keepTo = (end: number): void => {
      for (; index < end; index++) words.push(tokens.at(index) || tokens.source(index));
    };
    for (const item of owners) {
      if (item.kind !== 'fn' || definesTypes(item)) continue;
      keepTo(item.body!.first);
      index = item.body!.end;
    }
    keepTo(tokens.length);
    return { owners, interface: words.join(' ') };
  });
}

function ownersIn(items: readonly Item[]): Item[] {
  return items.flatMap((item) => (item.members ? ownersIn(item.members) : item.body ? [item] : []));
}

/** An `impl` counts everywhere, also from inside a block, and the crate's indexes know the types by their place. */
function definesTypes({ body }: Item): boolean {
  const isLocal = (item: Item): boolean =>
    /^(?:use|macro-call|type|const|fn)$/.test(item.kind) && !definesTypes(item);
  return body?.blocks.some(({ items }) => !items.every(isLocal)) ?? false;
}
