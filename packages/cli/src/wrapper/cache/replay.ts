// After an edit, most units are built again only because a dependency was, and Node's start-up would take
// longer than rustc does. So the shim repeats the last build's command by itself where nothing that the sites
// depend on has changed. If rustc then says exactly what it said before, so does the shim. Otherwise, Node starts.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shimPath } from '../shims';

export interface Replay {
  /** Cargo's call, and the command that was run for it. */
  call: readonly string[];
  command: readonly string[];
  /** Files that must hold the same bytes, and files that must not have been written since. */
  inputs: readonly string[];
  artifacts: readonly string[];
  /** Of these files, only the lines that start with one of the names must be the same. */
  signatures: readonly string[];
  names: Iterable<string>;
  /** What rustc printed and wrote as its dep-info, and what cargo was given in place of each. */
  written: { messages: readonly string[]; depInfo: string };
  passed: { messages: readonly string[]; depInfo: string };
}

export function forgetReplay(unitFolder: string): void {
  rmSync(join(unitFolder, 'replay'), { recursive: true, force: true });
}

/** The shim takes the snapshot, as it will when it compares. */
export function saveReplay(unitFolder: string, replay: Replay): void {
  const { call, command, inputs, artifacts, signatures, names, written, passed } = replay;
  const folder = join(unitFolder, 'replay');
  // The shim reads a word from each line that is not empty.
  if ([folder, ...command, ...inputs, ...artifacts].some((word) => /^$|\n/.test(word))) return;
  const lines = (all: Iterable<string>): string => [...all].map((line) => `${line}\n`).join('');
  const files = {
    command: lines(command),
    artifacts: lines(artifacts),
    names: lines(['', ...names]),
    signatures: lines(signatures),
    'written-messages': lines(written.messages),
    'written-dep-info': written.depInfo,
    'passed-messages': lines(passed.messages),
    'passed-dep-info': readFileSync(passed.depInfo),
  };
  const own = ['inputs', ...Object.keys(files)].map((name) => join(folder, name));
  mkdirSync(folder, { recursive: true });
  for (const [name, contents] of Object.entries({ ...files, inputs: lines([...own, ...inputs]) }))
    writeFileSync(join(folder, name), contents);
  if (
    spawnSync(shimPath('dotsugar-rustc'), ['--snapshot', folder, ...call], { stdio: 'ignore' }).status !== 0
  )
    forgetReplay(unitFolder);
}
