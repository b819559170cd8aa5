// Reads and edits the command lines that cargo gives to rustc and rustdoc.
import { readFileSync } from 'node:fs';

/** A flag with its value, or the crate root, which has no flag. */
export interface Argument {
  flag?: string;
  value?: string;
  /** As it was written. */
  words: readonly string[];
}

/** The flags of rustc and rustdoc that take a value, which may be the next word. */
const TAKES_VALUE = new Set(
  `-A -C -D -F -L -W -Z -l -o --allow --cap-lints --cfg --check-cfg --codegen --color --crate-name --crate-type
  --crate-version --default-setting --default-theme --deny --diagnostic-width --edition --emit --env-set
  --error-format --explain --extend-css --extern --extern-html-root-url --forbid --force-warn
  --html-after-content --html-before-content --html-in-header --json --library-path --out-dir --output
  --output-format --print --remap-path-prefix --remap-path-scope --sysroot --target --test-args
  --test-run-directory --test-runtool --test-runtool-arg --theme --warn`.split(/\s+/),
);

export function parseArguments(given: readonly string[]): Argument[] {
  const words = given.flatMap((word) => (word.startsWith('@') ? argumentFile(word.slice(1)) : word));
  const parsed: Argument[] = [];
  for (let index = 0; index < words.length; index++) {
    const word = words[index]!;
    const [, flag = word, attached] = /^(--[^=]+)=(.*)$/s.exec(word) ?? /^(-[A-Zlo])(.+)$/s.exec(word) ?? [];
    if (!word.startsWith('-') || word === '-') parsed.push({ value: word, words: [word] });
    else if (attached !== undefined || !TAKES_VALUE.has(flag))
      parsed.push({ flag, value: attached, words: [word] });
    else parsed.push({ flag, value: words[++index], words: words.slice(index - 1, index + 1) });
  }
  return parsed;
}

export function wordsOf(args: readonly Argument[]): string[] {
  return args.flatMap(({ words }) => words);
}

export function valuesOf(args: readonly Argument[], flag: string): string[] {
  return args.filter((argument) => argument.flag === flag).map(({ value }) => value ?? '');
}

export function hasFlag(args: readonly Argument[], flag: string): boolean {
  return args.some((argument) => argument.flag === flag);
}

/** The value of `-C name=value`. */
export function codegenOption(args: readonly Argument[], name: string): string | undefined {
  return valuesOf(args, '-C')
    .findLast((value) => value.startsWith(`${name}=`))
    ?.slice(name.length + 1);
}

/** Cargo writes the root before any of the user's flags, whose values may look like one. */
export function rootOf(args: readonly Argument[]): Argument | undefined {
  return args.find(({ flag }) => flag === undefined);
}

/** The flags that decide what names mean. Both programs take them, and none makes rustc write a file. */
const SHAPES_TYPES = new Set(
  '-L --cfg --crate-name --crate-type --edition --extern --sysroot --target --env-set'.split(' '),
);
const CODEGEN_CFG =
  /^(?:debug[-_]assertions|opt[-_]level|overflow[-_]checks|panic|target[-_](?:cpu|feature))\b/;

/** What rustc needs of a unit's flags to check its types. */
export function typeCheckingArguments(args: readonly Argument[], program: 'rustc' | 'rustdoc'): Argument[] {
  return args.filter(({ flag = '', value = '' }) => {
    if (flag === '-C') return CODEGEN_CFG.test(value);
    // These two mean something else to rustdoc.
    if (flag === '--test' || flag === '-Z') return program === 'rustc';
    return SHAPES_TYPES.has(flag) || flag === '-O';
  });
}

function argumentFile(path: string): string[] {
  return readFileSync(path, 'utf8')
    .replace(/\r?\n$/, '')
    .split(/\r?\n/);
}
