// The shims start this with their own folder, and then `rustc` or `rustdoc` with the command that cargo gave them,
// `serve` with a worker's folder and cargo's process id, or `hint` with a crate's origin and the command that failed.
import { launch, type Exit } from '../process';
import { reportThrown, runProgram } from '../program';
import { endBySignal, Interrupted } from '../signals';
import { hintAtSugar } from '../wrapper/foreign';
import { buildUnit } from '../wrapper/rustc';
import { documentUnit } from '../wrapper/rustdoc';
import { currentSession } from '../wrapper/session';
import { readUnit } from '../wrapper/unit';
import { serveUnits } from '../wrapper/worker';

void runProgram(async ([stateFolder = '.', program, ...rest]) => {
  const cargo = program === 'serve' ? Number(rest[1]) : process.ppid;
  const wrap = async (command: string[]): Promise<Exit> => {
    try {
      const session = currentSession(stateFolder, cargo);
      const unit = readUnit(command, session);
      if (!unit) return await launch({ command });
      return await (program === 'rustdoc' ? documentUnit(unit, session) : buildUnit(unit, session, command));
    } catch (error) {
      // A worker must remove its pipes first, since a tool that reads the build folder would wait on them.
      if (error instanceof Interrupted) throw error;
      const isJson = command.includes('--error-format=json');
      return { status: reportThrown(error, { 'message-format': isJson ? 'json' : 'human' }) };
    }
  };
  if (program === 'hint') return hintAtSugar(rest[0]!, rest.slice(1)).then(() => 0);
  if (program === 'serve') return serveUnits(rest[0]!, cargo, wrap).then(() => 0);
  const { status, signal } = await wrap(rest);
  return signal ? endBySignal(signal) : status;
});
