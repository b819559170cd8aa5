export interface Pin {
  name: string;
  version: string;
  kind: 'library' | 'application';
  /** Kept out of sight while the resolver is improved, so that its figures show how the resolver does on new code. */
  isSetAside?: boolean;
  /** The arguments of `cargo test` with which the published archive passes. Absent for a crate that is not tested. */
  testArgs?: readonly string[];
}

/** In alphabetical order. A third of them is set aside. */
export const PINS: readonly Pin[] = [
  { name: 'aho-corasick', version: '1.1.3', kind: 'library', testArgs: ['--lib'] },
  { name: 'bat', version: '0.25.0', kind: 'application', isSetAside: true },
  { name: 'bindgen', version: '0.72.0', kind: 'library' },
  { name: 'cargo', version: '0.91.0', kind: 'application' },
  { name: 'cbindgen', version: '0.29.0', kind: 'application', isSetAside: true },
  { name: 'chrono', version: '0.4.41', kind: 'library', testArgs: ['--lib'] },
  { name: 'clap_builder', version: '4.5.40', kind: 'library', testArgs: [] },
  { name: 'fd-find', version: '10.3.0', kind: 'application', isSetAside: true },
  { name: 'git-delta', version: '0.18.2', kind: 'application' },
  { name: 'globset', version: '0.4.18', kind: 'library' },
  { name: 'h2', version: '0.4.10', kind: 'library', isSetAside: true },
  { name: 'handlebars', version: '6.3.2', kind: 'library' },
  { name: 'http', version: '1.3.1', kind: 'library' },
  { name: 'ignore', version: '0.4.25', kind: 'library', isSetAside: true, testArgs: [] },
  { name: 'image', version: '0.25.6', kind: 'library' },
  { name: 'indexmap', version: '2.9.0', kind: 'library', testArgs: [] },
  { name: 'itertools', version: '0.14.0', kind: 'library', isSetAside: true, testArgs: ['--tests'] },
  { name: 'jiff', version: '0.2.15', kind: 'library' },
  { name: 'just', version: '1.40.0', kind: 'application' },
  { name: 'mdbook', version: '0.4.52', kind: 'application', isSetAside: true },
  { name: 'ndarray', version: '0.16.1', kind: 'library', testArgs: ['--lib'] },
  { name: 'nom', version: '7.1.3', kind: 'library', testArgs: ['--lib'] },
  { name: 'petgraph', version: '0.8.2', kind: 'library', isSetAside: true, testArgs: ['--tests'] },
  { name: 'rayon', version: '1.10.0', kind: 'library', testArgs: ['--lib'] },
  { name: 'regex-automata', version: '0.4.9', kind: 'library', testArgs: ['--lib'] },
  { name: 'rhai', version: '1.22.2', kind: 'library', isSetAside: true },
  { name: 'ripgrep', version: '15.1.0', kind: 'application' },
  { name: 'rustls', version: '0.23.27', kind: 'library' },
  { name: 'rustyline', version: '16.0.0', kind: 'library', isSetAside: true, testArgs: ['--lib'] },
  { name: 'serde_json', version: '1.0.140', kind: 'library' },
  { name: 'similar', version: '2.7.0', kind: 'library', testArgs: [] },
  { name: 'syn', version: '2.0.101', kind: 'library' },
  { name: 'tantivy', version: '0.24.2', kind: 'library', isSetAside: true },
  { name: 'tokio', version: '1.44.2', kind: 'library' },
  { name: 'toml_edit', version: '0.22.27', kind: 'library' },
  { name: 'tracing-subscriber', version: '0.3.19', kind: 'library', isSetAside: true },
  { name: 'url', version: '2.5.4', kind: 'library' },
];
