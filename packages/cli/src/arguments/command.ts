/** One flag. Its key in a `Flags` table is its name without the dashes. */
export interface Flag {
  /** A `list` may be given several times. Of the others, the last one counts. */
  type: 'boolean' | 'string' | 'number' | 'list';
  describe: string;
  /** One letter. */
  alias?: string;
  choices?: readonly string[];
  default?: string | number | boolean;
  /** Shown as the default of a flag that stays unset, so that other settings can apply. */
  defaultDescription?: string;
  /** The heading that `--help` lists it under. */
  group?: string;
}

export type Flags = Readonly<Record<string, Flag>>;

export type FlagValues<Table extends Flags> = {
  readonly [Name in keyof Table]: FlagValue<Table[Name]>;
};

type FlagValue<Definition extends Flag> = {
  boolean: boolean;
  list: string[] | undefined;
  number: number | Unset<Definition>;
  string: (Definition extends { choices: readonly (infer Choice)[] } ? Choice : string) | Unset<Definition>;
}[Definition['type']];

type Unset<Definition> = Definition extends { default: unknown } ? never : undefined;

export interface CommandCall<Table extends Flags = Flags> {
  flags: FlagValues<Table>;
  operands: string[];
  /** What follows `--`, for a command that `passesRest`. */
  rest: string[];
}

/** What a file in `commands/` exports. */
export interface Command<Table extends Flags = Flags> {
  name: string;
  /** What follows the name in a call, such as `<file> [-- args]`. */
  usage: string;
  summary: string;
  flags: Table;
  /** How many arguments it takes besides flags, and what to call one that is missing. */
  operands: { min: number; max: number; what: string };
  /** Arguments after `--` are for another program. Otherwise they are operands. */
  passesRest?: boolean;
  /** Pairs of arguments and what they do, for `--help`. */
  examples?: readonly (readonly [string, string])[];
  /** Returns the exit status, or throws a `Failure`. */
  run(call: CommandCall<Table>): number | Promise<number>;
}

/** Types `run`'s flags from their table. */
export function defineCommand<const Table extends Flags>(command: Command<Table>): Command {
  return command as Command;
}
