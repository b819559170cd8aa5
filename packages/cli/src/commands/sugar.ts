import { diagnose, sourcesOf, sugarProject } from '@dotsugar/desugar';
import { nodeHost } from '@dotsugar/desugar/node';
import { defineCommand } from '../arguments/command';
import { INPUT_FLAGS, overridesOf, MESSAGE_FLAGS } from '../arguments/flags';
import { EXIT } from '../failure';
import { checkOutput, deliver, OUTPUT_FLAGS, outputOf, type OutputFile } from '../output';
import { createProgress, withProgress } from '../progress';
import { loadInput } from '../project';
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
    const output = outputOf(flags);
    const input = loadInput(path!, {
      ...overridesOf(flags),
      withDependencies: output.mode === 'out-dir',
    });
    checkOutput(output, input);

    const progress = createProgress(flags['message-format'] !== 'json');
    const sugared = await withProgress(progress, input, () =>
      sugarProject(nodeHost, input.project, {
        isWanted: input.includes,
        onFile: (name, index, count) => progress.show('Resolving', `${name} (${index + 1}/${count})`),
      }),
    );

    const reporter = new Reporter(flags);
    const sources = sourcesOf(input.project);
    for (const file of input.sources.unreadable.values())
      if (input.includes(file.path)) reporter.unreadable(file);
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
