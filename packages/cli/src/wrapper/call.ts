// Reads the arguments of `cargo dotsugar`. It takes our own flags and the command's name out. All else is cargo's.
import { OPTION_NAMES, parseChoice, parseOptions, RESOLVERS } from '@dotsugar/desugar';
import type { Flags } from '../arguments/command';
import { LANGUAGE_FLAGS, MESSAGE_FLAGS, RESOLVER_FLAG } from '../arguments/flags';
import { Failure } from '../failure';
import type { BuildSettings } from './session';

export interface FrontEndCall {
  settings: BuildSettings;
  name?: string;
  args: string[];
  /** For an alias or a third-party command, whose `args` only it can read: cargo's flags before its name. */
  leading?: string[];
}

const VALUE_FLAGS = { ...RESOLVER_FLAG, ...LANGUAGE_FLAGS };
export const FRONT_END_FLAGS: Flags = { ...VALUE_FLAGS, 'deny-warnings': MESSAGE_FLAGS['deny-warnings'] };
/** Our flags may follow these. After any other name, `--resolver` might be meant for that command. */
const KNOWN_COMMANDS =
  'b build c check r run t test bench clippy d doc rustc rustdoc install init fmt fix package publish'.split(
    ' ',
  );
/** Those of cargo itself and of `run` whose value is the next word. */
const TAKES_VALUE =
  /^(?:-[qvr]*[CFZjmp]|--(?:bin|color|config|example|explain|features|jobs|lockfile-path|manifest-path|message-format|package|profile|target|target-dir))$/;

export function readCall(words: readonly string[]): FrontEndCall {
  const values: Record<string, string[]> = {};
  const args: string[] = [];
  let [name, denyWarnings]: [string | undefined, boolean] = [undefined, false];
  for (let index = 0; index < words.length; index++) {
    const word = words[index]!;
    const isOperand = !/^-./.test(word) && !TAKES_VALUE.test(args.at(-1) ?? '');
    // In `run serve --help`, all from `serve` on is the program's.
    if (word === '--' || (isOperand && (name === 'run' || name === 'r'))) {
      args.push('--', ...words.slice(word === '--' ? index + 1 : index));
      break;
    }
    const [, flag = '', attached] = /^--([a-z-]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (Object.hasOwn(VALUE_FLAGS, flag)) {
      const value = attached ?? words[++index];
      if (value === undefined) throw new Failure('usage', `\`--${flag}\` needs a value`);
      (values[flag] ??= []).push(value);
    } else if (word === '--deny-warnings') denyWarnings = true;
    else if (name !== undefined || !isOperand) args.push(word);
    else if (KNOWN_COMMANDS.includes(word)) name = word;
    else
      return {
        settings: settingsOf(values, denyWarnings),
        name: word,
        args: words.slice(index + 1),
        leading: args,
      };
  }
  return { settings: settingsOf(values, denyWarnings), name, args };
}

function settingsOf(values: Record<string, string[]>, denyWarnings: boolean): BuildSettings {
  const resolver = values.resolver && parseChoice('--resolver', values.resolver.at(-1), RESOLVERS);
  const options = OPTION_NAMES.map((option) => {
    return [option, LANGUAGE_FLAGS[option].type === 'list' ? values[option] : values[option]?.at(-1)];
  });
  return { options: parseOptions(Object.fromEntries(options)), resolver, denyWarnings };
}
