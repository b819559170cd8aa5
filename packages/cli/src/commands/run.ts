import { defineCommand } from '../arguments/command';
import {
  EDITION_FLAG,
  LANGUAGE_FLAGS,
  languageOptionsOf,
  MESSAGE_FLAGS,
  RESOLVER_FLAG,
} from '../arguments/flags';
import { Failure } from '../failure';
import { loadInput } from '../project';
import { runFile } from '../wrapper/run-file';

export const run = defineCommand({
  name: 'run',
  usage: '<file> [-- args]',
  summary: 'Expand, compile and run one file',
  flags: {
    release: { type: 'boolean', describe: 'Compile with optimizations' },
    ...RESOLVER_FLAG,
    ...EDITION_FLAG,
    ...LANGUAGE_FLAGS,
    ...MESSAGE_FLAGS,
  },
  operands: { min: 1, max: 1, what: 'a file, or `-` for standard input' },
  passesRest: true,
  examples: [['run main.rs -- one two', 'Run a file with two arguments']],

  async run({ flags, operands: [path], rest }) {
    const options = languageOptionsOf(flags);
    const input = loadInput(path!, { options, edition: flags.edition });
    if (input.kind === 'folder' || input.kind === 'package') {
      throw new Failure('usage', `\`${input.name}\` is not a Rust file`, {
        help: 'to run a package, use `cargo dotsugar run`',
      });
    }
    return runFile(input, { ...flags, options }, rest);
  },
});
