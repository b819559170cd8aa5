import { defineCommand } from '../arguments/command';
import { printCompletionScript } from '../arguments/parse';
import { EXIT } from '../failure';

export const completions = defineCommand({
  name: 'completions',
  usage: '',
  summary: 'Print a completion script for bash, or for zsh if SHELL names it',
  flags: {},
  operands: { min: 0, max: 0, what: 'nothing' },
  examples: [['completions >> ~/.bashrc', 'Complete commands and flags in bash']],

  async run() {
    printCompletionScript();
    return EXIT.success;
  },
});
