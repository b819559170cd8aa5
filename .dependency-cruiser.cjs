// The directions in which imports may point. docs/architecture.md gives the reasons.
const CORE = '^packages/desugar/src/';
const CLI = '^packages/cli/src/';

/** Each layer may import only those before it. */
const layered = (name, base, layers) =>
  layers.slice(0, -1).map((layer, index) => ({
    name,
    from: { path: `${base}(?:${layer})[/.]` },
    to: { path: `${base}(?:${layers.slice(index + 1).join('|')})[/.]` },
  }));

const rules = [
  ...layered('core-layers', CORE, [
    'options|rules|limits|binary-search|memo|span|table|text|words',
    'syntax|project',
    'items',
    'types',
    'sites',
    'rewrite|analysis|reanalysis',
    'diagnostics',
    'expansion|inverse',
    'survey|live|definitions',
    'library',
    'hosts|index',
  ]),
  ...layered('command-layers', CLI, [
    'project',
    'arguments|static|compiler|output',
    'wrapper',
    'resolve|lsp',
    'commands|subcommands',
    'bin',
  ]),
  ...layered('compiler-layers', `${CLI}compiler/`, [
    'errors/(?:json|wording)',
    'rustc|probes',
    'loop',
    'targets',
  ]),
  { name: 'core-stands-alone', from: { path: CORE }, to: { path: '^(?:packages/(?:cli|corpus)|docs)/' } },
  { name: 'corpus-is-handed-a-command', from: { path: '^packages/corpus/src/' }, to: { path: CLI } },
  {
    name: 'core-runs-in-a-browser',
    from: { path: CORE, pathNot: `${CORE}hosts/node` },
    to: { dependencyTypes: ['core'] },
  },
  {
    name: 'one-way-into-the-compiler',
    from: { pathNot: `${CLI}compiler/` },
    to: { path: `${CLI}compiler/(?!index)` },
  },
  {
    // Inferring an expression infers its parts, so those files call each other.
    name: 'no-cycle',
    from: { pathNot: `${CORE}types/infer-` },
    to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
  },
];

module.exports = {
  forbidden: rules.map((rule) => ({ ...rule, severity: 'error' })),
  options: {
    tsPreCompilationDeps: 'specify',
    doNotFollow: { path: 'node_modules' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'default'] },
  },
};
