// Which files a source file names, found from its tokens alone. It decides which crate a file
// is resolved with, and what `--out-dir` must bring along. The core follows modules for itself.
import { basename, dirname } from 'node:path';
import {
  DEFAULT_EDITION,
  lex,
  stringValue,
  type SourceText,
  type Span,
  type Tokens,
} from '@dotsugar/desugar';
import { follow } from './paths';
import type { SourceFiles } from './sources';

export interface Reference {
  /** A module's file or an `include!` holds Rust. The other includes are data. */
  kind: 'module' | 'include' | 'data';
  /** Where `path` starts from: a folder, or the package's for a path built on `CARGO_MANIFEST_DIR`. */
  from: { folder: string } | 'package';
  path: string;
  /** The string literal that spells the path, with its quotes. */
  literal?: Span;
}

export interface ReachedFile {
  source: SourceText;
  /** A crate root or a `mod.rs` owns its folder. Any other file's modules lie in a folder of its name. */
  ownsFolder: boolean;
  references: Reference[];
}

/** The files that a crate's root reaches, by name. One that cannot be read as text has no entry. */
export function reachedFrom(sources: SourceFiles, root: string): Map<string, ReachedFile> {
  const reached = new Map<string, ReachedFile>();
  const queue = [{ path: root, ownsFolder: true }];
  for (const { path, ownsFolder } of queue) {
    const source = sources.read(path);
    if (!source || reached.has(source.path)) continue;
    const references = referencesIn(source, ownsFolder);
    reached.set(source.path, { source, ownsFolder, references });
    for (const { kind, from, path: next, literal } of references) {
      if (kind === 'data' || from === 'package') continue;
      queue.push({ path: follow(from.folder, next), ownsFolder: !!literal || basename(next) === 'mod.rs' });
    }
  }
  return reached;
}

const MAY_NAME_A_FILE = /\bmod\s+[^\s{;]+\s*[;/]|\bmod\s*\/|\binclude(?:_str|_bytes)?\s*!/;
const INCLUDES = ['include', 'include_str', 'include_bytes'];
const FROM_PACKAGE = ['concat', '!', '(', 'env', '!', '(', '"CARGO_MANIFEST_DIR"', ')', ','];

type Spelled = Required<Pick<Reference, 'path' | 'literal'>>;

export function referencesIn({ path, text }: SourceText, ownsFolder: boolean): Reference[] {
  if (!MAY_NAME_A_FILE.test(text)) return [];
  const { tokens } = lex(text, DEFAULT_EDITION);
  const beside = dirname(path);
  const scopes = [{ folder: ownsFolder ? beside : follow(beside, basename(path, '.rs')), forPaths: beside }];
  const references: Reference[] = [];
  let attributes: (Spelled & { isConditional: boolean })[] = [];

  for (let index = 0; index < tokens.length; index++) {
    const word = tokens.at(index);
    const scope = scopes.at(-1)!;
    if (word === 'path' && tokens.at(index + 1) === '=' && /^[[,]$/.test(tokens.at(index - 1))) {
      const spelled = spelledAt(tokens, index + 2);
      if (spelled) attributes.push({ ...spelled, isConditional: tokens.at(index - 1) === ',' });
    } else if (word === 'mod' && tokens.at(index + 2) === ';') {
      const name = tokens.name(index + 1);
      // A path under `cfg_attr` leaves the usual places in use too.
      const usual = attributes.every(({ isConditional }) => isConditional)
        ? [`${name}.rs`, `${name}/mod.rs`]
        : [];
      for (const file of usual)
        references.push({ kind: 'module', from: { folder: scope.folder }, path: file });
      for (const { path: file, literal } of attributes) {
        references.push({ kind: 'module', from: { folder: scope.forPaths }, path: file, literal });
      }
    } else if (word === '{' && tokens.at(index - 2) === 'mod') {
      const [renamed] = attributes;
      const folder = renamed
        ? follow(scope.forPaths, renamed.path)
        : follow(scope.folder, tokens.name(index - 1));
      scopes.push({ folder, forPaths: folder });
    } else if (word === '{') {
      scopes.push(scope);
    } else if (word === '}') {
      scopes.pop();
    } else if (INCLUDES.includes(word) && tokens.at(index + 1) === '!') {
      references.push(...includedAt(tokens, index, beside));
    }
    if (word === ';' || word === '{' || word === '}') attributes = [];
  }
  return references;
}

function includedAt(tokens: Tokens, name: number, beside: string): Reference[] {
  const kind = tokens.at(name) === 'include' ? 'include' : 'data';
  const argument = name + 3;
  const plain = spelledAt(tokens, argument);
  if (plain) return [{ kind, from: { folder: beside }, ...plain }];

  const last = argument + FROM_PACKAGE.length;
  const isFromPackage = FROM_PACKAGE.every((word, offset) => tokens.source(argument + offset) === word);
  const appended = isFromPackage && tokens.at(last + 1) === ')' && spelledAt(tokens, last);
  return appended ? [{ kind, from: 'package', ...appended }] : [];
}

function spelledAt(tokens: Tokens, index: number): Spelled | undefined {
  const path = stringValue(tokens, index);
  return path === undefined ? undefined : { path, literal: tokens.span(index) };
}
