// Answers whose positions have a shape of their own, or that must keep one for each that was asked about.
import { generatedOffset } from '@dotsugar/desugar';
import type {
  DocumentDiagnosticParams,
  FoldingRange,
  FoldingRangeParams,
  FullDocumentDiagnosticReport,
  Position,
  SemanticTokens,
} from 'vscode-languageserver-protocol';
import type { Mirror } from '../mapping/mirror';
import type { Request } from './request';

/** A token is its line and character, each counted from the last token's, and then its length, type and modifiers. */
export async function semanticTokens(request: Request<object>): Promise<SemanticTokens | null> {
  const { mirror, method } = request;
  if (!mirror?.sites.length) return request.ask();
  // A delta would count the tokens of the expansion. All the tokens are an answer to that request too.
  const result = await request.ask<SemanticTokens | null>(undefined, method.replace('/delta', ''));
  if (!result) return null;

  const { data } = result;
  const tokens: number[][] = [];
  for (let [index, line, character] = [0, 0, 0]; index < data.length; index += 5) {
    const [lines, characters, length, ...kind] = data.slice(index, index + 5) as [number, number, number];
    line += lines;
    character = lines === 0 ? character + characters : characters;
    const range = { start: { line, character }, end: { line, character: character + length } };
    const span = mirror.toUserExactly(mirror.shown.spanOf(range));
    if (span) tokens.push([span.start, length, ...kind]);
  }
  let last: Position = { line: 0, character: 0 };
  const mapped = tokens
    .sort(([first], [second]) => first! - second!)
    .flatMap(([offset, ...rest]) => {
      const { line, character } = mirror.user.positionAt(offset!);
      const relative = [line - last.line, line === last.line ? character - last.character : character];
      last = { line, character };
      return [...relative, ...rest];
    });
  // rust-analyzer must not take this result for one of its own, once the file has lost its sugar.
  return { ...(result.resultId && { resultId: `mapped-${result.resultId}` }), data: mapped };
}

export async function foldingRanges(request: Request<FoldingRangeParams>): Promise<FoldingRange[] | null> {
  const { mirror } = request;
  const folds = await request.ask<FoldingRange[] | null>();
  if (!folds || !mirror) return folds;
  return folds.flatMap((fold) => {
    const { startLine, startCharacter, endLine, endCharacter } = fold;
    if (startCharacter === undefined || endCharacter === undefined) return fold;
    const start = { line: startLine, character: startCharacter };
    const shown = mirror.shown.spanOf({ start, end: { line: endLine, character: endCharacter } });
    const span = !mirror.isGenerated(shown.start) && mirror.toUser(shown);
    if (!span) return [];
    const range = mirror.user.rangeOf(span);
    return { ...fold, startCharacter: range.start.character, endCharacter: range.end.character };
  });
}

/** A cursor that is at no brace stays where it is. */
export async function matchingBraces(request: Request<{ positions: Position[] }>): Promise<Position[]> {
  const { mirror, params } = request;
  if (!mirror) return request.ask();
  const shown = params.positions.map((position) => {
    const offset = mirror.user.offsetAt(position);
    const side = /[()[\]{}<>|]/.test(mirror.user.content[offset] ?? '') ? 'start' : 'end';
    return generatedOffset(mirror.edits, offset, side);
  });
  const found = await request.ask<Position[]>({
    ...params,
    positions: shown.map((at) => mirror.shown.positionAt(at)),
  });
  return found.map((position, index) => {
    const offset = mirror.shown.offsetAt(position);
    const brace = offset !== shown[index] && mirror.toUserExactly({ start: offset, end: offset + 1 });
    return brace ? mirror.user.positionAt(brace.start) : params.positions[index]!;
  });
}

export async function pullDiagnostics(request: Request<DocumentDiagnosticParams>): Promise<unknown> {
  const { document, session } = request;
  const report = await request.ask<FullDocumentDiagnosticReport>();
  if (!document) return report;
  const { diagnostics } = session;
  return {
    ...report,
    items: [...diagnostics.fromNative(document, report.items), ...diagnostics.ours(document)],
  };
}

/** The tree is the expansion's, as JSON. Its `start` and `end` are each an offset, a line and a character. */
export async function syntaxTree(request: Request<object>): Promise<string> {
  const { mirror } = request;
  const tree = await request.ask<string>();
  if (!mirror?.sites.length || !tree.startsWith('{')) return tree;
  return JSON.stringify(JSON.parse(tree), (_, node: Partial<Record<'start' | 'end', number[]>>) =>
    node?.start && node.end ? { ...node, ...placeOf(mirror, node.start, node.end) } : node,
  );
}

function placeOf(mirror: Mirror, ...ends: number[][]): Record<'start' | 'end', number[]> {
  const [start, end] = ends.map(([, line = 0, character = 0]) => mirror.shown.offsetAt({ line, character }));
  const span = mirror.toUserOrSite({ start: start!, end: end! });
  const place = (offset: number): number[] => [offset, ...Object.values(mirror.user.positionAt(offset))];
  return { start: place(span.start), end: place(span.end) };
}
