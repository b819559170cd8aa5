// Our shims take the place of programs that the user may have set, so they must be found and called in turn.
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { parse } from 'smol-toml';
import { ancestorsOf, readIfPresent } from '../project/paths';

export type ProgramSetting = 'rustc' | 'rustc-wrapper' | 'rustc-workspace-wrapper' | 'rustdoc';

/** The variables that set a program, the stronger first. */
export function variablesOf(setting: ProgramSetting): [string, string] {
  const name = setting.toUpperCase().replaceAll('-', '_');
  return [name, `CARGO_BUILD_${name}`];
}

/** The program that cargo would use for `build.<setting>`. `overrides` are the values of `--config`. */
export function configuredProgram(
  setting: ProgramSetting,
  overrides: readonly string[],
  cwd = process.cwd(),
): string | undefined {
  const [direct, general] = variablesOf(setting).map((name) => process.env[name]);
  const fromFile = (path: string): Found => ({
    value: valueIn(read(path), setting),
    base: dirname(dirname(path)),
  });
  const found = [
    { value: direct, base: cwd },
    ...overrides
      .toReversed()
      .map((given) =>
        read(given) ? fromFile(resolve(given)) : { value: valueIn(given, setting), base: cwd },
      ),
    { value: general, base: cwd },
    ...configFiles(cwd).map(fromFile),
  ].find(({ value }) => value !== undefined);
  if (!found?.value) return undefined;
  return found.value.includes('/') ? resolve(found.base, found.value) : found.value;
}

interface Found {
  value: string | undefined;
  /** What a relative path starts from. */
  base: string;
}

/** The nearest first. */
function configFiles(cwd: string): string[] {
  const folders = ancestorsOf(cwd).map((folder) => join(folder, '.cargo'));
  folders.push(process.env.CARGO_HOME ?? join(homedir(), '.cargo'));
  return folders.flatMap((folder) => [join(folder, 'config'), join(folder, 'config.toml')]);
}

/** Cargo itself reports a file that is not TOML. */
function valueIn(text: string, setting: ProgramSetting): string | undefined {
  if (!text.includes(setting)) return undefined;
  try {
    const value = (parse(text).build as Record<string, unknown> | undefined)?.[setting];
    return typeof value === 'string' ? value : undefined;
  } catch {
    return undefined;
  }
}

function read(path: string): string {
  return readIfPresent(path)?.replace(/^\uFEFF/, '') ?? '';
}
