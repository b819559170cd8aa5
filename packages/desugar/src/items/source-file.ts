import type { Edition } from '../options';
import type { SourceText } from '../project';
import type { Location, Span } from '../span';
import type { Fault } from '../syntax/fault';
import type { Source } from '../syntax/fragment';
import { lex } from '../syntax/lexer';
import type { Pieces } from '../syntax/macro-rules';
import type { Item } from '../syntax/outline';
import type { Parser } from '../syntax/parser';

/** A file, a doc test in one, or the text that a macro expands to. */
export interface SourceFile extends Source {
  /** Absent for an expansion, whose text is in no file. */
  origin?: SourceText;
  docComments: Span[];
  fault?: Fault;
  pieces?: Pieces;
  /** Its outline, once a crate has loaded it. */
  items?: Item[];
  /** The openers of the macro calls that were expanded to items which keep an `#[autobox]` of their input. */
  attributeCarriers?: Set<number>;
}

export function openSource(
  parser: Parser,
  text: string,
  edition: Edition,
  origin?: SourceText,
  base = 0,
): SourceFile {
  const { tokens, docComments, fault } = lex(text, edition, base);
  return {
    parser,
    tokens,
    origin,
    docComments,
    fault,
    pieces: undefined,
    items: undefined,
    attributeCarriers: undefined,
  };
}

export function locationOf(file: SourceFile, token: number): Location | undefined {
  return file.origin && { path: file.origin.path, ...file.tokens.span(token) };
}
