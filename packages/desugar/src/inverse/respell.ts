import { applyPatches, sourceMapOf, type SourceMap, type SourceMapOptions } from '../rewrite/apply';
import { editsOf, type Edit } from '../rewrite/edits';
import type { SugarCandidate } from './candidate';

export interface RespelledText {
  code: string;
  edits: Edit[];
  map(options?: SourceMapOptions): SourceMap;
}

/** Writes the candidates of a file as sugar. They may nest, since no two of their patches overlap. */
export function respell(text: string, candidates: readonly SugarCandidate[]): RespelledText {
  const patches = candidates
    .flatMap(({ patches, span }) => patches.map((patch) => ({ ...patch, site: span })))
    .sort((left, right) => left.start - right.start);
  const edits = editsOf(patches, ({ site }) => site);
  const code = patches.length === 0 ? text : applyPatches(text, patches).toString();
  return { code, edits, map: (options) => sourceMapOf(text, patches, options) };
}
