// The requests that need more than their positions mapped.
import { codeActions, resolveCodeAction } from './actions';
import { completion, resolveCompletion, signatureHelp, whileTyping } from './completion';
import { formatting } from './format';
import { inlayHints, resolveInlayHint } from './hints';
import { hover } from './hover';
import { prepareRename, rename } from './rename';
import type { Request } from './request';
import { foldingRanges, matchingBraces, pullDiagnostics, semanticTokens, syntaxTree } from './structure';

export const HANDLERS: Record<string, (request: Request<never>) => Promise<unknown>> = {
  'codeAction/resolve': resolveCodeAction,
  'completionItem/resolve': resolveCompletion,
  'experimental/matchingBrace': matchingBraces,
  'experimental/onEnter': whileTyping,
  'inlayHint/resolve': resolveInlayHint,
  'rust-analyzer/viewSyntaxTree': syntaxTree,
  'textDocument/codeAction': codeActions,
  'textDocument/completion': completion,
  'textDocument/diagnostic': pullDiagnostics,
  'textDocument/foldingRange': foldingRanges,
  'textDocument/formatting': formatting,
  'textDocument/hover': hover,
  'textDocument/inlayHint': inlayHints,
  'textDocument/onTypeFormatting': whileTyping,
  'textDocument/prepareRename': prepareRename,
  'textDocument/rename': rename,
  'textDocument/semanticTokens/full': semanticTokens,
  'textDocument/semanticTokens/full/delta': semanticTokens,
  'textDocument/semanticTokens/range': semanticTokens,
  'textDocument/signatureHelp': signatureHelp,
};
