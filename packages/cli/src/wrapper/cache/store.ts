// What one process leaves for another under cargo's build folder. A damaged file counts as a missing one.
import { mkdirSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { hashOf } from '../../hash';
import { buildId } from '../../install';
import { readIfPresent } from '../../project/paths';

/** Nothing where the file is absent, damaged, or from another build of dotsugar. */
export function load<Value>(path: string): Value | undefined {
  const text = readIfPresent(path) ?? '';
  const json = text.slice(text.indexOf('\n') + 1);
  return text.startsWith(`${hashOf(buildId(), json)}\n`) ? (JSON.parse(json) as Value) : undefined;
}

/**
 * Writes atomically. A file that a unit depends on and writes itself is `backdated`: cargo then rebuilds
 * the unit if the file is changed or lost, and not because it was written.
 */
export function save(path: string, value: unknown, age: 'new' | 'backdated' = 'backdated'): void {
  const json = JSON.stringify(value);
  replaceFile(path, `${hashOf(buildId(), json)}\n${json}`, { isBackdated: age === 'backdated' });
}

export function replaceFile(path: string, text: string, { mode = 0o644, isBackdated = false } = {}): void {
  const temporary = `${path}.${process.pid}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(temporary, text, { mode });
  if (isBackdated) utimesSync(temporary, 1, 1);
  renameSync(temporary, path);
}
