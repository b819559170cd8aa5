import { contains, variablesOf } from '@dotsugar/desugar';
import type {
  CompletionItem,
  CompletionList,
  CompletionParams,
  SignatureHelpParams,
  TextEdit,
} from 'vscode-languageserver-protocol';
import { mapEdits } from '../mapping/edits';
import { unlessWithheld } from '../mapping/messages';
import { skeletonOf } from '../text/shapes';
import type { Request } from './request';

const VARIABLE = 6;

export async function completion(request: Request<CompletionParams>): Promise<unknown> {
  const { mirror, params } = request;
  const result = await request.ask<CompletionList | CompletionItem[] | null>();
  if (!result || !mirror) return result;
  const offset = mirror.user.offsetAt(params.position);
  const around = mirror.sites.filter(({ site }) => contains(site.span, { start: offset, end: offset }));
  // In `bar.zoo`, rust-analyzer has the closure's `val` in scope.
  const generated = around.flatMap(({ site }) => (site.kind === 'method-value' ? variablesOf(site) : []));
  const isGenerated = ({ kind, label }: CompletionItem): boolean =>
    kind === VARIABLE && generated.some(({ name }) => label.replace(/^[&*]*(?:mut )?/, '') === name);
  const map = (items: CompletionItem[]): CompletionItem[] =>
    items.flatMap((item) => (isGenerated(item) ? [] : (unlessWithheld(() => mapItem(request, item)) ?? [])));
  return Array.isArray(result) ? map(result) : { ...result, items: map(result.items) };
}

/** rust-analyzer makes the item anew, or else gives back what it was sent, which therefore has no edits. */
export async function resolveCompletion(request: Request<CompletionItem>): Promise<CompletionItem> {
  const { params, mirror } = request;
  if (!mirror) return request.ask(params);
  const { textEdit, additionalTextEdits = [] } = params;
  const resolved = await request.ask<CompletionItem>({
    ...params,
    textEdit: undefined,
    additionalTextEdits: undefined,
  });
  if (!resolved.textEdit) return { ...resolved, textEdit, additionalTextEdits };
  return unlessWithheld(() => mapItem(request, resolved)) ?? params;
}

/** In the receiver of `job.end()`, the innermost call is not the generated `Box::new(job)`. */
export function signatureHelp(request: Request<SignatureHelpParams>): Promise<unknown> {
  const { mirror, params } = request;
  const offset = mirror?.user.offsetAt(params.position) ?? 0;
  const wrapped = mirror?.sites.find(({ site }) => {
    if (site.kind === 'attribute' || !contains(site.receiver, { start: offset, end: offset })) return false;
    return !/[([{]$/.test(skeletonOf(mirror.user.slice({ start: site.receiver.start, end: offset })));
  });
  return request.ask(wrapped && { ...params, position: mirror!.shown.positionAt(wrapped.shown.start) });
}

/** Without an answer, the editor just inserts what was typed. */
export async function whileTyping(request: Request<unknown>): Promise<unknown> {
  const edits = await request.ask();
  return unlessWithheld(() => request.toEditor(edits)) ?? null;
}

/** Its edits apply together: `.let` removes the receiver with one, and writes it again with another. */
function mapItem(request: Request<unknown>, item: CompletionItem): CompletionItem {
  const { snapshot, mirror } = request;
  const { textEdit, additionalTextEdits = [], insertTextFormat } = item;
  if (!textEdit) return item;
  const range = 'range' in textEdit ? textEdit.range : textEdit.replace;
  const edits = [{ range, newText: textEdit.newText, insertTextFormat }, ...additionalTextEdits];
  const [main, ...others] = mapEdits(snapshot, [{ mirror, edits }], { keepsEach: true })[0] as [
    TextEdit,
    ...TextEdit[],
  ];
  const { newText } = main;
  const insert = 'insert' in textEdit && (request.toEditor(textEdit.insert) ?? main.range);
  return {
    ...item,
    textEdit: insert ? { newText, insert, replace: main.range } : { newText, range: main.range },
    ...(item.additionalTextEdits && { additionalTextEdits: others }),
  };
}
