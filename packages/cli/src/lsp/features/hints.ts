import { boxingWrapper, contains, type Site } from '@dotsugar/desugar';
import type { InlayHint, InlayHintParams, Position } from 'vscode-languageserver-protocol';
import { unlessWithheld } from '../mapping/messages';
import type { Mirror } from '../mapping/mirror';
import type { Request } from './request';

const PARAMETER = 2;

/** rust-analyzer resolves a hint only at the very position that it gave it. */
interface HintData {
  uri: string;
  position: Position;
  theirs: unknown;
}

export async function inlayHints(request: Request<InlayHintParams>): Promise<InlayHint[] | null> {
  const { mirror, params } = request;
  const theirs = await request.ask<InlayHint[] | null>();
  const mapped = (theirs ?? []).flatMap((hint) => {
    const data: HintData = { uri: params.textDocument.uri, position: hint.position, theirs: hint.data };
    const kept = mirror && namesGeneratedArgument(mirror, hint) ? undefined : mapHint(request, hint);
    return kept ? { ...kept, ...(hint.data !== undefined && { data }) } : [];
  });
  if (!mirror) return mapped;

  const wanted = mirror.user.spanOf(params.range);
  const ours = mirror.sites
    .flatMap(({ site }) => hintsFor(site))
    .filter(({ offset }) => contains(wanted, { start: offset, end: offset }))
    .map(({ offset, ...hint }) => ({ ...hint, position: mirror.user.positionAt(offset) }));
  return [...mapped, ...ours];
}

export async function resolveInlayHint(request: Request<InlayHint>): Promise<InlayHint> {
  const { params } = request;
  if (!params.data) return params;
  const { position, theirs } = params.data as HintData;
  const resolved = await request.ask<InlayHint>({ ...request.shownParams(), position, data: theirs });
  return mapHint(request, resolved) ?? params;
}

function mapHint(request: Request<unknown>, hint: InlayHint): InlayHint | null {
  return unlessWithheld(() => request.toEditor(hint)) ?? request.toEditor({ ...hint, textEdits: undefined });
}

/** The `x:` in `Box::new(x: job)` stands at the edge of the user's text. */
function namesGeneratedArgument(mirror: Mirror, { kind, position }: InlayHint): boolean {
  const offset = mirror.shown.offsetAt(position);
  return (
    kind === PARAMETER && mirror.isGenerated(offset - 1) && /[(*&]/.test(mirror.shown.content[offset - 1]!)
  );
}

/** What the user has not written, and may need to know: that the receiver is moved, or allocated. */
function hintsFor(site: Site): (Omit<InlayHint, 'position'> & { offset: number })[] {
  if (site.kind === 'attribute') return [];
  const { boxing, receiver, span } = site;
  const isMove = site.kind === 'method-value' && site.closure.isMove;
  const constructors = boxing?.constructors.map((name) => name.trim().split('::').slice(-2).join('::')) ?? [];
  const { before, after } = boxingWrapper(boxing && { ...boxing, constructors, reusesParentheses: false });
  return [
    ...(isMove ? [{ offset: span.start, label: 'move', paddingRight: true }] : []),
    ...(boxing
      ? [
          { offset: receiver.start, label: before },
          { offset: receiver.end, label: after },
        ]
      : []),
  ];
}
