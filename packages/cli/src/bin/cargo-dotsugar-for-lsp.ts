// `dotsugar lsp` and its rust-analyzer start this, with a `CargoRole` and then cargo's arguments.
import { runForEditor } from '../lsp/cargo';
import { runProgram } from '../program';

void runProgram(runForEditor);
