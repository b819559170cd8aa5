import type { MessageFlags } from '../arguments/flags';
import { parseCall } from '../arguments/parse';
import { COMMANDS } from '../commands';
import { EXIT } from '../failure';
import { reportThrown, runProgram } from '../program';

void runProgram(async (args) => {
  const { command, call } = (await parseCall(COMMANDS, args)) ?? {};
  if (!command || !call) return EXIT.success;
  try {
    return await command.run(call);
  } catch (error) {
    return reportThrown(error, call.flags as Partial<MessageFlags>);
  }
});
