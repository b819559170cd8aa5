import { existsSync } from 'node:fs';
import { oneOf } from '@dotsugar/desugar';
import yargs, { type Argv, type Options } from 'yargs';
import { Failure } from '../failure';
import { VERSION } from '../install';
import { print } from '../streams';
import { checkCall } from './call';
import type { CommandCall, Command, Flag } from './command';

/** Reads a call of one of the commands. Returns nothing once it has printed help or the version. */
export async function parseCall(
  commands: readonly Command[],
  args: readonly string[],
): Promise<{ command: Command; call: CommandCall } | undefined> {
  if (args[0] === '--get-yargs-completions') return void print(await completionsOf(commands, args.slice(2)));
  const named = commands.find(({ name }) => name === args[0]) ?? namedAfterFlags(commands, args);
  const command = named ?? commands[0]!;

  const parser = createParser(command)
    .strictOptions()
    .usage(named ? `dotsugar ${command.name} ${command.usage}\n\n${command.summary}` : overview(commands))
    .fail((message) => {
      throw new Failure('usage', reword(message), {
        help: `see \`dotsugar ${named ? `${command.name} ` : ''}--help\``,
      });
    });
  for (const [call, meaning] of command.examples ?? []) parser.example(`dotsugar ${call}`, meaning);

  const parsed = await parser.parseAsync(args);
  if (parsed.help) return void print(`${await parser.getHelp()}\n`);
  if (parsed.version) return void print(`dotsugar ${VERSION}\n`);

  const operands = parsed._.slice(named ? 1 : 0).map(String);
  if (!named && operands.length > 1 && operands[0] === args[0] && !existsSync(args[0]!)) {
    const help = `expected a file or a folder, or ${oneOf(commands.map(({ name }) => name))}`;
    throw new Failure('usage', `unknown command \`${args[0]}\``, { help });
  }
  const rest = ((parsed['--'] ?? []) as unknown[]).map(String);
  return { command, call: checkCall(command, parsed, { operands, rest }) };
}

/** The script is for zsh where `SHELL` names that, and otherwise for bash. */
export function printCompletionScript(): void {
  yargs().scriptName('dotsugar').showCompletionScript();
}

/** `words` follow the program's name, and the last is the one to complete. With no answer, the shell offers files. */
async function completionsOf(commands: readonly Command[], words: readonly string[]): Promise<string> {
  const named = commands.find(({ name }) => name === words[0] && words.length > 1);
  const command = named ?? commands[0]!;
  const [current = '', previous = ''] = words.toReversed();
  const parser = createParser(command);
  if (words.length <= 1) for (const { name, summary } of commands) parser.command(name, summary);
  const flag = previous.startsWith('--') ? command.flags[previous.slice(2)] : undefined;
  const isAsked = current.startsWith('-') || words.length <= 1;
  const found = flag?.choices ?? (isAsked ? await parser.getCompletion([current]) : []);
  return found.map((word) => `${word}\n`).join('');
}

/** Finds the command in a call such as `dotsugar --color never explain syntax`. */
function namedAfterFlags(commands: readonly Command[], args: readonly string[]): Command | undefined {
  return commands.find((command) => {
    const parser = createParser(command).fail(() => {});
    return args.includes(command.name) && parser.parseSync(args)._[0] === command.name;
  });
}

function createParser(command: Command): Argv {
  const parser = yargs()
    .scriptName('dotsugar')
    .detectLocale(false)
    .exitProcess(false)
    .help(false)
    .version(false)
    .wrap(Math.min(process.stdout.columns || 100, 110))
    .parserConfiguration({
      // Otherwise yargs would read `--no-default-features` as the opposite of another flag.
      'boolean-negation': !Object.keys(command.flags).some((name) => name.startsWith('no-')),
      'camel-case-expansion': false,
      'dot-notation': false,
      'greedy-arrays': false,
      'parse-numbers': false,
      'parse-positional-numbers': false,
      'populate--': true,
    });
  for (const [name, flag] of Object.entries(command.flags)) parser.option(name, optionOf(flag));
  parser.option('help', { type: 'boolean', alias: 'h', describe: 'Print help' });
  parser.option('version', { type: 'boolean', alias: 'V', describe: 'Print the version' });
  return parser;
}

/** Values are checked and defaults applied in `call.ts`, which words its errors as rustc does. */
function optionOf({ type, describe, alias, choices, group, ...flag }: Flag): Options {
  return {
    type: type === 'boolean' ? 'boolean' : 'string',
    requiresArg: type !== 'boolean',
    describe: choices ? `${describe} (${choices.join(', ')})` : describe,
    defaultDescription: flag.defaultDescription ?? flag.default?.toString(),
    group: group && `${group}:`,
    ...(alias && { alias }),
    ...(type === 'list' && { array: true }),
    ...(type !== 'list' && { coerce: (value: unknown) => [value].flat().at(-1) }),
  };
}

function overview(commands: readonly Command[]): string {
  const rows = commands.map(({ name, usage, summary }, index) => ({
    call: `dotsugar ${index === 0 ? `[${name}]` : name} ${usage}`,
    summary,
  }));
  rows.push({ call: 'cargo dotsugar <cargo command>', summary: 'Build, test or run a sugared crate' });
  const width = Math.max(...rows.map(({ call }) => call.length));
  return [
    'Method values and autobox for Rust, by source rewriting',
    '',
    ...rows.map(({ call, summary }) => `${call.padEnd(width)}  ${summary}`),
    '',
    `Each command has its own --help. These flags are for \`${commands[0]!.name}\`.`,
  ].join('\n');
}

function reword(message: string): string {
  const dashed = (name: string): string => `\`${name.length === 1 ? '-' : '--'}${name}\``;
  const unknown = /^Unknown arguments?: ([^,]+)/.exec(message)?.[1];
  if (unknown) return `unknown flag ${dashed(unknown)}`;
  const bare = /^Not enough arguments following: (.+)/.exec(message)?.[1];
  return bare ? `${dashed(bare)} needs a value` : message;
}
