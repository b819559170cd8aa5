// Messages name the command line's flags. The page has controls instead.
import { OPTION_NAMES, type OptionName } from '@dotsugar/desugar';

export interface Choice {
  name: OptionName;
  values: string[];
}

const FLAG = `\`--(${OPTION_NAMES.join('|')}) ([\\w,-]+)\``;

export function inPageWords(message: string): string {
  return message
    .replace(/, or set `[^`]*` under `\[package\.metadata\.dotsugar\]`|, with `--resolver .*/, '')
    .replace(/^pass (?=`--)/, 'choose ')
    .replace(new RegExp(FLAG, 'g'), (_, name: string, list: string) => {
      const values = list.split(',').map((value) => `\`${value}\``);
      return `the ${name} option${values.length > 1 ? 's' : ''} ${values.join(' and ')}`;
    });
}

/** The option that one of the notes recommends. */
export function choiceIn(notes: readonly { message: string }[]): Choice | undefined {
  const advice = new RegExp(`^pass ${FLAG}|${FLAG} would`);
  const [name, list] = notes.flatMap(({ message }) => advice.exec(message)?.slice(1).filter(Boolean) ?? []);
  return list ? { name: name as OptionName, values: list.split(',') } : undefined;
}
