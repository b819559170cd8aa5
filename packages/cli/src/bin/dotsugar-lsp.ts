// `dotsugar lsp`, for an editor that can pass its server no arguments.
import { parseCall } from '../arguments/parse';
import { lsp } from '../commands/lsp';
import { EXIT } from '../failure';
import { runProgram } from '../program';

void runProgram(async (args) => {
  const parsed = await parseCall([lsp], [lsp.name, ...args]);
  return parsed ? lsp.run(parsed.call) : EXIT.success;
});
