import MagicString from 'magic-string';
import type { Patch } from './patch';

/** A version 3 source map. Columns count UTF-16 units. */
export interface SourceMap {
  version: 3;
  file?: string;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

export interface SourceMapOptions {
  /** The original's path, as the map is to name it. */
  source?: string;
  /** The output's name. */
  file?: string;
}

/** Applies patches that are in the order of the output. */
export function applyPatches(text: string, patches: readonly Patch[]): MagicString {
  const output = new MagicString(text);
  // An insert travels with the text that it is attached to. So it is attached to moved text only where that lands.
  let vacated = -1;
  let landed = { at: -1, end: -1 };
  for (const { start, end, text: inserted, movedFrom } of patches) {
    if (movedFrom && start < end) vacated = end;
    else if (movedFrom) {
      output.move(movedFrom.start, movedFrom.end, start);
      landed = { at: start, end: movedFrom.end };
    } else if (start < end) output.update(start, end, inserted);
    else if (start === vacated) output.appendRight(start, inserted);
    else output.appendLeft(start === landed.at ? landed.end : start, inserted);
  }
  return output;
}

/** Maps each token that was kept to itself. */
export function sourceMapOf(
  text: string,
  patches: readonly Patch[],
  { source = 'input.rs', file }: SourceMapOptions = {},
): SourceMap {
  // JavaScript ends a line at these characters, and Rust does not.
  const withRustLines = text.replace(/\r(?!\n)|[\u2028\u2029]/g, ' ');
  const { mappings } = applyPatches(withRustLines, patches).generateMap({ hires: 'boundary' });
  return {
    version: 3,
    ...(file && { file }),
    sources: [source],
    sourcesContent: [text],
    names: [],
    mappings,
  };
}
