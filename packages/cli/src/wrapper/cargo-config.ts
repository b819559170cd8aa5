// Our shims take the place of programs that the user may have set, so they must be found and called in turn.
// Only a nightly cargo can be asked for a setting.
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { isTable, parseToml, valueAt, type TomlTable } from '../project/manifest';
import { ancestorsOf, isFile, readIfPresent } from '../project/paths';

type ProgramSetting = 'rustc' | 'rustc-wrapper' | 'rustc-workspace-wrapper' | 'rustdoc';

/** The variable that wins over every other way to set a program. */
export function variableOf(setting: ProgramSetting): string {
  return setting.toUpperCase().replaceAll('-', '_');
}

/** The program that cargo would use for `build.<setting>`. `overrides` are the values of `--config`. */
export function configuredProgram(
  setting: ProgramSetting,
  overrides: readonly string[],
  cwd = process.cwd(),
): string | undefined {
  const fromVariable = (name: string): Layer => ({
    table: { build: { [setting]: process.env[name] } },
    base: cwd,
  });
  const folders = ancestorsOf(cwd).map((folder) => join(folder, '.cargo'));
  const layers = [
    fromVariable(variableOf(setting)),
    ...overrides
      .toReversed()
      .flatMap((given) =>
        isFile(resolve(cwd, given)) ? layersOfFile(resolve(cwd, given)) : layersOf(given, cwd, cwd, []),
      ),
    fromVariable(`CARGO_BUILD_${variableOf(setting)}`),
    ...[...folders, process.env.CARGO_HOME ?? join(homedir(), '.cargo')].flatMap((folder) =>
      layersOfFile(configFileIn(folder)),
    ),
  ];
  for (const { table, base } of layers) {
    const value = valueAt(table, ['build', setting]);
    if (typeof value === 'string') return value.includes('/') ? resolve(base, value) : value || undefined;
  }
  return undefined;
}

/** Where both names exist, cargo reads only the older. */
export function configFileIn(folder: string): string {
  return join(folder, isFile(join(folder, 'config')) ? 'config' : 'config.toml');
}

interface Layer {
  table: TomlTable;
  /** What a program's relative path starts from. */
  base: string;
}

function layersOfFile(path: string, including: readonly string[] = []): Layer[] {
  const text = including.includes(path) ? undefined : readIfPresent(path);
  return text ? layersOf(text, dirname(dirname(path)), dirname(path), [...including, path]) : [];
}

/** The strongest first: the text itself, then the files that it includes, from the last. */
function layersOf(text: string, base: string, folder: string, including: readonly string[]): Layer[] {
  let table: TomlTable;
  try {
    table = parseToml(text);
  } catch {
    // Cargo itself reports a file that is not TOML.
    return [];
  }
  const included = [table.include].flat().map((entry) => (isTable(entry) ? entry.path : entry));
  const paths = included.filter((path) => typeof path === 'string').reverse();
  return [{ table, base }, ...paths.flatMap((path) => layersOfFile(resolve(folder, path), including))];
}
