import type { Diagnostic } from '../diagnostics/diagnostic';
import type { Edition, LanguageOptions } from '../options';
import type { SourceMap } from '../rewrite/apply';
import type { Explanation } from '../sites/explanation';
import type { Site } from '../sites/site';
import type { Span } from '../span';

export interface CommonOptions extends Partial<LanguageOptions> {
  /** The default is 2024. */
  edition?: Edition | 2015 | 2018 | 2021 | 2024;
}

export interface DesugarOptions extends CommonOptions {
  /** The file's name in diagnostics and in the source map. The default is `input.rs`. */
  path?: string;
}

export interface DesugarFilesOptions extends CommonOptions {
  /** The crates' root files. By default, every `.rs` file that is not a module of another. */
  roots?: readonly (string | CrateRoot)[];
}

export interface CrateRoot {
  path: string;
  /** The name by which the other crates can use this one. */
  name?: string;
  edition?: CommonOptions['edition'];
}

export interface DesugarResult {
  /** Plain Rust, or `null` after an error. */
  code: string | null;
  /** From `code` back to the source, or `null` after an error. */
  map: SourceMap | null;
  /** In the order of their start. */
  sites: FoundSite[];
  diagnostics: RenderedDiagnostic[];
}

export interface DesugarFilesResult {
  /** A result for each file given, under the same path. After an error in any, every `code` is `null`. */
  files: Record<string, DesugarResult>;
  /** Those of all the files. */
  diagnostics: RenderedDiagnostic[];
}

/** A place where the source has sugar. Offsets count UTF-16 units, as JavaScript's strings do. */
export interface FoundSite {
  kind: Site['kind'];
  span: Span;
  /** Of the span's start, counted from 1. Columns count code points. */
  line: number;
  column: number;
  /** Where the expansion stands in `code`, or `null` after an error. */
  generated: Span | null;
  /** These three are absent for `#[autobox]`. */
  method?: string;
  receiver?: Span;
  why?: Explanation;
}

export interface RenderedDiagnostic extends Diagnostic {
  /** As the command line prints it, without colour. */
  rendered: string;
}

export interface Library {
  /** Expands one file. Problems in the source are diagnostics; only a wrong call rejects. */
  desugar(source: string, options?: DesugarOptions): Promise<DesugarResult>;
  /** Expands crates that are given as a record of path to text. */
  desugarFiles(
    files: Readonly<Record<string, string>>,
    options?: DesugarFilesOptions,
  ): Promise<DesugarFilesResult>;
}
