// Maps the positions in any message by their shape, so that a request which this file has never heard of is mapped too.
import type { Position, Range, TextDocumentEdit, WorkspaceEdit } from 'vscode-languageserver-protocol';
import type { Snapshot } from '../documents';
import { mapEdits, Withheld, type EditOptions, type SnippetEdit } from './edits';
import type { Mirror } from './mirror';

type Fields = Record<string, unknown>;

/** A value that lies in generated text. It takes the object that holds it along, up to the nearest list. */
const DROPPED = Symbol('dropped');
/** An object means something without these. */
const OPTIONAL = new Set(['originSelectionRange', 'command', 'textEdits', 'parent']);

/** The file that a request is about. That of a `resolve` is in the data which rust-analyzer gave the item. */
export function uriIn(params: unknown): string | undefined {
  if (!isObject(params)) return undefined;
  if (typeof params.uri === 'string') return params.uri;
  for (const value of [params.textDocument, params.data, ...Object.values(params)]) {
    const uri = Array.isArray(value) ? undefined : uriIn(value);
    if (uri) return uri;
  }
  return undefined;
}

/** From the user's text to the expansion. */
export function toAnalyzer<Value>(value: Value, snapshot: Snapshot, around: Mirror | undefined): Value {
  if (Array.isArray(value)) return value.map((item: unknown) => toAnalyzer(item, snapshot, around)) as Value;
  if (!isObject(value)) return value;
  const mirror = mirrorOf(value, snapshot, around);
  if (isPosition(value))
    return mirror
      ? (mirror.shown.positionAt(mirror.cursorToShown(mirror.user.offsetAt(value))) as Value)
      : value;
  if (isRange(value))
    return mirror ? (mirror.shown.rangeOf(mirror.toShown(mirror.user.spanOf(value))) as Value) : value;
  const fields = Object.entries(value).map(([key, item]) => [
    key,
    key === 'data' ? item : toAnalyzer(item, snapshot, mirror),
  ]);
  return Object.fromEntries(fields) as Value;
}

/** From the expansion to the user's text. `asked` is the request's file. Throws `Withheld`. */
export function toEditor<Value>(value: Value, snapshot: Snapshot, asked: Mirror | undefined): Value | null {
  const map = (item: unknown, around: Mirror | undefined): unknown => {
    if (Array.isArray(item)) return mapList(item, around);
    if (!isObject(item)) return item;
    if (isPosition(item)) return around ? mapPosition(item, around) : item;
    if (isRange(item)) return around ? mapRange(item, around) : item;
    if ('documentChanges' in item || isObject(item.changes)) return mapWorkspaceEdit(item, snapshot);

    const mirror = mirrorOf(item, snapshot, around);
    const mapped: Fields = {};
    for (const [key, field] of Object.entries(item)) {
      // The ranges of a call lie in the caller, which for an outgoing one is the file that was asked about.
      const caller =
        key === 'fromRanges' && isObject(item.from) ? mirrorOf(item.from, snapshot, asked) : mirror;
      const result = key === 'data' ? field : map(field, key === 'originSelectionRange' ? asked : caller);
      const isEmptied = key === 'fromRanges' && (result as []).length < Math.min(1, (field as []).length);
      const isLabelPart = key === 'location' && 'value' in item;
      if (result !== DROPPED && !isEmptied) mapped[key] = result;
      else if (!OPTIONAL.has(key) && !isLabelPart)
        return 'parent' in item ? map(item.parent, mirror) : DROPPED;
    }
    return mapped;
  };

  const mapList = (list: unknown[], around: Mirror | undefined): unknown[] => {
    const [first] = list;
    if (isObject(first) && 'newText' in first)
      return mapEdits(snapshot, [{ mirror: around, edits: list as SnippetEdit[] }])[0]!;
    // A command's arguments may be a file, a position in it, and more.
    const mirror = typeof first === 'string' && first.startsWith('file:') ? snapshot.mirror(first) : around;
    return list.map((item) => map(item, mirror)).filter((item) => item !== DROPPED);
  };

  const result = map(value, asked);
  return result === DROPPED ? null : (result as Value);
}

/** Nothing in place of what is withheld. */
export function unlessWithheld<Result>(map: () => Result): Result | undefined {
  try {
    return map();
  } catch (error) {
    if (error instanceof Withheld) return undefined;
    throw error;
  }
}

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Throws `Withheld`. */
export function mapWorkspaceEdit(
  { changes, documentChanges, ...rest }: WorkspaceEdit,
  snapshot: Snapshot,
  options?: EditOptions,
): WorkspaceEdit {
  const listed = (documentChanges ?? []).filter((change): change is TextDocumentEdit => 'edits' in change);
  const files = [
    ...listed.map(({ textDocument, edits }) => [textDocument.uri, edits] as const),
    ...Object.entries(changes ?? {}),
  ];
  const mapped = mapEdits(
    snapshot,
    files.map(([uri, edits]) => ({ mirror: snapshot.mirror(uri), edits: edits as SnippetEdit[] })),
    options,
  );
  if (mapped.flat().length === 0 && files.some(([, edits]) => edits.length > 0)) throw new Withheld();
  return {
    ...rest,
    ...(documentChanges && {
      documentChanges: documentChanges.map((change) => {
        if (!('edits' in change)) return change;
        return { ...change, textDocument: snapshot.identify(change.textDocument), edits: mapped.shift()! };
      }),
    }),
    ...(changes && {
      changes: Object.fromEntries(Object.keys(changes).map((uri) => [uri, mapped.shift()!])),
    }),
  };
}

function mapPosition(position: Position, mirror: Mirror): Position | typeof DROPPED {
  const offset = mirror.cursorToUser(mirror.shown.offsetAt(position));
  return offset === undefined ? DROPPED : mirror.user.positionAt(offset);
}

function mapRange(range: Range, mirror: Mirror): Range | typeof DROPPED {
  const span = mirror.toUser(mirror.shown.spanOf(range));
  return span ? mirror.user.rangeOf(span) : DROPPED;
}

/** An object that names a file holds positions in that one. */
function mirrorOf(value: Fields, snapshot: Snapshot, around: Mirror | undefined): Mirror | undefined {
  const uri =
    value.uri ?? value.targetUri ?? (isObject(value.textDocument) ? value.textDocument.uri : undefined);
  return typeof uri === 'string' ? snapshot.mirror(uri) : around;
}

function isPosition(value: Fields): value is Fields & Position {
  return typeof value.line === 'number' && typeof value.character === 'number';
}

function isRange(value: Fields): value is Fields & Range {
  return isObject(value.start) && isObject(value.end) && isPosition(value.start) && isPosition(value.end);
}
