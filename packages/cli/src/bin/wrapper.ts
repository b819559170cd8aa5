// The shims start this, with `rustc` or `rustdoc`, their own folder, and then the command that cargo gave them.
import { launch } from '../process';
import { reportThrown, runProgram } from '../program';
import { endBySignal } from '../signals';
import { buildUnit } from '../wrapper/rustc';
import { documentUnit } from '../wrapper/rustdoc';
import { currentSession } from '../wrapper/session';
import { readUnit } from '../wrapper/unit';

void runProgram(async ([program, stateFolder = '.', ...command]) => {
  try {
    const session = currentSession(stateFolder);
    const unit = readUnit(command, session);
    const wrap = program === 'rustdoc' ? documentUnit : buildUnit;
    const { status, signal } = await (unit ? wrap(unit, session, command) : launch({ command }));
    return signal ? endBySignal(signal) : status;
  } catch (error) {
    const isJson = command.includes('--error-format=json');
    return reportThrown(error, { 'message-format': isJson ? 'json' : 'human' });
  }
});
