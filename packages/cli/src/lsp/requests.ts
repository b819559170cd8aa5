// Answers one request of the editor's.
import { setTimeout as delay } from 'node:timers/promises';
import { ResponseError, type CancellationToken } from 'vscode-jsonrpc/node';
import { HANDLERS } from './features';
import { Request, REQUEST_FAILED } from './features/request';
import { Withheld } from './mapping/edits';
import { isObject, uriIn } from './mapping/messages';
import type { EditorSession } from './session';

const CONTENT_MODIFIED = -32801;
const MAX_ATTEMPTS = 5;

/** These come with a keystroke, after which the sites mostly still stand. So the resolver works beside rust-analyzer. */
const WHILE_TYPING = /\/(?:completion|signatureHelp|onTypeFormatting|onEnter)$|^completionItem\//;
const TYPING_WAIT_MS = 10;
/** These look into every file. */
const SEARCHES = /\/(?:rename|references|incomingCalls|ssr|willRenameFiles|relatedTests)$|^codeAction\//;

export async function answer(
  session: EditorSession,
  method: string,
  params: unknown,
  token: CancellationToken,
): Promise<unknown> {
  const { documents, resolver } = session;
  const uri = uriIn(params);
  const textNow = (): string | undefined => {
    const document = documents.get(uri);
    return document?.version === undefined ? undefined : document.mirror.user.content;
  };
  const text = textNow();
  const isTyping = WHILE_TYPING.test(method);
  // A position counts in the text that the editor had then. Whoever types on still wants the completions.
  const isStale = (): boolean => !isTyping && isObject(params) && hasPosition(params) && textNow() !== text;

  const path = uri && !(isTyping && resolver.isHolding) ? documents.uris.pathOf(uri) : undefined;
  const settled = SEARCHES.test(method)
    ? resolver.call('settle', undefined)
    : path && resolver.call('settle', path);
  const briefly = isTyping && Promise.race([settled, delay(TYPING_WAIT_MS)]);
  await (isTyping ? session.pasted : settled);

  // If an expansion changes meanwhile, rust-analyzer may have answered for either.
  for (let attempt = 0; attempt < MAX_ATTEMPTS && !isStale(); attempt++) {
    const { revision } = documents;
    const isFinal = (): boolean =>
      !uri || documents.revision === revision || (isTyping && textNow() !== text);
    const request = new Request(session, method, params, token);
    try {
      const result = await (HANDLERS[method] ?? passOn)(request as Request<never>);
      await briefly;
      if (isFinal()) return result;
    } catch (error) {
      if (isFinal())
        throw error instanceof Withheld ? new ResponseError(REQUEST_FAILED, error.message) : error;
    }
  }
  throw new ResponseError(CONTENT_MODIFIED, 'content modified');
}

function passOn(request: Request<unknown>): Promise<unknown> {
  return request.passOn();
}

function hasPosition(params: object): boolean {
  return ['position', 'positions', 'range', 'ranges'].some((key) => key in params);
}
