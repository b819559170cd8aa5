import type { ExpandedFile, Expansion } from '@dotsugar/desugar';
import { defineCommand } from '../arguments/command';
import { INPUT_FLAGS, MESSAGE_FLAGS } from '../arguments/flags';
import { EXIT } from '../failure';
import { deliver, loadForOutput, OUTPUT_FLAGS, type OutputFile } from '../output';
import { createProgress, withProgress } from '../progress';
import type { Input } from '../project';
import { unreadableIn } from '../project/input';
import { Reporter } from '../report';
import { expandInput, RESOLVE_FLAGS } from '../resolve';

export const expand = defineCommand({
  name: 'expand',
  usage: '<file | dir | ->',
  summary: 'Rewrite the sugar as plain Rust',
  flags: { ...OUTPUT_FLAGS, ...RESOLVE_FLAGS, ...INPUT_FLAGS, ...MESSAGE_FLAGS },
  operands: { min: 1, max: 1, what: 'a file, a folder, or `-` for standard input' },
  examples: [
    ['main.rs', 'Print one file as plain Rust'],
    ['. --diff', 'Show what would change in a package'],
    ['. --out-dir plain', 'Write a copy that cargo can build'],
  ],

  async run({ flags, operands: [path] }) {
    const { input, output } = loadForOutput(path!, flags);

    const denyWarnings = flags['deny-warnings'] || input.settings.denyWarnings;
    const reporter = new Reporter({ ...flags, 'deny-warnings': denyWarnings });
    const progress = createProgress(flags['message-format'] !== 'json');
    const expansion = await withProgress(progress, input, () => expandInput(input, flags, progress));
    report(reporter, input, expansion);
    if (reporter.errors > 0) return EXIT.input;

    const files = expansion.files.map(expanded);
    return deliver(output, input, files, { reporter, color: flags.color, found: 'sugar' });
  },
});

function report(reporter: Reporter, input: Input, { files, sources }: Expansion): void {
  const unreadable = unreadableIn(input);
  for (const file of unreadable) reporter.unreadable(file);

  for (const { diagnostics } of files) {
    for (const diagnostic of diagnostics) {
      // With a module missing, warnings about unknown types would only follow from that.
      if (unreadable.length === 0 || diagnostic.level === 'error') reporter.diagnostic(diagnostic, sources);
    }
  }
  reporter.summarize();
}

function expanded({ path, text, sites, rewritten }: ExpandedFile): OutputFile {
  const { code, map } = rewritten!;
  return { path, before: text, after: code, changes: sites.map(({ span }) => span), map };
}
