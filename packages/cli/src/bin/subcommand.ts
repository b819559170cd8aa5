// `cargo dotsugar` starts this, with a command's name, the settings as JSON, and then cargo's arguments.
import { launch } from '../process';
import { runProgram } from '../program';
import { fix } from '../subcommands/fix';
import { format } from '../subcommands/fmt';
import { ship } from '../subcommands/package';
import { cargoProgram, reportRefusal } from '../wrapper/ask-cargo';

void runProgram(async ([name = '', settings = '{}', ...args]) => {
  if (args.includes('--help') || args.includes('-h'))
    return (await launch({ command: [cargoProgram(), name, ...args] })).status;
  try {
    if (name === 'fmt') return await format(args);
    if (name === 'package' || name === 'publish') return await ship(name, args, JSON.parse(settings));
    return await fix(name === 'clippy' ? name : 'check', args, JSON.parse(settings));
  } catch (error) {
    return reportRefusal(error);
  }
});
