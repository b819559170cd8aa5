// `dotsugar lsp` on a sugared crate, and the real rust-analyzer on the crate's legal twin.
import { setTimeout as delay } from 'node:timers/promises';
import { findRustAnalyzer } from '@dotsugar/corpus/editor';
import { CLI } from '../dotsugar';
import { Side } from './side';

const analyzer = findRustAnalyzer();
if (!analyzer && process.env.DOTSUGAR_REQUIRE_RUST_ANALYZER) throw new Error('there is no rust-analyzer');
export const withAnalyzer = analyzer ? describe : describe.skip;

export const [LIB, CLOSED, CRLF] = ['src/lib.rs', 'src/closed.rs', 'src/crlf.rs'];
const CAPABILITIES = {
  general: { positionEncodings: ['utf-8'] },
  workspace: { workspaceEdit: { documentChanges: true, resourceOperations: ['create', 'rename', 'delete'] } },
  textDocument: {
    hover: { contentFormat: ['markdown'] },
    definition: { linkSupport: true },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    completion: {
      completionItem: {
        snippetSupport: true,
        insertReplaceSupport: true,
        resolveSupport: { properties: ['additionalTextEdits', 'documentation'] },
      },
    },
    inlayHint: { resolveSupport: { properties: ['textEdits', 'label.location'] } },
    codeAction: {
      codeActionLiteralSupport: { codeActionKind: { valueSet: [] } },
      resolveSupport: { properties: ['edit'] },
      dataSupport: true,
    },
  },
  experimental: {
    snippetTextEdit: true,
    commands: { commands: ['rust-analyzer.runSingle', 'rust-analyzer.showReferences'] },
  },
};
const SETTINGS = { cachePriming: { enable: false }, lens: { references: { method: { enable: true } } } };

export const startOurs = () =>
  start([process.execPath, CLI, 'lsp', '--server', analyzer.program], true, SETTINGS);
export const startTheirs = () => start([analyzer.program], false, { ...SETTINGS, checkOnSave: false });

async function start(command, isSugared, settings) {
  const side = new Side(command, analyzer.env, isSugared);
  await side.start(CAPABILITIES, settings);
  for (const path of [LIB, CRLF]) side.open(path, side.files[path].text);
  await side.untilQuiescent();
  return side;
}

export async function stopCleanly(side) {
  expect(await side.stop()).toBe(0);
  expect(side.log).not.toContain('dotsugar:');
  // A process that was killed may still finish a write to the folder, which is removed next.
  await delay(300);
}
