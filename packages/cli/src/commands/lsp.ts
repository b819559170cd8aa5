import { defineCommand } from '../arguments/command';

export const lsp = defineCommand({
  name: 'lsp',
  usage: '[--server PATH]',
  summary: 'Run rust-analyzer for an editor, with the sugar',
  flags: {
    server: {
      type: 'string',
      describe: 'The rust-analyzer to start',
      defaultDescription: '$DOTSUGAR_RUST_ANALYZER, or the one on PATH',
    },
    stdio: { type: 'boolean', describe: 'Talk on standard input and output, as it always does' },
  },
  operands: { min: 0, max: 0, what: 'nothing' },
  examples: [['lsp --server /opt/rust-analyzer', 'Use a rust-analyzer that is not on PATH']],
  async run({ flags }) {
    // No other command should wait for the protocol's library to load.
    const { serve } = await import('../lsp/serve');
    return serve(flags.server ?? (process.env.DOTSUGAR_RUST_ANALYZER || 'rust-analyzer'));
  },
});
