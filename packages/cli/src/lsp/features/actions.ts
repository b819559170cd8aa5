import { isDeepStrictEqual } from 'node:util';
import { rewrite, touches, writtenOut, type DotSite, type Replacement, type Span } from '@dotsugar/desugar';
import type { CodeAction, CodeActionParams, WorkspaceEdit } from 'vscode-languageserver-protocol';
import { toProtocol } from '../diagnostics';
import type { Document } from '../documents';
import { unlessWithheld } from '../mapping/messages';
import type { Request } from './request';

type Asked = Request<CodeActionParams>;

const REWRITE = 'refactor.rewrite';
const RESPELLINGS = { closure: 'Use a method value', placeholder: 'Use placeholders', box: 'Use autobox' };

export async function codeActions(request: Asked): Promise<CodeAction[] | null> {
  const { document, params } = request;
  if (!document) return theirActions(request);
  const span = document.mirror.user.spanOf(params.range);
  const [theirs, respelling] = await Promise.all([
    theirActions(request),
    respellingAction(request, document, span),
  ]);
  const fixes = fixActions(request, document, span);
  const isWanted = ({ kind = '' }: CodeAction): boolean =>
    params.context.only?.some((only) => `${kind}.`.startsWith(only && `${only}.`)) ?? true;
  // After a save, the check has the same fixes.
  const isRepeated = ({ title }: CodeAction): boolean =>
    fixes.some((fix) => title.toLowerCase().startsWith(fix.title.toLowerCase()));
  const ours = [...fixes, ...writeOutActions(request, document, span), ...respelling].filter(isWanted);
  return [...ours, ...theirs.filter((action) => !isFromCheck(action) || !isRepeated(action))];
}

export function resolveCodeAction(request: Request<CodeAction>): Promise<CodeAction | null> {
  const { params } = request;
  // Ours, the check's and those that were resolved when they were listed have no data, and are mapped already.
  return params.data === undefined || params.data === null ? Promise.resolve(params) : request.passOn();
}

async function theirActions(request: Asked): Promise<CodeAction[]> {
  const { mirror, params } = request;
  const shown = request.shownParams();
  // rust-analyzer compares the range with those of the check's fixes, which are on the user's text.
  const isShifted = !isDeepStrictEqual(shown.range, params.range);
  const onlyFixes = { ...params, context: { ...params.context, only: ['source'] } };
  const [listed, unshifted] = await Promise.all([
    request.ask<CodeAction[] | null>(shown),
    isShifted ? request.ask<CodeAction[] | null>(onlyFixes).catch(() => null) : undefined,
  ]);

  // Only its edit tells whether an action must be withheld. Near a site, that is likely enough to look before offering it.
  const lines = mirror?.user.linesAround(mirror.user.spanOf(params.range));
  const isNearSite = mirror?.sites.some(({ site }) => touches(site.span, lines!));
  const resolved = await Promise.all(
    (listed ?? [])
      .filter((action) => !isFromCheck(action))
      .map((action) =>
        isNearSite && action.data
          ? request.ask<CodeAction>(action, 'codeAction/resolve').catch(() => null)
          : action,
      ),
  );
  return [
    ...resolved.flatMap((action) => unlessWithheld(() => request.toEditor(action)) ?? []),
    ...((isShifted ? unshifted : listed) ?? []).filter(isFromCheck),
  ];
}

/** rust-analyzer gives its own edits as `documentChanges`. */
function isFromCheck({ edit }: CodeAction): boolean {
  return edit?.changes !== undefined && !edit.documentChanges;
}

function fixActions(request: Asked, document: Document, span: Span): CodeAction[] {
  return (document.diagnostics ?? [])
    .filter(
      ({ code, labels, fixes }) =>
        code !== 'unresolved' &&
        [labels[0], ...fixes.flatMap(({ edits }) => edits)].some((at) => touches(at, span)),
    )
    .flatMap((diagnostic) =>
      diagnostic.fixes.map(({ message, edits }) => ({
        title: message.replace(/^./, (letter) => letter.toUpperCase()),
        kind: 'quickfix',
        diagnostics: [toProtocol(diagnostic, request.session.documents)],
        edit: editOf(request, document, edits),
      })),
    );
}

/** For the innermost site at the cursor, or the outermost in a selection. */
function writeOutActions(request: Asked, document: Document, span: Span): CodeAction[] {
  const { user, sites } = document.mirror;
  const near = sites.flatMap(({ site }) =>
    site.kind !== 'attribute' && touches(site.span, span) ? site : [],
  );
  const site = near.findLast((each) => each.span.start <= span.start && span.end <= each.span.end) ?? near[0];
  if (!site) return [];
  const edit = editOf(request, document, [{ ...site.span, text: spelledOut(site, user.content) }]);
  return [
    {
      title: `Write the ${site.kind === 'method-value' ? 'closure' : site.boxing ? 'box' : 'call'} out`,
      kind: REWRITE,
      edit,
    },
  ];
}

function spelledOut(site: DotSite, text: string): string {
  if (site.kind === 'method-value') return writtenOut(site, text);
  const { code, siteSpans } = rewrite(text, [site]);
  return code.slice(siteSpans[0]!.start, siteSpans[0]!.end);
}

async function respellingAction(request: Asked, document: Document, span: Span): Promise<CodeAction[]> {
  const { path, mirror } = document;
  // Editors ask at every move of the cursor. A closure of this kind, or a box, starts on its line or just above.
  const { start, end } = mirror.user.linesAround({ start: Math.max(0, span.start - 200), end: span.end });
  if (!/\||::(?:new|pin)\(/.test(mirror.user.slice({ start, end }))) return [];
  const found = await request.session.resolver.call('respelling', path, mirror.user.content, span.start);
  return found
    ? [{ title: RESPELLINGS[found.kind], kind: REWRITE, edit: editOf(request, document, found.changes) }]
    : [];
}

function editOf(
  { session }: Asked,
  { uri, version, mirror }: Document,
  changes: readonly Replacement[],
): WorkspaceEdit {
  const edits = changes.map((change) => ({ range: mirror.user.rangeOf(change), newText: change.text }));
  return session.capabilities.workspace?.workspaceEdit?.documentChanges
    ? { documentChanges: [{ textDocument: { uri, version: version ?? null }, edits }] }
    : { changes: { [uri]: edits } };
}
