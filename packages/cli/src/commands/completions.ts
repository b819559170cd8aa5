import { defineCommand } from '../arguments/command';
import { printCompletionScript } from '../arguments/parse';
import { EXIT } from '../failure';

export const completions = defineCommand({
  name: 'completions',
  usage: '',
  summary: 'Print completions for bash, or zsh if that is SHELL',
  flags: {},
  operands: { min: 0, max: 0, what: 'nothing' },
  examples: [['completions >> ~/.bashrc', 'Complete commands and flags in bash']],

  async run() {
    printCompletionScript();
    return EXIT.success;
  },
});
