import { diagnose, sourcesOf, sugarProject } from '@dotsugar/desugar';
import { nodeHost } from '@dotsugar/desugar/node';
import { defineCommand } from '../arguments/command';
import { INPUT_FLAGS, MESSAGE_FLAGS } from '../arguments/flags';
import { EXIT } from '../failure';
import { deliver, loadForOutput, OUTPUT_FLAGS, type OutputFile } from '../output';
import { createProgress, withProgress } from '../progress';
import { unreadableIn } from '../project/input';
import { Reporter } from '../report';

export const sugar = defineCommand({
  name: 'sugar',
  usage: '<file | dir | ->',
  summary: 'Respell plain Rust with the sugar',
  flags: { ...OUTPUT_FLAGS, ...INPUT_FLAGS, ...MESSAGE_FLAGS },
  operands: { min: 1, max: 1, what: 'a file, a folder, or `-` for standard input' },
  examples: [
    ['sugar main.rs', 'Print one file with the sugar'],
    ['sugar . --diff', 'Show a package under the proposal'],
    ['sugar . --out-dir sweet', 'Write a copy that `cargo dotsugar` can build'],
  ],

  async run({ flags, operands: [path] }) {
    const { input, output } = loadForOutput(path!, flags);

    const progress = createProgress(flags['message-format'] !== 'json');
    const sugared = await withProgress(progress, input, () =>
      sugarProject(nodeHost, input.project, {
        isWanted: input.includes,
        onFile: (name, index, count) => progress.show('Resolving', `${name} (${index + 1}/${count})`),
      }),
    );

    const reporter = new Reporter(flags);
    const sources = sourcesOf(input.project);
    for (const file of unreadableIn(input)) reporter.unreadable(file);
    for (const { fault, path } of sugared)
      if (fault) reporter.diagnostic(diagnose(fault, path, sources), sources);
    reporter.summarize();
    if (reporter.errors > 0) return EXIT.input;

    const files = sugared.map(({ text, code, ...rest }): OutputFile => ({
      ...rest,
      before: text,
      after: code,
    }));
    return deliver(output, input, files, {
      reporter,
      color: flags.color,
      found: 'code that sugar can spell',
    });
  },
});
