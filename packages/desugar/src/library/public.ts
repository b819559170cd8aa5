// What the package exports on every platform, beside `desugar` and `desugarFiles`.
export type { DiagnosticCode } from '../diagnostics/catalogue';
export type { Diagnostic, Fix, FixEdit, Label, Note, SourceRange } from '../diagnostics/diagnostic';
export { EDITIONS, LANGUAGE_OPTIONS, OptionError, type Edition, type LanguageOptions } from '../options';
export type { SourceMap } from '../rewrite/apply';
export type { Definition, Explanation } from '../sites/explanation';
export type { Span } from '../span';
export type {
  CrateRoot,
  DesugarFilesOptions,
  DesugarFilesResult,
  DesugarOptions,
  DesugarResult,
  FoundSite,
  RenderedDiagnostic,
} from './types';

/** Where a browser finds the three files that the library loads. Each defaults to its place beside the module. */
export interface Assets {
  /** `web-tree-sitter.wasm` */
  runtime?: string | URL;
  /** `tree-sitter-rust.wasm` */
  grammar?: string | URL;
  /** `std-index.txt` */
  stdIndex?: string | URL;
}
