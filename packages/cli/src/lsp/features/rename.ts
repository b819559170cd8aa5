import { applyReplacements } from '@dotsugar/desugar';
import { ResponseError } from 'vscode-jsonrpc/node';
import type {
  PrepareRenameParams,
  RenameParams,
  TextEdit,
  WorkspaceEdit,
} from 'vscode-languageserver-protocol';
import { readIfPresent } from '../../project/paths';
import { mapWorkspaceEdit } from '../mapping/messages';
import type { EditedDot } from '../resolver/protocol';
import { Text } from '../text/positions';
import { nameOffsetOf } from '../text/shapes';
import { REQUEST_FAILED, type Request } from './request';

/** `$0` stands for a generated name, which is not the user's to change. */
export async function prepareRename(request: Request<PrepareRenameParams>): Promise<unknown> {
  const { mirror, params } = request;
  const offset = mirror?.cursorToShown(mirror.user.offsetAt(params.position)) ?? 0;
  const isOn = (start: number): boolean => mirror?.toUserExactly({ start, end: start + 1 }) !== undefined;
  return !mirror || isOn(offset) || (!/\w/.test(mirror.shown.content[offset] ?? '') && isOn(offset - 1))
    ? request.passOn()
    : null;
}

/** `|| bar.size()` means the method whatever fields there are. `bar.size` does not, so a new name can undo a site. */
export async function rename(request: Request<RenameParams>): Promise<WorkspaceEdit | null> {
  const { snapshot, params, session } = request;
  const theirs = await request.ask<WorkspaceEdit | null>();
  if (!theirs) return null;
  const edit = mapWorkspaceEdit(theirs, snapshot, { isRename: true });
  const name = params.newName.replace(/^r#/, '');
  const { uris, encoding } = session.documents;

  const replacements = new Map(
    editsByFile(edit).map(([uri, edits]) => {
      const path = uris.pathOf(uri) ?? uri;
      const text = snapshot.mirror(uri)?.user ?? new Text(readIfPresent(path) ?? '', encoding);
      return [
        path,
        { text, changes: edits.map(({ range, newText }) => ({ ...text.spanOf(range), text: newText })) },
      ];
    }),
  );
  const dots = [...snapshot.documents.values()].flatMap(({ path, mirror }) =>
    mirror.sites.flatMap(({ site }): (EditedDot & { method: string; line: number })[] => {
      if (site.kind === 'attribute') return [];
      const at = nameOffsetOf(site, mirror.user.content);
      const changes = replacements.get(path)?.changes ?? [];
      if (site.method !== name && !changes.some(({ start, end }) => start <= at && at < end)) return [];
      const before = changes.filter(({ end }) => end <= at);
      const offset = before.reduce((sum, { start, end, text }) => sum + text.length - (end - start), at);
      return [
        {
          path,
          offset,
          method: site.method,
          isBoxed: site.kind === 'autobox',
          line: mirror.user.positionAt(at).line + 1,
        },
      ];
    }),
  );
  if (dots.length === 0) return edit;

  const texts = new Map(
    [...replacements].map(([path, { text, changes }]) => [path, applyReplacements(text.content, changes)]),
  );
  const lost = (await session.resolver.call('lostAmong', dots, texts)) as (typeof dots)[number] | undefined;
  const renamed = dots.find(({ method }) => method !== name);
  if (!lost && renamed) await session.resolver.call('renamed', renamed.method, name);
  if (!lost) return edit;
  const rival = lost.isBoxed ? 'another method' : 'a field';
  throw new ResponseError(
    REQUEST_FAILED,
    `\`${name}\` would then mean ${rival} at ${lost.path}:${lost.line}; write the sugar there out first`,
  );
}

function editsByFile({ changes = {}, documentChanges = [] }: WorkspaceEdit): [string, TextEdit[]][] {
  return [
    ...Object.entries(changes),
    ...documentChanges.flatMap((change): [string, TextEdit[]][] =>
      'edits' in change ? [[change.textDocument.uri, change.edits as TextEdit[]]] : [],
    ),
  ];
}
