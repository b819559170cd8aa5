import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Host } from '../project';
import type { Parser } from '../syntax/parser';

interface Bindings {
  Parser: new () => { setLanguage(language: unknown): void } & Parser;
  rust: { language: unknown };
}

/** A test runner that evaluates modules more than once leaves the native bindings under this key. */
const PRELOADED = Symbol.for('dotsugar.tree-sitter');

let parser: Parser | undefined;

/** Native tree-sitter and the std index on disk. Each is loaded when first used. */
export const nodeHost: Host = {
  parser: { parse: (text) => (parser ??= createParser()).parse(text) },
  stdIndex: () => readFileSync(new URL('../../std-index/index.txt', import.meta.url), 'latin1'),
};

function createParser(): Parser {
  const load = createRequire(import.meta.url);
  const preloaded = (globalThis as { [PRELOADED]?: Bindings })[PRELOADED];
  const { Parser, rust }: Bindings = preloaded ?? {
    Parser: load('tree-sitter'),
    rust: load('tree-sitter-rust'),
  };
  const created = new Parser();
  // Without the grammar's node types, the binding skips building a class for each of them.
  created.setLanguage({ language: rust.language });
  return created;
}
