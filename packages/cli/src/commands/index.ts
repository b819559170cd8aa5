import type { Command } from '../arguments/command';
import { completions } from './completions';
import { corpus } from './corpus';
import { expand } from './expand';
import { explain } from './explain';
import { lsp } from './lsp';
import { playground } from './playground';
import { run } from './run';
import { sugar } from './sugar';
import { survey } from './survey';

/** The first is the default. */
export const COMMANDS: readonly Command[] = [
  expand,
  run,
  sugar,
  survey,
  explain,
  corpus,
  lsp,
  playground,
  completions,
];
