// `cargo dotsugar init` names the shims in the workspace's cargo configuration, so that plain cargo calls them.
import { statSync } from 'node:fs';
import { delimiter, isAbsolute, join, relative } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { lineEndOf } from '@dotsugar/desugar';
import { stringify, TomlError } from 'smol-toml';
import { attempt, EXIT, Failure } from '../failure';
import { parseToml, valueAt, type TomlTable } from '../project/manifest';
import { isFile, readIfPresent, realPathOf } from '../project/paths';
import { Reporter } from '../report';
import { locateWorkspace } from './ask-cargo';
import { replaceFile } from './cache/store';
import { configFileIn, configuredProgram } from './cargo-config';
import { isShim, SHIMS } from './shims';

export async function init(args: readonly string[]): Promise<number> {
  const stray = args.find(
    (word, index) => !/^--manifest-path(?:=|$)/.test(word) && args[index - 1] !== '--manifest-path',
  );
  if (stray !== undefined)
    throw new Failure('usage', `\`init\` takes only \`--manifest-path\`, not \`${stray}\``);
  const { root } = await locateWorkspace(args);
  const written = configFileIn(join(root, '.cargo'));
  const [path, name] = [realPathOf(written) ?? written, relative('.', written)];
  const before = readIfPresent(path) ?? '';
  if (!tableIn(before) || (before === '' && statSync(path, { throwIfNoEntry: false })?.size))
    throw new Failure('input', `\`${name}\` cannot be read as TOML`);

  const reporter = new Reporter();
  const notes: [message: string, help: string][] = [];
  let after = before;
  for (const { setting, name: shim, replaced } of SHIMS) {
    const own = valueAt(tableIn(after)!, ['build', setting]);
    if (own === shim) continue;
    const inherited = configuredProgram(setting, [], root);
    if (own !== undefined) after = withoutSetting(after, setting, name);
    after = withSetting(after, ['build', setting], shim, name);
    if (typeof own === 'string' && own !== '' && !isShim(own)) {
      const isRelative = own.includes('/') && !isAbsolute(own);
      after = withSetting(after, ['env', replaced], isRelative ? { value: own, relative: true } : own, name);
    } else if (inherited && !isShim(inherited)) {
      // It belongs to this machine, so it stays out of a file that is to be committed.
      notes.push([
        `\`${inherited}\` is set as \`${setting}\` elsewhere, and only one of the two is called`,
        `name it in the variable \`${replaced}\` instead, and dotsugar calls it`,
      ]);
    }
  }
  if (after === before) reporter.message('note', `\`${name}\` is already set up`);
  else {
    const mode = statSync(path, { throwIfNoEntry: false })?.mode;
    attempt(`write \`${name}\``, () => replaceFile(path, after, { mode }));
    reporter.message('note', `plain \`cargo\` now expands the sugar, by the settings in \`${name}\``, {
      help: 'to undo this, delete the lines there that name dotsugar, and run `cargo clean`',
    });
  }
  const folders = (process.env.PATH ?? '').split(delimiter);
  if (!SHIMS.every((shim) => folders.some((folder) => isFile(join(folder, shim.name)))))
    notes.push([
      'cargo will not find `dotsugar-rustc` and `dotsugar-rustdoc`',
      'put them on PATH, beside `cargo-dotsugar`',
    ]);
  for (const [message, help] of notes) reporter.message('warning', message, { help });
  return EXIT.success;
}

/** Adds one line: under the table's header, in a new table at the end, or as a dotted key at the top. */
function withSetting(
  text: string,
  [table, key]: [string, string],
  value: string | TomlTable,
  name: string,
): string {
  const end = lineEndOf(text);
  const pairs = typeof value === 'string' ? '' : stringify(value).trim().replaceAll('\n', ', ');
  const line = pairs ? `${key} = { ${pairs} }` : stringify({ [key]: value }).trim();
  const ended = /^\uFEFF?$|\n$/.test(text) ? text : text + end;
  const headers = ended.matchAll(
    new RegExp(`^\\uFEFF?[ \\t]*\\[\\s*["']?${table}["']?\\s*\\].*\\r?\\n`, 'gm'),
  );
  const inserted = (at: number, added: string): string => ended.slice(0, at) + added + end + ended.slice(at);
  const candidates = [
    ...[...headers].map((header) => inserted(header.index + header[0].length, line)),
    inserted(ended.length, `${ended.trim() && end}[${table}]${end}${line}`),
    inserted(text.startsWith('\uFEFF') ? 1 : 0, `${table}.${line}`),
  ];
  const old = tableIn(text)!;
  const wanted = { ...old, [table]: { ...(old[table] as TomlTable), [key]: value } };
  return chosen(candidates, wanted, `add \`${line}\` to \`[${table}]\``, name);
}

/** The line stays as a comment, for whoever undoes this. */
function withoutSetting(text: string, key: string, name: string): string {
  const lines = text.matchAll(
    new RegExp(`(?<=^\\uFEFF?[ \\t]*)(?:build\\s*\\.\\s*)?["']?${key}["']?\\s*=`, 'gm'),
  );
  const candidates = [...lines].map(({ index }) => `${text.slice(0, index)}# ${text.slice(index)}`);
  const wanted = tableIn(text)!;
  delete (wanted.build as TomlTable)[key];
  return chosen(candidates, wanted, `remove \`${key}\` from \`[build]\``, name);
}

/** The parser keeps no positions, so an edit counts only if the file then means exactly what is wanted. */
function chosen(candidates: readonly string[], wanted: TomlTable, edit: string, name: string): string {
  const meaning = (table: TomlTable | undefined): unknown => structuredClone({ build: {}, ...table });
  const found = candidates.find(
    (text) => tableIn(text) && isDeepStrictEqual(meaning(tableIn(text)), meaning(wanted)),
  );
  if (found !== undefined) return found;
  throw new Failure('input', `cannot ${edit} in \`${name}\`, so nothing was changed`, {
    help: 'write that table under a header of its own, one setting a line, and run `init` again',
  });
}

function tableIn(text: string): TomlTable | undefined {
  try {
    return parseToml(text);
  } catch (error) {
    if (error instanceof TomlError) return undefined;
    throw error;
  }
}
