import { parseChoice } from '@dotsugar/desugar';
import { Failure } from '../failure';
import type { CommandCall, Command, Flag } from './command';

/** Checks parsed arguments against their command, and fills in the defaults. */
export function checkCall(
  command: Command,
  given: Readonly<Record<string, unknown>>,
  words: Omit<CommandCall, 'flags'>,
): CommandCall {
  const operands = command.passesRest ? words.operands : [...words.operands, ...words.rest];
  const { min, max, what } = command.operands;
  const help = `the call is \`dotsugar ${command.name} ${command.usage}\`; see \`dotsugar --help\``;
  if (operands.length < min) throw new Failure('usage', `expected ${what}`, { help });
  if (operands.length > max) throw new Failure('usage', `unexpected argument \`${operands[max]}\``, { help });

  const flags = Object.entries(command.flags).map(([name, flag]) => [name, valueOf(name, flag, given[name])]);
  return { flags: Object.fromEntries(flags), operands, rest: command.passesRest ? words.rest : [] };
}

function valueOf(name: string, flag: Flag, value: unknown): unknown {
  if (value === undefined) return flag.default ?? (flag.type === 'boolean' ? false : undefined);
  if (flag.type === 'boolean') return value;
  // yargs reads `--no-edition` as the value `false`.
  if ([value].flat().includes(false)) throw new Failure('usage', `unknown flag \`--no-${name}\``);
  if (flag.type === 'list') return value;

  const text = String(value);
  if (text === '') throw new Failure('usage', `\`--${name}\` needs a value`);
  if (flag.choices) return parseChoice(`--${name}`, text, flag.choices);
  if (flag.type === 'string') return text;
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  throw new Failure('usage', `\`--${name}\` needs a number, not \`${text}\``);
}
