// Reads and edits the arguments of a cargo command.

/** Those before `--`. The rest are another program's. */
export function ownArguments(args: readonly string[]): readonly string[] {
  return args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
}

export function flagValues(args: readonly string[], flag: string): string[] {
  const own = ownArguments(args);
  const joiner = flag.startsWith('--') ? '=' : '';
  return own.flatMap((word, index) => {
    if (word === flag) return own[index + 1] ?? [];
    return word.startsWith(flag + joiner) ? word.slice(flag.length + joiner.length) : [];
  });
}

/** These flags, with their values. */
export function withOnly(args: readonly string[], flags: readonly string[]): string[] {
  return flags.flatMap((flag) => flagValues(args, flag).flatMap((value) => [flag, value]));
}

/** The arguments without a long flag and its value. */
export function without(args: readonly string[], flag: string): string[] {
  return args.filter(
    (word, index) => word !== flag && args[index - 1] !== flag && !word.startsWith(`${flag}=`),
  );
}
